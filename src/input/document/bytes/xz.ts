/**
 * xz, through the WebAssembly of `xz-decompress`. Its stream class lets one reader run at a time,
 * so it would wait for ever on an .xz file inside a .tar.xz; this drives its decoder directly. That
 * decoder is not a public part of the package, which is why package.json pins the version.
 */
import { createRequire } from 'node:module';
import type { Chunks } from './chunks.js';

interface Decoder {
  readonly memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

/** The words of a context. */
const BUFFER_BYTES = 0;
const INPUT = 1;
const CONSUMED = 2;
const OUTPUT = 4;
const PRODUCED = 5;

const OK = 0;
const STREAM_END = 1;

let loading: Promise<Decoder> | undefined;

async function loadDecoder(): Promise<Decoder> {
  const library = createRequire(import.meta.url)('xz-decompress').XzReadableStream as {
    _getModuleInstance(): Promise<void>;
    _moduleInstance: { exports: Decoder };
  };
  await library._getModuleInstance();
  return library._moduleInstance.exports;
}

export async function* unxz(chunks: Chunks): Chunks {
  loading ??= loadDecoder();
  const decoder = await loading;
  const context = decoder.create_context();
  // The memory may grow at any call, so views are made anew.
  const fields = (): Uint32Array => new Uint32Array(decoder.memory.buffer, context, PRODUCED + 1);
  /** No input tells the decoder that no further stream follows. */
  const step = (input: Uint8Array): { consumed: number; output: Uint8Array; ended: boolean } => {
    new Uint8Array(decoder.memory.buffer).set(input, fields()[INPUT]);
    decoder.supply_input(context, input.length);
    const status = decoder.get_next_output(context);
    if (status !== OK && status !== STREAM_END) throw new Error(`decoder status ${status}`);
    const state = fields();
    const output = new Uint8Array(decoder.memory.buffer, state[OUTPUT], state[PRODUCED]).slice();
    state[PRODUCED] = 0;
    return { consumed: state[CONSUMED], output, ended: status === STREAM_END };
  };
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        const { consumed, output } = step(chunk.subarray(at, at + fields()[BUFFER_BYTES]));
        at += consumed;
        yield output;
      }
    }
    if (!step(new Uint8Array(0)).ended) throw new Error('its last stream has no end');
  } finally {
    decoder.destroy_context(context);
  }
}
