import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveArchive } from '../../../src/index.js';
import { build } from '../../support/archives.js';
import { doc } from '../../support/files.js';
import { THOROUGH } from '../../support/runs.js';

const ENDLESS = 'SELECT (SUM(STRLEN(CONCAT(?a, ?b, ?c, ?d))) AS ?n) { ?s ?p ?a, ?b, ?c, ?d }';
const BACKTRACKING = `ASK { FILTER REGEX("${'a'.repeat(60)}!", "^(a+)+\\\\1$") }`;

let archive;
beforeAll(async () => {
  archive = (await build({ '1.nt': doc(...Array.from({ length: 1000 }, (_, i) => `"${i}"`)) }))
    .output;
});

async function serve(limits) {
  const { url, close } = await serveArchive({ archive, port: 0, workers: 1, ...limits });
  onTestFinished(close);
  return async (query, signal) => {
    const response = await fetch(`${url}sparql?query=${encodeURIComponent(query)}`, {
      signal,
      headers: { Accept: 'text/csv' },
    });
    const retry = response.headers.has('Retry-After') ? ' (retry)' : '';
    return `${response.status} ${(await response.text()).trim()}${retry}`;
  };
}

test.runIf(THOROUGH).each([ENDLESS, BACKTRACKING])(
  'a runaway query is stopped: %s',
  async (query) => {
    const ask = await serve({ timeout: 1500 });
    expect(await ask(query)).toMatch(/^503 .*limit of 1.5 s/);
    await expect.poll(() => ask('ASK {}'), { timeout: 60_000 }).toBe('200 true');
  },
);

test('runaway queries hold nobody up, even on one thread', async () => {
  const ask = await serve({ timeout: 3_600_000 });
  const leave = new AbortController();
  const runaways = [ENDLESS, BACKTRACKING, ENDLESS].map((query) =>
    ask(query, leave.signal).catch(({ name }) => name),
  );
  for (let i = 0; i < 20; i++) expect(await ask(`ASK { ?s ?p "${i}" }`)).toBe('200 true');
  leave.abort();
  expect(await Promise.all(runaways)).toEqual(['AbortError', 'AbortError', 'AbortError']);
});

test('a full queue refuses, and a client that leaves gives up its place', async () => {
  const ask = await serve({ timeout: 3_600_000, queue: 1 });
  const leave = new AbortController();
  const occupy = async () => {
    while ((await ask(ENDLESS, leave.signal)).startsWith('503'));
  };
  const left = occupy().catch(() => undefined);
  await expect
    .poll(() => ask('ASK {}'), { timeout: 60_000 })
    .toMatch(/^503 the server is busy.*\(retry\)$/);
  leave.abort();
  await left;
  await expect.poll(() => ask('ASK {}'), { timeout: 60_000 }).toBe('200 true');
});

test('a query that ran out of time is not invited to try again', async () => {
  const ask = await serve({ timeout: 1 });
  expect(await ask(ENDLESS)).toMatch(/^503 .*Narrow it\.$/);
});

test('an answer or a sort that is too large is refused', async () => {
  const ask = await serve({ maxResult: '2K', memory: '2M' });
  expect(await ask('SELECT * { ?s ?p ?o }')).toMatch(/^422 .*limit of 2.0 KiB/);
  expect(await ask('SELECT * { ?s ?p ?a, ?b, ?c } ORDER BY ?c')).toMatch(/^422 .*2.0 MiB/);
});

test.each([
  { port: 70_000 },
  { queue: 0 },
  { host: '' },
  { maxResult: 'big' },
  { publicUrl: 'example.org' },
  { timeOut: 1 },
])('the options %j are refused', async (options) => {
  await expect(serveArchive({ archive, port: 0, ...options })).rejects.toMatchObject({
    code: 'BAD_OPTION',
  });
});
