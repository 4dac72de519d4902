/**
 * A hash table from terms to their keys, which saves the bisections of a look-up. A cell holds key + 1 in
 * its low bits, and the low bits of the term's hash above them; 0 means empty. The hash, scaled to the size
 * of the table, gives the first cell to try, and probing is linear. Space: 5 bytes per term.
 */

import { type ByteReader, type ByteWriter, check } from '../../succinct/buffers/bytes.js';
import { intAt } from '../../succinct/buffers/lazy.js';
import { bitLength } from '../../succinct/buffers/words.js';
import { NONE } from './layout.js';

const LOAD = 0.8;

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** It may read three bytes past the end. */
export function hashOfTerm(data: DataView, start: number, length: number): number {
  let hash = length;
  let at = 0;
  for (; at + 4 <= length; at += 4) hash = mix(hash, data.getInt32(start + at, true));
  return mix(mix(hash, data.getInt32(start + at, true) & ~(-1 << (8 * (length - at)))), 0);
}

function firstCell(hash: number, cells: number): number {
  return Math.floor((hash >>> 0) * 2 ** -32 * cells);
}

/** `hashes` holds, for each section, the hashes of its terms. */
export function writeTermIndex(out: ByteWriter, hashes: readonly Int32Array[]): void {
  const terms = hashes.reduce((sum, { length }) => sum + length, 0);
  const cells = new Int32Array(Math.ceil(terms / LOAD) + 1);
  const keyBits = bitLength(terms);
  let key = 0;
  for (const section of hashes) {
    for (const hash of section) {
      let cell = firstCell(hash, cells.length);
      while (cells[cell] !== 0) cell = cell + 1 < cells.length ? cell + 1 : 0;
      cells[cell] = (hash << keyBits) | ++key;
    }
  }
  out.array(cells);
}

export class TermIndex {
  private readonly cells: Int32Array;
  private readonly keyBits: number;
  private cell = 0;
  /** Kept in an array, because the engine would box it in a field. */
  private readonly hash = new Int32Array(1);
  private left = 0;

  constructor(from: ByteReader, terms: number) {
    this.cells = from.lazyArray(Int32Array);
    this.keyBits = bitLength(terms);
    check(this.cells.length > terms, 'its index of terms is too small');
  }

  seek(hash: number): void {
    this.cell = firstCell(hash, this.cells.length) | 0;
    this.hash[0] = hash << this.keyBits;
    this.left = this.cells.length;
  }

  /** The next key whose term may have the hash, or NONE. */
  next(): number {
    const { cells, keyBits } = this;
    const mark = this.hash[0];
    while (this.left-- > 0) {
      const value = intAt(cells, this.cell);
      if (value === 0) break;
      this.cell = this.cell + 1 < cells.length ? this.cell + 1 : 0;
      if ((value ^ mark) >>> keyBits === 0) return (value ^ mark) - 1;
    }
    return NONE;
  }
}
