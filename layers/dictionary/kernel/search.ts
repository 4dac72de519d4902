/** Finds the key of a term: bisects the groups, bisects the buckets of one group, and scans one bucket. */

import { LENGTH } from '../protocol';
import {
  bucketSize,
  firstKeyOf,
  groupAt,
  headOf,
  headOfGroup,
  prefetchBits,
  recordOf,
  termAt,
} from './buckets';
import { commonStart } from './bytes';
import { kept, nextTerm, seekBucket, term, termLength } from './entries';

let sought: u32 = 0;
let soughtLength: u32 = 0;
/** The length of the prefix that the sought term shares with the last text compared with it. */
let shared: u32 = 0;
/** The largest value of `shared` during `groupIn`. */
let longestShared: u32 = 0;

/** Compares a text with the sought term. They are known to share their first `known` bytes. */
// inline
function compare(text: u32, length: u32, known: u32): i32 {
  const limit = min(length, soughtLength);
  shared = commonStart(text, sought, known, limit);
  return shared < limit
    ? (load<u8>(text + shared) as i32) - (load<u8>(sought + shared) as i32)
    : length - soughtLength;
}

/** Prefetches the bits of every bucket that the next three probes of the bisection may visit. */
function prefetchProbes(address: u32, first: u32, end: u32): void {
  let sum: u32 = 0;
  for (let eighths: u32 = 0; eighths < 8; eighths++) {
    sum += prefetchBits(address, first + ((eighths * (end - first)) >> 3));
  }
  store<u32>(LENGTH, sum);
}

function findInGroup(group: i32): i32 {
  if (group < 0) return -1;
  const address = groupAt(group);
  const first = firstKeyOf(group);
  const terms = firstKeyOf(group + 1) - first;
  let bucket: u32 = 0;
  for (let end = (terms + bucketSize - 1) / bucketSize, probes = 0; end - bucket > 1; probes++) {
    if (probes % 3 === 0) prefetchProbes(address, bucket, end);
    const middle = (bucket + end) >> 1;
    const head = headOf(address, recordOf(address, middle));
    if (compare(head, load<u32>(head - 4), 0) <= 0) bucket = middle;
    else end = middle;
  }
  seekBucket(address, recordOf(address, bucket));
  shared = 0;
  for (
    let index = bucket * bucketSize, end = min(terms, index + bucketSize);
    index < end;
    index++
  ) {
    nextTerm();
    // This term keeps the byte that made the previous term too small, so it is too small as well.
    if (kept > shared) continue;
    const order = compare(term, termLength, kept);
    if (order >= 0) return order === 0 ? first + index : -1;
  }
  return -1;
}

/** The last group whose first term is not after the sought one, or -1. */
function groupIn(firstGroup: u32, endGroup: u32): i32 {
  longestShared = 0;
  let low = firstGroup;
  for (let high = endGroup; low < high; ) {
    const middle = (low + high) >> 1;
    const head = headOfGroup(middle);
    if (compare(head, load<u32>(head - 4), 0) <= 0) low = middle + 1;
    else high = middle;
    longestShared = max(longestShared, shared);
  }
  return low === firstGroup ? -1 : low - 1;
}

/** The key of a term in either of two ranges of groups, or -1. */
export function find(
  text: u32,
  length: u32,
  first: u32,
  end: u32,
  otherFirst: u32,
  otherEnd: u32,
): i32 {
  sought = text;
  soughtLength = length;
  const group = groupIn(first, end);
  const likeness = longestShared;
  const other = groupIn(otherFirst, otherEnd);
  // Try first the range whose terms shared the longer prefix with the sought term.
  const isOtherFirst = longestShared > likeness;
  const key = findInGroup(isOtherFirst ? other : group);
  return key >= 0 ? key : findInGroup(isOtherFirst ? group : other);
}

export function isTermAt(key: u32, text: u32, length: u32): bool {
  const own = termAt(key, 2 * bucketSize);
  return load<u32>(LENGTH) === length && commonStart(own, text, 0, length) === length;
}
