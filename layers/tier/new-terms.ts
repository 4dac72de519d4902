/** The terms that only the second tier has, and the IDs that it gives to terms of either tier. */

import { compareBytes } from '../../succinct/buffers/byte-list.js';
import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { needItems } from '../../succinct/buffers/lazy.js';
import { bisect } from '../../succinct/integers/int-sequence.js';
import { Offsets } from '../../succinct/integers/offsets.js';
import { PackedInts } from '../../succinct/integers/packed-ints.js';
import { NONE } from '../dictionary/layout.js';

const ENCODER = new TextEncoder();

/**
 * The terms as plain UTF-8, end to end, with their sorted order. A look-up by text takes O(log n)
 * comparisons.
 */
export class NewTerms {
  readonly length: number;
  readonly starts: Offsets;
  readonly order: PackedInts;
  private readonly words: Int32Array;

  constructor(from: ByteReader) {
    this.starts = new Offsets(from);
    this.order = new PackedInts(from);
    this.words = from.lazyArray(Int32Array);
    this.length = this.order.length;
    check(this.starts.length === this.length + 1, 'its new terms have no ends');
  }

  /** Returns the bytes of the terms from `first` to before `end`. */
  bytesOf(first: number, end = first + 1): Uint8Array {
    const { words, starts } = this;
    check(end <= this.length, 'a triple names an unknown term');
    const [start, stop] = [starts.get(first), starts.get(end)];
    check(start <= stop && stop <= words.byteLength, 'a term is out of range');
    needItems(words, Math.floor(start / 4), Math.ceil(stop / 4));
    return new Uint8Array(words.buffer, words.byteOffset + start, stop - start);
  }

  /** Returns how many of the terms sort before `bytes`. */
  rankOf(bytes: Uint8Array): number {
    return bisect(
      { get: (rank) => compareBytes(this.bytesOf(this.order.get(rank)), bytes) },
      0,
      this.length,
      0,
    );
  }

  /** Returns the index of a term, or NONE. */
  find(text: string): number {
    if (this.length === 0 || !text.isWellFormed()) return NONE;
    const bytes = ENCODER.encode(text);
    const rank = this.rankOf(bytes);
    const index = rank < this.length ? this.order.get(rank) : NONE;
    return index !== NONE && compareBytes(this.bytesOf(index), bytes) === 0 ? index : NONE;
  }
}

/** The keys of the terms that are new in one place of a quad, with their sorted order. */
export class NewIds {
  readonly keys: PackedInts;
  private readonly order: PackedInts;
  private readonly sorted = { get: (rank: number): number => this.keys.get(this.order.get(rank)) };

  constructor(from: ByteReader) {
    this.keys = new PackedInts(from);
    this.order = new PackedInts(from);
    check(this.keys.length === this.order.length, 'its new IDs have no order');
  }

  /** Returns `first` + the index of the key, or NONE if the key is not in the list. */
  idOf(key: number, first: number): number {
    const { length } = this.keys;
    const rank = bisect(this.sorted, 0, length, key);
    return rank < length && this.sorted.get(rank) === key ? first + this.order.get(rank) : NONE;
  }
}
