/** Writes results to standard output, or to any sink of bytes. */
import { fstatSync, write, writeSync } from 'node:fs';
import { ByteList } from '../../succinct/buffers/byte-list.js';
import { explainSystemError, UNPRINTABLE, unicodeEscape } from '../common/errors.js';

/** The reader of standard output has gone, as `head` does. */
export class PipeClosed extends Error {}

/** A pipe holds 64 KiB. */
const FLUSH_BYTES = 1 << 16;
const OVERLAP_BYTES = 1 << 19;
const PAUSE = new Int32Array(new SharedArrayBuffer(4));

/** Buffered, blocking output: a slow reader slows the query down instead of filling memory. */
export class Output {
  /** Write here, and call `drain` now and then. */
  readonly buffer = new ByteList(2 * FLUSH_BYTES);

  constructor(
    private readonly sink: (bytes: Uint8Array) => void = writeStandardOutput,
    private readonly flushBytes = FLUSH_BYTES,
  ) {}

  text(text: string): void {
    this.buffer.appendText(text);
    this.drain();
  }

  drain(): void {
    if (this.buffer.length >= this.flushBytes) this.flush();
  }

  flush(): void {
    this.sink(this.buffer.view());
    this.buffer.length = 0;
  }
}

let isTerminal: boolean | undefined;

/** Merely looking at `process.stdout` takes a short query a noticeable time. */
function writesToTerminal(): boolean {
  isTerminal ??= fstatSync(1).isCharacterDevice() && Boolean(process.stdout.isTTY);
  return isTerminal;
}

/** A pipe gets the exact bytes. A terminal gets escapes for the characters that it would act on. */
function writeStandardOutput(bytes: Uint8Array): void {
  if (!writesToTerminal()) return writeUnescaped(bytes);
  const text = new TextDecoder().decode(bytes);
  const isLayout = (char: string, at: number): boolean =>
    char === '\n' || char === '\t' || (char === '\r' && text[at + 1] === '\n');
  writeUnescaped(
    Buffer.from(
      text.replace(UNPRINTABLE, (char, at) => (isLayout(char, at) ? char : unicodeEscape(char))),
    ),
  );
}

export function writeUnescaped(bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(1, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') throw new PipeClosed();
      if (code !== 'EAGAIN') throw explainSystemError(error, 'standard output');
      // Another process has made the pipe non-blocking, and it is full.
      Atomics.wait(PAUSE, 0, 0, 0.2);
    }
  }
}

/**
 * For long results: one buffer is written by another thread while the next is filled, so that a
 * query does not stand still whenever the pipe is full.
 */
export class OverlappedOutput {
  buffer = new ByteList(FLUSH_BYTES);
  private other = new ByteList(FLUSH_BYTES);
  private written: Promise<number> | undefined;

  get isFull(): boolean {
    return this.buffer.length >= OVERLAP_BYTES;
  }

  async swap(): Promise<void> {
    await this.settle();
    [this.buffer, this.other] = [this.other, this.buffer];
    this.buffer.length = 0;
    // For a terminal, all is left to `settle`.
    this.written = new Promise((resolve) =>
      writesToTerminal()
        ? resolve(0)
        : write(1, this.other.view(), (error, count) => resolve(error ? 0 : count)),
    );
  }

  async finish(): Promise<void> {
    await this.settle();
    writeStandardOutput(this.buffer.view());
  }

  /** What the other thread left unwritten is written here, which also reports its failure. */
  private async settle(): Promise<void> {
    if (this.written) writeStandardOutput(this.other.view().subarray(await this.written));
  }
}

export function print(text: string): void {
  writeStandardOutput(Buffer.from(text));
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, 2)}\n`);
}
