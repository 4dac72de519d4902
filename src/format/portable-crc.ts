/** CRC-32 for environments without Node. */
import CRC32 from 'crc-32';
import type { Crc32 } from './pages.js';

export const crc32: Crc32 = (bytes, crc) => CRC32.buf(bytes, crc) >>> 0;
