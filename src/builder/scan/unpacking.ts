/**
 * An idle worker decompresses the files of another worker while that one scans. They share a ring buffer of
 * slots. A slot's length is positive for data, 0 for the end of a file, and negative for an error.
 */

import { explainSystemError } from '../../common/errors.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { type Chunks, readFileChunks, watched } from '../../input/document/bytes/chunks.js';
import { decompressed } from '../../input/document/compression/decompress.js';
import type { Document } from '../../input/document/document.js';
import { isCompressedName } from '../../input/document/file-names.js';
import type { ScanPiece } from './share-out.js';

const SLOTS = 16;
const SLOT_BYTES = 1 << 18;
/** The words before the lengths: how many slots have been filled and emptied, and 1 once the scan has ended. */
const [FILLED, EMPTIED, CLOSED, LENGTHS] = [0, 1, 2, 3];
const HEADER_BYTES = 4 * (LENGTHS + SLOTS);
/** A smaller file is not worth decompressing on another worker. */
const MIN_STORED_BYTES = 1 << 17;

export function isWorthUnpacking({
  document: { name, origin, size },
  kind,
  slice,
}: ScanPiece): boolean {
  return (
    origin.kind === 'file' &&
    kind !== 'revision' &&
    !slice &&
    size >= MIN_STORED_BYTES &&
    isCompressedName(name)
  );
}

export function newRing(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + SLOTS * SLOT_BYTES);
}

const { waitAsync } = Atomics as unknown as {
  waitAsync(words: Int32Array, index: number, value: number): { value: Promise<unknown> | string };
};

export class Ring {
  private readonly words: Int32Array;
  private count = 0;

  constructor(private readonly buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer, 0, LENGTHS + SLOTS);
  }

  /** Reads the next file. It must be read to its end, unless the scan then stops. */
  async *read(): Chunks {
    const { words } = this;
    for (let length = 1; length > 0; this.publish(EMPTIED)) {
      while (Atomics.load(words, FILLED) === this.count) {
        await waitAsync(words, FILLED, this.count).value;
      }
      length = Atomics.load(words, LENGTHS + (this.count % SLOTS));
      if (length > 0) yield this.slot.subarray(0, length);
      else if (length < 0) {
        const [code, message] = JSON.parse(Buffer.from(this.slot.slice(0, -length)).toString());
        throw new VrdfError(code, message);
      }
    }
  }

  close(): void {
    Atomics.store(this.words, CLOSED, 1);
    this.publish(EMPTIED);
  }

  /** Returns false if the reader has closed the ring. */
  async write(bytes: Uint8Array, sign = 1): Promise<boolean> {
    const { words } = this;
    let at = 0;
    do {
      const full = this.count - SLOTS;
      while (Atomics.load(words, EMPTIED) === full && !Atomics.load(words, CLOSED)) {
        await waitAsync(words, EMPTIED, full).value;
      }
      if (Atomics.load(words, CLOSED)) return false;
      const part = bytes.subarray(at, at + SLOT_BYTES);
      this.slot.set(part);
      Atomics.store(words, LENGTHS + (this.count % SLOTS), sign * part.length);
      this.publish(FILLED);
      at += part.length;
    } while (at < bytes.length);
    return true;
  }

  private get slot(): Uint8Array {
    return new Uint8Array(
      this.buffer,
      HEADER_BYTES + (this.count % SLOTS) * SLOT_BYTES,
      SLOT_BYTES,
    );
  }

  private publish(word: number): void {
    Atomics.store(this.words, word, ++this.count);
    Atomics.notify(this.words, word);
  }
}

export async function unpack(job: {
  documents: readonly Document[];
  ring: SharedArrayBuffer;
  progress: Float64Array;
}): Promise<void> {
  const ring = new Ring(job.ring);
  try {
    for (const { name, origin } of job.documents) {
      const { chunks } = await decompressed(
        name,
        watched(readFileChunks(origin.path), (chunk) => void (job.progress[0] += chunk.length)),
      );
      for await (const chunk of chunks) if (chunk.length > 0 && !(await ring.write(chunk))) return;
      await ring.write(new Uint8Array(0));
    }
  } catch (thrown) {
    // Pass the error to the scan, which reports it unless it finds an earlier fault.
    const error = explainSystemError(thrown);
    if (!(error instanceof VrdfError)) throw error;
    await ring.write(Buffer.from(JSON.stringify([error.code, error.message])), -1);
  }
}
