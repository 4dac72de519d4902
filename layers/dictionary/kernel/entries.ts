/**
 * Decodes the entries of one bucket. Each term overwrites the one before. `../layout.ts` describes the
 * entries.
 */

import { BAD_ENTRY, GROUP_BITS, OUTGROWN } from '../protocol';
import { copy } from './bytes';
import { fail } from './host';
import {
  codeLength,
  endsEntry,
  FOLLOWING,
  lengthOf,
  OPENING,
  peek,
  phraseOf,
  spellingOf,
} from './phrases';

const HAS_TAIL: u32 = 1;
const COUNTS_DROPPED: u32 = 2;
const BUCKET_BYTES: u32 = 1 << 20;

/** The last decoded term: its address, its length, and the length of the prefix kept from the term before. */
export let term: u32 = 0;
export let termLength: u32 = 0;
export let kept: u32 = 0;

let capacity: u32 = 0;
/** Holds an entry that cannot be decoded in place. */
let entry: u32 = 0;
let words: u32 = 0;
let position: u32 = 0;
let endBit: u32 = 0;
let bucketBytes: u32 = 0;
/** `readNumber` reads from here on. */
let numberAt: u32 = 0;

export function openEntries(termAt: u32, entryAt: u32, bytes: u32): void {
  term = termAt;
  entry = entryAt;
  capacity = bytes;
}

// inline
export function seekBucket(group: u32, record: u32): void {
  words = group + GROUP_BITS;
  endBit = load<u32>(group);
  position = load<u32>(record);
  termLength = 0;
  bucketBytes = 0;
}

/** Appends phrases at `to` until one ends the entry, and returns the address of that end. */
// inline
function finishEntry(start: u32, limit: u32): u32 {
  const stream = words;
  const last = endBit;
  let at = position;
  let to = start;
  let phrase: u32;
  do {
    const window = peek(stream, at);
    const length = codeLength(FOLLOWING, window);
    phrase = phraseOf(FOLLOWING, window, length);
    at += length;
    if (at > last) fail(BAD_ENTRY);
    if (to > limit) fail(OUTGROWN);
    const size = lengthOf(phrase);
    copy(to, spellingOf(phrase), size);
    to += size;
  } while (!endsEntry(phrase));
  position = at;
  return to - 1;
}

function readNumber(): u32 {
  let value: u32 = 0;
  let shift: u32 = 0;
  for (; load<u8>(numberAt) >= 128 && shift < 24; shift += 6) {
    value |= ((load<u8>(numberAt++) as u32) & 63) << shift;
  }
  return value | ((load<u8>(numberAt++) as u32) << shift);
}

// inline
function keptBy(head: u32): u32 {
  if (head >> 2 > termLength) fail(BAD_ENTRY);
  return select<u32>(termLength - (head >> 2), head >> 2, head & COUNTS_DROPPED);
}

/** For an entry that has a tail, or whose head is longer than its first phrase. */
function readThroughEntry(phrase: u32): void {
  const next = entry + lengthOf(phrase);
  copy(entry, spellingOf(phrase), lengthOf(phrase));
  const end = endsEntry(phrase) ? next - 1 : finishEntry(next, entry + capacity);
  numberAt = entry;
  const head = readNumber();
  const tail = head & HAS_TAIL ? readNumber() : 0;
  kept = keptBy(head);
  if (numberAt > end || tail > termLength - kept) fail(BAD_ENTRY);
  const fresh = end - numberAt;
  if (kept + fresh + tail > capacity) fail(OUTGROWN);
  memory.copy(term + kept + fresh, term + termLength - tail, tail);
  memory.copy(term + kept, numberAt, fresh);
  termLength = kept + fresh + tail;
}

export function nextTerm(): void {
  bucketBytes += termLength;
  if (position >= endBit || bucketBytes > BUCKET_BYTES) fail(BAD_ENTRY);
  const window = peek(words, position);
  const length = codeLength(OPENING, window);
  const phrase = phraseOf(OPENING, window, length);
  position += length;
  const spelling = spellingOf(phrase);
  const front = load<u16>(spelling) as u32;
  const isLong = (front >> 7) & 1;
  const head = select<u32>((front & 63) | ((front >> 8) << 6), front & 127, isLong);
  const fresh = lengthOf(phrase) - 1 - isLong;
  if ((head & HAS_TAIL) | (head >> 13) | (fresh >> 31)) {
    readThroughEntry(phrase);
    return;
  }
  kept = keptBy(head);
  const to = term + kept;
  copy(to, spelling + 1 + isLong, fresh);
  termLength =
    (endsEntry(phrase) ? to + fresh - 1 : finishEntry(to + fresh, term + capacity)) - term;
  if (termLength > capacity) fail(OUTGROWN);
}
