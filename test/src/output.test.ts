/** Users' text stays text on a terminal and in a spreadsheet, and advice fits its command. */

import { spawnSync } from 'node:child_process';
import { existsSync, openSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { withoutFloods } from '../../src/builder/warnings.js';
import { labelVersion, summary } from '../../src/index.js';
import { SOLUTION_WRITERS } from '../../src/results/solutions.js';
import { refusalOf } from '../../src/server/refusal.js';
import { Output } from '../../src/system/output.js';
import { factory } from '../../src/terms/to-rdfjs.js';
import { build } from '../support/archives.js';
import { CLI, folderWith, vrdf } from '../support/files.js';
import { hasTool, repository } from '../support/tools.js';

const HOSTILE = '\u009b31m\u001b]0;title\u0007\u202e\u2066';
let archive;
beforeAll(async () => {
  const value = JSON.stringify(HOSTILE);
  const text = `<ex:s\u009b\u202e> <http://www.w3.org/2000/01/rdf-schema#label> ${value} .\n`;
  archive = (await build({ '1.nt': '<ex:a> <ex:p> "a" .', '2.nt': text })).output;
  await labelVersion({ archive, version: 1, label: HOSTILE });
});

test.runIf(process.platform === 'linux' && hasTool('script'))(
  'no command sends a terminal what it would act on',
  () => {
    const commands = [
      ...['ntriples', 'turtle', 'jsonl'].map((format) => `mat $A --format ${format}`),
      ...['patch', 'text', 'markdown'].map((format) => `diff $A --from 0 --format ${format}`),
      ...['csv', 'tsv', 'json', 'table'].map(
        (format) => `sparql $A '{ ?s ?p ?o }' --format ${format}`,
      ),
      ...['ver', 'log', 'log --json', 'versions', 'versions --json', 'changes', 'summary'].map(
        (name) => `${name} $A`,
      ),
      'search $A title',
      'mat $A --at nothing',
    ];
    const script = commands.map((command) => `"$NODE" "$CLI" ${command}; echo '<end>'`).join('\n');
    const env = { ...process.env, A: archive, NODE: process.execPath, CLI, NO_COLOR: '1' };
    const { stdout } = spawnSync('script', ['-qc', script, '/dev/null'], { env, encoding: 'utf8' });
    const outputs = stdout.split('<end>');
    commands.forEach((command, i) => {
      expect(outputs[i], command).toContain('title');
      // Line ends stay, where an escape of them would join all rows.
      expect(outputs[i].trimStart(), command).toMatch(/\n$/);
      expect(outputs[i].replace(/\r*\n|\t/g, ''), command).not.toMatch(/[\p{Cc}\u202e\u2066]/u);
    });
  },
);

test('a pipe gets the exact text', () => {
  expect(
    vrdf('.', ['sparql', archive, 'SELECT ?o { ?s ?p ?o }', '--format', 'csv']).stdout,
  ).toContain(HOSTILE);
});

test.each([
  ['-0036-01-31', 'date', false],
  ['-0036-01-31T12:00:00.5+01:00', 'dateTime', false],
  ['-0036-01', 'gYearMonth', false],
  ['--12-24', 'gMonthDay', false],
  ['-P1Y2M', 'duration', false],
  ['-INF', 'double', false],
  ['-0036-01-31', 'string', true],
  ['-0036-01-31+cmd|x', 'date', true],
  ['=1+1', 'integer', true],
])('in CSV, "%s"^^xsd:%s is guarded: %s', (text, type, isGuarded) => {
  const term = factory.literal(text, factory.namedNode(`http://www.w3.org/2001/XMLSchema#${type}`));
  expect(SOLUTION_WRITERS.csv(['x'], false).row([term], 0)).toBe(
    `${isGuarded ? "'" : ''}${text}\r\n`,
  );
  expect(SOLUTION_WRITERS.csv(['x'], true).row([term], 0)).toBe(`${text}\r\n`);
});

test('output is handed on as soon as its buffer is full', () => {
  const sizes = [];
  const output = new Output((bytes) => sizes.push(bytes.length), 4);
  for (const text of ['abc', 'd', 'e']) output.text(text);
  expect(sizes).toEqual([4]);
});

test("an unforeseen failure of the server shows a client nothing of the server's", () => {
  expect(refusalOf(new Error('no /secret/path'))).toMatchObject({
    status: 500,
    message: expect.not.stringContaining('secret'),
    detail: expect.stringContaining('/secret/path'),
  });
});

test('an instance counts once, however many graphs say so', async () => {
  const { archive } = await build({
    '1.trig': '<ex:g> { <ex:a> a <ex:C> . <ex:b> a <ex:C> } <ex:h> { <ex:a> a <ex:C> }',
    '2.trig':
      '<ex:a> a <ex:C> . <ex:g> { <ex:c> a <ex:C> . <ex:d> a <ex:C> } <ex:h> { <ex:c> a <ex:C> }',
  });
  expect(summary(archive, { at: 0 }).classes).toMatchObject([{ count: 2 }]);
  expect(summary(archive, { from: 0 }).classes).toMatchObject([
    { before: 2, count: 3, added: 2, removed: 1 },
  ]);
});

test.runIf(existsSync('/dev/full'))('a full disk names no option that the command lacks', () => {
  const { status, stderr } = vrdf('.', ['log', archive], {
    stdio: ['ignore', openSync('/dev/full', 'w'), 'pipe'],
  });
  expect([status, stderr]).toEqual([
    1,
    'vrdf: standard output: no space left on the disk. Free some, or use another disk.\n',
  ]);
});

test("git's own remedy is passed on", () => {
  const repo = repository();
  // A stand-in for git, as only root can give a repository to another owner.
  const bin = folderWith();
  spawnSync(
    'sh',
    [
      '-c',
      `printf '#!/bin/sh\\necho "fatal: dubious ownership\\n\\n\\tgit config --add safe.directory X" >&2; exit 128' >git; chmod +x git`,
    ],
    { cwd: bin },
  );
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  expect(vrdf(repo.path, ['build', '--git', '.', 'o.nt', '--dry-run'], { env }).stderr).toMatch(
    /dubious ownership\n +git config --add safe\.directory X/,
  );
});

test('one warning about many files is given for the first few', () => {
  const about = (i) => `a1b2c3d:data/${i}.json: left out ${i} × key without an IRI: 'k${i}'.`;
  expect(withoutFloods([...[1, 2, 3].map(about), 'another.', ...[4, 5, 6].map(about)])).toEqual([
    ...[1, 2, 3].map(about),
    'the same holds for 3 more files.',
    'another.',
  ]);
});
