/** Kills, signals, full disks and rivals, on real processes. */

import { spawn, spawnSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import {
  appendFileSync,
  chmodSync,
  chownSync,
  copyFileSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { beforeAll, expect, test } from 'vitest';
import { hash, Random } from '../../datasets/random.js';
import { buildArchive, openArchive } from '../../src/index.js';
import { distFile } from '../../src/system/dist-file.js';
import { CLI, doc, folderWith, vrdf } from '../support/files.js';
import { runs, SEED, THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';

const dump = (seed) => doc(...range(8000).map((i) => `"${hash(i, seed)}"`));
let inputs;
let [before, after, quicklyAfter, duration] = [];

const start = (cwd, args) =>
  spawn(process.execPath, [CLI, ...args], { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
/** Without the flag, so small a build would start no threads. */
const THREADS = ['--workers', '2'];
const appending = () => ['append', 'a.vrdf', join(inputs, 'v2.nt'), ...THREADS];
const appendingQuickly = () => ['append', 'a.vrdf', join(inputs, 'more.rdfp'), '--quick'];
const rebuilding = () => [
  'build',
  join(inputs, 'v1.nt'),
  join(inputs, 'v2.nt'),
  '-o',
  'a.vrdf',
  '--force',
  ...THREADS,
];
const stateOf = (folder) =>
  [before, after, quicklyAfter].findIndex((bytes) =>
    bytes.equals(readFileSync(join(folder, 'a.vrdf'))),
  );

beforeAll(() => {
  inputs = folderWith({
    'v1.nt': dump(1),
    'v2.nt': dump(2),
    'v3.nt': dump(3),
    'v4.nt': dump(4),
    'v5.nt': dump(5),
    'more.rdfp': `A ${doc('"more"')}`,
  });
  vrdf(inputs, ['build', 'v1.nt', '-o', 'a.vrdf']);
  before = readFileSync(join(inputs, 'a.vrdf'));
  vrdf(inputs, appendingQuickly());
  quicklyAfter = readFileSync(join(inputs, 'a.vrdf'));
  writeFileSync(join(inputs, 'a.vrdf'), before);
  const started = performance.now();
  vrdf(inputs, appending());
  duration = performance.now() - started;
  after = readFileSync(join(inputs, 'a.vrdf'));
});

test.each([
  ['an append', appending, 1],
  ['a quick append', appendingQuickly, 2],
  ['a forced build', rebuilding, 1],
])('%s killed at any moment leaves the old archive or the new', async (_, args, done) => {
  const random = new Random(SEED);
  const [folder, temp] = [folderWith(), folderWith()];
  for (const round of range(runs(8))) {
    writeFileSync(join(folder, 'a.vrdf'), before);
    const child = start(folder, [...args(), ...((round % 4) % 3 ? ['--temp', temp] : [])]);
    const ended = once(child, 'close');
    // Half the kills fall anywhere, and half in the short time in which the file is written.
    if (round % 2) await setTimeout(random.next() * duration);
    else {
      await Promise.race([
        ended,
        new Promise((seen) =>
          child.stderr.on('data', (text) => String(text).includes('writing') && seen()),
        ),
      ]);
    }
    await setTimeout(random.next() * 12);
    child.kill('SIGKILL');
    await ended;
    expect([0, done]).toContain(stateOf(folder));
  }
  writeFileSync(join(folder, 'a.vrdf'), before);
  expect(vrdf(folder, [...args(), '--temp', temp]).status).toBe(0);
  expect([stateOf(folder), readdirSync(folder), readdirSync(temp)]).toEqual([done, ['a.vrdf'], []]);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s clears up at once', async (signal, status) => {
  const folder = folderWith({ 'a.vrdf': before });
  // It waits for standard input, which never comes.
  const child = spawn(process.execPath, [CLI, 'append', 'a.vrdf', '-'], { cwd: folder });
  while (readdirSync(folder).length === 1) await setTimeout(10);
  await setTimeout(duration / 2);
  child.kill(signal);
  expect([(await once(child, 'exit'))[0], stateOf(folder), readdirSync(folder)]).toEqual([
    status,
    0,
    ['a.vrdf'],
  ]);
});

test('of several appends at once, each is either kept or refused', async () => {
  const folder = folderWith({ 'a.vrdf': before });
  const names = ['v2', 'v3', 'v4', 'v5'];
  const statuses = await Promise.all(
    names.map(
      async (name) =>
        (await once(start(folder, ['append', 'a.vrdf', join(inputs, `${name}.nt`)]), 'exit'))[0],
    ),
  );
  const labels = (await openArchive(join(folder, 'a.vrdf'))).versions.map((row) => row.label);
  expect(labels.sort()).toEqual(['v1', ...names.filter((_, i) => statuses[i] === 0)].sort());
  expect([statuses.every((status) => status === 0 || status === 1), readdirSync(folder)]).toEqual([
    true,
    ['a.vrdf'],
  ]);
});

/** Runs a script in a mount namespace of its own, with `disk` a file system of this size. */
function onSmallDisk(folder, kibibytes, script) {
  const mount = `mkdir -p disk && mount -t tmpfs -o size=${kibibytes}k tmpfs disk && ${script}`;
  return spawnSync(
    'unshare',
    ['--map-root-user', '--mount', 'bash', '-c', mount, process.execPath, CLI, inputs],
    { cwd: folder, encoding: 'utf8' },
  );
}

test.runIf(onSmallDisk(folderWith(), 64, 'true').status === 0).each([
  ['its temporary files', 300, ''],
  ['the new archive', 100, '--temp .'],
])('a disk too full for %s harms nothing', (_, kibibytes, flags) => {
  const folder = folderWith({ 'a.vrdf': before });
  const { stdout, stderr } = onSmallDisk(
    folder,
    kibibytes,
    `cp a.vrdf disk && { "$0" "$1" append disk/a.vrdf "$2/v2.nt" ${flags}; echo $?; ls -A disk; cp disk/a.vrdf .; }`,
  );
  expect([stdout, stateOf(folder)]).toEqual(['1\na.vrdf\n', 0]);
  expect(stderr).toMatch(/no space left/);
});

test('nor does a limit on the size of files', () => {
  const folder = folderWith({ 'a.vrdf': before });
  const { status, signal, stderr } = spawnSync(
    'bash',
    ['-c', 'ulimit -f 100; exec "$@"', 'bash', process.execPath, CLI, ...appending()],
    { cwd: folder, encoding: 'utf8' },
  );
  expect({ status, signal }, stderr).toEqual({ status: 1, signal: null });
  expect([stateOf(folder), readdirSync(folder)]).toEqual([0, ['a.vrdf']]);
  expect(stderr).toMatch(/too large/);
});

test('a worker that dies fails the build, which leaves nothing', async ({ onTestFinished }) => {
  const { run } = Piscina.prototype;
  onTestFinished(() => (Piscina.prototype.run = run));
  Piscina.prototype.run = function (request) {
    const result = run.call(this, request);
    if (request.task === 'prepareDictionary') for (const thread of this.threads) thread.terminate();
    return result;
  };
  const folder = folderWith({ 'a.vrdf': before });
  const building = buildArchive({
    inputs: [join(inputs, 'v2.nt')],
    output: join(folder, 'a.vrdf'),
    force: true,
    workers: 2,
  });
  await expect(building).rejects.toMatchObject({ code: 'WORKER_FAILED' });
  expect([stateOf(folder), readdirSync(folder)]).toEqual([0, ['a.vrdf']]);
});

test.each(['worker', 'server-worker'])(
  '%s loads no ES module, as ending it meanwhile would abort Node',
  (name) => {
    // Every file that the thread may come to load, on a Node that is told to refuse ES modules.
    const script = `
    const { readFileSync } = require('node:fs');
    const { createRequire } = require('node:module');
    const files = new Set([process.argv[1]]);
    const packages = new Set();
    for (const file of files) {
      const load = createRequire(file);
      for (const [, how, what] of readFileSync(file, 'utf8').matchAll(/\\b(require|import)\\('([^']*)'\\)/g)) {
        if (how === 'import') throw new Error(file + ' imports ' + what);
        if (what.startsWith('.')) files.add(load.resolve(what));
        else if (load(what)) packages.add(what);
      }
    }
    console.log([...packages].join());`;
    const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [...flags, '-e', script, distFile(`#vrdf/${name}`)],
      { encoding: 'utf8' },
    );
    expect(stdout.trim().split(','), stderr).toContain('#mnemonist');
  },
);

test('an input is never replaced, by whatever name; links and permissions stay', () => {
  const folder = folderWith({ 'in/a.nt': doc('"a"'), 'real.vrdf': before });
  symlinkSync('in/a.nt', join(folder, 'alias'));
  for (const output of ['in/a.nt', 'alias']) {
    expect(vrdf(folder, ['build', 'in', '-o', output, '--force']).stderr).toMatch(
      /both an input and the output/,
    );
  }
  expect(readFileSync(join(folder, 'in/a.nt'), 'utf8')).toBe(doc('"a"'));

  symlinkSync('real.vrdf', join(folder, 'a.vrdf'));
  chmodSync(join(folder, 'real.vrdf'), 0o640);
  vrdf(folder, appending());
  expect([
    stateOf(folder),
    lstatSync(join(folder, 'a.vrdf')).isSymbolicLink(),
    statSync(join(folder, 'real.vrdf')).mode & 0o777,
  ]).toEqual([1, true, 0o640]);
});

test('an output that another program writes meanwhile is left alone', async () => {
  const output = join(folderWith(), 'a.vrdf');
  const onProgress = ({ stage }) =>
    stage === 'write' && copyFileSync(join(inputs, 'v3.nt'), output);
  await expect(
    buildArchive({ inputs: [join(inputs, 'v1.nt')], output, onProgress }),
  ).rejects.toMatchObject({ code: 'BUSY' });
  expect(readFileSync(output, 'utf8')).toBe(dump(3));
});

test.runIf(THOROUGH)('limits are refused with their figures', () => {
  const folder = folderWith({
    'many.nt': doc(...range(40_000).map((i) => `"${i}"`)),
    'long.nt': Buffer.alloc(129 * 2 ** 20, doc('"a"').slice(0, 16)),
  });
  expect(vrdf(folder, ['build', 'many.nt', '-o', 'a.vrdf', '--memory', '2M']).stderr).toMatch(
    /40,000 distinct triples: .* needs 1\.2 MiB/,
  );
  expect(vrdf(folder, ['build', 'long.nt', '-o', 'a.vrdf']).stderr).toMatch(
    /long\.nt:1: .*limit of 128\.0 MiB/,
  );
});

const IN_CONTAINER = ['--map-root-user', '--pid', '--mount-proc', '--kill-child'];
const hasContainers = spawnSync('unshare', [...IN_CONTAINER, 'true']).status === 0;

test.runIf(THOROUGH && hasContainers)(
  'a lock holds across containers, and ends with its process 1',
  async () => {
    const folder = folderWith({ 'a.vrdf': before });
    const contained = (args) =>
      spawnSync('unshare', [...IN_CONTAINER, process.execPath, CLI, ...args], {
        cwd: folder,
        encoding: 'utf8',
      });
    for (const prefix of [[], ['unshare', ...IN_CONTAINER]]) {
      const [command, ...args] = [...prefix, process.execPath, CLI, 'append', 'a.vrdf', '-'];
      const writer = spawn(command, args, { cwd: folder });
      while (!readdirSync(folder).some((name) => /^\.vrdf-(?!0{8})/.test(name))) {
        await setTimeout(10);
      }
      expect(
        contained(['build', join(inputs, 'v3.nt'), '-o', 'other.vrdf', '--force']).status,
      ).toBe(0);
      expect(contained(appending()).stderr).toMatch(/another vrdf is writing/);
      writer.kill('SIGKILL');
      await once(writer, 'close');
    }
    expect([contained(appending()).status, readdirSync(folder)]).toEqual([
      0,
      ['a.vrdf', 'other.vrdf'],
    ]);
  },
);

test.runIf(process.getuid?.() === 0)('an append keeps the owner', () => {
  const folder = folderWith({ 'a.vrdf': before });
  chownSync(join(folder, 'a.vrdf'), 1234, 4321);
  vrdf(folder, appending());
  expect([stateOf(folder), statSync(join(folder, 'a.vrdf'))]).toMatchObject([
    1,
    { uid: 1234, gid: 4321 },
  ]);
});

test.each([
  ['grows', (path) => appendFileSync(path, doc('"more"'))],
  ['shrinks to a whole line', (path) => writeFileSync(path, doc('"a"'))],
  ['is cut within a line', (path) => truncateSync(path, 25)],
])('an input that %s during the build stops it', async (_, change) => {
  const folder = folderWith({ 'a.nt': doc('"a"', '"b"') });
  const path = join(folder, 'a.nt');
  const onProgress = ({ stage }) => stage === 'scan' && change(path);
  await expect(
    buildArchive({ inputs: [path], output: join(folder, 'a.vrdf'), onProgress }),
  ).rejects.toThrow(/a\.nt: it changed during the build/);
  expect(readdirSync(folder)).toEqual(['a.nt']);
});

test('a build outlives the reader of its standard error', async () => {
  const folder = folderWith({ 'a.vrdf': before });
  const child = start(folder, appending());
  child.stderr.destroy();
  expect([(await once(child, 'exit'))[0], stateOf(folder)]).toEqual([0, 1]);
});

test.each([
  [
    'a stream',
    () => new PassThrough({ objectMode: true }),
    (stream, error) => stream.destroy(error),
  ],
  ['a bare emitter', () => new EventEmitter(), (stream, error) => stream.emit('error', error)],
])('%s that fails before its turn fails the build, and not the host', async (_, make, fail) => {
  const [stream, error] = [make(), new Error('the source failed')];
  const building = buildArchive({
    inputs: [join(inputs, 'v1.nt'), { quads: stream }],
    output: join(folderWith(), 'a.vrdf'),
  });
  fail(stream, error);
  await expect(building).rejects.toBe(error);
});
