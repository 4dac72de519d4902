import { once } from 'node:events';
import { get as rawGet } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveArchive } from '../../../src/index.js';
import { build, contentsOf, lineOf } from '../../support/archives.js';
import { doc, linesOf } from '../../support/files.js';
import { append } from '../../support/histories.js';

/** Long values, so that a thousand make several parts. */
const values = (first, count, length = 600) =>
  Array.from({ length: count }, (_, i) => `"${first + i} é${'x'.repeat(length)}"`);

async function serve({ output }, options) {
  const server = await serveArchive({ archive: output, port: 0, workers: 1, ...options });
  return {
    ...server,
    get: (path, headers, more) => fetch(server.url + path, { headers, ...more }),
  };
}

let built;
let server;
beforeAll(async () => {
  const files = {
    '1.nt': doc(...values(0, 1200)),
    '2.nt': doc(...values(600, 1200)),
    '3.nt': doc('"side"'),
    '4.nt': doc(...values(1000, 1400)),
  };
  built = await build(files, { inputs: ['1.nt', '2.nt'] });
  await append(built, ['3.nt'], { branch: 'topic/x' });
  built = await append(built, ['4.nt'], { quick: true });
  server = await serve(built, { workers: 2, maxResult: '1K' });
});
afterAll(() => server.close());

const sorted = async (response) => linesOf(await response.text()).sort();

test('each version arrives whole, while several clients share the threads', async () => {
  const expected = contentsOf(built.archive);
  const asked = [0, 1, 2, 2, 2];
  const found = asked.map(async (index) => sorted(await server.get(`at/version:${index}/data`)));
  expect(await Promise.all(found)).toEqual(asked.map((index) => expected[index]));
});

test.each([
  ['text/turtle', 'ttl'],
  ['application/ld+json', 'jsonld'],
  ['application/rdf+xml', 'rdf'],
])('a version as %s reads back the same', async (Accept, ending) => {
  const response = await server.get('at/latest/data', { Accept });
  expect(response.headers.get('Content-Disposition')).toBe(`inline; filename="a-4.${ending}"`);
  const { archive } = await build({ [`1.${ending}`]: await response.text() });
  expect(contentsOf(archive)).toEqual(contentsOf(built.archive).slice(-1));
});

test.each([
  ['version:0', 'latest'],
  ['latest', 'version:1'],
  ['version:1', 'topic/x'],
  ['latest', 'latest'],
])('the patch from %s to %s has exactly their differences', async (from, to) => {
  const [before, after] = [from, to].map(
    (at) => new Set(Array.from(built.archive.mat({}, at), lineOf)),
  );
  const only = (code, own, other) =>
    [...own].flatMap((line) => (other.has(line) ? [] : `${code} ${line}`));
  const response = await server.get(`diff?${new URLSearchParams({ from, to })}`);
  expect(response.headers.get('Content-Type')).toBe('application/rdf-patch; charset=utf-8');
  expect(await sorted(response)).toEqual(
    [...only('A', after, before), ...only('D', before, after)].sort(),
  );
});

test.each(['topic/x', 'topic%2Fx'])('/at/%s/data is the head of that branch', async (name) => {
  expect(await sorted(await server.get(`at/${name}/data`))).toEqual(linesOf(doc('"side"')));
});

test.each(['at/latest/data', 'diff?from=0', 'feed'])(
  '/%s has an ETag, HEAD, CORS and compression',
  async (path) => {
    const response = await server.get(path, { 'Accept-Encoding': 'gzip' });
    await response.text();
    const head = await server.get(path, {}, { method: 'HEAD' });
    const tag = response.headers.get('ETag');
    expect([
      response.headers.get('Content-Encoding'),
      response.headers.get('Access-Control-Allow-Origin'),
      head.headers.get('ETag'),
      (await server.get(path, { 'If-None-Match': tag })).status,
    ]).toEqual(['gzip', '*', tag, 304]);
  },
);

test('named graphs are kept, so a format without them is refused', async () => {
  const own = await build({ '1.trig': '<ex:a> <ex:p> 1 . <ex:g> { <ex:a> <ex:p> 2 }' });
  const { get, close } = await serve(own);
  onTestFinished(close);
  expect([await sorted(await get('at/0/data'))]).toEqual(contentsOf(own.archive));
  const trig = await (await get('at/0/data', { Accept: 'application/trig' })).text();
  expect(contentsOf((await build({ '1.trig': trig })).archive)).toEqual(contentsOf(own.archive));
  expect((await get('at/0/data', { Accept: 'text/turtle' })).status).toBe(406);
});

test('every route warns of a version in which a file could not be read', async () => {
  const { get, close } = await serve({ output: 'test/fixtures/release-2/git.vrdf' });
  onTestFinished(close);
  const warningAt = async (path) => (await get(path)).headers.get('Vrdf-Warning');
  for (const path of ['at/2/data', 'diff?from=2', 'feed', 'at/2/sparql']) {
    expect(await warningAt(path)).toContain('could not be read');
  }
  expect(await warningAt('at/0/data')).toBeNull();
});

test('a download waits for its client, and ends if that leaves or a statement cannot be written', async () => {
  // More than the buffers of a connection hold. The last statement has no form in RDF/XML.
  const last = '<ex:z> <ex:z> <<( <ex:a> <ex:b> <ex:c> )>> .';
  const rows = values(0, 1500, 16_000).map((value) => `<ex:a> <ex:p> ${value} .\n`);
  const lines = [];
  const { url, get, close } = await serve(await build({ '1.nt': rows.join('') + last }), {
    queue: 1,
    onAccess: (line) => lines.push(line),
  });
  onTestFinished(close);
  const [unread] = await once(rawGet(`${url}at/0/data`), 'response');
  const second = await get('at/0/data');
  expect([second.status, second.headers.get('Retry-After')]).toEqual([503, '2']);
  const statusOf = async (path) => (await get(path, {}, { method: 'HEAD' })).status;
  await expect.poll(() => statusOf('sparql?query=ASK{}'), { timeout: 60_000 }).toBe(200);
  unread.destroy();
  await expect.poll(() => statusOf('at/0/data'), { timeout: 60_000 }).toBe(200);
  expect(lines).toContainEqual(expect.stringMatching(/GET \/at\/0\/data 200 .* incomplete$/));
  const broken = await get('at/0/data', { Accept: 'application/rdf+xml' });
  await expect(broken.text()).rejects.toThrow('terminated');
});

test.each([
  ['diff?from=0&too=1', /no parameter 'too'/],
  ['feed?branch=topic/x', /only the main branch/],
])('/%s is refused, as its parameter would be ignored', async (path, message) => {
  const response = await fetch(server.url + path);
  expect([response.status, await response.text()]).toEqual([400, expect.stringMatching(message)]);
});
