// Interns the common kinds of term in an HDT dictionary. Unusual or damaged terms are left to the host.

import { BLOCK_TERMS } from '../protocol';
import {
  BACKSLASH,
  byteAt,
  COLON,
  DOT,
  findStop,
  GREATER,
  LESS,
  LF,
  QUOTE,
  UNDERSCORE,
} from './bytes';
import { isCanonical } from './canonical';
import { intern, spellingsAreFull } from './spellings';

/** What `internHdtBlock` found for each term of the block: its number, or 0. */
export const blockSpellings: u32 = memory.data(4 * BLOCK_TERMS, 16) as u32;

/** The bytes just before and after the term are overwritten. */
function internStored(term: u32, length: u32, takesLiterals: bool, takesBlanks: bool): u32 {
  const isLiteral = byteAt(term) === QUOTE;
  const isBlank = byteAt(term) === UNDERSCORE && byteAt(term + 1) === COLON;
  if (length < 2 || (isLiteral && !takesLiterals) || (isBlank && !takesBlanks)) return 0;
  const brackets: u32 = isLiteral || isBlank ? 0 : 1;
  const start = term - brackets;
  const end = term + length + brackets;
  store<u8>(term - 1, LESS);
  store<u8>(term + length, GREATER);
  store<u8>(end, LF);
  // In HDT, a backslash is not an escape.
  if (findStop(start, BACKSLASH, BACKSLASH) !== end || byteAt(end - 1) === DOT) return 0;
  return isCanonical(start, end) ? intern(start, end - start, 0) : 0;
}

/**
 * Interns term i of the block if bit i of `wanted` is set. `term` is scratch space, two bytes longer than
 * the block.
 */
export function internHdtBlock(
  start: u32,
  end: u32,
  wanted: u32,
  term: u32,
  takesLiterals: bool,
  takesBlanks: bool,
): void {
  memory.fill(blockSpellings, 0, 4 * BLOCK_TERMS);
  store<u8>(end, 0);
  let length: u32 = 0;
  for (
    let at = start, index: u32 = 0, rest = wanted;
    rest !== 0 && !spellingsAreFull();
    rest >>= 1, index++
  ) {
    let shared: u32 = 0;
    if (index > 0) {
      let shift: u32 = 0;
      for (; shift < 21 && at < end && byteAt(at) < 0x80; shift += 7) {
        shared |= byteAt(at++) << shift;
      }
      if (at >= end || byteAt(at) < 0x80) return;
      shared |= (byteAt(at++) & 0x7f) << shift;
    }
    let stop = findStop(at, 0, 0);
    while (byteAt(stop) !== 0) stop = findStop(stop + 1, 0, 0);
    if (shared > length || stop >= end) return;
    for (let done: u32 = 0; at + done < stop; done += 16) {
      v128.store(term + 1 + shared + done, v128.load(at + done));
    }
    length = shared + stop - at;
    at = stop + 1;
    if (rest & 1) {
      store<u32>(
        blockSpellings + 4 * index,
        internStored(term + 1, length, takesLiterals, takesBlanks),
      );
    }
  }
}
