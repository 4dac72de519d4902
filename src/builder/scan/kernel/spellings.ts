// The distinct spellings of terms, numbered from 1. An entry is three words: where the bytes are,
// their length, and the number of the canonical spelling, which may be the entry's own.
// The index points straight at the bytes, and the length and the number stand just before them, so
// that a search misses the cache twice and not three times.
import { ENTRY_INTS } from '../protocol';
import { hashBytes, sameBytes } from './bytes';
import { hashIn, itemIn, Slots } from './slots';

const ENTRY_BYTES: u32 = 4 * ENTRY_INTS;
const HEADER_BYTES: u32 = 8;

const slots = new Slots();
export let spellingEntries: u32 = 0;
export let spellingCount: u32 = 0;
let capacity: u32 = 0;
let textStart: u32 = 0;
let textEnd: u32 = 0;
let textLimit: u32 = 0;
/** Where the last search ended. */
let freeSlot: u32 = 0;
let lastHash: u32 = 0;

export function placeSpellings(start: u32, maxSlots: u32, textBytes: u32, spare: u32): u32 {
  capacity = maxSlots / 2;
  spellingEntries = slots.place(start, maxSlots);
  textStart = spellingEntries + (capacity + 4) * ENTRY_BYTES;
  textEnd = textStart;
  textLimit = textStart + textBytes;
  return textLimit + spare + 8 * HEADER_BYTES;
}

export function clearSpellings(): void {
  slots.clear();
  spellingCount = 0;
  textEnd = textStart;
}

/** A line adds at most four terms, each in two spellings, and `spare` bytes of text. */
export function spellingsAreFull(): bool {
  return spellingCount + 8 > capacity || textEnd > textLimit;
}

export function textOf(spelling: u32): u32 {
  return load<u32>(spellingEntries + spelling * ENTRY_BYTES);
}

export function lengthOf(spelling: u32): u32 {
  return load<u32>(spellingEntries + spelling * ENTRY_BYTES, 4);
}

export function canonicalOf(spelling: u32): u32 {
  return load<u32>(spellingEntries + spelling * ENTRY_BYTES, 8);
}

/** Returns the number of a spelling, or 0 if it is new. The bytes are compared even if the hashes are equal. */
export function findSpelling(start: u32, length: u32): u32 {
  const hash = hashBytes(start, length);
  let probe = hash;
  let slot = slots.at(probe);
  for (let item = itemIn(slot); item !== 0; item = itemIn(slot)) {
    if (hashIn(slot) === hash && load<u32>(item - HEADER_BYTES) === length) {
      if (sameBytes(start, item, length)) return load<u32>(item - HEADER_BYTES, 4);
    }
    slot = slots.at(++probe);
  }
  freeSlot = slot;
  lastHash = hash;
  return 0;
}

/**
 * Adds the spelling that `findSpelling` has just missed. `canonical` is 0 if the spelling is itself
 * canonical.
 */
export function addSpelling(start: u32, length: u32, canonical: u32): u32 {
  const spelling = ++spellingCount;
  const entry = spellingEntries + spelling * ENTRY_BYTES;
  store<u32>(textEnd, length);
  store<u32>(textEnd, spelling, 4);
  textEnd += HEADER_BYTES;
  store<u32>(entry, textEnd);
  store<u32>(entry, length, 4);
  store<u32>(entry, canonical === 0 ? spelling : canonical, 8);
  for (let done: u32 = 0; done < length; done += 16) {
    v128.store(textEnd + done, v128.load(start + done));
  }
  slots.fill(freeSlot, lastHash, textEnd);
  textEnd += length;
  return spelling;
}

export function intern(start: u32, length: u32, canonical: u32): u32 {
  const known = findSpelling(start, length);
  return known !== 0 ? known : addSpelling(start, length, canonical);
}
