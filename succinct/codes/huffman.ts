/**
 * Canonical Huffman codes: shorter codes first, and within a length in the order of the symbols.
 */
import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';

/** The code length of each symbol, at most `maxLength`; 0 for one that never occurs. */
export function codeLengths(counts: ArrayLike<number>, maxLength: number): Uint8Array {
  const used: number[] = [];
  for (let symbol = 0; symbol < counts.length; symbol++) if (counts[symbol] > 0) used.push(symbol);
  used.sort((a, b) => counts[a] - counts[b] || a - b);
  const lengths = new Uint8Array(counts.length);
  // Raising the rarest counts flattens the tree until it fits.
  for (let floor = 0; used.length > 0; floor = 2 * floor + 1) {
    const depths = leafDepths(used.map((symbol) => Math.max(counts[symbol], floor)));
    if (depths[0] > maxLength) continue;
    for (let i = 0; i < used.length; i++) lengths[used[i]] = Math.max(1, depths[i]);
    break;
  }
  return lengths;
}

/** The two-queue construction, over ascending weights. */
function leafDepths(leafWeights: number[]): Int32Array {
  const leaves = leafWeights.length;
  const weights = new Float64Array(2 * leaves - 1);
  weights.set(leafWeights);
  const parents = new Int32Array(weights.length);
  let leaf = 0;
  let inner = leaves;
  for (let node = leaves; node < weights.length; node++) {
    for (let side = 0; side < 2; side++) {
      const takeLeaf = leaf < leaves && (inner === node || weights[leaf] <= weights[inner]);
      const child = takeLeaf ? leaf++ : inner++;
      weights[node] += weights[child];
      parents[child] = node;
    }
  }
  const depths = new Int32Array(weights.length);
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths;
}

export const MAX_CODE_LENGTH = 28;

function countByLength(lengths: Uint8Array): Int32Array {
  const counts = new Int32Array(MAX_CODE_LENGTH + 1);
  for (const length of lengths) if (length > 0) counts[length]++;
  return counts;
}

export function canonicalCodes(lengths: Uint8Array): Int32Array {
  const counts = countByLength(lengths);
  const next = new Int32Array(counts.length);
  for (let length = 1; length < counts.length; length++) {
    next[length] = (next[length - 1] + counts[length - 1]) << 1;
  }
  return Int32Array.from(lengths, (length) => (length > 0 ? next[length]++ : 0));
}

/** Saves the number of codes of each length: all that a decoder needs. */
export function writeCodeShape(out: ByteWriter, lengths: Uint8Array): void {
  for (const count of countByLength(lengths).subarray(1)) out.uint(count);
}

/** The number of codes of each length. */
export function readCodeShape(from: ByteReader): Int32Array {
  const counts = new Int32Array(MAX_CODE_LENGTH + 1);
  for (let length = 1, unused = 2; length <= MAX_CODE_LENGTH; length++) {
    const count = from.uint();
    check(count <= unused, 'a code has too many words');
    counts[length] = count;
    unused = 2 * (unused - count);
  }
  return counts;
}
