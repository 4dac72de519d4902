import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { serveArchive } from '../../../src/index.js';
import { build } from '../../support/archives.js';
import { CLI, linesOf, vrdf } from '../../support/files.js';
import { append, filesOf } from '../../support/histories.js';
import { LONG_TEXT, RELEASES, ZOO } from '../../support/vocabulary.js';

let zoo;
let server;
beforeAll(async () => {
  zoo = await build(RELEASES);
  server = await serveArchive({ archive: zoo.output, port: 0, workers: 1 });
});
afterAll(() => server.close());

const get = (path, headers = {}, more = {}) =>
  fetch(server.url + path, { headers, redirect: 'manual', ...more });
const LABEL = `SELECT ?l { <${ZOO}Dog> <http://www.w3.org/2000/01/rdf-schema#label> ?l }`;
const ask = (text, path = 'sparql') => `${path}?query=${encodeURIComponent(text)}`;
const valuesOf = async (response) =>
  (await response.json()).results.bindings.map(({ l }) => l.value);
const post = (type, body, path = 'sparql') =>
  get(path, { 'Content-Type': type }, { method: 'POST', body });

const postZipped = (text) =>
  get(
    'sparql',
    { 'Content-Type': 'application/sparql-query', 'Content-Encoding': 'gzip' },
    { method: 'POST', body: gzipSync(text) },
  );

/** `fetch` would mend the path, and refuses to set Host. */
const statusOf = (path, headers = {}) =>
  new Promise((resolve, reject) => {
    request(server.url, { path, headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });

describe('the SPARQL protocol', () => {
  test('takes a query in all three ways, for the latest or a named version', async () => {
    const responses = await Promise.all([
      get(ask(LABEL)),
      post('application/sparql-query', LABEL, 'at/1.0/sparql'),
      post(
        'application/x-www-form-urlencoded',
        new URLSearchParams({ query: LABEL }),
        'at/2021-06-01/sparql',
      ),
      get(`${ask(LABEL)}&default-graph-uri=version:0`),
    ]);
    expect(await Promise.all(responses.map(valuesOf))).toEqual([
      ['Dog'],
      ['Dgo'],
      ['Dog'],
      ['Dgo'],
    ]);
  });

  test.each([
    [LABEL, 'text/csv;q=0.9, application/json;q=0.1', 'text/csv', 'l\r\nDog\r\n'],
    [
      LABEL,
      'application/sparql-results+xml',
      'application/sparql-results+xml',
      '<literal>Dog</literal>',
    ],
    ['ASK {}', '*/*', 'application/sparql-results+json', '"boolean": true'],
    [`DESCRIBE <${ZOO}Dodo>`, '*/*', 'text/turtle', '"Dodo" .'],
    [`DESCRIBE <${ZOO}Dodo>`, 'application/ld+json', 'application/ld+json', '{"@value":"Dodo"}'],
  ])('answers %s, for %s, as %s', async (query, Accept, type, part) => {
    const response = await get(ask(query), { Accept });
    expect([response.headers.get('Content-Type'), await response.text()]).toEqual([
      `${type}; charset=utf-8`,
      expect.stringContaining(part),
    ]);
  });

  test.each([
    ['application/rdf+xml', 'rdf'],
    ['application/ld+json', 'jsonld'],
    ['application/trig', 'trig'],
  ])('%s reads back as the same graph', async (Accept, extension) => {
    const body = await (await get(ask('CONSTRUCT WHERE { ?s ?p ?o }'), { Accept })).text();
    const { archive } = await build({ [`1.${extension}`]: body });
    expect(isomorphic([...archive.mat()], [...zoo.archive.mat()])).toBe(true);
  });

  test('describes the service, and sends a browser to the editor', async () => {
    const quads = new Parser().parse(await (await get('sparql', { Accept: 'text/turtle' })).text());
    expect(quads.find(({ predicate }) => predicate.value.endsWith('#endpoint')).object.value).toBe(
      `${server.url}sparql`,
    );
    expect((await get('at/0/sparql', { Accept: 'text/html' })).headers.get('Location')).toBe(
      `${server.url}#/sparql?at=version:0`,
    );
  });
});

test.each([
  ['bad syntax', () => get(ask('SELECT {')), 400, 'line 1'],
  ['two queries', () => get(`${ask(LABEL)}&query=ASK{}`), 400, 'given 2 times'],
  ['no query', () => get('sparql?querry=x'), 400, 'query is missing'],
  ['bad UTF-8', () => get('sparql?query=%ff'), 400, 'not UTF-8'],
  ['an update', () => post('application/sparql-update', 'CLEAR ALL'), 400, 'read-only'],
  ['SERVICE', () => get(ask('ASK { SERVICE <urn:other> {} }')), 400, 'SERVICE'],
  ['a wrong body', () => post('text/plain', LABEL), 415, 'Content-Type'],
  [
    'a huge body',
    () => post('application/sparql-query', ' '.repeat(2 ** 20 + 1)),
    413,
    'limit of 1.0 MiB',
  ],
  ['a body that unpacks to too much', () => postZipped(' '.repeat(2 ** 20 + 1)), 413, 'limit'],
  ['a diff without a start', () => get('diff?to=0'), 400, '"from" is missing'],
  ['a diff from no version', () => get('diff?from=9.9'), 404, '9.9'],
  ['a dump in no format', () => get('at/0/data', { Accept: 'text/csv' }), 406, 'n-triples'],
  ['no format', () => get(ask(LABEL), { Accept: 'image/png' }), 406, 'text/csv'],
  ['no such version', () => get(ask(LABEL, 'at/9.9/sparql')), 404, '9.9'],
  ['a bad selector', () => get('at/%zz/sparql'), 400, '%zz'],
  ['a bad term', () => get('fragments?subject=Dog'), 400, "subject 'Dog' is not a term"],
  ['a bad page', () => get('fragments?page=0'), 400, 'from 1'],
  ['a bad date', () => get('fragments', { 'Accept-Datetime': '2020' }), 400, 'Accept-Datetime'],
  [
    'no such day',
    () => get('sparql', { 'Accept-Datetime': 'Sat, 31 Feb 2024 12:00:00 GMT' }),
    400,
    'Accept-Datetime',
  ],
  ['DELETE', () => get('sparql', {}, { method: 'DELETE' }), 405, 'read-only'],
  ['a bad range', () => get('archive.vrdf', { Range: 'bytes=999999-' }), 416, 'Range'],
])('%s gets a status and a cause, as plain text', async (_, send, status, cause) => {
  const response = await send();
  expect([response.status, response.headers.get('Content-Type'), await response.text()]).toEqual([
    status,
    'text/plain; charset=utf-8',
    expect.stringContaining(cause),
  ]);
});

test('it serves no other file, and answers to no other host', async () => {
  const paths = [
    '/../package.json',
    '/%2e%2e/a.vrdf',
    '/a.vrdf',
    '/dist/cli.cjs',
    '//',
    '/app.js/../../cli.cjs',
  ];
  expect(await Promise.all(paths.map((path) => statusOf(path)))).toEqual(paths.map(() => 404));
  expect(
    await Promise.all(
      ['example.org', 'localhost.example.org', 'a b', 'localhost:1'].map((Host) =>
        statusOf('/', { Host }),
      ),
    ),
  ).toEqual([403, 403, 400, 200]);
});

test('CORS, ETags, compression and byte ranges', async () => {
  const path = ask('SELECT * { ?s ?p ?o }');
  const first = await get(path, { Origin: 'https://example.org', 'Accept-Encoding': 'gzip' });
  expect([
    first.headers.get('Access-Control-Allow-Origin'),
    first.headers.get('Content-Encoding'),
  ]).toEqual(['*', 'gzip']);
  expect(await first.text()).toContain(LONG_TEXT);
  const known = { 'If-None-Match': first.headers.get('ETag') };
  expect([
    (await get(path, known)).status,
    (await get(path, { ...known, Accept: 'text/csv' })).status,
  ]).toEqual([304, 200]);
  expect((await get(ask('SELECT (RAND() AS ?r) {}'))).headers.get('ETag')).toBeNull();
  const part = await get('archive.vrdf', { Range: 'bytes=10-2009', 'Accept-Encoding': 'gzip' });
  expect([part.status, Buffer.from(await part.arrayBuffer())]).toEqual([
    206,
    readFileSync(zoo.output).subarray(10, 2010),
  ]);
});

test('a preflight, a compressed query, and a page that the client has already', async () => {
  const { status, headers } = await get(
    'sparql',
    { 'Access-Control-Request-Headers': 'accept-datetime' },
    { method: 'OPTIONS' },
  );
  expect([status, headers.get('Access-Control-Allow-Headers')]).toEqual([204, 'accept-datetime']);
  expect(await valuesOf(await postZipped(LABEL))).toEqual(['Dog']);
  const page = (await get('', {}, { method: 'HEAD' })).headers;
  expect(page.get('Content-Type')).toBe('text/html; charset=utf-8');
  expect((await get('', { 'If-None-Match': page.get('ETag') })).status).toBe(304);
});

test('the health check counts the versions, and is never cached', async () => {
  const response = await get('health');
  expect([await response.json(), response.headers.get('Cache-Control')]).toEqual([
    { status: 'ok', versions: 3 },
    'no-store',
  ]);
});

test('a fragment takes a triple term in either spelling', async () => {
  for (const object of ['<<( <ex:s> <ex:p> "x" )>>', '<<ex:s ex:p "x">>']) {
    expect(await (await get(`fragments?${new URLSearchParams({ object })}`)).text()).toContain(
      '#totalItems> "0"',
    );
  }
});

describe('Memento', () => {
  test.each([
    ['Mon, 01 Jan 2001 00:00:00 GMT', 0, 'Wed, 01 Jan 2020 00:00:00 GMT'],
    ['Sat, 01 Jan 2022 09:59:59 GMT', 1, 'Fri, 01 Jan 2021 00:00:00 GMT'],
    ['Sat, 01 Jan 2022 10:00:00 GMT', 2, 'Sat, 01 Jan 2022 10:00:00 GMT'],
  ])('%s leads to version %i', async (date, index, own) => {
    const gate = await get('fragments?page=1', { 'Accept-Datetime': date });
    const memento = `at/version:${index}/fragments?page=1`;
    expect([gate.status, gate.headers.get('Location'), gate.headers.get('Vary')]).toEqual([
      302,
      server.url + memento,
      expect.stringContaining('Accept-Datetime'),
    ]);
    const { headers } = await get(memento);
    expect([headers.get('Memento-Datetime'), headers.get('Link')]).toEqual([
      own,
      expect.stringContaining(`<${server.url}fragments?page=1>; rel="original timegate"`),
    ]);
  });

  test('the TimeMap lists each version', async () => {
    const links = linesOf(await (await get('timemap')).text());
    expect(
      links.slice(3).map((link) => /at\/(.*)\/fragments>; rel="(.*?)"/.exec(link).slice(1).join()),
    ).toEqual(['version:0,first memento', 'version:1,memento', 'version:2,last memento']);
  });
});

test('it picks up an append, and outlives a file that is no archive', async () => {
  const built = await build(filesOf('1.nt:a 2.nt:b'), { inputs: ['1.nt'] });
  const warnings = [];
  const own = await serveArchive({
    archive: built.output,
    port: 0,
    workers: 1,
    onWarning: (text) => warnings.push(text),
  });
  onTestFinished(own.close);
  const latest = (headers) => fetch(own.url + ask('SELECT ?l { ?s ?p ?l }'), { headers });
  const before = await latest();
  await append(built, ['2.nt'], { quick: true });
  expect([
    await valuesOf(before),
    await valuesOf(await latest({ 'If-None-Match': before.headers.get('ETag') })),
  ]).toEqual([['a'], ['b']]);
  rmSync(built.output);
  writeFileSync(built.output, 'something else');
  expect([await valuesOf(await latest()), warnings]).toEqual([
    ['b'],
    [expect.stringContaining('is not an archive')],
  ]);
});

test('the command prints its address, logs requests, explains a port in use, and stops on a signal', async () => {
  const child = spawn(process.execPath, [
    CLI,
    'serve',
    zoo.output,
    '--port',
    '0',
    '--workers',
    '1',
  ]);
  onTestFinished(() => child.kill());
  const log = text(child.stderr);
  const url = String((await once(child.stdout, 'data'))[0]).trim();
  expect(await valuesOf(await fetch(url + ask(LABEL)))).toEqual(['Dog']);
  expect(vrdf(zoo.folder, ['serve', zoo.output, '--port', new URL(url).port]).stderr).toContain(
    'the port is in use',
  );
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(await log).toMatch(/ GET \/sparql\?query=\S+ 200 /);
});
