/** Archives that are read by ranges. */

import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { crc32 } from 'node:zlib';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { Archive, QUERIES } from '../../src/api/archive.js';
import { readSignposts, writeSignposts } from '../../src/format/signposts.js';
import { log, openArchive, search, summary } from '../../src/index.js';
import { onBranch } from '../../src/query/views.js';
import { RemoteFile } from '../../src/remote/remote-file.js';
import { RemoteStore, remoteContainer } from '../../src/remote/remote-store.js';
import { inFewWaves } from '../../src/remote/waves.js';
import { Execution } from '../../src/sparql/execution.js';
import { ByteReader, ByteWriter } from '../../succinct/buffers/bytes.js';
import { verLine } from '../support/agreement.js';
import { build, lineOf } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { append, merge } from '../support/histories.js';
import { shapesOf } from '../support/model.js';
import { rangeHost } from '../support/range-host.js';
import { THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';

const random = new Random(5);

const answers = (archive, pattern) => [
  [...archive.mat(pattern, 1, { limit: 40 })].map(lineOf),
  [...archive.ver(pattern, { offset: 1, limit: 40 })].map(verLine),
  [...archive.diff(pattern, 0, 'latest', { limit: 40 })].map(({ quad }) => lineOf(quad)),
  archive.mat(pattern, 0).count(),
];

const select = (query) => (archive) => {
  const execution = new Execution(archive[QUERIES], query, {});
  const rows = [];
  for (let batch = execution.step(); batch; batch = execution.step()) rows.push(...batch);
  return rows.map((row) => JSON.stringify(row)).sort();
};
const QUESTIONS = [
  select('SELECT * { ?a <ex:p1> ?b . ?b ?p ?c OPTIONAL { ?c <ex:p2> ?d } }'),
  select('SELECT DISTINCT ?o { GRAPH ?v { ?s <ex:p3> ?o } FILTER(CONTAINS(STR(?o), "a")) }'),
  (archive) => [summary(archive), search(archive, 'n12'), log(archive, '<ex:n7>')],
];

describe('reads that are broken off and rehearsed', () => {
  const quads = range(12_000).map(() => [
    `<ex:n${random.below(3000)}>`,
    `<ex:p${random.below(100)}>`,
    random.below(2) ? `<ex:n${random.below(3000)}>` : `"${random.below(2 ** 30).toString(36)}"`,
  ]);
  const version = (graph = () => '') =>
    quads.flatMap((terms) => (random.below(4) ? `${terms.join(' ')} ${graph()}.\n` : [])).join('');
  let built;
  beforeAll(async () => {
    built = await build({ '1.nt': version(), '2.nt': version(), '3.nt': version() });
  });

  /** Like the explorer, it also breaks off whole questions, and asks them again. */
  function askRemotely(path, question) {
    const bytes = readFileSync(path);
    const file = new RemoteFile({ url: 'a', target: 'a', size: bytes.length }, (ranges) => {
      const pieces = ranges.map(([start, end]) => ({ start, bytes: bytes.subarray(start, end) }));
      file.take(pieces, 0);
      isBrokenOff = random.below(2) === 0;
      if (isBrokenOff) throw new Error('broken off');
    });
    let [isBrokenOff, archive] = [false];
    for (;;) {
      try {
        if (!archive) {
          const [container, signposts] = remoteContainer(file, 'a', crc32);
          archive = new Archive(onBranch(new RemoteStore(container, file, signposts)));
        }
        return question(archive);
      } catch (error) {
        if (!isBrokenOff) throw error;
        isBrokenOff = false;
      }
    }
  }

  async function withTier() {
    const files = { '1.nt': version(), '2.nt': `${version()}<ex:a> <ex:b> "c" .\n` };
    const grown = await append(await build(files, { inputs: ['1.nt'] }), ['2.nt'], { quick: true });
    expect(grown.archive[QUERIES].store.container.find('tier')).toBeDefined();
    return grown;
  }
  const inGraphs = () => version(() => `<ex:g${random.below(3)}> `);
  test.each(
    [
      ['RDFCSA', () => built],
      ['k²-triples', () => merge([built], { preset: 'small', rdfLayer: 'k2', bits: 'rrr' })],
      ['an index of terms', () => merge([built], { preset: 'fast', verLayer: 'tpv' })],
      ['HDT', () => merge([built], { rdfLayer: 'hdt', verLayer: 'vpt', bits: 'sparse' })],
      ['a second tier', withTier],
      ['graphs', () => build({ '1.nq': inGraphs(), '2.nq': inGraphs() })],
    ].slice(0, THOROUGH ? undefined : 2),
  )('give the right answers with %s', async (_, make) => {
    const { output, archive } = await make();
    for (const pattern of quads.slice(0, THOROUGH ? 8 : 2).flatMap(shapesOf)) {
      expect(askRemotely(output, (own) => answers(own, pattern))).toEqual(
        answers(archive, pattern),
      );
    }
    for (const ask of QUESTIONS) expect(askRemotely(output, ask)).toEqual(ask(archive));
  });
});

describe('a large archive at a URL', () => {
  const SUBJECTS = 2400;
  /** Some share more than the bytes that a landmark keeps. */
  const nameOf = (i) => `<ex:${i % 2 ? 'long'.repeat(30) : ''}${i}/${noise(i, 150)}>`;
  const noise = (seed, length) => {
    const own = new Random(seed);
    return Buffer.from(Uint8Array.from({ length }, () => own.below(256))).toString('base64url');
  };
  const textOf = (i) => `"${noise(i + SUBJECTS, 3600)}"`;
  let large;
  let size;
  beforeAll(async () => {
    const lines = range(SUBJECTS).map((i) => `${nameOf(i)} <ex:p> ${textOf(i)} .\n`);
    large = await build({ '1.nt': lines.join('') });
    size = statSync(large.output).size;
  });

  async function opened(habits) {
    const host = await rangeHost(large.output);
    onTestFinished(host.close);
    await host.set(habits);
    const archive = await openArchive(host.url, { lazy: true });
    onTestFinished(() => archive.close());
    const objectOf = (i) =>
      Array.from(archive.mat({ subject: nameOf(i) }), (quad) => `"${quad.object.value}"`);
    return { host, archive, objectOf };
  }

  test('a query fetches a small part, in the library and in the commands', async () => {
    const { host, objectOf } = await opened();
    expect(objectOf(777)).toEqual([textOf(777)]);
    const { stdout } = await runVrdf('.', ['mat', host.url, `? ? ${textOf(8)}`]);
    expect(stdout).toBe(`${nameOf(8)} <ex:p> ${textOf(8)} .\n`);
    expect((await host.set()).bytes).toBeLessThan(size / 4);
  });

  test('every term is found between its landmarks, and no other', async () => {
    const { archive } = await opened();
    const count = (pattern) => archive.mat(pattern).count();
    const wrong = range(SUBJECTS).filter(
      (i) =>
        count({ subject: nameOf(i), object: textOf(i) }) !== 1 ||
        count({ subject: nameOf(i).replace('>', 'x>') }) !== 0,
    );
    expect([wrong, count({ subject: '<a:>' }), count({ object: '"~"' })]).toEqual([[], 0, 0]);
    expect(archive[QUERIES].store.container.find('signposts')).toBeDefined();
  });

  test('a host that sends less than was asked for is asked for the rest', async () => {
    const { host, objectOf } = await opened();
    await host.set({ cap: 5000 });
    expect(objectOf(1500)).toEqual([textOf(1500)]);
  });

  test('a request is tried again, unless the fault will last', async () => {
    const { host, objectOf } = await opened({ faults: [503] });
    await host.set({ faults: ['cut'] });
    expect(objectOf(5)).toEqual([textOf(5)]);
    await host.set({ faults: Array(20).fill(404) });
    expect(() => objectOf(1900)).toThrow(/a\.vrdf could not be fetched: the server answered 404/);
    await host.set({ faults: [] });
    expect(objectOf(1900)).toEqual([textOf(1900)]);
  });

  test.each([
    ['another size', async () => ({ path: (await build({ 'a.nt': '' })).output }), /replaced/],
    ['the same size', () => ({ garbles: true, stamp: 'b' }), /replaced/],
    ['damage', () => ({ garbles: true }), /damaged.*on the way\.$/],
  ])('a file that changes is noticed: %s', async (_, change, message) => {
    const { host, objectOf } = await opened();
    await host.set(await change());
    expect(() => objectOf(1200)).toThrow(message);
  });

  test.each(['from the start', 'later'])('without ranges %s, it is fetched once', async (when) => {
    const { host, objectOf } = await opened({ hasRanges: when === 'later' });
    await host.set({ hasRanges: false });
    expect(objectOf(3)).toEqual([textOf(3)]);
    const { requests } = await host.set();
    expect([objectOf(2000), (await host.set()).requests]).toEqual([[textOf(2000)], requests]);
  });

  test.runIf(THOROUGH)('a host on the same thread gets one download, and no deadlock', async () => {
    const bytes = readFileSync(large.output);
    const server = createServer(({ headers }, response) => {
      const [, first, last] = /(\d+)-(\d+)/.exec(headers.range) ?? [];
      if (!first) return response.end(bytes);
      response.writeHead(206, { 'Content-Range': `bytes ${first}-${last}/${size}` });
      response.end(bytes.subarray(+first, +last + 1));
    });
    await new Promise((done) => server.listen(0, '127.0.0.1', done));
    onTestFinished(() => server.close().closeAllConnections());
    const archive = await openArchive(`http://127.0.0.1:${server.address().port}/`, { lazy: true });
    expect(archive.mat({ subject: nameOf(9) }).count()).toBe(1);
  });
});

test.each([
  [range(6).map((i) => 1000 * i), 6],
  [range(20).map((i) => 1000 * i), 6],
  [[0, 1000, 2000, ...range(11).map((i) => 1e6 * (i + 1))], 12],
  [range(7).map((i) => 1e6 * i), 7],
])('ranges are joined only to save a wave of requests (%#)', (starts, count) => {
  const joined = inFewWaves(starts.map((start) => [start, start + 10]));
  const isCovered = (start) => joined.some(([first, end]) => first <= start && start + 10 <= end);
  expect([joined.length, starts.every(isCovered)]).toEqual([count, true]);
});

test('the signposts keep their layout', () => {
  const text = (own) => new Uint8Array(Buffer.from(own));
  const signposts = {
    largeArrays: [[[8, 300]], [], []],
    landmarks: [
      [],
      [
        { place: 2, text: text('<ab') },
        { place: 200, text: text('<ac') },
      ],
    ],
  };
  const written = [];
  writeSignposts(new ByteWriter((part) => written.push(...part)), signposts);
  const bytes = Uint8Array.from(written);
  expect(Buffer.from(bytes).toString('hex')).toBe('0108ac0200000200020200033c6162c801020163');
  expect(readSignposts(new ByteReader(bytes.buffer))).toEqual(signposts);
});
