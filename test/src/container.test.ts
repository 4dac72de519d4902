import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { crc32 } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { openArchive } from '../../src/index.js';
import { build, contentsOf } from '../support/archives.js';
import { rewrite } from '../support/containers.js';
import { doc } from '../support/files.js';

let bytes;
let built;
beforeAll(async () => {
  built = await build({ 'a.nt': doc('"a"', '"b"'), 'b.nt': doc('"b"', '<ex:s>') });
  bytes = readFileSync(built.output);
});

const codeOf = (source) =>
  openArchive(source).then(
    () => 'opened',
    (error) => error.code,
  );

test('an archive opens from a URL, and from bytes at any alignment', async () => {
  const server = createServer((request, response) =>
    response.writeHead(request.url === '/a.vrdf' ? 200 : 404).end(bytes),
  );
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const root = `http://127.0.0.1:${server.address().port}`;
  try {
    const shifted = new Uint8Array([0, ...bytes]).subarray(1);
    for (const source of [
      `${root}/a.vrdf`,
      pathToFileURL(built.output),
      shifted,
      new Uint8Array(bytes).buffer,
    ]) {
      expect(contentsOf(await openArchive(source))).toEqual(contentsOf(built.archive));
    }
    await expect(openArchive(`${root}/absent`)).rejects.toThrow(/404/);
  } finally {
    server.close();
  }
});

test('the parts add up to the file', () => {
  expect(built.archive.info().parts.reduce((sum, part) => sum + part.bytes, 0)).toBe(bytes.length);
});

test('every flipped bit, every truncation and any growth is damage', async () => {
  const codes = new Set([await codeOf(Buffer.concat([bytes, Buffer.alloc(8)]))]);
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    const flipped = new Uint8Array(bytes);
    flipped[bit >> 3] ^= 1 << (bit & 7);
    codes.add(await codeOf(flipped));
  }
  for (let length = 1; length < bytes.length; length++) {
    codes.add(await codeOf(bytes.subarray(0, length)));
  }
  expect([...codes]).toEqual(['DAMAGED']);
});

test('other files are not archives', async () => {
  for (const text of ['', 'x', doc('"a"', '"b"')]) {
    await expect(openArchive(Buffer.from(text))).rejects.toThrow(/not an archive/);
  }
});

test('a later format, codec or required section asks for a newer vrdf; an optional section is passed over', async () => {
  const later = Buffer.from(bytes);
  later.writeUInt32LE(2, 8);
  later.writeUInt32LE(crc32(later.subarray(0, 28)), 28);
  const extra = (optional) =>
    rewrite(bytes, (sections) => [
      ...sections,
      { name: 'extra', codec: 'x', optional, content: new Uint8Array(8) },
    ]);
  const recoded = (name) =>
    rewrite(bytes, (sections) =>
      sections.map((s) => (s.name === name ? { ...s, codec: 'constructor' } : s)),
    );
  for (const source of [
    later,
    extra(false),
    recoded('rdf-layer'),
    recoded('ver-layer'),
    recoded('dictionary'),
  ]) {
    await expect(openArchive(source)).rejects.toMatchObject({
      code: 'TOO_NEW',
      message: expect.stringContaining('written by a newer vrdf'),
    });
  }
  expect(contentsOf(await openArchive(extra(true)))).toEqual(contentsOf(built.archive));
});
