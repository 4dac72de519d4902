/** The checks that may follow a block of an xz file. */

import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { Unsupported } from '../feed.js';

interface Check {
  update(bytes: Uint8Array): unknown;
  digest(): Buffer;
}

class Crc32Check implements Check {
  private crc = 0;

  update(bytes: Uint8Array): void {
    if (bytes.length > 0) this.crc = crc32(bytes, this.crc);
  }

  digest(): Buffer {
    return Buffer.from(Uint32Array.of(this.crc).buffer);
  }
}

/** Low and high words of the CRC of each byte, followed by 0 to 3 zero bytes. */
const CRC64_TABLE = new Int32Array(2 * 4 * 256);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 1, low = byte, high = 0; bit <= 32; bit++) {
    const carry = -(low & 1);
    low = ((low >>> 1) | (high << 31)) ^ (carry & 0xd7870f42);
    high = (high >>> 1) ^ (carry & 0xc96c5795);
    if (bit % 8 === 0) CRC64_TABLE.set([low, high], 2 * (32 * (bit - 8) + byte));
  }
}

/** ECMA-182, four bytes at a time. */
class Crc64Check implements Check {
  private readonly crc = Int32Array.of(-1, -1);

  update(bytes: Uint8Array): void {
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const table = CRC64_TABLE;
    let low = this.crc[0];
    let high = this.crc[1];
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      const word = low ^ data.getInt32(at, true);
      const a = 2 * (768 + (word & 0xff));
      const b = 2 * (512 + ((word >> 8) & 0xff));
      const c = 2 * (256 + ((word >> 16) & 0xff));
      const d = 2 * (word >>> 24);
      low = high ^ table[a] ^ table[b] ^ table[c] ^ table[d];
      high = table[a + 1] ^ table[b + 1] ^ table[c + 1] ^ table[d + 1];
    }
    for (; at < bytes.length; at++) {
      const entry = 2 * ((low ^ bytes[at]) & 0xff);
      low = ((low >>> 8) | (high << 24)) ^ table[entry];
      high = (high >>> 8) ^ table[entry + 1];
    }
    this.crc.set([low, high]);
  }

  digest(): Buffer {
    return Buffer.from(this.crc.map((word) => ~word).buffer);
  }
}

export function newCheck(id: number): Check {
  if (id === 0) return { update: () => undefined, digest: () => Buffer.alloc(0) };
  if (id === 1) return new Crc32Check();
  if (id === 4) return new Crc64Check();
  if (id === 10) return createHash('sha256');
  throw new Unsupported(`the check number ${id}`);
}
