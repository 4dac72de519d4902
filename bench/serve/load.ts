/** `vrdf serve` under many clients on loopback, with runaway and malformed requests among the sound ones. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { type Archive, openArchive } from 'vrdf';
import { groupBy } from '../../src/common/group-by.js';
import { archiveOf } from '../archives.js';
import { CLI } from '../processes.js';
import { unlessSmoke } from '../smoke.js';
import { median } from '../statistics.js';
import { printTable, rounded } from '../tables.js';
import { spreadTriples } from './sample.js';

const CLIENTS = unlessSmoke(50, 2);
const SECONDS = unlessSmoke(60, 1);
const TIMEOUT_SECONDS = 3;

interface Probe {
  readonly kind: string;
  readonly path: string;
  isRight(status: number, body: string): boolean;
}

const sparqlPath = (query: string): string => `sparql?query=${encodeURIComponent(query)}`;

/** The right answers come from patterns in this process, not from SPARQL or the server. */
function soundProbes(archive: Archive): Probe[] {
  return spreadTriples(archive, 1000).flatMap(({ subject }, i): Probe[] => {
    const at = archive.versions.length - 1 - (i % archive.versions.length);
    const values = Array.from(archive.mat({ subject }, at), ({ object }) => object.value).sort();
    const valuesIn = (body: string): string[] =>
      JSON.parse(body)
        .results.bindings.map(({ o }: { o: { value: string } }) => o.value)
        .sort();
    return [
      {
        kind: 'SPARQL',
        path: `at/version:${at}/${sparqlPath(`SELECT ?o { <${subject.value}> ?p ?o }`)}`,
        isRight: (status, body) => status === 200 && String(valuesIn(body)) === String(values),
      },
      {
        kind: 'fragment',
        path: `at/version:${at}/fragments?subject=${encodeURIComponent(subject.value)}`,
        isRight: (status, body) =>
          status === 200 &&
          body.includes(`#totalItems> "${values.length}"`) &&
          body.split(`\n<${subject.value}> `).length - 1 === Math.min(100, values.length),
      },
    ];
  });
}

const MALFORMED = [
  sparqlPath('SELECT {'),
  'sparql?query=%ff',
  'fragments?subject=%22',
  'at/nowhere/fragments',
  'nothing',
].map(
  (path): Probe => ({
    kind: 'malformed',
    path,
    isRight: (status) => status >= 400 && status < 500,
  }),
);

const RUNAWAYS = [
  'SELECT (SUM(STRLEN(STR(?c)) + STRLEN(STR(?f))) AS ?n) { ?a ?b ?c . ?d ?e ?f }',
  'SELECT * { ?a ?b ?c . ?d ?e ?f }',
  'SELECT * { ?a ?b ?c . ?d ?e ?f } ORDER BY ?f',
  `ASK { FILTER REGEX("${'a'.repeat(60)}!", "^(a+)+\\\\1$") }`,
].map(
  (query): Probe => ({
    kind: 'runaway',
    path: sparqlPath(query),
    isRight: (status) => status === 422 || status === 503,
  }),
);

function send(url: string): Promise<[status: number, body: string]> {
  return new Promise((resolve, reject) => {
    get(url, (response) =>
      text(response).then((body) => resolve([response.statusCode ?? 0, body]), reject),
    ).on('error', reject);
  });
}

export async function timeLoad(history: string): Promise<void> {
  const path = archiveOf(history);
  const sound = soundProbes(await openArchive(path));
  const server = spawn(
    process.execPath,
    [CLI, 'serve', path, '--port', '0', '--timeout', String(TIMEOUT_SECONDS), '--quiet'],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );
  process.on('exit', () => server.kill());
  const root = String((await once(server.stdout, 'data'))[0]).trim();
  const outcomes: { kind: string; milliseconds: number; isRight: boolean }[] = [];
  const megabytes: number[] = [];
  const watch = setInterval(
    () => megabytes.push(Number(execFileSync('ps', ['-o', 'rss=', String(server.pid)])) / 1024),
    1000,
  );
  const end = performance.now() + 1000 * SECONDS;
  let [sent, runaways] = [0, 0];
  // A smoke run sends no runaways: on its little data, they would finish.
  const perSecond = unlessSmoke(1, 0);
  // One runaway a second, and every twentieth request is malformed.
  const next = (): Probe => {
    if (runaways < perSecond * megabytes.length) return RUNAWAYS[runaways++ % RUNAWAYS.length];
    return ++sent % 20 === 0
      ? MALFORMED[(sent / 20) % MALFORMED.length]
      : sound[(sent * 7919) % sound.length];
  };
  const runClient = async (): Promise<void> => {
    for (let start = performance.now(); start < end; start = performance.now()) {
      const { kind, path, isRight } = next();
      const [status, body] = await send(root + path);
      outcomes.push({
        kind,
        milliseconds: performance.now() - start,
        isRight: isRight(status, body),
      });
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, runClient));
  clearInterval(watch);
  server.kill();
  const rows = Array.from(
    groupBy(outcomes, ({ kind }) => kind),
    ([kind, own]) => {
      const times = own.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
      return [
        kind,
        own.length / SECONDS,
        own.filter(({ isRight }) => !isRight).length,
        median(times),
        times[Math.floor(0.99 * times.length)],
        times.at(-1),
      ];
    },
  );
  const stretches = Array.from({ length: Math.ceil(SECONDS / 10) }, (_, i) =>
    rounded(median(megabytes.slice(10 * i, 10 * i + 10))),
  );
  printTable(['Requests', 'A second', 'Wrong', 'Median ms', '99% ms', 'Most ms'], rows);
  console.log(
    `The server's memory, as the median of each 10 s: ${stretches.join(', ')} MiB; at most ${rounded(Math.max(...megabytes))}.`,
  );
  if (outcomes.some(({ isRight }) => !isRight)) process.exitCode = 1;
}
