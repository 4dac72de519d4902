/**
 * How structures are saved and loaded. A saved structure is a list of fields: numbers (LEB128) and
 * arrays (a count, zero padding up to the item size, then little-endian items). Loading makes views
 * and copies nothing.
 *
 * Conventions of this folder: positions start at 0, ranges are half-open, and "none" is the length.
 */

import { ByteList } from './byte-list.js';
import { makeLazy, type Pager } from './lazy.js';

/** Thrown when saved bytes are inconsistent. */
export class CorruptError extends Error {}

/** Saved bytes name a codec that this release does not have. */
export class UnknownCodecError extends Error {}

/** Thrown when the JavaScript engine refuses an allocation. The message says what the memory was for. */
export class NoMemoryError extends Error {}

export function check(condition: boolean, what: string): asserts condition {
  if (!condition) throw new CorruptError(what);
}

export function codecNamed<Codec>(codecs: Readonly<Record<string, Codec>>, name: string): Codec {
  if (!Object.hasOwn(codecs, name)) throw new UnknownCodecError(name);
  return codecs[name];
}

/** Every array is aligned when a structure starts at a multiple of this. */
export const ALIGNMENT = 8;

type SavedArray = Uint8Array | Uint16Array | Int32Array | Float64Array;
interface ViewConstructor<View> {
  new (buffer: ArrayBufferLike, offset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** A Uint8Array cannot span a larger array, so those are handed over in slices. */
const SLICE_BYTES = 2 ** 30;

const DIGITS = new Uint8Array(8);
const DIGIT_VIEWS = Array.from(DIGITS, (_, last) => DIGITS.subarray(0, last + 1));

export class ByteWriter {
  position = 0;
  /** Is told where the items of each array lie. */
  onArray: ((start: number, end: number) => void) | undefined = undefined;

  /** `sink` must use or copy the bytes before it returns. */
  constructor(private readonly sink: (bytes: Uint8Array) => void) {}

  uint(value: number): void {
    let length = 0;
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) DIGITS[length++] = 128 + (rest % 128);
    DIGITS[length] = rest;
    this.raw(DIGIT_VIEWS[length]);
  }

  array(items: SavedArray): void {
    this.uint(items.length);
    this.align(items.BYTES_PER_ELEMENT);
    this.onArray?.(this.position, this.position + items.byteLength);
    for (let done = 0; done < items.byteLength; done += SLICE_BYTES) {
      const length = Math.min(SLICE_BYTES, items.byteLength - done);
      this.raw(new Uint8Array(items.buffer, items.byteOffset + done, length));
    }
  }

  text(value: string): void {
    this.array(new TextEncoder().encode(value));
  }

  align(multiple: number = ALIGNMENT): void {
    const over = this.position % multiple;
    if (over > 0) this.raw(new Uint8Array(multiple - over));
  }

  raw(bytes: Uint8Array): void {
    this.sink(bytes);
    this.position += bytes.length;
  }
}

export class ByteReader {
  private readonly data: DataView;
  position = 0;

  constructor(
    private readonly buffer: ArrayBufferLike,
    private readonly start = 0,
    readonly length = buffer.byteLength - start,
    private readonly pager?: Pager,
  ) {
    this.data = new DataView(buffer, start, length);
  }

  uint(max: number = Number.MAX_SAFE_INTEGER): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      check(this.position < this.length && scale < 2 ** 53, 'a number is cut short');
      this.pager?.need(this.start + this.position, this.start + this.position + 1);
      const digit = this.data.getUint8(this.position++);
      value += (digit & 127) * scale;
      if (digit < 128) break;
    }
    check(value <= max, 'a number is out of range');
    // V8 keeps a field in its fast form only if the value is stored as an integer, not as an equal float.
    return value < 2 ** 31 ? value | 0 : value;
  }

  array<View extends SavedArray>(type: ViewConstructor<View>, expectedCount?: number): View {
    const view = this.view(type, expectedCount);
    this.pager?.need(view.byteOffset, view.byteOffset + view.byteLength);
    return view;
  }

  /** Reads an array whose pages may not be loaded yet. Access it only through `lazy.ts` and `words.ts`. */
  lazyArray<View extends SavedArray>(type: ViewConstructor<View>, expectedCount?: number): View {
    const view = this.view(type, expectedCount);
    if (this.pager) makeLazy(view, this.pager);
    return view;
  }

  text(): string {
    const bytes = this.array(Uint8Array);
    check(bytes.length < 2 ** 28, 'a text is too long');
    return new TextDecoder().decode(bytes);
  }

  align(multiple: number = ALIGNMENT): void {
    this.take((multiple - (this.position % multiple)) % multiple);
  }

  /** Returns a separate reader for an aligned part of the bytes. This reader's position does not change. */
  part(position: number, length: number): ByteReader {
    const fits = position >= 0 && length >= 0 && position + length <= this.length;
    check(
      fits && position % ALIGNMENT === 0 && Number.isInteger(length),
      'a part lies outside its section',
    );
    return new ByteReader(this.buffer, this.start + position, length, this.pager);
  }

  private view<View>(type: ViewConstructor<View>, expectedCount: number | undefined): View {
    const count = this.uint(2 ** 32);
    check(count === (expectedCount ?? count), 'an array has the wrong length');
    this.align(type.BYTES_PER_ELEMENT);
    return new type(this.buffer, this.take(count * type.BYTES_PER_ELEMENT), count);
  }

  private take(bytes: number): number {
    check(bytes <= this.length - this.position, 'an array is cut short');
    this.position += bytes;
    return this.start + this.position - bytes;
  }
}

/** Returns the bytes that `write` saves, padded to the alignment. */
export function toBytes(write: (out: ByteWriter) => void): Uint8Array<ArrayBuffer> {
  const list = new ByteList();
  const out = new ByteWriter((bytes) => list.append(bytes));
  write(out);
  out.align();
  return list.view().slice();
}

/** The number of bytes that `write` saves. */
export function sizeOf(write: (out: ByteWriter) => void): number {
  const out = new ByteWriter(() => undefined);
  write(out);
  return out.position;
}
