/** A program written against release 1 keeps working. These lists may grow, and never shrink. */

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { vrdf } from '../support/files.js';
import { THOROUGH } from '../support/tools.js';

const ROWS = ['--prefix <>', '--count', '--offset <>', '--limit <>'];
const OUTPUT = ['-o, --output <>', '--force'];
const READING = [
  '--git <>',
  '--folders',
  '--manifest <>',
  '--lenient',
  '--encoding <>',
  '--syntax <> ntriples nquads turtle trig rdfxml jsonld patch',
  '--graphs <> merge',
  '--base <>',
  '--relabel',
  '--context <>',
];
const RUNNING = [
  '--preset <> small balanced fast',
  '--rdf-layer <> rdfcsa k2 hdt',
  '--ver-layer <> histories tpv vpt',
  '--bits <> plain rrr sparse delta runs',
  '--rdfcsa-variant <> base hybrid rrr plain',
  '--psi-period <>',
  '--workers <>',
  '--memory <>',
  '--temp <>',
];
/** A flag, `<>` if it takes a value, and the values that it lists. */
const FLAGS = {
  build: [...OUTPUT, ...READING, ...RUNNING],
  append: [...READING, ...RUNNING],
  merge: [...OUTPUT, ...RUNNING],
  export: [...OUTPUT, '--layout <> dumps changesets bear-tb patch', '--gzip'],
  info: ['--json'],
  versions: ['--json'],
  verify: [],
  mat: [...ROWS, '--format <> ntriples turtle jsonl', '--at <>', '--any <>', '--all <>'],
  diff: [...ROWS, '--format <> patch jsonl', '--from <>', '--to <>'],
  ver: [...ROWS, '--format <> ntriples jsonl', '--within <>'],
  changes: ['--prefix <>', '--json'],
  sparql: ['--at <>', '--base <>', '--format <> table json csv tsv', '--verbatim'],
};

test.each(Object.entries(FLAGS))('%s keeps its flags and their values', (command, flags) => {
  const { stdout } = vrdf('.', [command, '--help']);
  expect(stdout).toMatch(`Usage: vrdf ${command} `);
  const entries = stdout.replace(/<[^>]*>/g, '<>').split(/\n {2}(?=-)/);
  for (const flag of flags) {
    const [, name, values] = /^(.*--[\w-]+(?: <>)?)(.*)$/.exec(flag);
    const entry = entries.find((text) => text.startsWith(`${name}  `));
    expect(entry, name).toBeDefined();
    for (const value of values.split(' ').slice(1)) expect(entry).toContain(`"${value}"`);
  }
});

test.each([
  [
    'index',
    [
      'VrdfError',
      'appendToArchive',
      'buildArchive',
      'exportArchive',
      'mergeArchives',
      'openArchive',
      'sparql',
    ],
  ],
  ['browser', ['VrdfError', 'openArchive']],
])('dist/%s.js keeps its exports', async (name, names) => {
  const built = await import(`../../dist/${name}.js`);
  expect(names.filter((key) => typeof built[key] !== 'function')).toEqual([]);
});

test.runIf(THOROUGH)('a program that uses every type and error code still compiles', () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022';
  const { status, stdout } = spawnSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', ...flags.split(' '), 'test/promises/release-1-program.mts'],
    { encoding: 'utf8' },
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
