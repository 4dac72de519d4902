// Reads one of Turtle's common terms at `cursor.at`, writes it as canonical N-Triples, and returns the
// number of that spelling. A rare or invalid term gives 0, and is left to the host's parser. The input ends
// with a zero byte.
import {
  AT,
  BACKSLASH,
  byteAt,
  CARET,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  CR,
  DOT,
  findStop,
  GREATER,
  HYPHEN,
  isDigit,
  isLetter,
  isSpace,
  LESS,
  LF,
  QUOTE,
  SEMICOLON,
  SPACE,
  sameBytes,
  TAB,
  UNDERSCORE,
} from './bytes';
import { isCanonical, wideCharEnd } from './canonical';
import { slotOfPrefix } from './prefixes';
import { addSpelling, canonicalOf, findSpelling, spellingsAreFull } from './spellings';

const PERCENT: u32 = 0x25;
const PLUS: u32 = 0x2b;
export const APOSTROPHE: u32 = 0x27;

class Cursor {
  at: u32;
  /** A term is spelled from `start` to `out`. Each step may add a few bytes past `limit`. */
  start: u32;
  out: u32;
  limit: u32;
}
export const cursor = new Cursor();

function put(byte: u32): void {
  store<u8>(cursor.out++, byte);
}

function putBytes(start: u32, length: u32): bool {
  const out = cursor.out;
  if (out + length > cursor.limit) return false;
  for (let done: u32 = 0; done < length; done += 16) {
    v128.store(out + done, v128.load(start + done));
  }
  cursor.out = out + length;
  return true;
}

/** Copies ASCII text to the heap as bytes, since AssemblyScript's strings have two bytes per character. */
function bytesOf(text: string): u32 {
  const start = heap.alloc(text.length + 16) as u32;
  for (let i = 0; i < text.length; i++) store<u8>(start + i, text.charCodeAt(i));
  return start;
}

const XSD = bytesOf('"^^<http://www.w3.org/2001/XMLSchema#string>');
const XSD_BYTES: u32 = 37;
const XSD_NAMES = bytesOf('integer>decimal>boolean>double>');
/** The index of each datatype in XSD_NAMES. */
const INTEGER: u32 = 0;
const DECIMAL: u32 = 1;
const BOOLEAN: u32 = 2;
const DOUBLE: u32 = 3;
const RDF = bytesOf('<http://www.w3.org/1999/02/22-rdf-syntax-ns#');
const RDF_BYTES: u32 = 44;
/** The local names of four RDF terms, each with its closing ">", as the low bytes of a word. */
export const TYPE: u64 = 0x3e65707974;
export const FIRST: u64 = 0x3e7473726966;
export const REST: u64 = 0x3e74736572;
export const NIL: u64 = 0x3e6c696e;

export function numberOf(start: u32, end: u32): u32 {
  const known = findSpelling(start, end - start);
  if (known !== 0) return canonicalOf(known);
  return !spellingsAreFull() && isCanonical(start, end) ? addSpelling(start, end - start, 0) : 0;
}

export function rdfTerm(name: u64): u32 {
  cursor.out = cursor.start;
  putBytes(RDF, RDF_BYTES);
  store<u64>(cursor.out, name);
  return numberOf(cursor.start, cursor.out + 8 - ((clz(name) as u32) >> 3));
}

/** Whether a word ends here beyond doubt, so that every parser would agree. */
export function endsWord(at: u32): bool {
  const byte = byteAt(at);
  if (byte === DOT) return isSpace(byteAt(at + 1));
  return (
    isSpace(byte) ||
    byte === COMMA ||
    byte === SEMICOLON ||
    byte === CLOSE_PAREN ||
    byte === CLOSE_BRACKET
  );
}

export function isNameByte(byte: u32): bool {
  return isLetter(byte) || isDigit(byte) || byte === UNDERSCORE || byte === HYPHEN;
}

function hexAt(at: u32): u32 {
  const byte = byteAt(at);
  if (isDigit(byte)) return byte - 0x30;
  return (byte | 0x20) - 0x61 < 6 ? (byte | 0x20) - 0x57 : 1 << 16;
}

/** Returns the position after a non-ASCII letter of one of the major scripts, or 0 if there is none at `at`. */
function wideLetterEnd(at: u32): u32 {
  const lead = byteAt(at);
  const isLatin = lead - 0xc3 < 9 && (lead !== 0xc3 || (byteAt(at + 1) & 0xdf) !== 0x97);
  return isLatin || lead - 0xce < 0x14 || lead - 0xe4 < 10 ? wideCharEnd(at) : 0;
}

/** Bit i is set if a local name may escape character i (in LOW) or 64 + i (in HIGH). */
const ESCAPABLE_LOW: u64 = 0xa800fffa00000000;
const ESCAPABLE_HIGH: u64 = 0x4000000080000001;

function putLocalName(start: u32): bool {
  if (byteAt(start) === HYPHEN) return false;
  let copied = start;
  let at = start;
  while (true) {
    const byte = byteAt(at);
    const next = byteAt(at + 1);
    if (isNameByte(byte) || byte === COLON || (byte === DOT && at > start && isNameByte(next))) {
      at++;
    } else if (byte === PERCENT && hexAt(at + 1) + hexAt(at + 2) < 32) at += 3;
    else if (byte >= 0x80 && wideLetterEnd(at) !== 0) at = wideLetterEnd(at);
    else if (byte === BACKSLASH && next < 0x80) {
      const isEscapable = (select(ESCAPABLE_LOW, ESCAPABLE_HIGH, next < 64) >> (next as u64)) & 1;
      if (!isEscapable || !putBytes(copied, at - copied)) return false;
      copied = at + 1;
      at += 2;
    } else break;
  }
  cursor.at = at;
  return endsWord(at) && putBytes(copied, at - copied);
}

function putPrefixedName(): bool {
  const name = cursor.at;
  let colon = name;
  while (isNameByte(byteAt(colon)) || byteAt(colon) === DOT) colon++;
  if (byteAt(colon) !== COLON) return false;
  const slot = slotOfPrefix(name, colon + 1 - name);
  put(LESS);
  const iriBytes = load<u32>(slot, 12);
  if (iriBytes === 0 || !putBytes(load<u32>(slot, 8), iriBytes) || !putLocalName(colon + 1)) {
    return false;
  }
  put(GREATER);
  return true;
}

/** Skips an IRI in angle brackets. Returns false if it does not end on this line. */
function passIri(): bool {
  const stop = findStop(cursor.at, GREATER, 0);
  cursor.at = stop + 1;
  return byteAt(stop) === GREATER && byteAt(stop + 1) !== GREATER;
}

export function readIri(): u32 {
  const start = cursor.at;
  if (byteAt(start) === LESS) return passIri() ? numberOf(start, cursor.at) : 0;
  cursor.out = cursor.start;
  return putPrefixedName() ? numberOf(cursor.start, cursor.out) : 0;
}

/** The first quote of either kind, backslash or control character. */
function findSpecial(start: u32): u32 {
  let at = start;
  let found: i32;
  do {
    const bytes = v128.load(at);
    const quotes = v128.or(i8x16.eq(bytes, i8x16.splat(0x22)), i8x16.eq(bytes, i8x16.splat(0x27)));
    const others = v128.or(
      i8x16.eq(bytes, i8x16.splat(0x5c)),
      i8x16.lt_u(bytes, i8x16.splat(0x20)),
    );
    found = i8x16.bitmask(v128.or(quotes, others));
    at += 16;
  } while (found === 0);
  return at - 16 + ctz(found);
}

/**
 * Writes the character of a \uXXXX escape as UTF-8. If the code is not a character, or must stay escaped,
 * the term is rejected, here or by `isCanonical`.
 */
function putCodePoint(code: u32): bool {
  if (code > 0xffff || code < SPACE || code === QUOTE || code === BACKSLASH) return false;
  if (code < 0x80) put(code);
  else {
    if (code >= 0x800) put(0xe0 | (code >> 12));
    put(code >= 0x800 ? 0x80 | ((code >> 6) & 0x3f) : 0xc0 | (code >> 6));
    put(0x80 | (code & 0x3f));
  }
  return true;
}

/** Writes a string without its closing quote, and moves the cursor past that quote. */
function putString(): bool {
  const quote = byteAt(cursor.at);
  const three = quote * 0x010101;
  const isLong = (load<u32>(cursor.at) & 0xffffff) === three;
  put(QUOTE);
  for (let at = cursor.at + (isLong ? 3 : 1); ; at++) {
    const stop = findSpecial(at);
    if (!putBytes(at, stop - at)) break;
    at = stop;
    const byte = byteAt(at);
    if (byte === quote && (!isLong || (load<u32>(at) & 0xffffff) === three)) {
      cursor.at = at + (isLong ? 3 : 1);
      return true;
    }
    if (byte === APOSTROPHE) put(byte);
    else if (byte !== BACKSLASH) {
      if (!(byte === QUOTE || byte === TAB || (isLong && (byte === LF || byte === CR)))) break;
      put(BACKSLASH);
      put(byte === QUOTE ? QUOTE : byte === TAB ? 0x74 : byte === LF ? 0x6e : 0x72);
    } else if (byteAt(++at) === 0x75) {
      if (
        !putCodePoint(
          (hexAt(at + 1) << 12) | (hexAt(at + 2) << 8) | (hexAt(at + 3) << 4) | hexAt(at + 4),
        )
      ) {
        break;
      }
      at += 4;
    } else {
      if (byteAt(at) < SPACE) break;
      if (byteAt(at) !== APOSTROPHE) put(BACKSLASH);
      put(byteAt(at));
    }
  }
  return false;
}

export function readLiteral(): u32 {
  cursor.out = cursor.start;
  if (!putString()) return 0;
  const close = cursor.out;
  put(QUOTE);
  if (byteAt(cursor.at) === AT) {
    do {
      const byte = byteAt(cursor.at++);
      put(isLetter(byte) ? byte | 0x20 : byte);
    } while (isNameByte(byteAt(cursor.at)) && cursor.out < cursor.limit);
  } else if (load<u16>(cursor.at) === CARET * 0x0101) {
    put(CARET);
    put(CARET);
    const iri = (cursor.at += 2);
    if (!(byteAt(iri) === LESS ? passIri() && putBytes(iri, cursor.at - iri) : putPrefixedName())) {
      return 0;
    }
    if (cursor.out - close === XSD_BYTES + 7 && sameBytes(close, XSD, XSD_BYTES + 7)) {
      cursor.out = close + 1;
    }
  }
  return endsWord(cursor.at) ? numberOf(cursor.start, cursor.out) : 0;
}

function digitsEnd(start: u32): u32 {
  let at = start;
  while (isDigit(byteAt(at))) at++;
  return at;
}

function afterSign(at: u32): u32 {
  return byteAt(at) === PLUS || byteAt(at) === HYPHEN ? at + 1 : at;
}

/** Interns the text up to `end` as a literal. `type` is the index of its datatype in XSD_NAMES. */
function typed(end: u32, type: u32): u32 {
  cursor.out = cursor.start;
  put(QUOTE);
  const fits =
    putBytes(cursor.at, end - cursor.at) &&
    putBytes(XSD, XSD_BYTES) &&
    putBytes(XSD_NAMES + 8 * type, type === DOUBLE ? 7 : 8);
  cursor.at = end;
  return fits && endsWord(end) ? numberOf(cursor.start, cursor.out) : 0;
}

export function readNumber(): u32 {
  const digits = afterSign(cursor.at);
  const whole = digitsEnd(digits);
  const end = byteAt(whole) === DOT && isDigit(byteAt(whole + 1)) ? digitsEnd(whole + 1) : whole;
  if (end === digits) return 0;
  if ((byteAt(end) | 0x20) !== 0x65) return typed(end, end === whole ? INTEGER : DECIMAL);
  const exponent = afterSign(end + 1);
  return isDigit(byteAt(exponent)) ? typed(digitsEnd(exponent), DOUBLE) : 0;
}

/** A boolean, or else a prefixed name. */
export function readWord(): u32 {
  const at = cursor.at;
  if (load<u32>(at) === 0x65757274 && endsWord(at + 4)) return typed(at + 4, BOOLEAN);
  const isFalse = load<u32>(at) === 0x736c6166 && byteAt(at + 4) === 0x65 && endsWord(at + 5);
  return isFalse ? typed(at + 5, BOOLEAN) : readIri();
}
