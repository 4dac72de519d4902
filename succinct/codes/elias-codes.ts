/** Elias's γ and δ codes (1975), for values from 1 up. */

import { bitLength } from '../buffers/words.js';
import type { BitWriter } from './bit-writer.js';

/** One zero for each bit after the leading one, then the value. Values below 2^16. */
export function writeGamma(out: BitWriter, value: number): void {
  out.write(value, 2 * bitLength(value) - 1);
}

/** The γ code of the bit length, then the value without its leading one. */
export function writeDelta(out: BitWriter, value: number): void {
  const length = bitLength(value);
  writeGamma(out, length);
  out.write(value - 2 ** (length - 1), length - 1);
}
