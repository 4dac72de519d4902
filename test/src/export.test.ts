import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { EXPORT_LAYOUTS } from '../../src/export/layout-names.js';
import { VersionRows } from '../../src/export/version-rows.js';
import { readContainer } from '../../src/format/node-file.js';
import { exportArchive } from '../../src/index.js';
import { Store } from '../../src/query/store.js';
import { renameIntoPlace } from '../../src/safe-write/rename.js';
import { build } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { doc, folderWith } from '../support/files.js';
import { FIXTURES } from '../support/fixtures.js';
import { parse, sameGraph } from '../support/isomorphism.js';
import { range } from '../support/structures.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const TERMS = [
  '"a\\n"@en--ltr',
  '_:b',
  '<<( _:b <ex:p> "x" )>>',
  `"01"^^<${XSD}integer>`,
  `<${XSD}odd.>`,
  `"<${XSD}int>"`,
];
let original;
beforeAll(async () => {
  const files = Object.fromEntries(
    range(70).map((v) => [
      `${v + 1}.nt`,
      v === 69 ? '' : doc('"always"', ...TERMS.filter((_, i) => (v >> i) & 1)),
    ]),
  );
  const notes = range(70).map(
    (v) =>
      [
        { label: '../../outside "\n', date: '2024-01-15' },
        { label: '1', date: '2024-02-01T10:00:00Z' },
      ][v] ?? { label: null },
  );
  original = await build({ ...files, 'vrdf-manifest.json': JSON.stringify(notes) });
});

test.each(
  EXPORT_LAYOUTS.flatMap((layout) => [
    [layout, false],
    [layout, true],
  ]),
)('%s (gzip: %s) builds back to the same bytes', async (layout, gzip) => {
  const folder = folderWith();
  await exportArchive({ archive: original.output, output: join(folder, 'out'), layout, gzip });
  expect(readdirSync(folder)).toEqual(['out']);
  const rebuilt = await build(folder, { inputs: ['out'] });
  expect(rebuilt.archive.versions).toEqual(original.archive.versions);
  expect([
    readFileSync(rebuilt.output).equals(readFileSync(original.output)),
    rebuilt.warnings,
  ]).toEqual([true, ['no triple holds in 1 version, first at index 69.']]);
});

test('an export replaces only an export, on request, and never its archive', async () => {
  const folder = folderWith({ 'mine/notes.txt': 'mine' });
  const run = (output, ...flags) =>
    runVrdf(folder, ['export', original.output, '-o', output, ...flags]);
  expect(
    [await run('out'), await run('out'), await run('out', '--force', '--layout', 'patch')].map(
      ({ status }) => status,
    ),
  ).toEqual([0, 1, 0]);
  expect(readdirSync(join(folder, 'out')).slice(0, 3)).toEqual([
    '.vrdf-export',
    '01.nt',
    '02.rdfp',
  ]);
  expect((await run('mine', '--force')).stderr).toMatch(/vrdf did not write/);
  expect((await run(original.output, '--force', '--layout', 'bear-tb')).stderr).toMatch(
    /both an input and the output/,
  );
  expect(readdirSync(folder).sort()).toEqual(['mine', 'out']);
});

test('mat prints Turtle of the same graph', async () => {
  const { stdout } = await runVrdf('.', [
    'mat',
    original.output,
    '--at',
    '63',
    '--format',
    'turtle',
    '--prefix',
    'e=ex:',
  ]);
  expect(stdout).toContain('e:s\n    e:p');
  expect(sameGraph(parse(stdout, 'turtle'), original.archive.mat({}, 63))).toBe(true);
});

test.each([
  ['a dump of its own', (out) => writeFileSync(join(out, '2019.nt'), doc('"mine"'))],
  ['an exported file that was edited', (out) => appendFileSync(join(out, '01.nt'), doc('"mine"'))],
  ['a folder with the name of a dump', (out) => mkdirSync(join(out, '99.nt'))],
  ['no list of what was exported', (out) => rmSync(join(out, '.vrdf-export'))],
])('an export leaves a folder alone that has %s', async (_, change) => {
  const options = {
    archive: original.output,
    output: join(folderWith(), 'out'),
    layout: 'dumps',
    force: true,
  };
  await exportArchive(options);
  change(options.output);
  const before = readdirSync(options.output);
  await expect(exportArchive({ ...options, layout: 'patch' })).rejects.toMatchObject({
    code: 'OUTPUT_EXISTS',
  });
  expect(readdirSync(options.output)).toEqual(before);
});

test('a folder of dumps never takes the place of a file', async () => {
  const output = join(folderWith({ '2019.nt': 'mine' }), '2019.nt');
  await expect(
    exportArchive({ archive: original.output, output, layout: 'dumps', force: true }),
  ).rejects.toThrow(/is a file/);
});

test.each([1, 700, 1500, 1e6])(
  'holding at most %i rows gives each version the rows of a query',
  async (maxHeld) => {
    const store = new Store(readContainer(FIXTURES[0]));
    const rowsIn = (blocks) =>
      Array.from(blocks, ({ columns, length }) =>
        range(length).map((row) => columns.map((column) => column[row]).join()),
      ).flat();
    for (const kinds of [['triples'], ['added', 'removed']]) {
      const rows = new VersionRows(store, kinds, maxHeld);
      for (const version of store.versions.rows.slice(1)) {
        for (const kind of kinds) {
          const held = rowsIn(rows.blocksOf(version.index, kind));
          expect([held, held.length]).toEqual([
            rowsIn(rows.stream(version.index, kind)),
            version[kind],
          ]);
        }
      }
    }
  },
);

test('a draft that is a folder replaces a file, and the other way round', () => {
  for (const [draft, output] of [
    ['folder', 'file'],
    ['file', 'folder'],
  ]) {
    const home = folderWith({ 'folder/a': '', file: '' });
    renameIntoPlace(join(home, draft), join(home, output), statSync(join(home, output)));
    expect(statSync(join(home, output)).isDirectory()).toBe(draft === 'folder');
  }
});
