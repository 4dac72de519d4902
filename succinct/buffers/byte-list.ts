/** Copies may run this far past their end, so every buffer keeps that much spare. */
const COPY_SLACK = 16;

/** Below this, a loop of word copies beats the call into `TypedArray.set`. */
const SHORT_COPY = 192;
const ENCODER = new TextEncoder();

/**
 * Two views of one buffer. The buffer must have COPY_SLACK spare bytes after any range that is copied from
 * it.
 */
export interface ByteViews {
  readonly bytes: Uint8Array;
  readonly data: DataView;
}

/** A growing buffer of bytes, made for many short copies. */
export class ByteList implements ByteViews {
  bytes: Uint8Array<ArrayBuffer>;
  data: DataView;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(capacity + COPY_SLACK);
    this.data = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. `bytes` and `data` may be replaced. */
  reserve(count: number): void {
    if (this.length + count + COPY_SLACK > this.bytes.length) this.grow(count);
  }

  push(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  pushInt(value: number): void {
    this.reserve(4);
    this.data.setInt32(this.length, value, true);
    this.length += 4;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Appends the text as UTF-8. */
  appendText(text: string): void {
    this.reserve(text.length * 3);
    this.length += ENCODER.encodeInto(
      text,
      this.length === 0 ? this.bytes : this.bytes.subarray(this.length),
    ).written;
  }

  setText(text: string): void {
    this.length = 0;
    this.appendText(text);
  }

  /** Appends a range of `source`, which may be this list. */
  copy(source: ByteViews, start: number, count: number): void {
    if (count > SHORT_COPY) {
      this.append(source.bytes.subarray(start, start + count));
      return;
    }
    this.reserve(count);
    const { length } = this;
    copyShort(source.data, start, this.data, length, count);
    this.length = length + count;
  }

  /** Returns a view that is valid until the next write. */
  view(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  private grow(count: number): void {
    const bytes = new Uint8Array(Math.max(2 * this.length, this.length + count) + COPY_SLACK);
    bytes.set(this.view());
    this.bytes = bytes;
    this.data = new DataView(bytes.buffer);
  }
}

/** It may overwrite COPY_SLACK bytes after the range of `to`. */
export function copyBytes(
  from: ByteViews,
  start: number,
  to: ByteViews,
  at: number,
  count: number,
): void {
  if (count > SHORT_COPY) to.bytes.set(from.bytes.subarray(start, start + count), at);
  else copyShort(from.data, start, to.data, at, count);
}

/** Copies whole groups of 16 bytes, so both sides need COPY_SLACK after the range. */
function copyShort(from: DataView, start: number, to: DataView, at: number, count: number): void {
  for (let i = 0; i < count; i += 16) {
    to.setInt32(at + i, from.getInt32(start + i, true), true);
    to.setInt32(at + i + 4, from.getInt32(start + i + 4, true), true);
    to.setInt32(at + i + 8, from.getInt32(start + i + 8, true), true);
    to.setInt32(at + i + 12, from.getInt32(start + i + 12, true), true);
  }
}

/** The number of equal bytes at the front of two ranges, up to `limit`. */
export function commonPrefix(
  a: DataView,
  aStart: number,
  b: DataView,
  bStart: number,
  limit: number,
): number {
  let same = 0;
  for (; same + 4 <= limit; same += 4) {
    const difference = a.getInt32(aStart + same) ^ b.getInt32(bStart + same);
    if (difference !== 0) return same + (Math.clz32(difference) >> 3);
  }
  while (same < limit && a.getUint8(aStart + same) === b.getUint8(bStart + same)) same++;
  return same;
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shorter = Math.min(a.length, b.length);
  let same = 0;
  while (same < shorter && a[same] === b[same]) same++;
  return same < shorter ? a[same] - b[same] : a.length - b.length;
}

/** Compares a range of `text` with `term`, in byte order. */
export function compareTerm(text: ByteViews, start: number, end: number, term: ByteList): number {
  const shorter = Math.min(end - start, term.length);
  const same = commonPrefix(text.data, start, term.data, 0, shorter);
  return same < shorter ? text.bytes[start + same] - term.bytes[same] : end - start - term.length;
}
