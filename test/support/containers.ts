import { crc32 } from 'node:zlib';
import { Container, writeHead } from '../../src/format/container.js';

/** An archive with its sections changed by `change`, and all checksums right. */
export function rewrite(bytes, change) {
  const copy = new Uint8Array(bytes);
  const { sections } = new Container('original', copy, crc32);
  const changed = change(
    sections.map((s) => ({ ...s, content: copy.subarray(s.offset, s.offset + s.bytes) })),
  );
  const table = changed.map((s) => ({ ...s, bytes: s.content.length, checksum: crc32(s.content) }));
  return new Uint8Array(Buffer.concat([writeHead(table, crc32), ...changed.map((s) => s.content)]));
}
