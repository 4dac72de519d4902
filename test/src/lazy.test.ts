/** Archives that are read page by page. */

import { execFile, execFileSync, spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { openArchive } from '../../src/index.js';
import { verLine } from '../support/agreement.js';
import { build, contentsOf, lineOf } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { rewrite } from '../support/containers.js';
import { CLI, doc, folderWith } from '../support/files.js';
import { merge } from '../support/histories.js';
import { shapesOf } from '../support/model.js';
import { THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';

const PAGE = 4096;
const LAZY = { lazy: true };
const random = new Random(3);
const triples = range(40_000).map(() => [
  `<ex:n${random.below(9000)}>`,
  `<ex:p${random.below(300)}>`,
  random.below(2) ? `<ex:n${random.below(9000)}>` : `"${random.below(2 ** 30).toString(36)}"`,
]);
let built;

beforeAll(async () => {
  const version = () =>
    triples.flatMap((terms) => (random.below(4) ? [`${terms.join(' ')} .\n`] : [])).join('');
  built = await build({ '1.nt': version(), '2.nt': version(), '3.nt': version() });
});

const answers = (archive, pattern) => [
  [...archive.mat(pattern, 1, { limit: 50 })].map(lineOf),
  [...archive.ver(pattern, { limit: 50 })].map(verLine),
  [...archive.diff(pattern, 0, 2, { limit: 50 })].map(({ quad, added }) => [lineOf(quad), added]),
];

function fileOf(bytes) {
  return join(folderWith({ 'a.vrdf': bytes }), 'a.vrdf');
}

const VARIANTS = [
  [{}],
  [{ preset: 'fast', verLayer: 'tpv', bits: 'delta' }],
  [{ preset: 'small', bits: 'rrr' }],
  [{ rdfLayer: 'hdt', verLayer: 'vpt', bits: 'sparse' }],
  [{ rdfcsaVariant: 'rrr', verLayer: 'tpv', bits: 'runs' }],
];

test.each(VARIANTS.slice(0, THOROUGH ? undefined : 2))(
  'with %j, a first query gets every page that it needs',
  async (options) => {
    const { output, archive } = await merge([built], options);
    for (const pattern of triples.slice(0, THOROUGH ? 12 : 4).flatMap(shapesOf)) {
      const lazy = await openArchive(output, LAZY);
      expect(answers(lazy, pattern)).toEqual(answers(archive, pattern));
      lazy.close();
    }
    const lazy = await openArchive(output, LAZY);
    expect([lazy.info(), lazy.versions, lazy.changes()]).toEqual([
      archive.info(),
      archive.versions,
      archive.changes(),
    ]);
    lazy.verify();
  },
);

test('damage is an error where a query meets it, never a wrong answer, and always one to verify', async () => {
  const bytes = readFileSync(built.output);
  const pattern = { subject: triples[0][0] };
  const right = answers(built.archive, pattern);
  const path = fileOf(bytes);
  const outcomes = [];
  for (let page = 0; page * PAGE < bytes.length; page++) {
    const damaged = Buffer.from(bytes);
    damaged[Math.min(bytes.length - 1, page * PAGE + random.below(PAGE))] ^= 1 << random.below(8);
    writeFileSync(path, damaged);
    let archive;
    try {
      archive = await openArchive(path, LAZY);
      expect(answers(archive, pattern)).toEqual(right);
      outcomes.push('answered');
    } catch (error) {
      outcomes.push(error.code ?? error);
    }
    if (archive && page % 8 === 0) expect(() => archive.verify()).toThrow(/damaged/);
    archive?.close();
  }
  expect(new Set(outcomes)).toEqual(new Set(['answered', 'DAMAGED']));
  expect(outcomes.filter((outcome) => outcome === 'answered').length).toBeGreaterThan(
    outcomes.length / 2,
  );
});

test('an iterator that has met damage does not go on past it', async () => {
  const path = fileOf(readFileSync(built.output));
  const rows = (await openArchive(path, LAZY)).mat()[Symbol.iterator]();
  truncateSync(path, PAGE);
  expect(() => rows.next()).toThrow(/cut short while it was open/);
  copyFileSync(built.output, path);
  expect(() => rows.next()).toThrow(/cut short while it was open/);
});

test('an archive that is replaced keeps its answers', async () => {
  const path = fileOf(readFileSync(built.output));
  const lazy = await openArchive(path, LAZY);
  renameSync((await build({ 'a.nt': doc('"a"') })).output, path);
  expect(contentsOf(lazy)).toEqual(contentsOf(built.archive));
});

test('verify finds a wrong page checksum, which an eager reader never uses', async () => {
  const changed = rewrite(
    readFileSync(built.output),
    (sections) => sections,
    (sums) => sums.fill(0, 8),
  );
  const archive = await openArchive(changed);
  expect(() => archive.verify()).toThrow(/the page at byte \d+ fails its checksum/);
});

describe('close', () => {
  test.runIf(existsSync('/proc/self/fd'))(
    'lets go of the file, as does a failure to open',
    async () => {
      const open = () => readdirSync('/proc/self/fd').length;
      const before = open();
      const lazy = await openArchive(built.output, LAZY);
      expect(open()).toBe(before + 1);
      lazy.close();
      lazy.close();
      const broken = rewrite(readFileSync(built.output), (sections) => sections.slice(0, 3));
      await expect(openArchive(fileOf(broken), LAZY)).rejects.toThrow(/missing/);
      expect(open()).toBe(before);
    },
  );

  test.each([[true], [false]])('ends the queries (lazy: %s)', async (lazy) => {
    const archive = await openArchive(built.output, { lazy });
    const results = archive.mat();
    archive.close();
    for (const query of [() => [...results], () => results.count(), () => archive.ver()]) {
      expect(query).toThrow(expect.objectContaining({ code: 'CLOSED' }));
    }
  });
});

test('an archive without page checksums is read whole', async () => {
  const path = fileOf(readFileSync('test/fixtures/format-1-k2-histories-rrr.vrdf'));
  const [lazy, eager] = [await openArchive(path, LAZY), await openArchive(path)];
  truncateSync(path, 0);
  expect(contentsOf(lazy)).toEqual(contentsOf(eager));
});

test.each([[{ Lazy: true }], [{ lazy: 'yes' }]])('the options %j are refused', async (options) => {
  await expect(openArchive(built.output, options)).rejects.toMatchObject({ code: 'BAD_OPTION' });
});

test('the commands read a large file by pages, and verify reads all', async () => {
  const padding = { name: 'padding', codec: 'x', optional: true, content: new Uint8Array(9 << 20) };
  const bytes = rewrite(readFileSync(built.output), (sections) => [...sections, padding]);
  bytes[5 << 20] ^= 1;
  const folder = folderWith({ 'a.vrdf': bytes });
  const query = ['mat', `${triples[0][0]} ? ?`];
  const { stdout } = await runVrdf(folder, query.toSpliced(1, 0, built.output));
  expect(await runVrdf(folder, query.toSpliced(1, 0, 'a.vrdf'))).toMatchObject({
    status: 0,
    stdout,
  });
  expect((await runVrdf(folder, ['verify', 'a.vrdf'])).stderr).toMatch(/damaged/);
});

test('the commands take a URL', async () => {
  const server = createServer((_, response) => response.end(readFileSync(built.output)));
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const url = `http://127.0.0.1:${server.address().port}/a.vrdf`;
  try {
    for (const [command, ...rest] of [['ver', '--limit', '3'], ['versions']]) {
      const { stdout } = await promisify(execFile)(process.execPath, [CLI, command, url, ...rest]);
      expect(stdout).toBe((await runVrdf('.', [command, built.output, ...rest])).stdout);
    }
  } finally {
    server.close();
  }
});

test.runIf(existsSync('/proc/self/limits'))(
  'the commands work under a limit on addresses',
  async () => {
    const args = [process.execPath, CLI, 'mat', built.output, '--limit', '2'];
    const limited = execFileSync('sh', ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', ...args]);
    expect(limited.toString()).toBe((await runVrdf('.', args.slice(2))).stdout);
  },
);

test('without WebAssembly, the error says so', () => {
  const { stderr } = spawnSync(process.execPath, ['--jitless', CLI, 'mat', built.output]);
  expect(stderr.toString()).toMatch(/needs WebAssembly/);
});
