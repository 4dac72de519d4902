import { ByteReader, toBytes } from '../../succinct/buffers/bytes.js';

/** Saves a structure and loads it again, with its size in bytes. */
export function saved(write, load) {
  const bytes = toBytes(write);
  return { loaded: load(new ByteReader(bytes.buffer)), bytes: bytes.length };
}

export const range = (length) => Array.from({ length }, (_, i) => i);
