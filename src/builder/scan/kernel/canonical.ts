// A quick test that a spelling is valid and canonical. It may reject a good spelling, which the host then
// checks with the full grammar. It must never accept a bad one.
import {
  AT,
  BACKSLASH,
  byteAt,
  CARET,
  COLON,
  DOT,
  GREATER,
  HYPHEN,
  isDigit,
  isLetter,
  LESS,
  QUOTE,
  SPACE,
  UNDERSCORE,
} from './bytes';

/** Bit i is set if character i (in LOW) or 64 + i (in HIGH) is not allowed in an IRI. */
const NOT_IN_IRI_LOW: u64 = 0x50000005ffffffff;
const NOT_IN_IRI_HIGH: u64 = 0x3800000150000000;
/** The escape letters b, f, n, r and t. Bit i stands for character 64 + i. */
const ESCAPE_LETTERS: u64 = 0x0014404400000000;
/** "tring>", the end of xsd:string and of the two language datatypes. The host handles those literals. */
const STRING_DATATYPE_END: u64 = 0x3e676e697274;

/**
 * The position after a well-formed UTF-8 character of several bytes, or 0. U+FFFE and U+FFFF get 0.
 */
export function wideCharEnd(at: u32): u32 {
  const word = load<u32>(at);
  if ((word & 0xc0e0) === 0x80c0) return (word & 0x1e) === 0 ? 0 : at + 2;
  const high = ((word & 0x0f) << 6) | ((word >> 8) & 0x3f);
  if ((word & 0xc0c0f0) === 0x8080e0) {
    const code = (high << 6) | ((word >> 16) & 0x3f);
    return code < 0x800 || code - 0xd800 < 0x800 || code >= 0xfffe ? 0 : at + 3;
  }
  return (word & 0xc0c0c0f8) === 0x808080f0 && high >= 0x10 && high <= 0x10f ? at + 4 : 0;
}

function isCanonicalIri(start: u32, end: u32): bool {
  if (byteAt(start) !== LESS || !isLetter(byteAt(start + 1))) return false;
  let at = start + 2;
  for (let byte = byteAt(at); byte !== COLON; byte = byteAt(++at)) {
    if (!(isLetter(byte) || isDigit(byte) || byte === HYPHEN || byte === DOT)) return false;
  }
  while (at !== 0 && at < end - 1) {
    const byte = byteAt(at);
    if (byte >= 0x80) at = wideCharEnd(at);
    else if ((select(NOT_IN_IRI_LOW, NOT_IN_IRI_HIGH, byte < 64) >> (byte as u64)) & 1) {
      return false;
    } else at++;
  }
  return at === end - 1 && byteAt(at) === GREATER;
}

function isCanonicalTag(start: u32, end: u32): bool {
  let length = 0;
  let first = true;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte === HYPHEN && length > 0) {
      length = 0;
      first = false;
    } else if (!(byte - 0x61 < 26 || (!first && isDigit(byte))) || ++length > 8) return false;
  }
  return length > 0;
}

function isCanonicalLiteral(start: u32, end: u32): bool {
  let at = start + 1;
  for (let byte = byteAt(at); byte !== QUOTE; byte = byteAt(at)) {
    if (byte === BACKSLASH) {
      const letter = byteAt(at + 1);
      const named = letter - 64 < 64 && ((ESCAPE_LETTERS >> (letter as u64)) & 1) !== 0;
      if (!(named || letter === QUOTE || letter === BACKSLASH)) return false;
      at += 2;
    } else if (byte - SPACE < 0x7f - SPACE) at++;
    else at = wideCharEnd(at);
    if (at === 0 || at >= end) return false;
  }
  if (++at === end) return true;
  if (byteAt(at) === AT) return isCanonicalTag(at + 1, end);
  if (byteAt(at) !== CARET || byteAt(at + 1) !== CARET) return false;
  return load<u64>(end - 8) >> 16 !== STRING_DATATYPE_END && isCanonicalIri(at + 2, end);
}

function isCanonicalBlankNode(start: u32, end: u32): bool {
  if (end - start < 3 || byteAt(start + 1) !== COLON) return false;
  for (let at = start + 2; at < end; at++) {
    const byte = byteAt(at);
    const inner = at > start + 2 && (byte === HYPHEN || byte === DOT);
    if (!(isLetter(byte) || isDigit(byte) || byte === UNDERSCORE || inner)) return false;
  }
  return true;
}

/** The range must be a term that `termEnd` found. */
export function isCanonical(start: u32, end: u32): bool {
  const first = byteAt(start);
  if (first === QUOTE) return isCanonicalLiteral(start, end);
  return first === UNDERSCORE ? isCanonicalBlankNode(start, end) : isCanonicalIri(start, end);
}
