/** Builds with and without worker threads. */

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Piscina } from 'piscina';
import { expect, test, vi } from 'vitest';
import { Random } from '../../datasets/random.js';
import { shareOut } from '../../src/builder/scan/share-out.js';
import { buildArchive } from '../../src/index.js';
import { build, contentsOf } from '../support/archives.js';
import { doc, folderWith, triple } from '../support/files.js';
import { Model } from '../support/model.js';
import { THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';

function largeModel() {
  const random = new Random(4);
  const pool = range(60_000).map((i) => [
    `<http://example.org/thing/${random.below(9000)}>`,
    `<ex:p${i % 9}>`,
    i % 3 ? `"value ${i}"@en` : `<http://example.org/thing/${i % 7000}>`,
  ]);
  return new Model(range(3).map(() => pool.filter(() => random.next() < 0.8)));
}

test.runIf(THOROUGH)(
  'the bytes depend on the versions alone: not on layout, line order, workers or memory',
  async () => {
    const model = largeModel();
    const reversed = Object.entries(model.dumps()).map(([name, text]) => [
      name,
      text.split('\n').reverse().join('\r\n'),
    ]);
    const first = await build(model.dumps(), { workers: 1 });
    expect(contentsOf(first.archive).map((lines) => lines.join())).toEqual(
      range(3).map((v) => model.mat({}, v).sort().join()),
    );
    for (const [files, options] of [
      [model.changesets(), { workers: 2 }],
      [Object.fromEntries(reversed), { workers: 4 }],
      [model.dumps(), { memory: '4M' }],
    ]) {
      expect(
        readFileSync((await build(files, options)).output).equals(readFileSync(first.output)),
      ).toBe(true);
    }
  },
);

test('tiny builds start no thread, even side by side, and write what threads write', async () => {
  const run = vi.spyOn(Piscina.prototype, 'run');
  const histories = range(4).map((i) => ({
    '1.ttl': `<ex:s> <ex:p> [ <ex:q> ${i} ] .`,
    '2.nt.gz': gzipSync(doc(...range(50 * i).map((n) => `"${n}"`))),
  }));
  const bytesOf = async (files, options) => readFileSync((await build(files, options)).output);
  const inline = await Promise.all(histories.map((files) => bytesOf(files)));
  expect(run).not.toHaveBeenCalled();
  expect(await bytesOf(histories[3], { workers: 2 })).toEqual(inline[3]);
  expect(run).toHaveBeenCalled();
  for (const [i, files] of histories.entries()) expect(await bytesOf(files)).toEqual(inline[i]);
});

test('workers share one large file, and an error in its last part has the right line', async () => {
  const lines = range(120_000).map((i) => triple(`"line ${i}"`));
  lines[110_000] = 'nonsense';
  const text = `${lines.join('\r\n')}\r\n`;
  const folder = folderWith({ 'a.nt': text });
  const document = {
    name: 'a.nt',
    origin: { kind: 'file', path: join(folder, 'a.nt') },
    size: text.length,
  };
  expect(shareOut([{ document, role: 'dump', versions: [0, 0] }], 3, {})).toHaveLength(3);
  await expect(build(folder, { workers: 3 })).rejects.toThrow(/a\.nt:110001: /);
});

test('a failed build leaves no file, and does not harm one that is there', async () => {
  const folder = folderWith({
    'good.nt': doc('"a"'),
    'bad.nt': 'nonsense\n',
    'old.vrdf': 'precious',
  });
  const run = (input, output, force) =>
    buildArchive({ inputs: [join(folder, input)], output: join(folder, output), force });
  await expect(run('bad.nt', 'new.vrdf')).rejects.toMatchObject({ code: 'BAD_INPUT' });
  await expect(run('bad.nt', 'old.vrdf', true)).rejects.toMatchObject({ code: 'BAD_INPUT' });
  await expect(run('good.nt', 'old.vrdf')).rejects.toMatchObject({ code: 'OUTPUT_EXISTS' });
  await expect(run('absent.nt', 'new.vrdf')).rejects.toMatchObject({ code: 'IO' });
  expect(readdirSync(folder).sort()).toEqual(['bad.nt', 'good.nt', 'old.vrdf']);
  expect(readFileSync(join(folder, 'old.vrdf'), 'utf8')).toBe('precious');
  await run('good.nt', 'old.vrdf', true);
  expect(readFileSync(join(folder, 'old.vrdf'), 'latin1')).toContain('VRDF');
});

test('progress passes through every stage, and a signal stops the build', async () => {
  const stages = new Set();
  await build({ 'a.nt': doc('"a"') }, { onProgress: ({ stage }) => stages.add(stage) });
  expect([...stages]).toEqual(['scan', 'merge', 'encode', 'write']);

  const folder = folderWith({ 'a.nt': doc('"a"') });
  for (const stopAt of stages) {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === stopAt && controller.abort();
    const building = buildArchive({
      inputs: [folder],
      output: join(folder, 'a.vrdf'),
      onProgress,
      signal: controller.signal,
    });
    await expect(building).rejects.toMatchObject({ name: 'AbortError' });
    expect(readdirSync(folder)).toEqual(['a.nt']);
  }
});

test.runIf(THOROUGH)(
  'a ver-layer that cannot fit is refused before encoding, with its estimate',
  async () => {
    const files = { '1.nt': doc(...range(20_000).map((i) => `"${i}"`)) };
    for (const v of range(1500)) files[`data-added_${v + 1}-${v + 2}.nt`] = '';
    const stages = new Set();
    const options = { verLayer: 'tpv', memory: '8M', onProgress: ({ stage }) => stages.add(stage) };
    const { message } = await build(files, options).catch((error) => error);
    const [, mebibytes] = /tpv for 1,501 versions of 20,000 triples .* estimated (.*?) MiB/.exec(
      message,
    );
    expect(stages).not.toContain('encode');
    const { archive } = await build(files, { verLayer: 'tpv' });
    const { bytes } = archive.info().parts.find(({ name }) => name === 'ver-layer');
    expect((mebibytes * 2 ** 20) / bytes).toBeCloseTo(1, 1);
    await build(files, { ...options, bits: 'runs' });
  },
);

test.runIf(THOROUGH)(
  'an idle worker unpacks for the one that scans, and faults of either come through',
  async () => {
    const text = doc(
      ...range(120_000).map((i) => `"${Math.imul(i, 0x9e3779b1)} ${'x'.repeat(20)}"`),
    );
    const packed = gzipSync(text);
    const [plain, helped] = await Promise.all([
      build({ 'a.nt': text }),
      build({ 'a.nt.gz': packed }, { workers: 2 }),
    ]);
    expect(readFileSync(helped.output).equals(readFileSync(plain.output))).toBe(true);
    await expect(build({ 'a.nt.gz': packed.subarray(0, -9000) }, { workers: 2 })).rejects.toThrow(
      /gzip data is damaged or cut short/,
    );
    await expect(
      build({ 'a.nt.gz': gzipSync(`${doc('"a"', '"b')}${text}`) }, { workers: 2 }),
    ).rejects.toThrow(/a\.nt\.gz:2: /);
  },
);

test('a build without threads leaves the globals and the libraries of its program alone', () => {
  const folder = folderWith({
    '1.jsonld': '{ "@id": "ex:s", "ex:p": "a" }',
    '2.ttl': '<ex:s> <ex:p> 1 .',
    '3.rdf': '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>',
  });
  const script = `
    import jsonld from 'jsonld';
    import { buildArchive } from 'vrdf';
    const [before, folder] = [Object.keys(globalThis), process.argv[1]];
    const cloneOf = async () => (await jsonld.processContext(null, null, {})).clone;
    const clone = await cloneOf();
    await buildArchive({ inputs: [folder], output: folder + '.vrdf', verLayer: 'tpv' });
    const added = Object.keys(globalThis).filter((name) => !before.includes(name));
    const { default: BitSet } = await import('fast-bitset');
    console.log(JSON.stringify([added, clone === (await cloneOf()), new BitSet(5).clone().MAX_BIT]));`;
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--input-type=module', '-e', script, folder],
    { encoding: 'utf8' },
  );
  expect(stdout, stderr).toBe('[[],true,4]\n');
});
