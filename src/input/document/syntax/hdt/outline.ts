/**
 * Finds the parts of an HDT file, and checks all their checksums. The format is that of the W3C's
 * member submission of 2011, as hdt-cpp and hdt-java have since changed it:
 *
 *     control (global)  control (header)  the header's text
 *     control (dictionary)  four sections: shared, subjects, predicates, objects
 *     control (triples)  two bitmaps  two sequences
 *
 * A control is `$HDT`, a type, a format and properties, under a CRC-16. Every other part has its
 * numbers under a CRC-8, and its data under a CRC-32C.
 */

import CRC32C from 'crc-32/crc32c.js';
import type { Role } from '../../../../../layers/dictionary/dictionary.js';
import { check } from '../../../../../succinct/buffers/bytes.js';
import { quote } from '../../../../common/errors.js';
import { formatCount } from '../../../../common/units.js';
import { CHUNK_BYTES } from '../../bytes/chunks.js';
import { CUT_OFF, type FileWindow } from './file-window.js';

/** `count` integers of `width` bits, the lowest bit first, from byte `start` of the file on. */
export interface PackedPart {
  readonly start: number;
  readonly count: number;
  readonly width: number;
}

/** Front-coded terms in blocks, from byte `start` to before `end`. */
export interface SectionPart {
  readonly terms: number;
  readonly blockSize: number;
  readonly pointers: PackedPart;
  readonly start: number;
  readonly end: number;
}

export interface HdtOutline {
  readonly sections: readonly SectionPart[];
  /** The role of each level of the triples' tree. */
  readonly order: readonly Role[];
  /** For the second and the third level: their IDs, and a one at the last of each list. */
  readonly levels: readonly { readonly ids: PackedPart; readonly lasts: PackedPart }[];
}

/** Thrown for a valid file that this reader does not support. The message names the feature. */
export class UnsupportedVariant extends Error {}

const VOCABULARY = 'http://purl.org/HDT/hdt#';
const ORDERS = ['spo', 'sop', 'pso', 'pos', 'osp', 'ops'];
const [GLOBAL, HEADER, DICTIONARY, TRIPLES] = [1, 2, 3, 4];
const [LOG_ARRAY, PLAIN_BITMAP, FRONT_CODING] = [1, 1, 2];
const MAX_CONTROL_BYTES = 1 << 16;
/** Finding a term means reading its block from the start. hdt-cpp and hdt-java use 16 terms by default. */
const MAX_BLOCK_SIZE = 1 << 12;

function crc8(bytes: readonly number[]): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x07 : 0)) & 0xff;
  }
  return crc;
}

function crc16(bytes: readonly number[]): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return crc;
}

class OutlineReader {
  private position = 0;
  /** The bytes since the last checksum. */
  private taken: number[] = [];

  constructor(private readonly window: FileWindow) {}

  read(): HdtOutline {
    this.control(GLOBAL, 'start', 'HDTv1');
    this.pass(this.control(HEADER, 'header').get('length') ?? 0);
    // hdt-cpp and hdt-java both ignore the property `mapping`, and number the terms in the same way.
    this.control(DICTIONARY, 'dictionary', 'dictionaryFour');
    const sections = ['shared terms', 'subjects', 'predicates', 'objects'].map((name) =>
      this.section(name),
    );
    const order = this.control(TRIPLES, 'triples', 'triplesBitmap').get('order');
    const letters = ORDERS[(order ?? 0) - 1];
    if (!letters) throw new UnsupportedVariant('triples in an unknown order');
    const levels = [this.bitmap(), this.bitmap()].map((lasts) => ({
      lasts,
      ids: this.sequence('triples'),
    }));
    check(this.position === this.window.size, 'more bytes follow its end');
    // Without triples, hdt-cpp still writes one bit.
    check(
      levels.every(({ ids, lasts }) => ids.count <= lasts.count),
      'a bitmap is shorter than its list',
    );
    return { sections, levels, order: [...letters].map((letter) => 'spo'.indexOf(letter) as Role) };
  }

  /** Returns the properties that are numbers. */
  private control(type: number, name: string, expected?: string): Map<string, number> {
    const starts = [...'$HDT'].every((char) => this.byte() === char.charCodeAt(0));
    check(starts && this.byte() === type, `its ${name} is not where it belongs`);
    const [format, properties] = [this.text(), this.text()];
    const checksum = crc16(this.taken);
    this.expect(this.byte() + 256 * this.byte() === checksum, name);
    const variant = format.replace(/^<|>$/g, '').replace(VOCABULARY, '');
    if (expected && variant !== expected) throw new UnsupportedVariant(quote(variant));
    return new Map(
      Array.from(properties.matchAll(/(?:^|;)(\w+)=(\d+)(?=;|$)/g), ([, key, value]) => [
        key,
        Number(value),
      ]),
    );
  }

  private section(name: string): SectionPart {
    this.type(FRONT_CODING, 'a dictionary section');
    const [terms, bytes, blockSize] = [this.number(), this.number(), this.number()];
    this.endNumbers(name);
    if (blockSize > MAX_BLOCK_SIZE) {
      throw new UnsupportedVariant(`blocks of ${formatCount(blockSize)} terms`);
    }
    const pointers = this.sequence(name);
    check(
      terms === 0 || (terms <= bytes && terms <= pointers.count * blockSize),
      `its ${name} are miscounted`,
    );
    const start = this.data(bytes, name);
    return { terms, blockSize, pointers, start, end: start + bytes };
  }

  private sequence(name: string): PackedPart {
    this.type(LOG_ARRAY, 'a sequence');
    const [width, count] = [this.byte(), this.number()];
    this.endNumbers(name);
    check(width <= 64, `its ${name} have numbers of over 64 bits`);
    return { start: this.data(Math.ceil((count * width) / 8), name), count, width };
  }

  private bitmap(): PackedPart {
    this.type(PLAIN_BITMAP, 'a bitmap');
    const count = this.number();
    this.endNumbers('triples');
    // For an empty bitmap, hdt-java writes no bytes, with a checksum of 0, and hdt-cpp writes one byte.
    const at = this.window.load(this.position, 4);
    const least = this.window.buffer.data.getInt32(at) === 0 ? 0 : 1;
    return { start: this.data(Math.max(least, Math.ceil(count / 8)), 'triples'), count, width: 1 };
  }

  private type(expected: number, part: string): void {
    const type = this.byte();
    // The fields depend on the type, so the checksum of an unknown type cannot be found.
    if (type !== expected) {
      throw new UnsupportedVariant(`${part} of type ${type} (or it is damaged there)`);
    }
  }

  private endNumbers(name: string): void {
    const checksum = crc8(this.taken);
    this.expect(this.byte() === checksum, name);
  }

  /** Checks and skips a block of data and its checksum. Returns where the data starts. */
  private data(bytes: number, name: string): number {
    const { window, position: start } = this;
    this.pass(bytes);
    let checksum = 0;
    for (let position = start; position < start + bytes; position += CHUNK_BYTES) {
      const count = Math.min(CHUNK_BYTES, start + bytes - position);
      const at = window.load(position, count);
      checksum = CRC32C.buf(window.buffer.bytes.subarray(at, at + count), checksum);
    }
    this.expect(
      (this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24)) === checksum,
      name,
    );
    return start;
  }

  private expect(matches: boolean, name: string): void {
    check(matches, `a checksum of its ${name} is wrong`);
    this.taken = [];
  }

  private pass(bytes: number): void {
    check(bytes <= this.window.size - this.position, CUT_OFF);
    this.position += bytes;
  }

  private byte(): number {
    this.pass(1);
    const at = this.window.load(this.position - 1, 1);
    this.taken.push(this.window.buffer.bytes[at]);
    return this.window.buffer.bytes[at];
  }

  /** Seven bits to a byte, the lowest first. The last byte has its high bit set. */
  private number(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      check(value <= Number.MAX_SAFE_INTEGER && scale < 2 ** 64, 'a number is too long');
      if (byte >= 128) return value;
    }
  }

  private text(): string {
    const first = this.taken.length;
    while (this.byte() !== 0) check(this.taken.length < MAX_CONTROL_BYTES, 'a text has no end');
    return Buffer.from(this.taken.slice(first, -1)).toString();
  }
}

/** Throws a CorruptError or an UnsupportedVariant. */
export function readOutline(window: FileWindow): HdtOutline {
  return new OutlineReader(window).read();
}
