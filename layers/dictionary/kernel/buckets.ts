/**
 * Decodes the term of a key. Groups of buckets, first terms and whole buckets are cached in one arena as
 * they are needed. When the arena is full, it is cleared.
 */

import {
  BAD_KEY,
  CROWDED,
  GROUP_BITS,
  GROUP_BUCKETS,
  LENGTH,
  OUTGROWN,
  RECORD_BYTES,
  RECORDS,
} from '../protocol';
import { copy } from './bytes';
import { nextTerm, seekBucket, term, termLength } from './entries';
import { fail, loadGroup } from './host';

/**
 * In a bucket's record, a value below this is not an address. It counts the entries decoded for single
 * terms.
 */
const FIRST_ADDRESS: u32 = 1 << 16;
const MAX_KEPT_HEAD: u32 = 1024;

export let bucketSize: u32 = 0;
let groups: u32 = 0;
let terms: u32 = 0;
/** The first key of each group, and then the number of terms. */
let firstKeys: u32 = 0;
/** For each group, its address and the address of its first term. Each is 0 until it is loaded. */
let loaded: u32 = 0;
/** For every 2^hintShift-th key, its group. */
let hints: u32 = 0;
let hintShift: u32 = 0;
let arena: u32 = 0;
let arenaEnd: u32 = 0;
let free: u32 = 0;
let isFull = false;
/** Whether the host would rather give a larger arena than have this one cleared. */
let mayGrow = false;

export function firstKeyOf(group: u32): u32 {
  return load<u32>(firstKeys + 4 * group);
}

export function openBuckets(
  size: u32,
  count: u32,
  keysAt: u32,
  loadedAt: u32,
  hintsAt: u32,
  arenaAt: u32,
  end: u32,
  grows: bool,
): void {
  mayGrow = grows;
  bucketSize = size;
  groups = count;
  firstKeys = keysAt;
  loaded = loadedAt;
  hints = hintsAt;
  free = arena = arenaAt;
  arenaEnd = end;
  terms = firstKeyOf(groups);
  // At most two hints for each group.
  hintShift = 31 - clz(size * GROUP_BUCKETS);
  for (let hint: u32 = 0, group: u32 = 0; hint <= (terms >> hintShift) + 1; hint++) {
    while (group + 1 < groups && firstKeyOf(group + 1) <= hint << hintShift) group++;
    store<u32>(hints + 4 * hint, group);
  }
}

function forget(): void {
  if (mayGrow) fail(CROWDED);
  memory.fill(loaded, 0, 8 * groups);
  free = arena;
  isFull = false;
}

/** Allocates room for a group. This may clear the arena, and so invalidate any address within it. */
export function allocate(wordBytes: u32): u32 {
  const bytes: u32 = wordBytes + GROUP_BITS;
  if (bytes > arenaEnd - arena) fail(OUTGROWN);
  if (bytes > arenaEnd - free) forget();
  const address = free;
  memory.fill(address, 0, GROUP_BITS);
  free += bytes;
  return address;
}

// inline
export function groupAt(group: u32): u32 {
  if (isFull) forget();
  let address = load<u32>(loaded + 8 * group);
  if (address === 0) {
    address = loadGroup(group);
    store<u32>(loaded + 8 * group, address);
  }
  return address;
}

export function recordOf(address: u32, bucket: u32): u32 {
  return address + RECORDS + bucket * RECORD_BYTES;
}

// inline
function hasRoom(bytes: u32): bool {
  if (bytes + 4 > arenaEnd - free) isFull = true;
  return !isFull;
}

/** Returns the address of a bucket's first term. The term's length is in the four bytes before it. */
export function headOf(address: u32, record: u32): u32 {
  const known = load<u32>(record, 4);
  if (known !== 0) return known;
  seekBucket(address, record);
  nextTerm();
  let head = term;
  if (termLength <= MAX_KEPT_HEAD && hasRoom(termLength + 4)) {
    head = free + 4;
    copy(head, term, termLength);
    free = (head + termLength + 3) & ~3;
    store<u32>(record, head, 4);
  }
  store<u32>(head - 4, termLength);
  return head;
}

export function headOfGroup(group: u32): u32 {
  const known = load<u32>(loaded + 8 * group, 4);
  if (known !== 0) return known;
  const address = groupAt(group);
  const head = headOf(address, recordOf(address, 0));
  if (head !== term) store<u32>(loaded + 8 * group, head, 4);
  return head;
}

export function prepareGroups(): void {
  // In two passes, so that the first terms lie together.
  for (let group: u32 = 0; group < groups; group++) groupAt(group);
  for (let group: u32 = 0; group < groups; group++) headOfGroup(group);
}

/**
 * Decodes a bucket into a table of where each term starts and the last ends, followed by the terms. Returns
 * the table's address, or 0 if there is no room.
 */
function decodeBucket(address: u32, record: u32, count: u32): u32 {
  if (!hasRoom(4 * count + 4)) return 0;
  const table = free;
  let to = table + 4 * count + 4;
  seekBucket(address, record);
  for (let place: u32 = 0; place < count; place++) {
    nextTerm();
    if (!hasRoom(to - table + termLength)) return 0;
    store<u32>(table + 4 * place, to);
    copy(to, term, termLength);
    to += termLength;
  }
  store<u32>(table + 4 * count, to);
  free = (to + 3) & ~3;
  store<u32>(record, table, 8);
  return table;
}

// inline
function groupOf(key: u32): u32 {
  const hint = hints + 4 * (key >> hintShift);
  let group = load<u32>(hint);
  for (let count = load<u32>(hint, 4) - group + 1; count > 1; count -= count >> 1) {
    const probe = group + (count >> 1);
    group = select<u32>(probe, group, firstKeyOf(probe) <= key);
  }
  return group;
}

// inline
function bitsAt(address: u32, position: u32): u32 {
  return address + GROUP_BITS + (min(position, load<u32>(address)) >> 3);
}

/** Reads a bucket's record and first bits, only to bring them into the processor's cache. */
// inline
export function prefetchBits(address: u32, bucket: u32): u32 {
  const bits = bitsAt(address, load<u32>(recordOf(address, bucket)));
  return load<u32>(bits) + load<u32>(bits, 48);
}

/**
 * Prefetches the buckets that `termAt` will read. Here the cache misses overlap; in `termAt`, each would
 * stall.
 */
export function prefetchBuckets(keys: u32, stride: u32, count: u32): void {
  let sum: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const key = min(load<u32>(keys + stride * i), terms - 1);
    const group = groupOf(key);
    const address = load<u32>(loaded + 8 * group);
    if (address === 0) continue;
    const index = key - firstKeyOf(group);
    const record = recordOf(address, index / bucketSize);
    const table = load<u32>(record, 8);
    // No branch may depend on these reads, because a misprediction would cancel the later reads.
    const isWhole = table >= FIRST_ADDRESS;
    const text = load<u32>(select<u32>(table + 4 * (index % bucketSize), record, isWhole));
    const start = select<u32>(text, bitsAt(address, text), isWhole);
    sum += load<u32>(start) + load<u32>(start, 48);
  }
  store<u32>(LENGTH, sum);
}

/**
 * Returns the term's address, which is valid until the next call, and stores its length at LENGTH. At
 * first, a bucket is decoded only as far as the term. Once more than `patience` entries have been decoded
 * that way, the whole bucket is decoded and cached.
 */
export function termAt(key: u32, patience: u32): u32 {
  if (key >= terms) fail(BAD_KEY);
  const group = groupOf(key);
  const address = groupAt(group);
  const index = key - firstKeyOf(group);
  const bucket = index / bucketSize;
  const place = index - bucket * bucketSize;
  const record = recordOf(address, bucket);
  let table = load<u32>(record, 8);
  if (table <= patience) store<u32>(record, table + place + 1, 8);
  else if (table < FIRST_ADDRESS) {
    table = decodeBucket(address, record, min(bucketSize, firstKeyOf(group + 1) - key + place));
  }
  if (table >= FIRST_ADDRESS) {
    const start = load<u32>(table + 4 * place);
    store<u32>(LENGTH, load<u32>(table + 4 * place, 4) - start);
    return start;
  }
  seekBucket(address, record);
  for (let left = place + 1; left > 0; left--) nextTerm();
  store<u32>(LENGTH, termLength);
  return term;
}
