import { join } from 'node:path';
import { DataFactory } from 'n3';
import { describe, expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { exportArchive } from '../../src/index.js';
import { expectAgreement } from '../support/agreement.js';
import { build, contentsOf, lineOf, refusalOf, versionsOf } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { doc, folderWith, triple } from '../support/files.js';
import { append, merge, stepsOf } from '../support/histories.js';
import { parse, sameGraph } from '../support/isomorphism.js';
import { Model, shapesOf } from '../support/model.js';
import { shareOf } from '../support/runs.js';
import { range } from '../support/structures.js';
import { LAYER_PAIRS } from '../support/variants.js';

const { namedNode, blankNode, literal, defaultGraph, quad } = DataFactory;
const SAMPLE = {
  '1.nq': doc('"a" <ex:g1>', '"a" <ex:g2>', '"b"'),
  '2.trig': '<ex:g1> { <ex:s> <ex:p> "a" } _:g { <ex:s> <ex:p> "b" }',
};

describe('across blocks', () => {
  const random = new Random(5);
  const name = (kind, count) => `<ex:${kind}${Math.floor(count * random.next() ** 4)}>`;
  const triples = range(4000).map(() => [name('n', 400), name('p', 4), name('n', 900)]);
  const PLACINGS = {
    'one graph per subject': triples.map((terms) => [...terms, terms[0]]),
    'graphs that share triples': [
      ...triples.flatMap((terms) => range(2).map(() => [...terms, name('n', 30)])),
      ...range(2500).map((i) => ['<ex:n0>', '<ex:p0>', '<ex:n0>', `<ex:n${i}>`]),
    ],
  };

  test.each(
    shareOf(LAYER_PAIRS).flatMap((layers) =>
      Object.keys(PLACINGS).map((placing) => [layers.rdfLayer, layers.verLayer, placing, layers]),
    ),
  )('%s and %s, with %s, give right pages in all 16 shapes', async (_, __, placing, layers) => {
    const model = new Model(
      range(2).map(() => PLACINGS[placing].filter(() => random.next() < 0.7)),
    );
    const { archive } = await build(model.dumps(), layers);
    const inSmallGraph = shapesOf(['<ex:n20>', '<ex:p0>', '<ex:n0>']).map((pattern) => ({
      ...pattern,
      graph: '<ex:n20>',
    }));
    for (const pattern of [
      ...shapesOf(['<ex:n0>', '<ex:p0>', '<ex:n0>', '<ex:n0>']),
      ...inSmallGraph,
    ]) {
      expectAgreement(archive, model, pattern, 0, 1, { offset: 1030, limit: 1100 });
    }
    archive.verify();
  });
});

test('a graph in a pattern may be any term, and a version there is ignored', async () => {
  const [{ archive }, plain] = [await build(SAMPLE), await build({ 'a.nt': doc('"a"') })];
  const counts = (graph) => [archive.ver({ graph }).count(), plain.archive.ver({ graph }).count()];
  expect(counts(namedNode('ex:g2'))).toEqual([1, 0]);
  expect(counts(blankNode('g'))).toEqual([1, 0]);
  expect(counts(defaultGraph())).toEqual([1, 1]);
  expect(counts('DEFAULT')).toEqual([1, 1]);
  expect(counts(namedNode('ex:s'))).toEqual([0, 0]);
  expect(counts(namedNode('version:0'))).toEqual([4, 1]);
  expect(counts('version:0')).toEqual([4, 1]);
  expect(counts('<version:0>')).toEqual([4, 1]);
  expect([archive.info(), plain.archive.info().graphs]).toMatchObject([
    { graphs: 3, triples: 4 },
    undefined,
  ]);
});

test('the RDF/JS views are the dataset of one version', async () => {
  const { archive } = await build(SAMPLE);
  const [s, p, a] = [namedNode('ex:s'), namedNode('ex:p'), literal('a')];
  const dataset = archive.dataset(0);
  expect([dataset.size, dataset.match(null, null, a).size]).toEqual([3, 2]);
  expect(
    dataset.match(null, null, null, namedNode('ex:g1')).match(s, p, a, namedNode('ex:g2')).size,
  ).toBe(0);
  const has = (graph) => dataset.has(quad(s, p, a, graph));
  expect([namedNode('ex:g2'), defaultGraph(), namedNode('version:0')].map(has)).toEqual([
    true,
    false,
    false,
  ]);
  expect((await archive.source().match().toArray()).map(lineOf)).toEqual([
    triple('"a" <ex:g1>'),
    triple('"b" _:g'),
  ]);
  const count = (graph) => archive.source(0).countQuads(null, null, null, graph);
  expect([null, defaultGraph(), namedNode('ex:g2'), namedNode('version:0')].map(count)).toEqual([
    3, 1, 1, 0,
  ]);
});

test('quads of the library, and patches, keep their graphs', async () => {
  const given = [quad(namedNode('ex:s'), namedNode('ex:p'), literal('a'), blankNode('g'))];
  expect(await versionsOf({}, { inputs: [given] })).toEqual([[triple('"a" _:g')]]);
  expect(
    await refusalOf(
      {},
      { inputs: [[quad(namedNode('ex:s'), namedNode('ex:p'), literal('a'), literal('g'))]] },
    ),
  ).toMatch(/graph's name/);
  const files = {
    '1.nq': SAMPLE['1.nq'],
    '2.rdfp': `TX .\nD ${triple('"a" <ex:g1>')}\nA ${triple('"b" <_:x>')}\nTC .\nD ${triple('"b" <ex:g2>')}\n`,
  };
  expect((await versionsOf(files))[1]).toEqual(['"a" <ex:g2>', '"b"', '"b" _:x'].map(triple));
  expect((await versionsOf(files, { graphs: 'merge' }))[1]).toEqual([]);
});

test('anonymous graphs keep their labels while their content stays', async () => {
  const graphs = [
    '[] { <ex:s> <ex:p> "a" }',
    '[] { <ex:s> <ex:p> [ <ex:p> "a" ] }',
    '<ex:g> { [] <ex:p> "a\\tb" }',
  ];
  const files = { '1.trig': graphs.join('\n'), '2.trig': graphs.toReversed().join('\n') };
  const built = await build(files);
  expect(stepsOf(built)).toBe('+4-0 +0-0');
  expect(sameGraph(built.archive.mat(), parse(files['1.trig']))).toBe(true);
  const renamed = { '1.nq': doc('"a" _:x', '_:x _:y'), '2.nq': doc('"a" _:y', '_:y _:z') };
  expect(stepsOf(await build(renamed, { relabel: true }))).toBe('+2-0 +0-0');
  const parts = await build(
    { 'v1/a.nq': doc('"a" _:x'), 'v1/b.nq': doc('"b" _:x') },
    { inputs: ['v1'], folders: true },
  );
  expect(parts.archive.info().graphs).toBe(2);
});

test('growing an archive with the other treatment of graphs is refused', async () => {
  const [kept, merged] = [
    await build(SAMPLE, { inputs: ['1.nq'] }),
    await build(SAMPLE, { inputs: ['1.nq'], graphs: 'merge' }),
  ];
  await expect(append(kept, ['2.trig'], { graphs: 'merge' })).rejects.toThrow(
    /built with its named graphs/,
  );
  await expect(append(merged, ['2.trig'], { graphs: 'keep' })).rejects.toThrow(
    /built with --graphs merge/,
  );
  expect((await merge([kept, merged])).warnings).toEqual([
    expect.stringContaining('has named graphs'),
  ]);
});

test("BEAR's quads are told from a dataset, unless graphs are to be kept", async () => {
  const data = doc('"a" <http://example.org/v0_1>');
  const versions = [0, 1].map(
    (v) =>
      `<http://example.org/v0_1> <http://www.w3.org/2002/07/owl#versionInfo> "${v}" <http://example.org/versions> .\n`,
  );
  const files = { 'a.nq': data + versions.join('') };
  expect(stepsOf(await build(files))).toBe('+1-0 +0-0');
  const kept = await build(files, { graphs: 'keep' });
  expect(stepsOf(await append(kept, ['a.nq'], { label: 'again' }))).toBe('+3-0 +0-0');
  expect((await build({ ...files, 'b.nq': '' })).warnings[0]).toMatch(/as the only input/);
  expect((await build({ 'a.nq': data })).warnings).toEqual([
    expect.stringContaining('make sure that it has the graph'),
  ]);
});

test('the command prints N-Quads, JSON and TriG, and exports all layouts but bear-tb', async () => {
  const trig = `PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    <ex:s> <ex:p> 1 . <ex:g> { <ex:s> <ex:p> 1, 2 ; rdfs:label "x" . <ex:t> a rdfs:Class } _:g { <ex:t> <ex:p> 3 }`;
  const built = await build({ ...SAMPLE, '3.trig': trig });
  const run = (command, ...args) => runVrdf('.', [command, built.output, ...args]);
  expect((await run('ver', '? ? ? <ex:g2> .')).stdout).toBe(`${triple('"a" <ex:g2>')} # 0\n`);
  expect(
    (await run('mat', '? ? ? ?', '--at', '0', '--format', 'jsonl')).stdout.match(
      /"graph":"<ex:g\d>"/g,
    ),
  ).toHaveLength(2);
  expect(
    sameGraph(parse((await run('mat', '--format', 'turtle')).stdout, 'trig'), parse(trig)),
  ).toBe(true);
  expect((await run('mat', '? ? ? "g"')).stderr).toMatch(/a fourth term is a graph/);
  const output = join(folderWith(), 'out');
  await expect(exportArchive({ archive: built.output, output, layout: 'bear-tb' })).rejects.toThrow(
    /has named graphs/,
  );
  for (const layout of ['dumps', 'changesets', 'patch']) {
    await exportArchive({ archive: built.output, output: output + layout, layout });
    expect(await versionsOf(output + layout)).toEqual(contentsOf(built.archive));
  }
});
