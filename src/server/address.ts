/** The parts of a request's target, as the client wrote them. */

import { quote } from '../common/errors.js';
import { Refusal } from './refusal.js';

/** Percent-encodes the characters that some clients send raw, but that neither an IRI nor a header may hold. */
export function escaped(address: string): string {
  return address.replace(
    /[^\w!$%&'()*+,./:;=?@[\]~-]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** A proxy may send a whole URL as the target. */
export function pathOf(target = ''): string {
  return /^(?:https?:\/\/[^/?#]*)?([^?#]*)/.exec(target)?.[1] || '/';
}

/** The VERSION of `/at/VERSION/...`, if the path has that form. */
export function selectorIn(path: string): string | undefined {
  if (!path.startsWith('/at/')) return undefined;
  const text = path.slice('/at/'.length, path.lastIndexOf('/'));
  try {
    return decodeURIComponent(text);
  } catch {
    throw new Refusal(
      400,
      `the version ${quote(text)} is not percent-encoded UTF-8. Write a percent sign as %25.`,
    );
  }
}
