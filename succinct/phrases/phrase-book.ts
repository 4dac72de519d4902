/**
 * A grammar that compresses short byte strings, "entries", each of which decodes on its own.
 *
 * An entry ends with the byte END and holds no other. It is stored as a list of phrases, each as a
 * Huffman code. The first is an opening phrase and the others are following phrases; the two kinds
 * have a code each. A phrase's number is the rank of its code, the opening phrases first, so no table is
 * needed to map codes to phrases.
 *
 * A phrase is defined as one byte, or as two or more shorter phrases in the same codes: γ(2) and 8
 * bits for a byte, γ(1) for a pair, γ(n) for n ≥ 3 parts. Every eighth definition has a pointer.
 */

import { type ByteReader, check } from '../buffers/bytes.js';
import { readCodeShape } from '../codes/huffman.js';
import { Offsets } from '../integers/offsets.js';

export const END = 0xff;
export const MAX_PHRASE_BYTES = 255;
export const PHRASES_PER_POINTER = 8;
export const PAIR_MARK = 1;
export const BYTE_MARK = 2;

/** The parts of a saved book. The dictionary's kernel decodes with them. */
export class PhraseBook {
  /** For the opening code and for the following code: the number of code words of each length. */
  readonly codes: readonly Int32Array[];
  readonly pointers: Offsets;
  readonly definitions: Int32Array;
  readonly size: number;

  constructor(from: ByteReader) {
    this.codes = [readCodeShape(from), readCodeShape(from)];
    this.pointers = new Offsets(from);
    this.definitions = from.array(Int32Array);
    this.size = this.codes.flatMap((counts) => [...counts]).reduce((sum, count) => sum + count);
    const isWhole =
      this.size <= this.definitions.length * 16 &&
      this.pointers.length === Math.ceil(this.size / PHRASES_PER_POINTER);
    check(isWhole && this.definitions.length < 2 ** 26, 'phrases have no definition');
  }
}
