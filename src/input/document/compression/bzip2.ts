/**
 * bzip2. The packages for it decode all that they are given before they return, and a hundred bytes
 * can hold gigabytes; this gives a chunk at a time, and holds one block.
 *
 * A block is undone in four steps: Huffman codes, move-to-front with runs of zeros, the
 * Burrows-Wheeler transform, and runs of four or more equal bytes.
 */

import { ByteList } from '../../../../succinct/buffers/byte-list.js';
import { CHUNK_BYTES, type Chunks } from '../bytes/chunks.js';
import { BurrowsWheeler } from './burrows-wheeler.js';
import { assertSound, type Feed, Unsupported } from './feed.js';

const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const MAX_BLOCK = 900_000;
const MAX_CODE_BITS = 20;
/** The largest size of a stored block: every symbol with the longest code, plus the tables. */
const MAX_STORED_BLOCK = (MAX_BLOCK * MAX_CODE_BITS) / 8 + (1 << 16);
const SYMBOLS_PER_SELECTOR = 50;
/** Codes up to this length are decoded by one look-up. */
const QUICK_BITS = 10;
/** Symbols 0 and 1 are the digits of a run's length. */
const LAST_RUN_SYMBOL = 1;

/** Table k gives the CRC of a byte that is followed by k more bytes. */
const CRC_TABLES = Int32Array.from({ length: 4 * 256 }, (_, index) => {
  let crc = index << 24;
  for (let bit = 8 + 8 * (index >> 8); bit > 0; bit--) {
    crc = (crc << 1) ^ ((crc >> 31) & 0x04c11db7);
  }
  return crc;
});

function crcOf(data: DataView, length: number, before: number): number {
  let crc = before;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    const word = crc ^ data.getInt32(at);
    crc =
      CRC_TABLES[768 + (word >>> 24)] ^
      CRC_TABLES[512 + ((word >> 16) & 0xff)] ^
      CRC_TABLES[256 + ((word >> 8) & 0xff)] ^
      CRC_TABLES[word & 0xff];
  }
  for (; at < length; at++) crc = (crc << 8) ^ CRC_TABLES[(crc >>> 24) ^ data.getUint8(at)];
  return crc;
}

class BitInput {
  /** How many bits of the feed's next byte have been read. */
  private used = 0;

  constructor(private readonly feed: Feed) {}

  /** The next 25 bits or more, at the top of a word. */
  peek(): number {
    const { bytes, at } = this.feed;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return word << this.used;
  }

  skip(count: number): void {
    const { feed } = this;
    feed.at += (this.used + count) >> 3;
    this.used = (this.used + count) & 7;
    assertSound(
      feed.at < feed.end || (feed.at === feed.end && this.used === 0),
      'it ends too early',
    );
  }

  read(count: number): number {
    if (count > 24) return this.read(count - 24) * 2 ** 24 + this.read(24);
    const value = this.peek() >>> (32 - count);
    this.skip(count);
    return value;
  }

  align(): void {
    this.skip(-this.used & 7);
  }
}

/** A canonical Huffman code. An entry is a symbol × 32 + the length of its code. */
class Code {
  private readonly quick = new Int32Array(1 << QUICK_BITS);
  /** In the order of the codes: the entry, and the first MAX_CODE_BITS-bit value past its code. */
  private readonly entries: number[] = [];
  private readonly limits: number[] = [];

  constructor(input: BitInput, symbols: number) {
    for (let symbol = 0, length = input.read(5); symbol < symbols; symbol++) {
      while (input.read(1) === 1) length += 1 - 2 * input.read(1);
      assertSound(length >= 1 && length <= MAX_CODE_BITS, 'a code has an impossible length');
      this.entries.push(symbol * 32 + length);
    }
    this.entries.sort((a, b) => (a & 31) - (b & 31) || a - b);
    let code = 0;
    const shift = MAX_CODE_BITS - QUICK_BITS;
    for (const entry of this.entries) {
      const limit = code + (1 << (MAX_CODE_BITS - (entry & 31)));
      if ((entry & 31) <= QUICK_BITS) this.quick.fill(entry, code >> shift, limit >> shift);
      this.limits.push(limit);
      code = limit;
    }
  }

  next(input: BitInput): number {
    const bits = input.peek();
    const entry =
      this.quick[bits >>> (32 - QUICK_BITS)] || this.search(bits >>> (32 - MAX_CODE_BITS));
    input.skip(entry & 31);
    return entry >> 5;
  }

  private search(bits: number): number {
    const { limits } = this;
    let low = 0;
    for (let high = limits.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (limits[middle] <= bits) low = middle + 1;
      else high = middle;
    }
    assertSound(low < limits.length, 'a code is unknown');
    return this.entries[low];
  }
}

function moveToFront(list: Uint8Array, index: number): number {
  const item = list[index];
  for (let i = index; i > 0; i--) list[i] = list[i - 1];
  list[0] = item;
  return item;
}

function readUsedBytes(input: BitInput): Uint8Array {
  const used: number[] = [];
  const rows = input.read(16);
  for (let byte = 0; byte < 256; byte++) {
    if ((rows << (byte >> 4)) & 0x8000 && input.read(1) === 1) used.push(byte);
  }
  return Uint8Array.from(used);
}

/** The code of each stretch of symbols. */
function readCodes(input: BitInput, symbols: number): Code[] {
  const count = input.read(3);
  const recent = Uint8Array.of(0, 1, 2, 3, 4, 5, 6);
  const selectors = Array.from({ length: input.read(15) }, () => {
    let index = 0;
    while (index < count && input.read(1) === 1) index++;
    assertSound(index < count, 'a block names a code that it does not have');
    return moveToFront(recent, index);
  });
  const codes = Array.from({ length: count }, () => new Code(input, symbols));
  return selectors.map((selector) => codes[selector]);
}

/**
 * Finds the start of four equal bytes before `end`. Returns at least `limit` if no such run starts before
 * `limit`. Testing one pair at every third position is enough, as any four equal bytes include such a pair.
 */
function findRun(text: Uint8Array, start: number, limit: number, end: number): number {
  for (let pair = start + 2; pair < limit + 2; pair += 3) {
    const byte = text[pair];
    if (byte !== text[pair + 1]) continue;
    const first = text[pair - 1] !== byte ? pair : text[pair - 2] !== byte ? pair - 1 : pair - 2;
    if (first + 3 < end && text[first + 2] === byte && text[first + 3] === byte) return first;
  }
  return limit;
}

class BlockDecoder {
  private readonly transform = new BurrowsWheeler(MAX_BLOCK);
  private readonly text = {
    bytes: this.transform.text,
    data: new DataView(this.transform.text.buffer),
  };
  private readonly output = new ByteList(CHUNK_BYTES + 512);
  private at = 0;
  private end = 0;
  crc = 0;

  start(input: BitInput): void {
    if (input.read(1) === 1) throw new Unsupported('randomised blocks, from before 1999');
    const origin = input.read(24);
    const recent = readUsedBytes(input);
    this.end = this.readSymbols(input, readCodes(input, recent.length + 2), recent);
    assertSound(origin < this.end, 'a block starts outside itself');
    this.transform.undo(this.end, origin);
    this.at = 0;
    this.crc = -1;
  }

  /** The next part of the block; empty at its end. */
  next(): Uint8Array {
    const { output, end, text } = this;
    output.length = 0;
    while (this.at < end && output.length < CHUNK_BYTES) {
      const { at } = this;
      const limit = Math.min(end, at + CHUNK_BYTES - output.length);
      const run = findRun(text.bytes, at, limit, end);
      this.at = run < limit ? run + 4 : limit;
      output.copy(text, at, this.at - at);
      // After four equal bytes comes the number of further ones.
      if (run < limit && this.at < end) {
        for (let copies = text.bytes[this.at++]; copies > 0; copies--) output.push(text.bytes[run]);
      }
    }
    this.crc = crcOf(output.data, output.length, this.crc);
    return output.view();
  }

  private readSymbols(input: BitInput, codes: readonly Code[], recent: Uint8Array): number {
    const { rows, counts } = this.transform;
    counts.fill(0);
    let length = 0;
    let weight = 1;
    for (const code of codes) {
      for (let i = 0; i < SYMBOLS_PER_SELECTOR; i++) {
        const symbol = code.next(input);
        if (symbol > recent.length) return length;
        const isRun = symbol <= LAST_RUN_SYMBOL;
        const byte = isRun ? recent[0] : moveToFront(recent, symbol - 1);
        const end = length + (isRun ? weight << symbol : 1);
        weight = isRun ? 2 * weight : 1;
        assertSound(end <= MAX_BLOCK, 'a block is too long');
        counts[byte] += end - length;
        while (length < end) rows[length++] = byte;
      }
    }
    throw new Error('a block has no end');
  }
}

export async function* bunzip2(feed: Feed): Chunks {
  const input = new BitInput(feed);
  const block = new BlockDecoder();
  do {
    assertSound(/^BZh[1-9]$/.test((await feed.take(4)).toString()), 'other data follows it');
    for (let streamCrc = 0; ; ) {
      await feed.fill(MAX_STORED_BLOCK);
      const mark = input.read(48);
      const crc = input.read(32) | 0;
      if (mark === END_MARK && crc === streamCrc) break;
      assertSound(mark === BLOCK_MARK, 'a block is missing');
      block.start(input);
      for (let part = block.next(); part.length > 0; part = block.next()) yield part;
      assertSound(crc === ~block.crc, 'a block fails its checksum');
      streamCrc = ((streamCrc << 1) | (streamCrc >>> 31)) ^ crc;
    }
    input.align();
  } while (await feed.skipPadding());
}
