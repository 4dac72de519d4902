/** Temporary files, in which one stage of a build passes to the next whatever may not fit in memory. */

import { closeSync, fstatSync, openSync, rmSync } from 'node:fs';
import { ByteList, type ByteViews } from '../../../succinct/buffers/byte-list.js';
import { ByteReader, ByteWriter } from '../../../succinct/buffers/bytes.js';
import { explainSystemError, VrdfError } from '../../common/errors.js';
import { allocate, slicesOf } from '../../format/container.js';
import { readFully, withFile, writeFully } from '../../format/node-file.js';

/** A stretch of a temporary file. */
export interface Extent {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

const BUFFER_BYTES = 1 << 18;

export function bytesOf(items: Int32Array): Uint8Array {
  return new Uint8Array(items.buffer, items.byteOffset, items.byteLength);
}

export class SpoolWriter {
  /** Write here, and call `drain` now and then. */
  readonly buffer = new ByteList();
  private written = 0;
  private extentStart = 0;
  private readonly fd: number;

  constructor(private readonly path: string) {
    this.fd = openSync(path, 'wx');
  }

  drain(): void {
    if (this.buffer.length >= BUFFER_BYTES) this.flush();
  }

  write(bytes: Uint8Array): void {
    if (bytes.length < BUFFER_BYTES) {
      this.buffer.append(bytes);
      this.drain();
    } else {
      this.flush();
      this.put(bytes);
    }
  }

  /** Saves a structure, padded to the alignment, as an extent of its own. */
  save(write: (out: ByteWriter) => void): Extent {
    const out = new ByteWriter((bytes) => this.write(bytes));
    write(out);
    out.align();
    return this.endExtent();
  }

  /** All that was written since the last extent ended. */
  endExtent(): Extent {
    this.flush();
    const extent = { path: this.path, start: this.extentStart, end: this.written };
    this.extentStart = this.written;
    return extent;
  }

  close(): void {
    closeSync(this.fd);
  }

  private flush(): void {
    this.put(this.buffer.view());
    this.buffer.length = 0;
  }

  private put(bytes: Uint8Array): void {
    try {
      writeFully(this.fd, bytes, this.written);
    } catch (error) {
      throw explainSystemError(error, this.path);
    }
    this.written += bytes.length;
  }
}

export function withSpool<Result>(path: string, use: (spool: SpoolWriter) => Result): Result {
  const spool = new SpoolWriter(path);
  try {
    return use(spool);
  } finally {
    spool.close();
  }
}

/** Fills `into` completely. Throws if the temporary file is shorter than expected. */
export function readExactly(fd: number, into: Uint8Array, position: number): void {
  if (readFully(fd, into, position) === into.length) return;
  throw new VrdfError('IO', 'a temporary file was cut short during the build. Run it again.');
}

/** One descriptor for each file, however many of its extents are being read. */
export class OpenSpools {
  private readonly descriptors = new Map<string, number>();

  descriptorOf(path: string): number {
    const fd = this.descriptors.get(path) ?? openSync(path, 'r');
    this.descriptors.set(path, fd);
    return fd;
  }

  close(): void {
    for (const fd of this.descriptors.values()) closeSync(fd);
  }
}

export function withOpenSpools<Result>(use: (files: OpenSpools) => Result): Result {
  const files = new OpenSpools();
  try {
    return use(files);
  } finally {
    files.close();
  }
}

export class SpoolReader {
  private readonly buffer: ByteList;
  private readonly fd: number;
  private position: number;
  /** The next unread byte of `views`. */
  at = 0;

  constructor(
    files: OpenSpools,
    private readonly extent: Extent,
    private readonly bufferBytes = BUFFER_BYTES,
  ) {
    this.buffer = new ByteList(Math.min(bufferBytes, extent.end - extent.start));
    this.fd = files.descriptorOf(extent.path);
    this.position = extent.start;
  }

  get views(): ByteViews {
    return this.buffer;
  }

  /** Makes `count` bytes readable from `at` on; false if the extent has no more. */
  need(count: number): boolean {
    return this.at + count <= this.buffer.length || this.refill(count);
  }

  int(): number {
    this.at += 4;
    return this.buffer.data.getInt32(this.at - 4, true);
  }

  private refill(count: number): boolean {
    const { buffer } = this;
    buffer.bytes.copyWithin(0, this.at, buffer.length);
    buffer.length -= this.at;
    this.at = 0;
    const wanted = Math.max(count, this.bufferBytes) - buffer.length;
    const more = Math.min(wanted, this.extent.end - this.position);
    buffer.reserve(more);
    readExactly(this.fd, buffer.bytes.subarray(buffer.length, buffer.length + more), this.position);
    this.position += more;
    buffer.length += more;
    return count <= buffer.length;
  }
}

export function readExtent({ path, start, end }: Extent): Uint8Array {
  const bytes = new Uint8Array(end - start);
  withFile(path, 'r', (fd) => readExactly(fd, bytes, start));
  return bytes;
}

/** Reads a whole file that `SpoolWriter.save` wrote. */
export function loadSaved(path: string): ByteReader {
  return withFile(path, 'r', (fd) => {
    const file = allocate(fstatSync(fd).size);
    for (const [slice, at] of slicesOf(file, 0, file.byteLength)) readExactly(fd, slice, at);
    return new ByteReader(file.buffer);
  });
}

/** Visits an extent of records of `width` integers, a batch of whole records at a time. */
export function forEachBatch(
  { path, start, end }: Extent,
  width: number,
  visit: (batch: Int32Array, position: number, fd: number) => void,
): void {
  const buffer = new Int32Array(Math.min(width << 14, (end - start) / 4));
  withFile(path, 'r+', (fd) => {
    for (let position = start; position < end; position += buffer.byteLength) {
      const batch = buffer.subarray(0, Math.min(buffer.length, (end - position) / 4));
      readExactly(fd, bytesOf(batch), position);
      visit(batch, position, fd);
    }
  });
}

export function removeFilesOf(extents: readonly Extent[]): void {
  for (const path of new Set(extents.map((extent) => extent.path))) rmSync(path);
}
