import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ProgressDisplay } from '../../src/cli/formats/progress.js';
import { formatTable } from '../../src/cli/formats/table.js';
import { runVrdf } from '../support/command.js';
import { CLI, doc, folderWith, linesOf, triple } from '../support/files.js';
import { filesOf, letters } from '../support/histories.js';
import { range } from '../support/structures.js';

const LABEL = '<ex:s> <http://www.w3.org/2000/01/rdf-schema#label> "x y"@en .';
const LOOP = '<ex:s> <ex:p> <ex:s> .';
let folder;
let built;
beforeAll(async () => {
  folder = folderWith({
    'in/v1.nt': doc('"a"', '<ex:s>'),
    'in/v2.nt': `${LABEL}\n${LOOP}`,
    'in/v3.nt': doc('"a"', '<ex:s>'),
    'bad.nt': 'nonsense\n',
  });
  built = await runVrdf(folder, ['build', 'in', '-o', 'a.vrdf']);
});

test('build reports on standard error only', () => {
  expect(built).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/a\.vrdf: 3 versions, 3 distinct triples, .* from /),
  });
});

test.each([
  [['mat'], [LOOP, triple('"a"')]],
  [['mat', '? rdfs:label "x y"@EN .', '--at', 'v2'], [LABEL]],
  [['mat', '?x ?p ?x'], [LOOP]],
  [['mat', 'my:s my:p "a".', '--prefix', 'my=ex:'], [triple('"a"')]],
  [['mat', '--offset', '1', '--limit', '5'], [triple('"a"')]],
  [['mat', '--count', '--limit', '1'], ['2']],
  [['mat', '?s ?p 42'], []],
  [['mat', '--all', 'v1..latest'], [LOOP]],
  [['mat', '--any', '1..', '--count'], ['3']],
  [['ver', '? ? "a"', '--within', '1..2'], [`${triple('"a"')} # 2`]],
  [
    ['changes', '?s rdfs:label ?o'],
    [
      'version  added  removed  label  date',
      '      1      1        0  v2     -',
      '      2      0        1  v3     -',
    ],
  ],
  [
    ['diff', '--from', '1', '--to', '0'],
    [`A ${triple('"a"')}`, `D ${LABEL}`],
  ],
  [
    ['diff', '? ? "a"', '--from', '0', '--to', 'latest~1', '--format', 'jsonl'],
    ['{"subject":"<ex:s>","predicate":"<ex:p>","object":"\\"a\\"","added":false}'],
  ],
  [['ver'], [`${LOOP} # 0-2`, `${triple('"a"')} # 0,2`, `${LABEL} # 1`]],
  [
    ['ver', '? ? "a"', '--format', 'jsonl'],
    ['{"subject":"<ex:s>","predicate":"<ex:p>","object":"\\"a\\"","versions":[[0,0],[2,2]]}'],
  ],
])('%j', async ([command, ...rest], expected) => {
  const { status, stdout, stderr } = await runVrdf(folder, [command, 'a.vrdf', ...rest]);
  expect({
    status,
    stderr: stderr.replace(/^note: (\d is taken as an index|no version has "42").*\n/gm, ''),
    lines: linesOf(stdout),
  }).toEqual({
    status: 0,
    stderr: '',
    lines: expected,
  });
});

test('versions and info, as JSON and for people', async () => {
  const rows = JSON.parse((await runVrdf(folder, ['versions', 'a.vrdf', '--json'])).stdout);
  expect(rows[1]).toEqual({ index: 1, label: 'v2', date: null, triples: 2, added: 1, removed: 1 });
  expect((await runVrdf(folder, ['versions', 'a.vrdf'])).stdout).toMatch(/^ +1 +v2 +- +2 +1 +1$/m);
  const { size } = statSync(join(folder, 'a.vrdf'));
  expect(JSON.parse((await runVrdf(folder, ['info', 'a.vrdf', '--json'])).stdout)).toMatchObject({
    bytes: size,
    triples: 3,
    rdfLayer: 'rdfcsa',
  });
  expect((await runVrdf(folder, ['info', 'a.vrdf'])).stdout).toMatch(new RegExp(`total +${size}`));
});

test.each([
  [2, ['frobnicate'], /unknown command/],
  [2, ['build', 'in'], /--output/],
  [2, ['build', 'in', '-o', 'b.vrdf', '--workers', '0'], /workers/],
  [2, ['build', 'in', '-o', 'b.vrdf', '--memory', 'lots'], /memory/],
  [2, ['mat', 'a.vrdf', '?s ?p'], /bad pattern/],
  [2, ['mat', 'a.vrdf', '?s nope:p ?o'], /unknown prefix/],
  [2, ['mat', 'a.vrdf', '--at', '3'], /0 to 2/],
  [2, ['mat', 'a.vrdf', '--limit', 'x'], /whole number/],
  [1, ['mat', 'absent.vrdf'], /absent\.vrdf: no such file/],
  [2, ['mat', 'a.vrdf', '--at', '0', '--any', '0..1'], /cannot be used with/],
  [1, ['mat', 'in'], /folder/],
  [1, ['info', 'bad.nt'], /bad\.nt is not an archive/],
  [1, ['build', 'bad.nt', '-o', 'b.vrdf'], /bad\.nt:1: /],
  [1, ['build', 'in', '-o', 'a.vrdf'], /--force/],
])('exit %i for %j', async (status, args, message) => {
  const result = await runVrdf(folder, args);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('a closed pipe ends the command quietly', async () => {
  const big = folderWith({ 'a.nt': doc(...range(50_000).map((i) => `"${i}"`)) });
  await runVrdf(big, ['build', 'a.nt', '-o', 'a.vrdf']);
  const script = 'set -o pipefail; "$0" "$1" mat a.vrdf | head -n 1';
  const result = spawnSync('bash', ['-c', script, process.execPath, CLI], {
    cwd: big,
    encoding: 'utf8',
  });
  expect(result).toMatchObject({ status: 0, stdout: doc('"0"'), stderr: '' });
});

test('progress is a bar with rate and time left on a terminal, and plain lines elsewhere', () => {
  const shown = (isTTY) => {
    let [text, now] = ['', 0];
    const display = new ProgressDisplay({ isTTY, write: (more) => (text += more) }, () => now);
    for (now of [1000, 2000]) {
      display.show({ stage: 'scan', bytesRead: now * 1024, bytesTotal: 8000 * 1024 });
    }
    return text;
  };
  expect(shown(true)).toContain(
    '\rreading [######------------------] 25%, 1000.0 KiB/s, 6.0 s left',
  );
  expect(shown(false)).toBe('reading 12%, 1000.0 KiB/s, 7.0 s left\n');
});

test.each([
  [['mat', 'a.vrdf', '--version', '3.0'], /use --at/],
  [['mat', '--version=3', 'a.vrdf'], /use --at/],
  [['diff', 'a.vrdf', '-V', '1'], /use --from and --to/],
  [['info', 'a.vrdf', '--version', '1'], /vrdf's own version/],
])('%j is not taken for a question about vrdf itself', async (args, message) => {
  expect(await runVrdf(folder, args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('--version alone still prints the version', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const args of [['--version'], ['mat', '--version']]) {
    expect((await runVrdf('.', args)).stdout).toBe(`${version}\n`);
  }
});

test('an index that looks like a label stays an index, with a note', async () => {
  const releases = folderWith(filesOf('h/0.9.nt:a h/v1.0.0.nt:b h/2.0.nt:c h/2.1.nt:d h/3.0.nt:e'));
  await runVrdf(releases, ['build', 'h', '-o', 'a.vrdf']);
  const mat = (at) => runVrdf(releases, ['mat', 'a.vrdf', '--at', at]);
  expect(await mat('3')).toMatchObject({
    stdout: letters('d'),
    stderr: expect.stringMatching(/^note: 3 .*'2\.1'.*'3\.0'/),
  });
  for (const at of ['1', '2', '4', 'version:3', '3.0']) expect((await mat(at)).stderr, at).toBe('');
  expect((await mat('1.0')).stderr).toContain("Is 'v1.0.0' meant?");
});

test('a table lines up wide characters, emoji and combining marks', () => {
  const rows = [
    ['東京', 1],
    ['e\u0301', 22],
    ['👩‍🔬x', 3],
    ['plain', 4],
  ];
  expect(linesOf(formatTable(['label', 'n'], rows))).toEqual([
    'label   n',
    '東京    1',
    'e\u0301      22',
    '👩‍🔬x     3',
    'plain   4',
  ]);
});

test('--context takes an address of any length, and needs one', async () => {
  const files = folderWith({
    'a.jsonld': '{ "@context": "c", "@id": "ex:s", "p": "a" }',
    'saved/copy.json': '{ "@context": { "p": "ex:p" } }',
  });
  const buildWith = (pair) =>
    runVrdf(files, ['build', 'a.jsonld', '-o', 'a.vrdf', '--context', pair]);
  expect(await buildWith('=saved/copy.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('URL=FILE'),
  });
  expect(await buildWith('c=saved/copy.json')).toMatchObject({ status: 0 });
  expect((await runVrdf(files, ['mat', 'a.vrdf'])).stdout).toBe(doc('"a"'));
});
