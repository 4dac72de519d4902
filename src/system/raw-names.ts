/**
 * A file's name is bytes, which need not be UTF-8. Decoding must keep different names different. So, as
 * in Python, each stray byte becomes a lone surrogate from U+DC80 to U+DCFF, which no real text has.
 */

import { isUtf8 } from 'node:buffer';

const STRAY_BYTE = /([\udc80-\udcff])/gu;
const SURROGATE_BASE = 0xdc00;

export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[\x80-\xff][\x80-\xbf]{0,3}/g, (run) => {
    const own = Buffer.from(run, 'latin1');
    const length = [2, 3, 4].find((count) => isUtf8(own.subarray(0, count))) ?? 0;
    const strays = Array.from(own.subarray(length), (byte) => SURROGATE_BASE + byte);
    return own.toString('utf8', 0, length) + String.fromCharCode(...strays);
  });
}

/** The name as the file system or git needs it. */
export function encodeName(name: string): string | Buffer {
  if (name.isWellFormed()) return name;
  // Splitting puts the stray bytes at the odd places.
  const parts = name.split(STRAY_BYTE);
  return Buffer.concat(
    parts.map((part, i) =>
      i % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - SURROGATE_BASE),
    ),
  );
}

/** The name as a label that can be typed, with `%FC` for a stray byte. */
export function labelOfName(name: string): string {
  return name.replace(
    STRAY_BYTE,
    (char) => `%${(char.charCodeAt(0) - SURROGATE_BASE).toString(16).toUpperCase()}`,
  );
}
