import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { crc32, gzipSync } from 'node:zlib';
import { QueryEngine } from '@comunica/query-sparql-rdfjs';
import { buildSync } from 'esbuild';
import { DataFactory, Store } from 'n3';
import { beforeAll, describe, expect, test } from 'vitest';
import browserCrc from '../../scripts/crc-32-for-browser.js';
import { openArchive as openInBrowser } from '../../src/browser.js';
import { openArchive } from '../../src/index.js';
import { BrowserStream } from '../../src/rdfjs/browser-stream.js';
import { verLine } from '../support/agreement.js';
import { build } from '../support/archives.js';
import { watchDecoding } from '../support/decoding.js';
import { doc } from '../support/files.js';
import { range } from '../support/structures.js';

const { namedNode, literal, defaultGraph, quad, variable } = DataFactory;
const [s, p] = [namedNode('ex:s'), namedNode('ex:p')];

let small;
let large;
beforeAll(async () => {
  small = readFileSync(
    (await build({ 'r 2024-01-15.nt': doc('"a"', '"b"'), 's.nt': doc('"b"', '"c"') })).output,
  );
  large = readFileSync(
    (await build({ 'a.nt': doc(...range(20_000).map((i) => `"${i}"`)) })).output,
  );
});

describe.each([
  ['Node', openArchive],
  ['the browser', openInBrowser],
])('the source, as made for %s', (_, open) => {
  test.each([
    [defaultGraph(), ['b ', 'c ']],
    [namedNode('version:0'), ['a version:0', 'b version:0']],
    [namedNode('version:r%202024-01-15'), ['a version:r%202024-01-15', 'b version:r%202024-01-15']],
    [namedNode('version:2024-06-01'), ['a version:2024-06-01', 'b version:2024-06-01']],
    [namedNode('version:2'), []],
    [namedNode('ex:other'), []],
    [null, ['b ', 'c ', 'a version:0', 'b version:0', 'b version:1', 'c version:1']],
  ])('%# matches and counts by graph', async (graph, expected) => {
    const source = (await open(small)).source();
    const found = [];
    for await (const { object, graph: name } of source.match(
      variable('x'),
      p,
      variable('x'),
      graph,
    )) {
      found.push(`${object.value} ${name.value}`);
    }
    expect([found, source.countQuads(s, undefined, null, graph)]).toEqual([
      expected,
      expected.length,
    ]);
  });

  test('makes no more quads than are asked for', async () => {
    const stream = (await open(large)).source().match(null, null, null, defaultGraph());
    const decoded = watchDecoding();
    let seen = 0;
    stream.on('data', () => ++seen === 10 && stream.pause());
    await setTimeout(50);
    expect(seen).toBe(10);
    expect(decoded()).toBeLessThan(4000);
    await once(stream.resume(), 'end');
    expect(seen).toBe(20_000);
    expect(decoded()).toBeGreaterThanOrEqual(20_000);
  });

  test('feeds N3.js and Comunica', async () => {
    const source = (await open(small)).source();
    const store = new Store();
    await once(store.import(source.match()), 'end');
    expect(store.size).toBe(6);
    const rows = await new QueryEngine().queryBindings(
      'SELECT ?o { GRAPH <version:0> { ?s ?p ?o } ?s ?p ?o }',
      { sources: [source] },
    );
    expect((await rows.toArray()).map((row) => row.get('o').value)).toEqual(['b']);
  });
});

test('a dataset is one version, narrows, and cannot be changed', async () => {
  const dataset = (await openArchive(small)).dataset(0);
  const [a, c] = [quad(s, p, literal('a')), quad(s, p, literal('c'))];
  expect([
    dataset.size,
    dataset.has(a),
    dataset.has(c),
    dataset.has(quad(s, p, literal('a'), s)),
  ]).toEqual([2, true, false, false]);
  const narrowed = dataset.match(null, null, literal('a'));
  expect([
    [...narrowed.match(s)].map((found) => found.equals(a)),
    narrowed.match(null, null, literal('b')).size,
  ]).toEqual([[true], 0]);
  for (const change of ['add', 'delete']) {
    expect(() => dataset[change](a)).toThrow(expect.objectContaining({ code: 'READ_ONLY' }));
  }
});

test("the browser's CRC-32 is zlib's, at any length and from any start", () => {
  const bytes = Uint8Array.from({ length: 40 }, (_, i) => 251 * i);
  for (let end = 0; end <= bytes.length; end++) {
    const own = bytes.subarray(0, end);
    expect(browserCrc.buf(own, 0xfedcba98 * (end % 2)) >>> 0).toBe(
      crc32(own, 0xfedcba98 * (end % 2)),
    );
  }
});

test('the minified reader answers as the source does, from every fixture', async () => {
  const minified = await import('../../dist/browser.js');
  const paths = readdirSync('test/fixtures', { recursive: true }).filter((name) =>
    name.endsWith('.vrdf'),
  );
  expect(paths.length).toBeGreaterThan(20);
  for (const path of paths) {
    const bytes = new Uint8Array(readFileSync(`test/fixtures/${path}`));
    const answers = async (open) => {
      const archive = await open(bytes);
      return [archive.versions, Array.from(archive.ver({}), verLine), archive.mat({}, 0).count()];
    };
    expect(await answers(minified.openArchive), path).toEqual(await answers(openArchive));
  }
});

test('the reader bundles for a browser with no shim, in under 50 kB gzipped', () => {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: "export * from 'vrdf'", resolveDir: '.' },
    bundle: true,
    format: 'esm',
    platform: 'browser',
    minify: true,
    tsconfigRaw: '{}',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs)).toEqual(['dist/browser.js', '<stdin>']);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(50_000);
  expect(outputFiles[0].text).not.toMatch(/\b(Buffer|process)\.|node:/);
});

test.each(['on', 'addListener', 'once'])(
  "the browser's stream starts for a listener added by %s",
  async (method) => {
    for (const event of ['data', 'readable']) {
      const stream = new BrowserStream(['a']);
      expect(
        await new Promise((heard) => stream[method](event, (quad) => heard(quad ?? stream.read()))),
      ).toBe('a');
    }
  },
);
