/**
 * Integers coded as the gaps between neighbours, for RDFCSA's Ψ (Brisaboa et al., 2023).
 *
 * Every `period`-th item is a sample, with a pointer into a stream of tokens for the items after
 * it. A token is a run of +1 gaps, a larger gap, or a step that does not rise. It is a Huffman code
 * for its kind and for the bit length of its amount, then the amount without its leading one. (The
 * paper gives small amounts codes of their own; bit lengths keep the decoder to one small table.)
 *
 * Space: the tokens, and about 2 log n / period bits an item. Access: O(period); O(1) in a scan.
 */

import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { bitLength, MAX_INT, peek } from '../buffers/words.js';
import { BitWriter } from '../codes/bit-writer.js';
import { canonicalCodes, codeLengths } from '../codes/huffman.js';
import type { IntSequence } from './int-sequence.js';
import { Offsets, writeOffsets } from './offsets.js';
import { PackedInts, writePackedInts } from './packed-ints.js';

const RUN = 0;
const RISE = 32;
const FALL = 64;
const TOKENS = 96;
const TABLE_BITS = 10;
export const MAX_PERIOD = 4096;

function forEachToken(
  values: Int32Array,
  start: number,
  end: number,
  visit: (token: number, amount: number) => void,
): void {
  for (let i = start + 1; i < end; ) {
    const gap = values[i] - values[i++ - 1];
    let amount = gap > 1 ? gap - 1 : gap === 1 ? 1 : 1 - gap;
    if (gap === 1) for (; i < end && values[i] === values[i - 1] + 1; i++) amount++;
    visit((gap > 1 ? RISE : gap === 1 ? RUN : FALL) + bitLength(amount) - 1, amount);
  }
}

export function writeGapSequence(out: ByteWriter, values: Int32Array, period: number): void {
  const samples = new Int32Array(Math.ceil(values.length / period));
  const endOf = (start: number): number => Math.min(values.length, start + period);
  const counts = new Float64Array(TOKENS);
  const count = (token: number): void => void counts[token]++;
  for (let start = 0; start < values.length; start += period) {
    forEachToken(values, start, endOf(start), count);
  }

  const lengths = codeLengths(counts, TABLE_BITS);
  const codes = canonicalCodes(lengths);
  const stream = new BitWriter(
    counts.reduce((bits, uses, token) => bits + uses * (lengths[token] + (token & 31)), 0),
  );
  const emit = (token: number, amount: number): void => {
    stream.write(codes[token], lengths[token]);
    stream.write(amount ^ (1 << token), token & 31);
  };
  const pointers = new Float64Array(samples.length);
  for (let block = 0; block < samples.length; block++) {
    samples[block] = values[block * period];
    pointers[block] = stream.length;
    forEachToken(values, block * period, endOf(block * period), emit);
  }

  out.uint(values.length);
  out.uint(period);
  out.array(lengths);
  writePackedInts(out, samples);
  writeOffsets(out, pointers);
  out.array(stream.finish());
}

/**
 * Returns the amount of the token at `position`. It is usually in the same 32-bit window as the token's
 * code.
 */
function amountOf(stream: Int32Array, position: number, window: number, entry: number): number {
  const length = entry & 15;
  const width = (entry >> 4) & 31;
  const bits = length + width <= 32 ? window << length : peek(stream, position + length);
  return (1 << width) | ((bits >>> 1) >> (31 - width));
}

export class GapSequence implements IntSequence {
  readonly length: number;
  private readonly period: number;
  /** Indexed by the next TABLE_BITS bits of the stream. An entry is token × 16 + code length. */
  private readonly table = new Uint16Array(1 << TABLE_BITS);
  private readonly samples: PackedInts;
  private readonly pointers: Offsets;
  private readonly stream: Int32Array;
  private readonly decoded: Int32Array;

  constructor(from: ByteReader) {
    this.length = from.uint(MAX_INT);
    this.period = from.uint(MAX_PERIOD);
    const lengths = from.array(Uint8Array, TOKENS);
    this.samples = new PackedInts(from);
    this.pointers = new Offsets(from);
    this.stream = from.lazyArray(Int32Array);
    this.decoded = new Int32Array(this.period);
    check(this.samples.length === Math.ceil(this.length / this.period), 'samples are missing');
    canonicalCodes(lengths).forEach((code, token) => {
      const spare = TABLE_BITS - lengths[token];
      check(spare >= 0, 'a gap code is too long');
      if (lengths[token] === 0) return;
      this.table.fill(token * 16 + lengths[token], code << spare, (code + 1) << spare);
    });
  }

  get(index: number): number {
    const { stream, table } = this;
    const block = (index / this.period) | 0;
    let value = this.samples.get(block);
    let position = this.pointers.get(block);
    for (let left = index - block * this.period; left > 0; ) {
      const window = peek(stream, position);
      const entry = table[window >>> (32 - TABLE_BITS)];
      const token = entry >> 4;
      const amount = amountOf(stream, position, window, entry);
      position += (entry & 15) + (token & 31);
      if (token < RISE) {
        if (amount >= left || amount < 0) return (value + left) | 0;
        value = (value + amount) | 0;
        left -= amount;
      } else {
        value = (token < FALL ? value + 1 + amount : value + 1 - amount) | 0;
        left--;
      }
    }
    return value;
  }

  read(start: number, count: number, out: Int32Array): void {
    const { period, decoded } = this;
    for (let done = 0; done < count; ) {
      const block = ((start + done) / period) | 0;
      const first = start + done - block * period;
      const end = Math.min(period, first + count - done);
      this.decode(block, end);
      for (let i = first; i < end; i++) out[done++] = decoded[i];
    }
  }

  /** Bisects the samples, then decodes one block. */
  lowerBound(start: number, end: number, value: number): number {
    if (start >= end) return end;
    const { period, decoded } = this;
    const firstInside = ((start / period) | 0) + 1;
    const block = this.samples.lowerBound(firstInside, Math.ceil(end / period), value) - 1;
    const base = block * period;
    const count = Math.min(period, end - base);
    this.decode(block, count);
    let i = Math.max(0, start - base);
    while (i < count && decoded[i] < value) i++;
    return base + i;
  }

  private decode(block: number, count: number): void {
    const { stream, table, decoded } = this;
    let value = this.samples.get(block);
    let position = this.pointers.get(block);
    decoded[0] = value;
    for (let i = 1; i < count; ) {
      const window = peek(stream, position);
      const entry = table[window >>> (32 - TABLE_BITS)];
      const token = entry >> 4;
      let amount = amountOf(stream, position, window, entry);
      position += (entry & 15) + (token & 31);
      if (token < RISE) {
        do decoded[i++] = value = (value + 1) | 0;
        while (--amount > 0 && i < count);
      } else {
        decoded[i++] = value = (token < FALL ? value + 1 + amount : value + 1 - amount) | 0;
      }
    }
  }
}
