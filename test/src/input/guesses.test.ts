/** What is guessed from names, and what is said about it. */

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { previewVersions } from '../../../src/index.js';
import { ARRANGING_RULES } from '../../../src/input/history/arrange.js';
import { FOLDER_RULES } from '../../../src/input/history/folder-roles.js';
import { NESTING_RULES } from '../../../src/input/history/nesting.js';
import { STRANGER_RULES } from '../../../src/input/history/order.js';
import { build, refusalOf } from '../../support/archives.js';
import { runVrdf } from '../../support/command.js';
import { folderWith, linesOf } from '../../support/files.js';
import { bytesOf, filesOf, labelsOf, letters, lettersOf } from '../../support/histories.js';
import { hasTool, tarOf } from '../../support/tools.js';

const tarOfFolder = (folder, ...flags) =>
  execFileSync('tar', ['-cf', '-', ...flags, '-C', folder, '.']);
const zipOfFolder = (folder, ...flags) =>
  execFileSync('zip', ['-qry', ...flags, '-', '.'], { cwd: folder });

const HISTORIES = [
  // Order.
  ['v1.0.0.nt:a 2.0.0.nt:b v10.0.0.nt:c', 'a b c'],
  ['o-v1.1.nt:b o_1.0.nt:a o-1.2-rc1.nt:c o-1.2.nt:d', 'a b c d'],
  ['1.0-SNAPSHOT.nt:a 1.0.nt:b release-1.1.nt:c', 'a b c'],
  ['old-name-1.0.nt:a a-new-name-2.0.nt:b', 'a b'],
  ['terms.nt:c terms-1.0.nt:a terms-1.1.nt:b', 'a b c', /terms\.nt has no number, and is put last/],
  ['w3c.nt:b w3c-1.0.nt:a', 'a b', /w3c\.nt has no number/],
  ['latest/o.nt:c v1/o.nt:a v2/o.nt:b', 'a b c', /latest has no number/],
  ['initial.nt:a 2020.nt:b 2021.nt:c', 'a b c', /initial\.nt has no number, and is put first/],
  ['o.nt:c 1.0/o.nt:a 2.0/o.nt:b', 'a b c', /current has no number/],
  ['void.nt:z 1.0/o.nt:a 2.0/o.nt:b', 'a b', /passed over .*void\.nt/],
  ['1.0.nt:a 2.0/x.nt:b 2.0/y.nt:c', 'a bc'],
  ['2023/d-2023-01-01.nt:a 2023/d-2023-06-01.nt:b 2024/d-2024-01-01.nt:c', 'a b c'],
  ['2023-March.nt:a 2023-September.nt:b 2024-Jan.nt:c', 'a b c'],
  ['feb2023.nt:b jan2023.nt:a 1-Dec-2023.nt:c', 'a b c'],
  ['d-2023-fall.nt:b d-2023-spring.nt:a d-2024-fall.nt:d d-2024-spring.nt:c', 'a b c d'],
  ['2024-after.nt:b 2024-before.nt:a', 'a b'],
  ['2024-01-01-evening.nt:b 2024-01-01-morning.nt:a', 'a b'],
  ['d-01-02-2023.nt:b d-10-01-2024.nt:c d-15-01-2023.nt:a', 'a b c'],
  ['d-01-15-2024.nt:b d-12-01-2023.nt:a', 'a b'],
  ['01.02.2023.nt:b 02.01.2023.nt:a', 'a b', /day, month, year/],
  ['o-1.0.nt:c o-1.0a1.nt:a o-1.0b1.nt:b o-2.0-M1.nt:d o-2.0.nt:e', 'a b c d e'],
  ['mesh2023.nt:a mesh2024.nt:b void.nt:z', 'a b', /passed over .*void\.nt/],
  // Folders that only file the versions away.
  ['2023/01/d.nt:a 2023/02/d.nt:b 2024/01/d.nt:c', 'a b c'],
  ['2023/01/15.nt:a 2023/01/16.nt:b 2023/02/01.nt:c 2024/01/01.nt:d', 'a b c d'],
  ['2023/2023-01-01/d.nt:a 2023/2023-02-01/d.nt:b 2024/2024-01-01/d.nt:c', 'a b c'],
  ['v1/1.0/o.nt:a v1/1.1/o.nt:b v2/2.0/o.nt:c', 'a b c'],
  ['v1/01.nt:a v1/02.nt:b v2/01.nt:c v2/02.nt:d', 'ab cd'],
  ['v1/7/o.nt:a v1/8/o.nt:b v2/9/o.nt:c', 'ab c', /all of v1\/ is taken as one version/],
  // Several files of one release.
  ['d_20240101_00001.nt:a d_20240101_00002.nt:b d_20240201_00001.nt:c', 'ab c'],
  ['p-2023-Jan.nt:a q-2023-Jan.nt:b p-2023-Feb.nt:c q-2023-Feb.nt:d', 'ab cd'],
  [
    'persons_20190213.nt:a places_20190213.nt:b persons_20191013.nt:c places_20191013.nt:d',
    'ab cd',
  ],
  ['core-1.0.nt:a core-1.1.nt:b extra-1.1.nt:c', 'a bc'],
  ['2024-01-01-a.nt:a 2024-01-01-geo.nt:b 2024-02-01-a.nt:c 2024-02-01-geo.nt:d', 'ab cd'],
  [
    'd-20240101-part1.nt:a d-20240101-part2.nt:b d-20240201-part1.nt:c d-20240201-part2.nt:d',
    'ab cd',
  ],
  ['o-1.0.nt:a o-1.0-fixed.nt:b o-1.1.nt:c', 'a b c'],
  ['2024-01-15-1.nt:a 2024-01-15-2.nt:b', 'a b'],
  ['001_2024-01-15_0aa11bb.nt:a 002_2024-01-15_fedcba9.nt:b', 'a b'],
  ['1.0.nt:a 1.0.ttl:ab 2.0.nt:c 2.0.ttl:c', 'ab c'],
  // Changes.
  ['dump.nt:ab 000001.added.nt:c 000001.removed.nt:a 000002.added.nt:d', 'ab bc bcd'],
  [
    'dump.nt:ab live/09/000007.removed.nt:a live/10/000000.added.nt:c live/10/000000.reinserted.nt:d',
    'ab b bcd',
  ],
  ['base.nt:ab 2024-01-15.deleted.nt:a 2024-03-01.added.nt:c', 'ab b bc'],
  ['0.nt:ab added/1.nt:c deleted/1.nt:a added/2.nt:d', 'ab bc bcd'],
  ['v1/all.nt:ab v2/added.nt:c v2/removed.nt:a', 'ab bc'],
  ['0.nt:ab 1_add.nt:c 1_del.nt:a', 'ab bc'],
  ['v1.0.nt:ab v1.1-additions.nt:c v1.1-deletions.nt:a', 'ab bc'],
  ['v1/o.nt:a v2/o.nt:b v2/added.nt:b v2/removed.nt:a', 'a b', /passed over .*added\.nt/],
  ['v1/o.nt:a v2/o.nt:a v2/additions.nt:b', 'a ab'],
  ['IC/1.nt:a IC/2.nt:b CB/data-added_1-2.nt:b', 'a b', /also there as dumps/],
  ['1.0/o.nt:ab 2.0/o.nt:ac 2.0/diff/added.nt:c 2.0/diff/removed.nt:b', 'ab ac', /passed over/],
  ['d-2024-01-03.nt:a 2024-01-02.added.nt:x 2024-01-04.added.nt:b', 'a ab', /older than the dump/],
  ['words-added-2020.nt:a words-added-2021.nt:b', 'a b', /named like a changeset/],
  ['museo-del-prado-2019.nt:a museo-del-prado-2020.nt:b', 'a b'],
];

describe.each(HISTORIES)('%s', (names, versions, warning) => {
  test(`is ${versions}, from a folder, a tar file or a zip file`, async () => {
    const folder = folderWith(filesOf(names));
    const built = await build(folder);
    expect([lettersOf(built).join(' '), built.warnings]).toEqual([
      versions,
      warning ? [expect.stringMatching(warning)] : [],
    ]);
    for (const packed of [tarOfFolder(folder), ...(hasTool('zip') ? [zipOfFolder(folder)] : [])]) {
      expect(bytesOf(await build({ packed }, { inputs: ['packed'] }))).toBe(bytesOf(built));
    }
  });
});

test.each([
  ['a_1.nt:a a_2.nt:b b_1.nt:c b_2.nt:d', 'ac bd'],
  ['v1/a.nt:a v1/b.nt:b v2/a.nt:c v2/b.nt:d', 'ab cd'],
  ['v1/o.nt:a v2/o.nt:b', 'a b'],
  ['o.nt:a o.ttl:b', 'a b'],
  ['1.added.nt:b 2.added.nt:c dump.nt:a', 'a ab abc'],
])("the files %s, as a shell's pattern gives them, are %s", async (names, versions) => {
  const files = filesOf(names);
  expect(lettersOf(await build(files, { inputs: Object.keys(files) })).join(' ')).toBe(versions);
});

test.each([...FOLDER_RULES, ...NESTING_RULES, ...ARRANGING_RULES, ...STRANGER_RULES])(
  'the rule $name applies to its example',
  async ({ name, example }) => {
    const [files, commands] = example.split(' => ');
    const folder = folderWith(
      Object.fromEntries(
        files.split(' ').map((file) => [file, file.endsWith('.json') ? '[{}, {}]' : letters('a')]),
      ),
    );
    const [built, appended] = commands.split(', ').map((command) => command.split(' ').slice(1));
    const { rules } = await previewVersions({
      archive: appended && (await build(folder, { inputs: built })).output,
      inputs: (appended ?? built)
        .filter((word) => word[0] !== '-')
        .map((word) => join(folder, word)),
      folders: built.includes('--folders') || undefined,
    });
    expect(rules).toContain(name);
  },
);

test('--dry-run names the rules', async () => {
  const folder = folderWith(filesOf('1.nt:a void.nt:b'));
  expect((await runVrdf(folder, ['build', '.', '--dry-run'])).stderr).toMatch(
    /^rule: a description such as void\.ttl/,
  );
});

test('--files turns every guess off', async () => {
  const files = filesOf('a_1.nt:a b_1.nt:b removed_2.nt:c');
  expect(lettersOf(await build(files, { files: true }))).toEqual(['a', 'b', 'c']);
});

test.each([
  ['dump.nt:a 1.added.nt:b 3.added.nt:c', /3\.added\.nt: .*changeset 2 is missing/],
  ['dump.nt:a 1.added.nt:b 1.clear.nt:c', /clear.*unsupported/],
  ['1.added.nt:b', /first dump/],
])('%s is refused', async (names, message) => {
  expect(await refusalOf(filesOf(names))).toMatch(message);
});

test('a gap passes on request, with a warning', async () => {
  const built = await build(filesOf('dump.nt:a 1.added.nt:b 3.added.nt:c'), { lenient: true });
  expect([lettersOf(built), built.warnings]).toEqual([
    ['a', 'ab', 'abc'],
    [expect.stringContaining('missing')],
  ]);
});

test('whatever may be RDF is named when it is passed over', async () => {
  const { warnings } = await build({
    '1.nt': letters('a'),
    'dump.txt': letters('b'),
    'o.ofn': 'Prefix(:=<ex:>)',
    'extras.tar': tarOf({ 'a.nt': '' }),
    'index.html': '<!DOCTYPE html>',
    'notes.txt': 'words',
    'logo.bin': Buffer.from([0xff, 0xfe, 0, 0, 1]),
  });
  expect(warnings.map((text) => /\/([\w.]+): /.exec(text)[1]).sort()).toEqual([
    'dump.txt',
    'extras.tar',
    'o.ofn',
  ]);
});

test('a version that replaces nearly everything gets a warning', async () => {
  const { warnings } = await build(filesOf('classes.nt:abcdefghijk properties.nt:lmn'));
  expect(warnings).toEqual([
    expect.stringMatching(/'properties'.*replaces nearly everything.*--folders/),
  ]);
});

test('a manifest among the inputs is the manifest, and other JSON is no version', async () => {
  const files = {
    ...filesOf('1.nt:a 2.nt:b'),
    'names.json': '[{"label": "x"}, {"label": "y"}]',
    'package.json': '{"name": "z"}',
  };
  expect(labelsOf(await build(files, { inputs: ['1.nt', 'names.json', '2.nt'] }))).toEqual([
    'x',
    'y',
  ]);
  expect(await refusalOf(files, { inputs: ['1.nt', 'package.json'] })).toMatch(
    /nothing of JSON-LD/,
  );
});

test.each([
  ['{"lable": "x"}', ["'lable' is unknown. Write 'label'"]],
  ['{"Date": "2024-01-01"}', ["'Date' is unknown. Write 'date'"]],
  ['{"label": "x", "name": "y", "data": 1, "comment": "z"}', []],
])('the manifest item %s warns of %j', async (item, expected) => {
  const { warnings } = await build({ 'a.nt': letters('a'), 'vrdf-manifest.json': `[${item}]` });
  expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
});

describe.runIf(hasTool('zip'))('packages', () => {
  const release = (text) => folderWith(filesOf(text));

  test('a folder of releases in tar and zip files', async () => {
    const built = await build({
      'o-1.0.zip': zipOfFolder(release('o/a.nt:a o/b.nt:b')),
      'o-1.1.tar.gz': gzipSync(tarOfFolder(release('a.nt:a b.nt:c'))),
    });
    expect([lettersOf(built), labelsOf(built)]).toEqual([
      ['ab', 'ac'],
      ['o-1.0', 'o-1.1'],
    ]);
  });

  test.each([[['-0']], [['-Z', 'bzip2']], [['-fz']]])(
    'a dump zipped with %j, by itself and in a tar file',
    async (flags) => {
      const folder = release(`a.nt:${'b'.repeat(50)}`);
      execFileSync('zip', ['-q', ...flags, 'a.zip', 'a.nt'], { cwd: folder });
      const files = { '1.nt': letters('a'), '2.nt.zip': readFileSync(join(folder, 'a.zip')) };
      expect(lettersOf(await build(files))).toEqual(['a', 'b']);
      expect(lettersOf(await build({ t: tarOf(files) }, { inputs: ['t'] }))).toEqual(['a', 'b']);
    },
  );

  test('a zip file that is cut, damaged or locked is refused for what it is', async () => {
    const folder = release('1.nt:abc 2.nt:d');
    const zip = zipOfFolder(folder, '-0');
    const refusal = (bytes) => refusalOf({ 'a.zip': bytes }, { inputs: ['a.zip'] });
    expect(await refusal(zip.subarray(0, -30))).toMatch(/damaged or cut short/);
    expect(
      await refusal(Buffer.from(zip.toString('latin1').replace('"b"', '"x"'), 'latin1')),
    ).toMatch(/checksum/);
    expect(await refusal(zipOfFolder(folder, '-P', 'secret'))).toMatch(
      /password, which is unsupported/,
    );
  });

  test('links work as on disk: to folders, through other links, and in circles', async () => {
    const folder = release('1.0/core/c.nt:c 1.0/d.nt:a 2.0/d.nt:b');
    symlinkSync('../1.0/core', join(folder, '2.0/core'));
    symlinkSync('2.0', join(folder, '3.0'));
    symlinkSync('.', join(folder, '1.0/loop'));
    expect(lettersOf(await build(folder))).toEqual(['ac', 'bc', 'bc']);
    for (const packed of [tarOfFolder(folder), zipOfFolder(folder)]) {
      expect(lettersOf(await build({ packed }, { inputs: ['packed'] }))).toEqual([
        'ac',
        'bc',
        'bc',
      ]);
    }
    symlinkSync('/absent.nt', join(folder, '2.0/e.nt'));
    expect(await refusalOf(folder)).toMatch(/e\.nt: it is a link that leads to no file/);
    expect(await refusalOf({ t: tarOfFolder(folder) }, { inputs: ['t'] })).toMatch(
      /e\.nt: .*tar -h/,
    );
  });

  test.each([
    ['--format=v7'],
    ['--format=oldgnu'],
    ['--format=pax'],
    ['--label=release'],
    ['--label=release', '--format=pax'],
  ])('tar %s %s', async (...flags) => {
    const packed = tarOfFolder(release('h/1.nt:a h/2.nt:b'), ...flags);
    expect(lettersOf(await build({ packed }, { inputs: ['packed'] }))).toEqual(['a', 'b']);
  });
});

test('a build says what it found, and a dry run lists it and writes nothing', async () => {
  const folder = folderWith(filesOf('h/dump.nt:a h/1.added.nt:b h/1.removed.nt:a'));
  const { stdout, stderr } = await runVrdf(folder, ['build', 'h', '--dry-run']);
  expect([
    linesOf(stdout).map((line) => line.trim().split(/\s+/).join(' ')),
    readdirSync(folder),
  ]).toEqual([
    ['index label date files', '0 dump - h/dump.nt', '1 1 - + h/1.added.nt', '- h/1.removed.nt'],
    ['h'],
  ]);
  expect(stderr).toBe('layout: a dump and changesets, in natural order: dump to 1\n');
  expect((await runVrdf(folder, ['build', 'h', '-o', 'a.vrdf'])).stderr).toContain(stderr);
  expect(await runVrdf(folder, ['build', 'h'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--output'),
  });
});

test('JSON and XML that show their RDF only late are named', async () => {
  const padding = 'x'.repeat(70_000);
  const { warnings } = await build({
    '1.nt': letters('a'),
    '2.json': `{"ex:p": "${padding}", "@context": {}}`,
    '3.xml': `<?xml version="1.0"?><!-- ${padding} --><rdf:RDF/>`,
    'pom.xml': `<?xml version="1.0"?><project>${padding}</project>`,
  });
  expect(warnings).toEqual([expect.stringMatching(/2\.json, \S*3\.xml: .*shows no RDF/)]);
});

test('a lone folder that is named like a release gets a warning', async () => {
  const { warnings } = await build(filesOf('1.0/a.nt:a 1.0/b.nt:b'), { inputs: ['1.0'] });
  expect(warnings).toEqual([expect.stringMatching(/taken as 2 versions.*--folders/)]);
});

test('a context is no version, and may be named as the documents name it', async () => {
  const text = '{"@context": "terms.jsonld", "@id": "ex:s", "p": "a"}';
  const folder = folderWith({ '1.jsonld': text, 'terms.jsonld': '{"@context": {"p": "ex:p"}}' });
  const contexts = { 'terms.jsonld': join(folder, 'terms.jsonld') };
  expect(lettersOf(await build(folder, { contexts }))).toEqual(['a']);
});
