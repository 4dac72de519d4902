import { execFileSync } from 'node:child_process';
import { linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { hash } from '../../../datasets/random.js';
import { chunksOfBytes, collected } from '../../../src/input/document/bytes/chunks.js';
import { decompressed } from '../../../src/input/document/compression/decompress.js';
import { gunzip } from '../../../src/input/document/compression/gzip.js';
import { build, contentsOf, refusalOf, versionsOf } from '../../support/archives.js';
import { doc, triple } from '../../support/files.js';
import { THOROUGH } from '../../support/runs.js';
import { range } from '../../support/structures.js';
import { compress, hasTool, tarOf } from '../../support/tools.js';

describe.each([
  ['gzip', 'gz'],
  ['bzip2', 'bz2'],
  ['xz', 'xz'],
  ['zstd', 'zst'],
])('%s', (tool, ending) => {
  const testWithTool = test.runIf(hasTool(tool));

  test.runIf(THOROUGH && hasTool(tool))(
    'several members, of many chunks, whatever the name says',
    async () => {
      const many = doc(...range(30_000).map((i) => `"${hash(i, 1)}-${hash(i, 2)}"`));
      const bytes = Buffer.concat([many, '', doc('"last"')].map((text) => compress(tool, text)));
      const { archive } = await build({ 'misnamed.nt': bytes });
      expect([archive.mat().count(), archive.mat({ object: '"last"' }).count()]).toEqual([
        30_001, 1,
      ]);
    },
  );

  testWithTool('every cut and every damage is refused, even leniently', async () => {
    const [first, second] = [doc('"1"'), doc('"2"', '"3"')].map((text) => compress(tool, text));
    const bytes = Buffer.concat([first, second]);
    const name = `a.nt.${ending}`;
    const cuts = range(bytes.length)
      .filter((length) => length !== first.length && (THOROUGH || length % 5 === 0))
      .map((length) => bytes.subarray(0, length));
    const damaged = Buffer.from(bytes);
    damaged[first.length + (second.length >> 1)] ^= 1;
    for (const broken of [
      ...cuts,
      damaged,
      Buffer.concat([bytes, Buffer.from('garbage at the end')]),
    ]) {
      expect(
        await refusalOf({ [name]: broken }, { lenient: true }),
        `${broken.length} bytes`,
      ).toMatch(/^BAD_INPUT .*a\.nt\..*cut short/);
    }
  });

  testWithTool('a tar file of compressed dumps, in any order', async () => {
    const members = Object.fromEntries(
      [10, 2, 9].map((n) => [`all/r${n}.nt.${ending}`, compress(tool, doc(`"${n}"`))]),
    );
    const tar = compress(tool, tarOf({ ...members, 'all/README': 'text', 'all/._r2.nt': 'junk' }));
    const { archive } = await build({ 'data.bin': tar }, { inputs: ['data.bin'] });
    expect(archive.versions.map((row) => row.label)).toEqual(['r2', 'r9', 'r10']);
    expect(contentsOf(archive)).toEqual([2, 9, 10].map((n) => [triple(`"${n}"`)]));
  });
});

test('zeros may pad gzip, but hide nothing', async () => {
  const padded = Buffer.concat([gzipSync(doc('"1"')), Buffer.alloc(300_000)]);
  expect(await versionsOf({ 'a.nt.gz': padded })).toEqual([[triple('"1"')]]);
  expect(await refusalOf({ 'a.nt.gz': Buffer.concat([padded, gzipSync(doc('"2"'))]) })).toMatch(
    /damaged/,
  );
});

test('a tar file that is cut, even between members, is refused', async () => {
  const tar = tarOf({ '1.nt': doc('"1"'), '2.nt': doc('"2"') });
  for (const length of [100, 512, 520, 1024, 1100, 2048]) {
    expect(await refusalOf({ 'a.tar': tar.subarray(0, length) }, { inputs: ['a.tar'] })).toMatch(
      /a\.tar: .*cut short/,
    );
  }
});

test('links in a tar file are versions too', async () => {
  const tar = tarOf({ '1.nt': doc('"a"'), '2.nt': doc('"b"') }, (folder) => {
    linkSync(join(folder, '1.nt'), join(folder, '3.nt'));
    symlinkSync('2.nt', join(folder, '4.nt'));
    return ['3.nt', '4.nt'];
  });
  expect(await versionsOf({ 'a.tar': tar }, { inputs: ['a.tar'] })).toEqual(
    [...'abab'].map((text) => [triple(`"${text}"`)]),
  );
});

describe('encodings', () => {
  const xml = (encoding) =>
    `<?xml version="1.0" encoding="${encoding}"?>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="ex:"><rdf:Description rdf:about="ex:s"><e:p>café</e:p></rdf:Description></rdf:RDF>`;
  const text = doc('"café"');
  const utf16 = (value) => Buffer.from(value, 'utf16le');

  test.each([
    ['a.nt', utf16(`\ufeff${text}`)],
    ['a.ttl', utf16(`\ufeff${text}`).swap16()],
    ['a.nt', utf16(text)],
    ['a.ttl', `\ufeff${text.replace('\n', '\r')}`],
    ['a.nt.gz', gzipSync(utf16(`\ufeff${text}`))],
    ['a.rdf', Buffer.from(xml('ISO-8859-1'), 'latin1')],
    ['a.rdf', utf16(`\ufeff${xml('UTF-16')}`)],
    ['a.rdf', xml('UTF-16')],
    ['a.jsonld', utf16('\ufeff{"@id": "ex:s", "ex:p": "café"}')],
  ])('%# %s just works', async (name, content) => {
    expect(await versionsOf({ [name]: content })).toEqual([[triple('"café"')]]);
  });

  test.each(['a.nt', 'a.ttl'])(
    '%s in a code page is refused, and read on request',
    async (name) => {
      const files = { [name]: Buffer.from(doc('"ok"', '"caf\xe9 \x80"'), 'latin1') };
      expect(await refusalOf(files, { lenient: true })).toMatch(/:2: .*not UTF-8.*--encoding/);
      expect((await versionsOf(files, { encoding: 'windows-1252' }))[0]).toContain(
        triple('"café €"'),
      );
      expect((await versionsOf(files, { encoding: 'latin1' }))[0]).toContain(triple('"café \x80"'));
    },
  );

  test('broken UTF-16 and unknown encodings are refused', async () => {
    expect(await refusalOf({ 'a.nt': utf16(`\ufeff${doc('"\ud800"')}`) })).toMatch(/not utf-16le/);
    expect(await refusalOf({ 'a.nt': utf16(`\ufeff${text}`).subarray(0, -1) })).toMatch(
      /cut short/,
    );
    expect(await refusalOf({ 'a.rdf': xml('klingon') })).toMatch(/klingon/);
    expect(await refusalOf({ 'a.nt': text }, { encoding: 'klingon' })).toMatch(/^BAD_OPTION/);
  });

  test('a character is whole wherever the chunks are cut', async () => {
    const literal = `"${'é😀€'.repeat(60_000)}"`;
    for (const content of [doc(literal), utf16(`\ufeff${doc(literal)}`)]) {
      expect((await versionsOf({ 'a.ttl': content }))[0][0] === triple(literal)).toBe(true);
    }
  });
});

describe('every form of a compression', () => {
  // Noise, text and bytes that look like jumps, so that every kind of chunk and filter has work.
  const jumps = [0, 0xff, 0xe8, 0xe9, 0xeb, 0x48, 0x40, 0x94, 0xf0, 0xf8, 1, 0x10];
  const plain = Buffer.concat([
    Buffer.from(range(100_000).map((i) => hash(i, 1))),
    Buffer.from(doc(...range(20_000).map((i) => `"${i % 777}${'!'.repeat(i % 300)}"`))),
    Buffer.from(range(100_000).map((i) => jumps[(hash(i, 2) >>> 0) % jumps.length])),
  ]);
  const undone = async (bytes) => collected((await decompressed('a', chunksOfBytes(bytes))).chunks);

  test
    .runIf(['xz', 'zstd', 'bzip2'].every(hasTool))
    .each([
      ...['none', 'crc32', 'sha256'].map((check) => `xz -0 -C ${check}`),
      ...[
        'x86',
        'x86=start=64',
        'powerpc',
        'ia64',
        'arm',
        'armthumb',
        'sparc',
        'delta=dist=7 --x86',
      ].map((filter) => `xz --${filter} --lzma2=preset=0`),
      'xz --lzma2=preset=0,dict=4KiB,lc=0,lp=4,pb=4',
      'xz --lzma2=preset=0,dict=200MiB',
      'xz -0 -T2 --block-size=500KiB',
      'zstd --long=28',
      'zstd --long=31 --no-check',
      'bzip2 -1',
    ])('%s, with zeros after it', async (command) => {
    const [tool, ...flags] = command.split(' ');
    const packed = execFileSync(tool, [...flags, '-c'], { input: plain });
    expect((await undone(Buffer.concat([packed, Buffer.alloc(1024)]))).equals(plain)).toBe(true);
  });

  test.runIf(hasTool('xz'))('a text longer than the window that holds it', async () => {
    const long = Buffer.concat(Array(3).fill(plain));
    expect((await undone(execFileSync('xz', ['-0', '-c'], { input: long }))).equals(long)).toBe(
      true,
    );
  });

  test.runIf(hasTool('zstd'))('what cannot be read is unsupported, and not damaged', async () => {
    const frame = Buffer.from('28b52ffd010007' + '010000', 'hex');
    await expect(undone(frame)).rejects.toThrow(
      /^(?!.*damaged).*separate dictionary, which is unsupported/,
    );
  });

  test.runIf(hasTool('bzip2'))(
    'a small file that holds much gives it a chunk at a time',
    async () => {
      let [largest, total] = [0, 0];
      for await (const { length } of (
        await decompressed('a', chunksOfBytes(compress('bzip2', Buffer.alloc(2 ** 25, '\n'))))
      ).chunks) {
        largest = Math.max(largest, length);
        total += length;
      }
      expect([largest < 2 ** 18, total]).toEqual([true, 2 ** 25]);
    },
  );

  test.runIf(['xz', 'bzip2'].every(hasTool)).each(['xz', 'bzip2'])(
    'no flipped bit of %s gives other bytes',
    async (tool) => {
      const text = plain.subarray(99_950, 101_000);
      const packed = compress(tool, text);
      for (let bit = 6 * 8; bit < 8 * packed.length; bit += THOROUGH ? 1 : 7) {
        const damaged = Buffer.from(packed);
        damaged[bit >> 3] ^= 1 << (bit & 7);
        expect(
          await undone(damaged).then(
            (bytes) => bytes.equals(text),
            (error) => error.code === 'BAD_INPUT',
          ),
        ).toBe(true);
      }
    },
  );
});

test('a gzip file whose last byte is not zero, as with 16 MiB of text, is read whole', async () => {
  const packed = gzipSync(Buffer.alloc(2 ** 24 + 1), { level: 1 });
  expect(packed.at(-1)).toBe(1);
  expect(await collected(gunzip(chunksOfBytes(packed)))).toHaveLength(2 ** 24 + 1);
});
