/** The `pages` section, a checksum for each page of the file; and reading a file by those pages. */

import { type ByteReader, type ByteWriter, check } from '../../succinct/buffers/bytes.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import { PAGE_BYTES, type Pager } from '../../succinct/buffers/lazy.js';

export type Crc32 = (bytes: Uint8Array, crc: number) => number;

/** An aligned stretch of a buffer, which may be larger than any Uint8Array. */
export interface FileBytes {
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  readonly byteLength: number;
}

/** A file that stays open. */
export interface OpenFile {
  readonly size: number;
  /** Fills `into` as far as the file goes, and returns the number of bytes. */
  read(into: Uint8Array, position: number): number;
  close(): void;
}

/** The most bytes that are read at once. */
const MAX_RUN_BYTES = 2 ** 20;

/** Computes the page checksums while the sections are written. */
export class PageSummer {
  private readonly sums = new IntList();
  private sum = 0;

  constructor(
    private position: number,
    private readonly crc32: Crc32,
  ) {
    for (let page = PAGE_BYTES; page <= position; page += PAGE_BYTES) this.sums.push(0);
  }

  add(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      const piece = bytes.subarray(done, done + PAGE_BYTES - (this.position % PAGE_BYTES));
      this.sum = this.crc32(piece, this.sum);
      done += piece.length;
      this.position += piece.length;
      if (this.position % PAGE_BYTES === 0) this.endPage();
    }
  }

  write(out: ByteWriter): void {
    if (this.position % PAGE_BYTES > 0) this.endPage();
    out.array(this.sums.view());
  }

  private endPage(): void {
    this.sums.push(this.sum);
    this.sum = 0;
  }
}

/**
 * The page checksums. They cover the bytes from `start`, where the sections begin, to `end`, where the
 * `pages` section begins.
 */
export class PageSums {
  private readonly sums: Int32Array;

  constructor(
    from: ByteReader,
    readonly start: number,
    readonly end: number,
    private readonly crc32: Crc32,
  ) {
    this.sums = from.array(Int32Array, Math.ceil(end / PAGE_BYTES));
  }

  get count(): number {
    return this.sums.length;
  }

  startOf(page: number): number {
    return Math.max(this.start, Math.min(this.end, page * PAGE_BYTES));
  }

  /** `bytes` are those of the pages from `first` to before `end`. */
  check(first: number, end: number, bytes: Uint8Array): void {
    const base = this.startOf(first);
    for (let page = first; page < end; page++) {
      const own = bytes.subarray(this.startOf(page) - base, this.startOf(page + 1) - base);
      if ((this.crc32(own, 0) | 0) === this.sums[page]) continue;
      check(false, `the page at byte ${this.startOf(page)} fails its checksum`);
    }
  }

  checkAll({ buffer, byteOffset }: FileBytes): void {
    for (let page = 0; page < this.count; page++) {
      const start = this.startOf(page);
      this.check(
        page,
        page + 1,
        new Uint8Array(buffer, byteOffset + start, this.startOf(page + 1) - start),
      );
    }
  }
}

/** Fills a buffer of the file's size as its pages are needed. Only checked bytes ever enter it. */
export class PageReader implements Pager {
  readonly present: Uint8Array;
  private readonly run = new Uint8Array(MAX_RUN_BYTES);

  constructor(
    private readonly file: OpenFile,
    private readonly buffer: ArrayBufferLike,
    private readonly sums: PageSums,
  ) {
    this.present = new Uint8Array(sums.count);
  }

  need(start: number, end: number): void {
    const { present } = this;
    const last = Math.floor((end - 1) / PAGE_BYTES);
    for (let page = Math.floor(start / PAGE_BYTES); page <= last && page < present.length; page++) {
      if (present[page] === 0) this.load(page, last);
    }
  }

  private load(first: number, last: number): void {
    const { present, sums } = this;
    const limit = Math.min(last + 1, first + MAX_RUN_BYTES / PAGE_BYTES);
    let end = first + 1;
    while (end < limit && present[end] === 0) end++;
    const start = sums.startOf(first);
    const bytes = this.run.subarray(0, sums.startOf(end) - start);
    check(this.file.read(bytes, start) === bytes.length, 'it was cut short while it was open');
    sums.check(first, end, bytes);
    new Uint8Array(this.buffer, start, bytes.length).set(bytes);
    present.fill(1, first, end);
  }
}
