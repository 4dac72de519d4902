/**
 * LZMA2: chunks of at most 2 MiB, stored or coded with LZMA. LZMA codes literals and matches bit by
 * bit, with a range coder and an adaptive probability for each bit's context.
 */

import { CHUNK_BYTES, type Chunks } from '../../bytes/chunks.js';
import { assertSound, type Feed } from '../feed.js';

const MAX_CHUNK = 1 << 21;
/** xz itself never writes a larger dictionary. The limit keeps positions below 2^31. */
const MAX_DICTIONARY = 1.5 * 2 ** 30;
const STATES = 12;
/** States below this follow a literal. */
const AFTER_MATCH = 7;
const POSITIONS = 16;

/** Where each context's probabilities start. */
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + STATES * POSITIONS;
const IS_OLDER = IS_REPEAT + STATES;
const IS_LONG_REPEAT = IS_OLDER + 3 * STATES;
const DISTANCE_SLOTS = IS_LONG_REPEAT + STATES * POSITIONS;
const NEAR_DISTANCES = DISTANCE_SLOTS + 4 * 64;
const LOW_DISTANCE_BITS = NEAR_DISTANCES + 128;
/**
 * The contexts of a length: two choice bits, trees for short and for medium lengths at each position, and
 * one tree for long lengths.
 */
const LENGTH_CONTEXTS = 2 + 2 * 8 * POSITIONS + 256;
const MATCH_LENGTHS = LOW_DISTANCE_BITS + 16;
const REPEAT_LENGTHS = MATCH_LENGTHS + LENGTH_CONTEXTS;
const LITERALS = REPEAT_LENGTHS + LENGTH_CONTEXTS;
const LITERAL_CONTEXTS = 0x300;

class RangeDecoder {
  readonly probabilities = new Uint16Array(LITERALS + 16 * LITERAL_CONTEXTS);
  private input: Uint8Array = Buffer.alloc(0);
  private at = 0;
  /** Both are unsigned, and kept as signed words so that they stay small integers. */
  private range = 0;
  private code = 0;

  start(input: Buffer): void {
    assertSound(input.length >= 5 && input[0] === 0, 'a chunk starts wrongly');
    this.input = input;
    this.at = 5;
    this.range = -1;
    this.code = input.readInt32BE(1);
  }

  get endsCleanly(): boolean {
    return this.at === this.input.length && this.code === 0;
  }

  bit(context: number): number {
    const probability = this.probabilities[context];
    const bound = Math.imul(this.range >>> 11, probability);
    const bit = this.code >>> 0 < bound >>> 0 ? 0 : 1;
    if (bit === 0) {
      this.range = bound;
      this.probabilities[context] = probability + ((2048 - probability) >> 5);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.probabilities[context] = probability - (probability >> 5);
    }
    this.normalize();
    return bit;
  }

  tree(contexts: number, bits: number): number {
    let node = 1;
    for (let i = 0; i < bits; i++) node = 2 * node + this.bit(contexts + node);
    return node - (1 << bits);
  }

  lowestFirst(contexts: number, bits: number): number {
    let value = 0;
    for (let i = 0, node = 1; i < bits; i++) {
      const bit = this.bit(contexts + node);
      node = 2 * node + bit;
      value |= bit << i;
    }
    return value;
  }

  /** Bits that are as likely to be one as zero. */
  even(bits: number): number {
    let value = 0;
    for (let i = 0; i < bits; i++) {
      this.range >>>= 1;
      const bit = this.code >>> 0 < this.range ? 0 : 1;
      this.code = (this.code - (this.range & -bit)) | 0;
      value = 2 * value + bit;
      this.normalize();
    }
    return value;
  }

  private normalize(): void {
    if (this.range >>> 24 !== 0) return;
    this.range <<= 8;
    this.code = (this.code << 8) | this.input[this.at++];
  }
}

class Lzma {
  readonly coder = new RangeDecoder();
  /** The text so far, of which at least the last `dictionary` bytes are kept. */
  window = new Uint8Array(0);
  end = 0;
  private state = 0;
  /** The last four distances, less one. */
  private readonly recent = new Int32Array(4);
  private literalBits = 0;
  private literalPositionMask = 0;
  private positionMask = 0;

  constructor(private readonly dictionary: number) {}

  setProperties(byte: number): void {
    const literalPositionBits = Math.floor(byte / 9) % 5;
    this.literalBits = byte % 9;
    assertSound(
      byte < 225 && this.literalBits + literalPositionBits <= 4,
      'its settings are impossible',
    );
    this.literalPositionMask = (1 << literalPositionBits) - 1;
    this.positionMask = (1 << Math.floor(byte / 45)) - 1;
  }

  resetState(): void {
    this.coder.probabilities.fill(1024);
    this.recent.fill(0);
    this.state = 0;
  }

  /** The window grows with the text, so a small file never pays for a large dictionary. */
  makeRoom(count: number): void {
    if (this.end + count <= this.window.length) return;
    const most = this.dictionary + Math.max(2 * MAX_CHUNK, this.dictionary >> 2);
    // Contexts depend on the low bits of a position, so the move must not change those bits.
    const kept = this.window.subarray(
      Math.max(0, this.end - this.dictionary) & -POSITIONS,
      this.end,
    );
    if (this.window.length < most) {
      // Beyond one chunk, allocate the full size at once. The system commits a page only when it is
      // touched.
      this.window = new Uint8Array(
        this.end > MAX_CHUNK ? most : Math.min(most, 2 * (this.end + count)),
      );
    }
    this.window.set(kept);
    this.end = kept.length;
  }

  decode(count: number): void {
    const { coder, window, recent } = this;
    for (const stop = this.end + count; this.end < stop; ) {
      const position = this.end & this.positionMask;
      if (coder.bit(IS_MATCH + this.state * POSITIONS + position) === 0) {
        this.readLiteral();
        continue;
      }
      const length =
        coder.bit(IS_REPEAT + this.state) === 0
          ? this.readMatch(position)
          : this.readRepeat(position);
      const distance = recent[0] + 1;
      const { end } = this;
      assertSound(
        distance > 0 && distance <= end && end + length <= stop,
        'a match lies outside the text',
      );
      if (length > 32 && length <= distance) {
        window.copyWithin(end, end - distance, end - distance + length);
      } else for (let at = end; at < end + length; at++) window[at] = window[at - distance];
      this.end = end + length;
    }
    assertSound(coder.endsCleanly, 'a chunk ends wrongly');
  }

  private readLiteral(): void {
    const { coder, window, end, state, literalBits } = this;
    const before = end === 0 ? 0 : window[end - 1];
    const context =
      ((end & this.literalPositionMask) << literalBits) + (before >> (8 - literalBits));
    const contexts = LITERALS + context * LITERAL_CONTEXTS;
    // After a match, the byte that would have extended it is also a context, for as long as the bits agree.
    let expected = state < AFTER_MATCH ? 0 : window[end - this.recent[0] - 1];
    let agreeing = state < AFTER_MATCH ? 0 : 0x100;
    let node = 1;
    while (node < 0x100) {
      expected <<= 1;
      const expectedBit = expected & agreeing;
      const bit = coder.bit(contexts + agreeing + expectedBit + node);
      node = 2 * node + bit;
      agreeing &= ~(expectedBit ^ (bit << 8));
    }
    window[this.end++] = node;
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
  }

  private readLength(contexts: number, position: number): number {
    const { coder } = this;
    if (coder.bit(contexts) === 0) return 2 + coder.tree(contexts + 2 + 8 * position, 3);
    if (coder.bit(contexts + 1) === 0) {
      return 10 + coder.tree(contexts + 2 + 8 * (POSITIONS + position), 3);
    }
    return 18 + coder.tree(contexts + 2 + 16 * POSITIONS, 8);
  }

  private readMatch(position: number): number {
    const { coder } = this;
    const length = this.readLength(MATCH_LENGTHS, position);
    const slot = coder.tree(DISTANCE_SLOTS + 64 * Math.min(3, length - 2), 6);
    const bits = (slot >> 1) - 1;
    let distance = slot < 4 ? slot : (2 + (slot & 1)) << bits;
    if (slot >= 14) {
      distance |= (coder.even(bits - 4) << 4) | coder.lowestFirst(LOW_DISTANCE_BITS, 4);
    } else if (slot >= 4) distance |= coder.lowestFirst(NEAR_DISTANCES + distance - slot, bits);
    this.remember(distance, 3);
    this.state = this.state < AFTER_MATCH ? 7 : 10;
    return length;
  }

  private readRepeat(position: number): number {
    const { coder, state } = this;
    let age = 0;
    while (age < 3 && coder.bit(IS_OLDER + age * STATES + state) === 1) age++;
    const isShort = age === 0 && coder.bit(IS_LONG_REPEAT + state * POSITIONS + position) === 0;
    this.remember(this.recent[age], age);
    this.state = state >= AFTER_MATCH ? 11 : isShort ? 9 : 8;
    return isShort ? 1 : this.readLength(REPEAT_LENGTHS, position);
  }

  private remember(distance: number, replacedAge: number): void {
    const { recent } = this;
    for (let age = replacedAge; age > 0; age--) recent[age] = recent[age - 1];
    recent[0] = distance;
  }
}

/** A chunk's first byte: its kind, and for LZMA what it resets, from the least to the most. */
const [END, STORED_AFRESH, STORED] = [0, 1, 2];
const [CODED, NEW_STATE, NEW_PROPERTIES, NEW_DICTIONARY] = [0x80, 0xa0, 0xc0, 0xe0];

/** `size` is the byte that gives the size of the dictionary. */
export async function* decodeLzma2(feed: Feed, size: number): Chunks {
  const lzma = new Lzma(Math.min(MAX_DICTIONARY, (2 + (size & 1)) * 2 ** ((size >> 1) + 11)));
  for (let needed = NEW_DICTIONARY; ; ) {
    const [kind] = await feed.take(1);
    if (kind === END) return;
    if (kind === STORED_AFRESH || kind >= NEW_DICTIONARY) {
      lzma.end = 0;
      needed = NEW_PROPERTIES;
    }
    assertSound(
      kind >= needed || (kind <= STORED && needed < NEW_DICTIONARY),
      'a chunk is of an unknown kind',
    );
    const header = await feed.take(kind < CODED ? 2 : kind < NEW_PROPERTIES ? 4 : 5);
    const count = (kind < CODED ? 0 : (kind & 0x1f) << 16) + header.readUInt16BE() + 1;
    lzma.makeRoom(count);
    if (kind < CODED) {
      lzma.window.set(await feed.take(count), lzma.end);
      lzma.end += count;
    } else {
      if (kind >= NEW_PROPERTIES) lzma.setProperties(header[4]);
      if (kind >= NEW_STATE) lzma.resetState();
      needed = CODED;
      lzma.coder.start(await feed.take(header.readUInt16BE(2) + 1));
      lzma.decode(count);
    }
    for (let at = lzma.end - count; at < lzma.end; at += CHUNK_BYTES) {
      yield lzma.window.subarray(at, Math.min(lzma.end, at + CHUNK_BYTES));
    }
  }
}
