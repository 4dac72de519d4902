/**
 * Takes terms apart for JavaScript. Making a string costs more than decoding a term, so the values of many
 * terms are joined into two strings: one of ASCII, and one of UTF-16.
 */

import {
  BLANK,
  IRI,
  KEYS,
  LENGTH,
  LITERAL,
  MAX_SUFFIXES,
  OTHER,
  SUFFIX_BYTES,
  SUFFIX_TEXTS,
  SUFFIXES,
  VALUE_BYTES,
  VALUES,
  WIDE,
  WIDE_LENGTH,
} from '../protocol';
import { bucketSize, prefetchBuckets, termAt } from './buckets';
import { commonStart } from './bytes';

const QUOTE: u32 = 0x22;
const BACKSLASH: u32 = 0x5c;
const LETTER_N: u32 = 0x6e;
const LETTER_R: u32 = 0x72;
const LETTER_T: u32 = 0x74;
const TAB: u32 = 0x09;
const LF: u32 = 0x0a;
const CR: u32 = 0x0d;

/** The number of a literal's suffix; 0 if there is no room for it. */
function numberOfSuffix(text: u32, length: u32): u32 {
  if (length >= u32(SUFFIX_BYTES)) return 0;
  const last = load<u64>(text + length - 8) >> (length < 8 ? 64 - 8 * (length as u64) : 0);
  let slot = ((last * 0x9e3779b97f4a7c15) >> 40) as u32;
  while (true) {
    const cell = SUFFIXES + 16 + 2 * (slot++ & (2 * MAX_SUFFIXES - 1));
    let number = load<u16>(cell) as u32;
    if (number === 0) {
      number = load<u32>(SUFFIXES) + 1;
      if (number === MAX_SUFFIXES) return 0;
      store<u32>(SUFFIXES, number);
      store<u16>(cell, number);
      store<u8>(SUFFIX_TEXTS + number * SUFFIX_BYTES, length);
      memory.copy(SUFFIX_TEXTS + number * SUFFIX_BYTES + 1, text, length);
    }
    const known = SUFFIX_TEXTS + number * SUFFIX_BYTES;
    if ((load<u8>(known) as u32) === length && commonStart(known + 1, text, 0, length) === length) {
      return number;
    }
  }
}

/** The address of the last quote before `end`. The text starts with one. */
function lastQuote(end: u32): u32 {
  let at = end;
  let quotes: i32;
  do {
    at -= 16;
    quotes = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(QUOTE as i8)));
  } while (quotes === 0);
  return at + 31 - clz(quotes);
}

/** Copies a value, and tells whether it is ASCII without escapes. */
// inline
function copyIfPlain(to: u32, from: u32, length: u32): bool {
  for (let done: u32 = 0; done < length; done += 16) {
    const bytes = v128.load(from + done);
    v128.store(to + done, bytes);
    const odd = i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(BACKSLASH as i8))));
    if (odd !== 0) return done + ctz(odd) >= length;
  }
  return true;
}

/** Returns the character that an escape stands for, or 0 for the rare escapes, which JavaScript handles. */
function unescaped(letter: u32): u32 {
  if (letter === QUOTE || letter === BACKSLASH) return letter;
  if (letter === LETTER_N) return LF;
  if (letter === LETTER_R) return CR;
  return letter === LETTER_T ? TAB : 0;
}

/** Writes a value in UTF-16. Returns the end of what it wrote, or 0 if it cannot convert the value. */
function widen(start: u32, from: u32, end: u32): u32 {
  let to = start;
  let at = from;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(to, i16x8.extend_low_i8x16_u(bytes));
    v128.store(to, i16x8.extend_high_i8x16_u(bytes), 16);
    const odd = i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(BACKSLASH as i8))));
    const plain = min<u32>(ctz(odd | 0x10000), end - at);
    at += plain;
    to += 2 * plain;
    for (; at < end; to += 2) {
      let code = load<u8>(at) as u32;
      if (code === BACKSLASH) {
        code = unescaped(load<u8>(at, 1));
        if (code === 0) return 0;
        at += 2;
      } else if (code < 0x80) break;
      else {
        const length = clz(~code << 24);
        if (length - 2 > 2) return 0;
        code &= 0x7f >> length;
        for (let i: u32 = 1; i < length; i++) code = (code << 6) | ((load<u8>(at + i) as u32) & 63);
        at += length;
      }
      if (code > 0xffff) {
        store<u16>(to, 0xd7c0 + (code >> 10));
        to += 2;
        code = 0xdc00 + (code & 1023);
      }
      store<u16>(to, code);
    }
  }
  return at === end ? to : 0;
}

/**
 * Writes the values of KEYS from `first` on, until `end` or until the output is full. Returns where it
 * stopped.
 */
export function spellValues(first: u32, end: u32, narrowAt: u32, wideAt: u32): u32 {
  let narrow = narrowAt;
  let wide = wideAt;
  let index = first;
  for (; index < end && narrow - narrowAt + wide - wideAt < u32(VALUE_BYTES); index++) {
    if (((index - first) & 15) === 0 && index + 1 < end) {
      prefetchBuckets(KEYS + 4 * index, 4, min(16, end - index));
    }
    const text = termAt(load<u32>(KEYS + 4 * index), bucketSize);
    let stop = text + load<u32>(LENGTH);
    let start = text + 1;
    let kind: u32 = OTHER;
    const front = load<u8>(text) as u32;
    if (stop < text + 2) kind = OTHER;
    else if (front === QUOTE) {
      const close = lastQuote(stop);
      const suffix = close + 1 < stop ? numberOfSuffix(close + 1, stop - close - 1) : 0;
      if (close > text && (suffix > 0 || close + 1 === stop)) kind = LITERAL + suffix;
      stop = close;
    } else if (front === 0x5f) {
      kind = BLANK;
      start++;
    } else if (load<u8>(start) !== 0x3c) {
      kind = IRI;
      stop--;
    }
    let form = 2 * kind;
    if (kind !== OTHER && copyIfPlain(narrow, start, stop - start)) narrow += stop - start;
    else if (kind !== OTHER) {
      const widened = widen(wide, start, stop);
      form = widened === 0 ? OTHER : form + WIDE;
      if (widened !== 0) wide = widened;
    }
    store<u32>(VALUES + 8 * index, form);
    store<u32>(VALUES + 8 * index, form & WIDE ? (wide - wideAt) >> 1 : narrow - narrowAt, 4);
  }
  store<u32>(LENGTH, narrow - narrowAt);
  store<u32>(WIDE_LENGTH, wide - wideAt);
  return index;
}
