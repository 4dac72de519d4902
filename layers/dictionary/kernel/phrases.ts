/** Reads Huffman codes, and expands each phrase of a `PhraseBook` to its bytes (its spelling) on first use. */

import { BAD_PHRASE, CODE_BYTES, CODE_COUNTS, CODES, HINT_BITS, OUTGROWN } from '../protocol';
import { copy } from './bytes';
import { fail } from './host';

export const OPENING: u32 = CODES;
export const FOLLOWING: u32 = CODES + CODE_BYTES;

const MAX_CODE_LENGTH: u32 = 28;
const MAX_PHRASE_BYTES: u32 = 255;
const FIRST_RANKS = 128;
const HINTS = 256;

let openingPhrases: u32 = 0;
let phrases: u32 = 0;
let pointers: u32 = 0;
let definitions: u32 = 0;
let definitionBits: u32 = 0;
/** For each phrase, the address of its spelling, and its length; 0 until it is spelled. */
let spans: u32 = 0;
/**
 * A bit for each phrase, set if the phrase ends an entry. These bits stay in the processor's cache, so
 * decoding can go on to the next code while spans and spellings are still being fetched.
 */
let endFlags: u32 = 0;
let free: u32 = 0;
let spellingsEnd: u32 = 0;

/** Builds the decoding tables of one code. Returns the number of the first phrase after this code's phrases. */
function prepareCode(code: u32, counts: u32, firstPhrase: u32): u32 {
  let next: u32 = 0;
  let phrase = firstPhrase;
  let hinted: u32 = 0;
  for (let length: u32 = 1; length <= MAX_CODE_LENGTH; length++) {
    const count = load<u32>(counts + 4 * length);
    next <<= 1;
    store<u32>(code + 4 * length, phrase - next, FIRST_RANKS);
    next += count;
    phrase += count;
    // The first window that starts with a longer code.
    const limit = next << (MAX_CODE_LENGTH - length);
    store<u32>(code + 4 * length, limit);
    const step: u32 = 1 << (MAX_CODE_LENGTH - HINT_BITS);
    const reached = (limit + step - 1) / step;
    memory.fill(code + HINTS + hinted, length as u8, reached - hinted);
    hinted = reached;
  }
  // Windows that start with no code give a phrase out of range.
  memory.fill(code + HINTS + hinted, (MAX_CODE_LENGTH + 1) as u8, (1 << HINT_BITS) - hinted);
  store<u32>(code + 4 * (MAX_CODE_LENGTH + 1), u32.MAX_VALUE);
  store<u32>(code + 4 * (MAX_CODE_LENGTH + 1), phrase + (1 << 30), FIRST_RANKS);
  return phrase;
}

export function openPhrases(
  pointersAt: u32,
  definitionsAt: u32,
  bits: u32,
  spansAt: u32,
  spellingsAt: u32,
  end: u32,
): void {
  openingPhrases = prepareCode(OPENING, CODE_COUNTS, 0);
  phrases = prepareCode(FOLLOWING, CODE_COUNTS + 128, openingPhrases);
  pointers = pointersAt;
  definitions = definitionsAt;
  definitionBits = bits;
  spans = spansAt;
  endFlags = spans + 8 * phrases;
  free = spellingsAt;
  spellingsEnd = end;
}

/** The 32 bits from `position` on. A word's first bit is its highest. */
// inline
export function peek(words: u32, position: u32): u32 {
  const pair = rotl<u64>(load<u64>(words + ((position >> 5) << 2)), 32);
  return ((pair << ((position & 31) as u64)) >> 32) as u32;
}

// inline
export function codeLength(code: u32, window: u32): u32 {
  let length = load<u8>(code + (window >> (32 - HINT_BITS)), HINTS) as u32;
  while (window >> (32 - MAX_CODE_LENGTH) >= load<u32>(code + 4 * length)) length++;
  return length;
}

// inline
function rankOf(code: u32, window: u32, length: u32): u32 {
  const phrase = (window >> (32 - length)) + load<u32>(code + 4 * length, FIRST_RANKS);
  if (phrase >= phrases) fail(BAD_PHRASE);
  return phrase;
}

/** Returns the phrase whose code starts the window, and makes sure that its spelling is ready. */
// inline
export function phraseOf(code: u32, window: u32, length: u32): u32 {
  const phrase = rankOf(code, window, length);
  if (spellingOf(phrase) === 0) spell(phrase, 0);
  return phrase;
}

// inline
export function spellingOf(phrase: u32): u32 {
  return load<u32>(spans + 8 * phrase);
}

// inline
export function lengthOf(phrase: u32): u32 {
  return load<u32>(spans + 8 * phrase, 4);
}

// inline
export function endsEntry(phrase: u32): bool {
  return ((load<u32>(endFlags + 4 * (phrase >> 5)) >> phrase) & 1) !== 0;
}

const SKIP = 0;
const SPELL_PARTS = 1;
const JOIN_PARTS = 2;

/** Goes through the definition at `start`, and returns the position after it. */
function walk(phrase: u32, start: u32, action: i32, depth: u32): u32 {
  if (start >= definitionBits) fail(BAD_PHRASE);
  const front = peek(definitions, start);
  if (clz(front) > 7) fail(BAD_PHRASE);
  const markLength = 2 * clz(front) + 1;
  const mark = front >> (32 - markLength);
  let position = start + markLength;
  if (mark === 2) {
    if (action === JOIN_PARTS) store<u8>(free++, peek(definitions, position) >> 24);
    return position + 8;
  }
  const first = free;
  let code = phrase < openingPhrases ? OPENING : FOLLOWING;
  for (let parts = mark === 1 ? 2 : mark; parts > 0; parts--, code = FOLLOWING) {
    const window = peek(definitions, position);
    const length = codeLength(code, window);
    position += length;
    if (position > definitionBits) fail(BAD_PHRASE);
    if (action === SKIP) continue;
    const part = rankOf(code, window, length);
    if (spellingOf(part) === 0) spell(part, depth + 1);
    if (action === SPELL_PARTS) continue;
    const bytes = lengthOf(part);
    if (free + bytes - first > MAX_PHRASE_BYTES) fail(BAD_PHRASE);
    copy(free, spellingOf(part), bytes);
    free += bytes;
  }
  return position;
}

function spellAt(phrase: u32, position: u32, depth: u32): void {
  if (depth > MAX_PHRASE_BYTES) fail(BAD_PHRASE);
  walk(phrase, position, SPELL_PARTS, depth);
  if (free > spellingsEnd) fail(OUTGROWN);
  const start = free;
  walk(phrase, position, JOIN_PARTS, depth);
  store<u32>(spans + 8 * phrase, start);
  store<u32>(spans + 8 * phrase, free - start, 4);
  const cell = endFlags + 4 * (phrase >> 5);
  if (load<u8>(free - 1) === 0xff) store<u32>(cell, load<u32>(cell) | (1 << phrase));
}

function spell(phrase: u32, depth: u32): void {
  let position = load<u32>(pointers + 4 * (phrase >> 3));
  for (let earlier = phrase & ~7; earlier < phrase; earlier++) {
    position = walk(earlier, position, SKIP, depth);
  }
  spellAt(phrase, position, depth);
}

/** Expands all phrases in order of rank, so that the common ones lie together in memory. */
export function spellPhrases(): void {
  for (let phrase: u32 = 0, position: u32 = 0; phrase < phrases; phrase++) {
    if (spellingOf(phrase) === 0) spellAt(phrase, position, 0);
    position = walk(phrase, position, SKIP, 0);
  }
}
