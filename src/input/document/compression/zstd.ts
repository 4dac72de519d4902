/**
 * zstd, through the WebAssembly of `zstddec`. Its own stream neither reports errors nor lets the
 * window grow past 128 MiB, as `zstd --long` needs; so this drives the library's functions
 * directly. They are not a public part of the package, which is why package.json pins its version.
 */
import { ZSTDDecoder } from 'zstddec/stream';
import { CHUNK_BYTES, type Chunks } from '../bytes/chunks.js';
import { assertSound, type Feed, Unsupported } from './feed.js';

interface Zstd {
  readonly memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Returns 0 at the end of a frame, and the negated error number on an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const MAGIC = 0xfd2fb528;
/** The largest window of a 32-bit build. */
const MAX_WINDOW_LOG = 30;
const DEFAULT_WINDOW_LIMIT = 2 ** 27 + 1;
const UNSUPPORTED_ERRORS = new Map([
  [-16, 'a window of more than 1 GiB'],
  [-32, 'a separate dictionary'],
  [-64, 'a window for which there is not enough memory'],
]);

/** The offsets, in words, within the library's two buffer records, which are laid out end to end. */
const [INPUT_SIZE, CONSUMED, OUTPUT, PRODUCED, RECORD_WORDS] = [1, 2, 3, 5, 6];

let loading: Promise<{ zstd: Zstd; limitOffset: number }> | undefined;

/**
 * The library has no function to set the window limit, so the field is found by searching a context for its
 * default value.
 */
async function load(): NonNullable<typeof loading> {
  const decoder = new ZSTDDecoder();
  const adopt = decoder._init;
  const zstd = await new Promise<Zstd>((resolve, reject) => {
    decoder._init = (source): void => {
      adopt(source);
      resolve(source.instance.exports as unknown as Zstd);
    };
    decoder.init().catch(reject);
  });
  const context = zstd.ZSTD_createDCtx();
  const limitOffset =
    4 * new Uint32Array(zstd.memory.buffer, context).indexOf(DEFAULT_WINDOW_LIMIT);
  zstd.ZSTD_freeDCtx(context);
  return { zstd, limitOffset };
}

/**
 * Lowers the window size in the next frame's header to the largest supported, and returns whether it did.
 * The frame then decodes as before, for as many bytes as that window holds.
 */
function narrowWindow({ bytes, at, end }: Feed): boolean {
  const header = Buffer.from(bytes.buffer, at, end - at);
  const largest = (MAX_WINDOW_LOG - 10) << 3;
  const hasWindow =
    header.length > 5 && header.readUInt32LE() === MAGIC && (header[4] & 0x20) === 0;
  if (!hasWindow || header[5] <= largest) return false;
  header[5] = largest;
  return true;
}

export async function* unzstd(feed: Feed): Chunks {
  loading ??= load();
  const { zstd, limitOffset } = await loading;
  const context = zstd.ZSTD_createDCtx();
  new DataView(zstd.memory.buffer).setUint32(context + limitOffset, 2 ** MAX_WINDOW_LOG, true);
  const input = zstd.malloc(2 * CHUNK_BYTES + 4 * RECORD_WORDS);
  const output = input + CHUNK_BYTES;
  // The memory may grow at any call, so views are made anew.
  const records = (): Uint32Array =>
    new Uint32Array(zstd.memory.buffer, output + CHUNK_BYTES, RECORD_WORDS);
  try {
    do {
      await feed.fill(6);
      let allowed = narrowWindow(feed) ? 2 ** MAX_WINDOW_LOG : Number.POSITIVE_INFINITY;
      records().set([input, 0, 0, output, CHUNK_BYTES]);
      for (let status = 1; status !== 0; ) {
        const before = records()[CONSUMED];
        if (before === records()[INPUT_SIZE] && (await feed.fill(1))) {
          const part = feed.bytes.subarray(feed.at, Math.min(feed.end, feed.at + CHUNK_BYTES));
          new Uint8Array(zstd.memory.buffer).set(part, input);
          records().set([part.length, 0], INPUT_SIZE);
        }
        const { byteOffset, [CONSUMED]: start } = records().fill(0, PRODUCED);
        status = zstd.ZSTD_decompressStream(context, byteOffset + 4 * OUTPUT, byteOffset);
        const { [CONSUMED]: end, [PRODUCED]: produced } = records();
        feed.at += end - start;
        allowed -= produced;
        const unsupported = UNSUPPORTED_ERRORS.get(allowed < 0 ? -16 : status);
        if (unsupported) throw new Unsupported(unsupported);
        assertSound(status >= 0, `decoder error ${-status}`);
        assertSound(status === 0 || produced > 0 || end > start, 'it ends too early');
        if (produced > 0) yield new Uint8Array(zstd.memory.buffer, output, produced).slice();
      }
    } while (await feed.skipPadding());
  } finally {
    zstd.ZSTD_freeDCtx(context);
    zstd.free(input);
  }
}
