/** The server as it is really run: behind a proxy, while its file is replaced, and when it is stopped. */

import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { text as textOf } from 'node:stream/consumers';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveArchive } from '../../../src/index.js';
import { build } from '../../support/archives.js';
import { doc, folderWith } from '../../support/files.js';

const ask = (text) => `sparql?query=${encodeURIComponent(text)}`;
const COUNT = ask('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }');
const CSV = { headers: { Accept: 'text/csv' } };

const GLOBALS = [Request, Response];

let good;
beforeAll(async () => {
  const values = Array.from({ length: 3000 }, (_, i) => `"${i}"`);
  good = readFileSync(
    (await build({ '2020-01-01.nt': doc('"a"'), '2021-01-01.nt': doc(...values) })).output,
  );
});

async function serve(options) {
  const archive = `${folderWith({ 'a.vrdf': good })}/a.vrdf`;
  const warnings = [];
  const server = await serveArchive({
    archive,
    port: 0,
    workers: 1,
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  onTestFinished(server.close);
  const get = (path, more) => fetch(server.url + path, { redirect: 'manual', ...more });
  return { ...server, archive, warnings, get };
}

test("no answer's headers fill the 4 KiB that nginx has for them", async () => {
  const { get } = await serve({ publicUrl: `https://example.org/${'deep/'.repeat(40)}` });
  const graphs = Array.from({ length: 30 }, (_, i) =>
    `{ GRAPH <ex:é"${i}> {} }`.replace('"', '%22'),
  ).join(' UNION ');
  for (const length of [0, 300, 400, 900, 1100, 1200, 5000]) {
    for (const query of [`ASK { ?s ?p "a" } #${'x'.repeat(length)}`, `ASK { ${graphs} }`]) {
      for (const headers of [{}, { 'Accept-Datetime': 'Wed, 01 Jul 2020 00:00:00 GMT' }]) {
        const response = await get(ask(query), { headers });
        expect([...response.headers].join('\r\n').length).toBeLessThan(3600);
        if (query.includes('"a"') && response.status === 200) {
          expect((await response.json()).boolean).toBe('Accept-Datetime' in headers);
        }
      }
    }
  }
  const { headers } = await get(ask(`ASK { ${graphs} }`), {
    headers: { Origin: 'https://example.org' },
  });
  expect(headers.get('Vrdf-Warning')).toMatch(
    /^"the graph <ex:%C3%A9%25220> is empty.*, "and \d+ more"$/,
  );
  expect(headers.get('Access-Control-Expose-Headers')).toContain('Vrdf-Warning');
});

test.each([
  ['2020-06-01', true],
  ['2021-01-01', true],
  ['version:1', true],
  ['2021-06-01', false],
  ['2021-06-01~1', false],
  ['latest~1', false],
])('/at/%s/ is a memento: %s', async (selector, isMemento) => {
  const { headers } = await (await serve()).get(`at/${selector}/fragments`);
  expect(headers.has('Memento-Datetime')).toBe(isMemento);
});

test('a damaged file is never served, whether it replaces the good one or overwrites it', async () => {
  const { get, archive, warnings } = await serve();
  const flipped = (at) => good.map((byte, i) => (i === at ? ~byte : byte));
  const replace = (bytes) => {
    writeFileSync(`${archive}.new`, bytes);
    renameSync(`${archive}.new`, archive);
  };
  const changes = [
    () => writeFileSync(archive, good.subarray(0, 100)),
    ...[0.3, 0.6, 0.9].map((share) => () => replace(flipped(Math.floor(share * good.length)))),
    () => rmSync(archive),
  ];
  for (const change of changes) {
    change();
    expect(await (await get(COUNT, CSV)).text()).toBe('n\r\n3000\r\n');
    expect(Buffer.from(await (await get('archive.vrdf')).arrayBuffer())).toEqual(good);
  }
  expect(warnings).toHaveLength(changes.length);
});

test('the file has conditional and partial answers', async () => {
  const { get } = await serve();
  const tag = (await get('archive.vrdf', { method: 'HEAD' })).headers.get('ETag');
  for (const [headers, status, length] of [
    [{ 'If-None-Match': tag, 'Cache-Control': 'max-age=0' }, 304, 0],
    [{ Range: 'bytes=-10', 'If-Range': tag }, 206, 10],
    [{ Range: 'bytes=-4, -10' }, 206, 10],
    [{ Range: 'bytes=0-1,5-6' }, 200, good.length],
    [{ Range: 'bytes=x' }, 200, good.length],
    [{ 'If-Modified-Since': 'Fri, 01 Jan 2100 00:00:00 GMT' }, 304, 0],
    [{ Range: 'bytes=0-9', 'If-Range': '"old"' }, 200, good.length],
    [{ Range: 'bytes=0-9', 'If-Match': '"old"' }, 412],
    [{ Range: `bytes=${good.length}-` }, 416],
  ]) {
    const response = await get('archive.vrdf', { headers });
    expect(response.status).toBe(status);
    if (length) expect(Buffer.from(await response.arrayBuffer())).toEqual(good.subarray(-length));
  }
});

test("the embedding program's Request and Response stay as they are", async () => {
  await (await serve()).get('health');
  expect([Request, Response]).toEqual(GLOBALS);
});

test('the log has one line of visible ASCII for each request', async () => {
  const lines = [];
  const { url, close } = await serve({ onAccess: (line) => lines.push(line) });
  for (const target of ['/health', '/a%0Ab?"\x9b2J\x85', '/\x1b[2J', `/${'x'.repeat(3000)}`]) {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    socket.write(`GET ${target} HTTP/1.0\r\nHost: localhost\r\n\r\n`, 'latin1');
    await textOf(socket);
  }
  await close();
  const entries = lines.map(
    (line) => /^\S+Z 127\.0\.0\.1 ([ -~]+) [1-9]\d*B \d+ms$/.exec(line)?.[1],
  );
  expect(entries).toEqual([
    'GET /health 200',
    // Whether such bytes are refused depends on the release of Node.
    expect.stringMatching(/^(GET \/a%0Ab\?%22%9B2J%85 404|- - 400)$/),
    '- - 400',
    `GET /${'x'.repeat(1999)}... 404`,
  ]);
});

test.each([
  [600_000, '?a, ?b FILTER(STRLEN(?a) < 4)', '200 n\r\n3000000\r\n'],
  [0, '?a, ?b, ?c, ?d', '503 the server is shutting down. Try again soon.\n'],
])(
  'with %i ms to shut down, a running query gets its answer',
  async (shutdownTimeout, rest, expected) => {
    const { get, close } = await serve({ shutdownTimeout, queue: 1 });
    const query = ask(`SELECT (SUM(IF(CONCAT(?a, ?b) = "", 0, 1)) AS ?n) { ?s ?p ${rest} }`);
    // Of two at once, one is refused, which shows that the other is running.
    const answers = [1, 2].map(async () => {
      const response = await get(query, CSV);
      return `${response.status} ${await response.text()}`;
    });
    await Promise.race(answers);
    await close();
    expect(await Promise.all(answers)).toContain(expected);
  },
);
