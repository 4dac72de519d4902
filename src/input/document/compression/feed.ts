/** What the decoders share: a buffer for their input, and their errors. */
import type { Chunks } from '../bytes/chunks.js';

/** The data looks valid, but uses a feature that the decoder does not support. */
export class Unsupported extends Error {}

export function assertSound(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}

/** Buffers a stream, so that a decoder can work through a whole block without waiting. */
export class Feed {
  /** The unread input is `bytes` from `at` to `end`. */
  bytes = new Uint8Array(0);
  at = 0;
  end = 0;
  private dropped = 0;

  constructor(private readonly source: AsyncIterator<Uint8Array>) {}

  /** How many bytes have been read. */
  get position(): number {
    return this.dropped + this.at;
  }

  /** Buffers `count` bytes. If fewer are left, buffers those and returns false. */
  async fill(count: number): Promise<boolean> {
    while (this.end - this.at < count) {
      const { done, value } = await this.source.next();
      if (done) return false;
      if (this.end + value.length > this.bytes.length) this.makeRoom(value.length);
      this.bytes.set(value, this.end);
      this.end += value.length;
    }
    return true;
  }

  /** Returns the next bytes, as a view that is valid until the next call. */
  async take(count: number): Promise<Buffer> {
    assertSound(await this.fill(count), 'it ends too early');
    this.at += count;
    return Buffer.from(this.bytes.buffer, this.at - count, count);
  }

  /** Skips any zeros. Returns false if nothing follows them. */
  async skipPadding(): Promise<boolean> {
    while (await this.fill(1)) {
      while (this.at < this.end && this.bytes[this.at] === 0) this.at++;
      if (this.at < this.end) return true;
    }
    return false;
  }

  private makeRoom(more: number): void {
    const unread = this.bytes.subarray(this.at, this.end);
    const needed = unread.length + more;
    if (2 * needed > this.bytes.length) this.bytes = new Uint8Array(2 * needed);
    this.bytes.set(unread);
    this.dropped += this.at;
    this.at = 0;
    this.end = unread.length;
  }
}

export async function* withFeed(chunks: Chunks, decode: (feed: Feed) => Chunks): Chunks {
  const source = chunks[Symbol.asyncIterator]();
  try {
    yield* decode(new Feed(source));
  } finally {
    await source.return?.();
  }
}
