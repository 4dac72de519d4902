/**
 * Contexts that a document names by a relative address, and that lie in the same input. Such an address
 * is not resolved against the document's base. It is replaced by a pinned URL, which has the digest of
 * the contexts in it, because jsonld.js remembers contexts by their URLs and the same file may differ
 * between versions.
 */

import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import { messageOf, printable } from '../../../../common/errors.js';
import type { LocalContexts } from '../../document.js';
import type { FaultLog } from '../../fault-log.js';

const SCHEME = 'vrdf-context:';
const PINNED = /^vrdf-context:[\da-f]+\/([\w-]*)\?(.*)$/s;
const PINS = /vrdf-context:[\da-f]+\/[\w-]*\?([^"]*)/g;

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const TOKEN = new RegExp(String.raw`${STRING}|[[\]{}]`, 'y');
const CONTEXT_KEY = /"@(?:context|import)"\s*:\s*(?=["[])/g;

function isRelative(address: string): boolean {
  return !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(address);
}

/** Yields the JSON value at `start` if it is a string, or its string items if it is an array. */
function* stringsAt(text: string, start: number): Iterable<string> {
  for (let at = start, depth = 0; at < text.length; at++) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text)?.[0];
    if (!token) continue;
    at += token.length - 1;
    if (token[0] !== '"') depth += '[{'.includes(token) ? 1 : -1;
    else if (depth <= 1) yield token;
    if (depth <= 0) return;
  }
}

/** The relative addresses of the contexts that a text names. The text need not be sound JSON. */
export function relativeAddressesIn(text: string): string[] {
  const addresses = new Set<string>();
  for (const key of text.matchAll(CONTEXT_KEY)) {
    for (const token of stringsAt(text, key.index + key[0].length)) {
      try {
        addresses.add(JSON.parse(token));
      } catch {
        // The scan reports it, with its line.
      }
    }
  }
  return [...addresses].filter(isRelative);
}

/** Where an address leads from a folder; undefined if that is outside the input. */
function pathOf(folder: string, address: string): string | undefined {
  const file = unescape(address.replace(/[?#].*/s, ''));
  const path = posix.join(folder, file);
  return file.startsWith('/') || `${path}/`.startsWith('../') ? undefined : path;
}

/** Follows the addresses from a document's folder. `read` gives the text at a path, if there is one. */
export async function gatherContexts(
  folder: string,
  addresses: readonly string[],
  read: (path: string) => Promise<string | undefined>,
): Promise<LocalContexts> {
  const texts = new Map<string, string>();
  const paths = new Set(addresses.flatMap((address) => pathOf(folder, address) ?? []));
  for (const path of paths) {
    const text = await read(path);
    if (text === undefined) continue;
    texts.set(path, text);
    for (const address of relativeAddressesIn(text)) {
      paths.add(pathOf(posix.dirname(path), address) ?? path);
    }
  }
  const digest = createHash('sha256').update(JSON.stringify([...texts]));
  return { folder, texts, digest: digest.digest('hex').slice(0, 32) };
}

/**
 * Replaces relative addresses with pinned URLs, in place. An address that `isGiven` stays, as the user has
 * supplied a copy of it.
 */
export function pinAddresses(
  value: unknown,
  folder: string,
  contexts: LocalContexts,
  isGiven: (address: string) => boolean = () => false,
): void {
  if (typeof value !== 'object' || value === null) return;
  const pinned = (item: unknown): unknown =>
    typeof item === 'string' && isRelative(item) && !isGiven(item)
      ? `${SCHEME}${contexts.digest}/${Buffer.from(folder, 'utf16le').toString('base64url')}?${encodeURIComponent(item.toWellFormed())}`
      : item;
  const members = value as Record<string, unknown>;
  for (const [key, member] of Object.entries(members)) {
    if (key === '@context' || key === '@import') {
      members[key] = Array.isArray(member) ? member.map(pinned) : pinned(member);
    }
    pinAddresses(member, folder, contexts, isGiven);
  }
}

/** Restores the addresses in a JSON literal, which may have a member that only looks like a context. */
export function withoutPins(json: string): string {
  return json.replace(PINS, (_, address) =>
    JSON.stringify(decodeURIComponent(address)).slice(1, -1),
  );
}

export function isPinned(url: string): boolean {
  return PINNED.test(url);
}

export function loadPinned(
  url: string,
  contexts: LocalContexts,
  faults: FaultLog,
  parse: (text: string) => object,
): object {
  const [, folder, encoded] = PINNED.exec(url) ?? [];
  const address = unescape(encoded);
  const path = pathOf(Buffer.from(folder, 'base64url').toString('utf16le'), address);
  const text = contexts.texts.get(path ?? '');
  if (path === undefined || text === undefined) {
    throw faults.broken(
      undefined,
      `the context ${printable(address)} is ${path === undefined ? 'outside' : 'not in'} this input`,
      'Give a folder that holds both, or pass --context ADDRESS=FILE.',
    );
  }
  let context: object;
  try {
    context = parse(text);
  } catch (error) {
    const cause = `its context ${printable(path)} is not JSON (${printable(messageOf(error))})`;
    throw faults.broken(undefined, cause, 'Fix the context.');
  }
  pinAddresses(context, posix.dirname(path), contexts);
  return context;
}
