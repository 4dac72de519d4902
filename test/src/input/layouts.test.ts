import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { DataFactory, Store } from 'n3';
import { describe, expect, test } from 'vitest';
import { compareNaturally, dateIn } from '../../../src/input/history/version-names.js';
import { build, refusalOf, versionsOf } from '../../support/archives.js';
import { doc, folderWith, triple, vrdf } from '../../support/files.js';
import { letters, lettersOf } from '../../support/histories.js';
import { repository, tarOf } from '../../support/tools.js';

const notesOf = ({ archive }) => archive.versions.map(({ label, date }) => [label, date]);

test('natural order', () => {
  const names = ['v1', 'v1.0-rc1', 'v1.0', 'v1.0.1', 'v1.01', 'v1.2', 'v1.10', 'V2', 'v10'];
  expect(
    names
      .toReversed()
      .sort(compareNaturally)
      .filter((name) => name !== 'v1'),
  ).toEqual(names.slice(1));
});

test.each([
  ['dump-2024-01-15', '2024-01-15'],
  ['wd20240115', '2024-01-15'],
  ['x_2024.01.15_7e9e6b68', '2024-01-15'],
  ['data2024-01-15', '2024-01-15'],
  ['2024-01-15T103000+0100', '2024-01-15T09:30:00Z'],
  ['2024-13-01', null],
  ['a20240115b', null],
  ['120240115', null],
  ['sky-1802-01-01', '1802-01-01'],
  ['build-18020101', null],
  ['01-02-2024', null],
])('the date in %s is %s', (name, date) => {
  expect(dateIn(name)).toBe(date);
});

test.each([
  [
    ['0.nt', '1.nt'],
    [null, null],
  ],
  [
    ['000001.nt', '000002.nt'],
    [null, null],
  ],
  [
    ['1.nt', '3.nt'],
    ['1', '3'],
  ],
  [
    ['2.nt', '3.ttl'],
    ['2', '3'],
  ],
])('%j give the labels %j', async (names, labels) => {
  const built = await build(Object.fromEntries(names.map((name) => [name, ''])));
  expect(notesOf(built).map(([label]) => label)).toEqual(labels);
});

test('a folder passes over what is hidden or no RDF, and warns of RDF that it leaves out', async () => {
  const files = {
    'a.nt': letters('a'),
    'b.json': '{"@id": "ex:s", "ex:p": "b"}',
    'package.json': '{"name": "x"}',
    'pom.xml': '<?xml version="1.0"?><project/>',
    '.c.nt': 'x',
    'README.md': 'x',
    'old/d.nt': letters('d'),
  };
  const built = await build(files);
  expect([lettersOf(built), built.warnings]).toEqual([
    ['a', 'b'],
    [expect.stringContaining('old/d.nt: the files in the folder above')],
  ]);
  expect(
    lettersOf(await build({ '1.gz': gzipSync(letters('a')), 'notes.txt.gz': gzipSync('words') })),
  ).toEqual(['a']);
  expect(await refusalOf({ '1.nt': '', '2.nt.zip': 'PK\x03\x04....' })).toMatch(
    /2\.nt\.zip: .*zip file/,
  );
  expect(await refusalOf({ 'notes.txt': '' })).toMatch(/no RDF file/);
});

test('files stay in the order given, with a warning if it looks like a glob', async () => {
  const built = await build(
    { 'v10.nt': letters('a'), 'v9.nt': letters('b') },
    { inputs: ['v10.nt', 'v9.nt'] },
  );
  expect([lettersOf(built), built.warnings]).toEqual([
    ['a', 'b'],
    [expect.stringContaining('v9 is taken as later than v10')],
  ]);
});

test('a folder a version: blank nodes belong to their file, in every version', async () => {
  const [a, b] = ['_:n <ex:p> "a" .\n', '_:n <ex:p> "b" . [] <ex:p> "c" .'];
  const files = { '1.0/a.nt': a, '2.0/a.nt': a, '2.0/deep/b.ttl': b, '2.0/c.ttl': b };
  for (const inputs of [['.'], ['1.0', '2.0']]) {
    const { archive } = await build(files, { inputs });
    expect(archive.versions.map(({ label, added, removed }) => [label, added, removed])).toEqual([
      ['1.0', 1, 0],
      ['2.0', 4, 0],
    ]);
    expect(new Set(Array.from(archive.mat(), (quad) => quad.subject.value)).size).toBe(5);
  }
  expect((await build(files, { inputs: ['2.0'], folders: true })).archive.versions).toHaveLength(1);
});

test('a lone folder inside is looked into if it holds a history, and is otherwise one version', async () => {
  expect(
    lettersOf(await build({ 'data/IC/1.nt': letters('a'), 'data/IC/2.nt': letters('b') })),
  ).toEqual(['a', 'b']);
  expect(
    lettersOf(await build({ 'CB/base.nt': letters('a'), 'CB/data-added_1-2.nt': letters('b') })),
  ).toEqual(['a', 'ab']);
  expect(
    lettersOf(await build({ '1.0/classes.nt': letters('a'), '1.0/properties.nt': letters('b') })),
  ).toEqual(['ab']);
});

test('dates that run backwards get a warning', async () => {
  const { warnings } = await build(
    {
      'a-2024-01-01.nt': letters('a'),
      'b-2023-01-01.nt': letters('b'),
    },
    { inputs: ['a-2024-01-01.nt', 'b-2023-01-01.nt'] },
  );
  expect(warnings).toEqual([expect.stringContaining('2023-01-01 follows one of 2024-01-01')]);
});

describe('changesets', () => {
  const changes = {
    'data-added_10-11.nt': letters('c'),
    'data-added_9-10.nt.gz': gzipSync(letters('ab')),
    'data-deleted_9-10.nt': letters('bz'),
  };

  test('from a tar file, after a dump that is given apart', async () => {
    const built = await build(
      { '9.nt': letters('a'), 'cb.tar.gz': gzipSync(tarOf(changes)) },
      { inputs: ['9.nt', 'cb.tar.gz'] },
    );
    expect([lettersOf(built), notesOf(built).map(([label]) => label)]).toEqual([
      ['a', 'ab', 'abc'],
      ['9', '10', '11'],
    ]);
    expect(built.warnings).toEqual([
      expect.stringMatching(/3 changes had no effect: 1 added triple already held, and 2 deleted/),
    ]);
  });

  test('a dump may stand between them', async () => {
    const files = {
      '1.nt': letters('a'),
      'data-added_1-2.nt': letters('b'),
      '3.nt': letters('c'),
      'data-added_3-4.nt': letters('d'),
    };
    expect(lettersOf(await build(files))).toEqual(['a', 'ab', 'c', 'cd']);
  });

  test.each([
    [changes, /first dump/],
    [{ '1.nt': '', ...changes }, /changes version 9, but follows version 1/],
    [
      { 'base.nt': '', 'data-added_1-2.nt': '', 'data-added_3-4.nt': '' },
      /data-added_3-4.*missing/,
    ],
    [{ '1.nt': '', 'data-added_1-3.nt': '' }, /one version to the next/],
  ])('%# a gap is refused', async (files, message) => {
    expect(await refusalOf(files)).toMatch(message);
  });
});

test("BEAR's quads: versions come from its list of graphs, wherever that is", async () => {
  const info = (graph, version) =>
    `<ex:${graph}> <http://www.w3.org/2002/07/owl#versionInfo> "${version}" <http://example.org/versions> .\n`;
  const quads = doc('"a" <ex:g>', '"b" <ex:h>', '"a" <ex:h>');
  const list = info('g', 3) + info('g', 0) + info('h', 1);
  expect(lettersOf(await build({ 'alldata.TB.nq.gz': gzipSync(quads + list) }))).toEqual([
    'a',
    'ab',
    '',
    'a',
  ]);
  expect(await refusalOf({ 'a.nq': info('g', 0) + quads })).toMatch(/a\.nq:3: .*no versions/);
});

test('a manifest gives order, labels and dates', async () => {
  const files = { 'new.nt': letters('n'), 'old-2020-01-01.nt': letters('o') };
  const manifest = JSON.stringify([
    { file: 'old-2020-01-01.nt', label: '1' },
    { file: 'new.nt', date: '2021-05-06T01:00+02:00' },
  ]);
  const apart = { manifest: join(folderWith({ manifest }), 'manifest') };
  for (const built of [
    await build({ ...files, 'vrdf-manifest.json': manifest }),
    await build(files, apart),
  ]) {
    expect([lettersOf(built), notesOf(built)]).toEqual([
      ['o', 'n'],
      [
        ['1', '2020-01-01'],
        ['new', '2021-05-05T23:00:00Z'],
      ],
    ]);
  }
  for (const [text, message] of [
    ['[{}]', /1 item for 2 versions/],
    ['[{"date": "soon"}, {}]', /item 1: 'soon' is not an ISO date/],
    ['{', /not JSON/],
  ]) {
    expect(await refusalOf({ ...files, 'vrdf-manifest.json': text })).toMatch(message);
  }
});

test('the library takes iterables and RDF/JS streams of quads', async () => {
  const { quad, namedNode, literal } = DataFactory;
  const quads = (text) =>
    [...text].map((letter) => quad(namedNode('ex:s'), namedNode('ex:p'), literal(letter)));
  const inputs = [
    quads('aé'),
    Readable.from(quads('b')),
    { quads: new Store(quads('c')).match(), label: 'third', date: new Date(0) },
    [],
  ];
  const built = await build({}, { inputs, encoding: 'latin1' });
  expect([lettersOf(built), notesOf(built)[2]]).toEqual([
    ['aé', 'b', 'c', ''],
    ['third', '1970-01-01T00:00:00Z'],
  ]);
  expect(
    await refusalOf({}, { inputs: [[quad(literal('s'), namedNode('ex:p'), literal('o'))]] }),
  ).toMatch(/input 0:1: a subject/);
  expect(await refusalOf({}, { inputs: [42] })).toMatch(/^BAD_OPTION/);
});

test('standard input may be anything that a file may be', () => {
  const folder = folderWith();
  const input = gzipSync(
    tarOf({ '2.ttl': '@prefix e: <ex:> . e:s e:p "b" .', '1.nt': letters('a') }),
  );
  expect(vrdf(folder, ['build', '-', '-o', 'a.vrdf'], { input }).status).toBe(0);
  expect(vrdf(folder, ['ver', 'a.vrdf']).stdout).toBe(
    `${triple('"a"')} # 0\n${triple('"b"')} # 1\n`,
  );
});

describe('git', () => {
  test('a version for each first-parent commit that touches the paths', async () => {
    const { path, git, commit } = repository();
    commit({ README: 'before any data' });
    const first = commit({ 'data/a b.ttl': letters('a'), 'other.nt': letters('z') });
    commit({ README: 'no data' });
    commit({ 'data/é.nt': letters('b') });
    git('tag', '-a', 'v1.0', '-m', 'release');
    git('checkout', '-qb', 'side');
    commit({ 'data/a b.ttl': letters('x') });
    commit({ 'data/a b.ttl': letters('c') });
    git('checkout', '-q', 'main');
    git('merge', '-q', '--no-ff', 'side', '-m', 'merge');
    commit({ 'data/a b.ttl': letters('a'), 'data/é.nt': null });
    const built = await build({}, { git: path, inputs: ['data'] });
    expect(lettersOf(built)).toEqual(['a', 'ab', 'bc', 'a']);
    expect(notesOf(built).slice(0, 2)).toEqual([
      [first, '2024-01-02T12:00:00Z'],
      ['v1.0', '2024-01-04T12:00:00Z'],
    ]);
    expect(lettersOf(await build({}, { git: join(path, 'data'), inputs: ['é.nt'] }))).toEqual([
      'b',
      '',
    ]);
    expect(await refusalOf({}, { git: path, inputs: ['data', '--output=x'] })).toMatch(
      /no commit has an RDF file at --output=x/,
    );
    expect(await refusalOf({}, { git: folderWith(), inputs: ['a'] })).toMatch(/git cannot read it/);
  });

  test.each(['a.ttl', 'a.nt'])(
    'an unreadable revision of %s keeps the earlier content, if lenient',
    async (name) => {
      const { path, commit } = repository();
      const hashes = [
        `${letters('y')}<ex:s>`,
        letters('a'),
        `${letters('x')}<ex:s> "cut`,
        Buffer.from(letters('wé'), 'latin1'),
        letters('b'),
      ].map((content) => commit({ [name]: content }));
      expect(await refusalOf({}, { git: path, inputs: [name] })).toContain(
        `${hashes[0]}:${name}:2`,
      );
      const built = await build({}, { git: path, inputs: [name], lenient: true });
      expect(lettersOf(built)).toEqual(['', 'a', 'a', 'a', 'b']);
      expect(built.archive.versions[2].faults.skipped).toEqual({ 'unreadable revision': 1 });
      expect(built.warnings).toContainEqual(
        expect.stringMatching(/^3 revisions could not be read.*(\n {2}\w{7}:a.*){3}$/),
      );
    },
  );
});

test('an empty file is an empty version, in any syntax that allows it', async () => {
  expect(
    await versionsOf({ '1.nt': '', '2.ttl': '', '3.trig': '# nothing', '4.rdfp': '' }),
  ).toEqual([[], [], [], []]);
});
