import { crc32 } from 'node:zlib';
import { Container, headBytes, writeHead } from '../../src/format/container.js';
import { PageSummer } from '../../src/format/pages.js';
import { toBytes } from '../../succinct/buffers/bytes.js';

/** An archive with its sections changed by `change`, and all checksums right. */
export function rewrite(bytes, change, changePageSums = (sums) => sums) {
  const copy = new Uint8Array(bytes);
  const all = new Container('original', copy, crc32).sections.map((s) => ({
    ...s,
    content: copy.subarray(s.offset, s.offset + s.bytes),
  }));
  const pages = all.find(({ name }) => name === 'pages');
  const changed = change(all.filter((section) => section !== pages));
  if (pages) {
    const summer = new PageSummer(headBytes(changed.length + 1), crc32);
    for (const { content } of changed) summer.add(content);
    changed.push({ ...pages, content: changePageSums(toBytes((out) => summer.write(out))) });
  }
  const table = changed.map((s) => ({ ...s, bytes: s.content.length, checksum: crc32(s.content) }));
  return new Uint8Array(Buffer.concat([writeHead(table, crc32), ...changed.map((s) => s.content)]));
}
