/** Hands a pattern in JavaScript's syntax to RE2JS, whose time is linear in the text. */

import { RE2JS, RE2JSException } from 're2js';
import { tokensOf } from './cost.js';

const LAST_CODE_POINT = 0x10ffff;

/** The code points that a pattern for one character matches, as a class. It takes some 10 ms. */
function classFrom(source: string, flags: string): string {
  const pattern = new RegExp(`^${source}$`, flags.includes('i') ? 'iu' : 'u');
  let ranges = '';
  for (let code = 0, first = -1; code <= LAST_CODE_POINT + 1; code++) {
    const isMember = code <= LAST_CODE_POINT && pattern.test(String.fromCodePoint(code));
    if (isMember === first >= 0) continue;
    if (!isMember) ranges += `\\u{${first.toString(16)}}-\\u{${(code - 1).toString(16)}}`;
    first = isMember ? code : -1;
  }
  return ranges === '' ? '[^\\u{0}-\\u{10ffff}]' : `[${ranges}]`;
}

/**
 * `pieces` come from `translate`. Undefined for a pattern that no linear engine can match, as one with a
 * back-reference.
 */
export function linearOf(pieces: readonly string[], flags: string): RE2JS | undefined {
  const source = pieces
    .map((own) => (own.startsWith('(?:(?!') ? classFrom(own, flags) : own))
    .join('');
  if (tokensOf(source).some((token) => /^\\[1-9k]|^\(\?<?[=!]/.test(token))) return undefined;
  const own = source.replace(/\\u\{([\da-f]+)\}|\\u([\da-f]{4})|\\./gi, (token, long, short) =>
    (long ?? short) ? `\\x{${long ?? short}}` : token,
  );
  const modes = [...'ims'].filter((flag) => flags.includes(flag)).join('');
  try {
    return RE2JS.compile(modes ? `(?${modes})${own}` : own);
  } catch (error) {
    if (error instanceof RE2JSException) return undefined;
    throw error;
  }
}
