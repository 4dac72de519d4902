/**
 * The filters that may precede LZMA2. All but `delta` are meant for machine code: they made the
 * targets of jumps absolute, and they change any text that happens to look like a jump.
 */
import type { Chunks } from '../../bytes/chunks.js';
import { Unsupported } from '../feed.js';

/**
 * Undoes a filter in place, on bytes that start at `position` of the text. Returns how many bytes are done.
 * The rest are passed again in the next call, followed by new bytes.
 */
type XzFilter = (bytes: Buffer, position: number) => number;

function delta(distance: number): XzFilter {
  const history = new Uint8Array(256);
  return (bytes, position) => {
    for (let i = 0; i < bytes.length; i++) {
      bytes[i] += history[(position + i - distance) & 0xff];
      history[(position + i) & 0xff] = bytes[i];
    }
    return bytes.length;
  };
}

/** `undo` looks at `width` bytes at each `step`, and returns how many more than a step it used. */
function jumps(
  width: number,
  step: number,
  undo: (bytes: Buffer, at: number, address: number) => number | void,
): XzFilter {
  return (bytes, position) => {
    let at = 0;
    while (at + width <= bytes.length) at += step + (undo(bytes, at, (position + at) >>> 0) ?? 0);
    return at;
  };
}

/** Changes the 32-bit instructions for which `undo` gives another word. */
function words(littleEndian: boolean, undo: (word: number, address: number) => number): XzFilter {
  return jumps(4, 4, (bytes, at, address) => {
    if (littleEndian) bytes.writeInt32LE(undo(bytes.readInt32LE(at), address), at);
    else bytes.writeInt32BE(undo(bytes.readInt32BE(at), address), at);
  });
}

function withField(word: number, mask: number, value: number): number {
  return (word & ~mask) | (value & mask);
}

function x86(): XzFilter {
  const isNear = (byte: number): boolean => byte === 0 || byte === 0xff;
  // Bit k is set if there was an unconverted call k bytes ago, and bit 4 + k if that call's target was
  // near.
  let passed = 0;
  return jumps(5, 1, (bytes, at, address) => {
    passed = (passed & 0x77) << 1;
    if ((bytes[at] & 0xfe) !== 0xe8) return 0;
    const near = isNear(bytes[at + 4]);
    if (!near || passed > 8 || passed === 6) {
      passed |= near ? 0x11 : 1;
      return 0;
    }
    let target = bytes.readInt32LE(at + 1) - address - 5;
    // The byte of the target that the call before took for its own last one.
    const shift = 24 - 8 * (31 - Math.clz32(passed));
    if (passed !== 0 && isNear((target >> shift) & 0xff)) {
      target = (target ^ (2 ** (shift + 8) - 1)) - address - 5;
    }
    bytes.writeInt32LE((target << 7) >> 7, at + 1);
    passed = 0;
    return 4;
  });
}

const powerPc = words(false, (word, address) =>
  (word & 0xfc000003) === 0x48000001 ? withField(word, 0x03fffffc, word - address) : word,
);

/** For each template of a bundle, a bit for each of its three slots that holds a branch. */
const ITANIUM_BRANCHES = '00000000000000004466007744004400';

const itanium = jumps(16, 16, (bytes, at, address) => {
  const slots = Number(ITANIUM_BRANCHES[bytes[at] & 31]);
  for (let slot = 0; slot < 3; slot++) {
    const [start, shift] = [at + 5 * slot, 2 ** (5 + slot)];
    const stored = bytes.readUIntLE(start, 6);
    const field = (bit: number, bits: number): number =>
      Math.floor(stored / shift / 2 ** bit) % 2 ** bits;
    if (((slots >> slot) & 1) === 0 || field(37, 4) !== 5 || field(9, 3) !== 0) continue;
    const target = (field(13, 20) | (field(36, 1) << 20)) - (address >>> 4);
    const change =
      ((target & 0xfffff) - field(13, 20)) * 2 ** 13 +
      (((target >> 20) & 1) - field(36, 1)) * 2 ** 36;
    bytes.writeUIntLE(stored + change * shift, start, 6);
  }
});

const arm = words(true, (word, address) =>
  word >>> 24 === 0xeb ? withField(word, 0xffffff, word - ((address + 8) >>> 2)) : word,
);

const armThumb = jumps(4, 2, (bytes, at, address) => {
  const word = bytes.readInt32LE(at);
  if ((word & 0xf800f800) >>> 0 !== 0xf800f000) return 0;
  const target = (((word & 0x7ff) << 11) | ((word >> 16) & 0x7ff)) - ((address + 4) >>> 1);
  bytes.writeInt32LE(withField(word, 0x07ff07ff, ((target >> 11) & 0x7ff) | (target << 16)), at);
  return 2;
});

const sparc = words(false, (word, address) =>
  word >>> 22 === 0x100 || word >>> 22 === 0x1ff
    ? withField(word, 0x3fffffff, ((word - (address >>> 2)) << 9) >> 9)
    : word,
);

const arm64 = words(true, (word, address) => {
  if (word >>> 26 === 0x25) return withField(word, 0x03ffffff, word - (address >>> 2));
  const page = ((word >> 29) & 3) | ((word >> 3) & 0x1ffffc);
  if (((word >>> 24) & 0x9f) !== 0x90 || ((page + 0x20000) & 0x1c0000) !== 0) return word;
  const target = ((page - (address >>> 12)) << 14) >> 14;
  return withField(word, 0x60ffffe0, (target << 29) | ((target & 0x1ffffc) << 3));
});

const DELTA = 3;
/** By their IDs, from 4. */
const JUMP_FILTERS = [
  x86,
  ...[powerPc, itanium, arm, armThumb, sparc, arm64].map((filter) => () => filter),
];

export async function* unfiltered(chunks: Chunks, id: number, properties: Buffer): Chunks {
  const undo = id === DELTA ? delta(properties[0] + 1) : JUMP_FILTERS[id - DELTA - 1]?.();
  if (!undo) {
    throw new Unsupported(id === 11 ? 'the filter for RISC-V code' : `the filter number ${id}`);
  }
  let position = properties.length === 4 ? properties.readUInt32LE() : 0;
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const done = undo(bytes, position);
    position += done;
    rest = bytes.subarray(done);
    yield bytes.subarray(0, done);
  }
  yield rest;
}
