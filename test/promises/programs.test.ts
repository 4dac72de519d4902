/** A program written against a release keeps working. These lists may grow, and never shrink. */

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { runVrdf } from '../support/command.js';
import { THOROUGH } from '../support/runs.js';

const ROWS = ['--prefix <>', '--count', '--offset <>', '--limit <>'];
const OUTPUT = ['-o, --output <>', '--force'];
const READING = [
  '--git <>',
  '--only-tags',
  '--folders',
  '--files',
  '--dry-run',
  '--manifest <>',
  '--lenient',
  '--encoding <>',
  '--syntax <> ntriples nquads turtle trig rdfxml jsonld patch hdt',
  '--graphs <> merge keep',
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
  build: [...OUTPUT, ...READING, ...RUNNING, '--part <>'],
  append: [...READING, ...RUNNING, '--quick', '--label <>', '--date <>'],
  compact: RUNNING,
  label: ['--label <>', '--date <>'],
  publish: OUTPUT,
  merge: [...OUTPUT, ...RUNNING],
  export: [...OUTPUT, '--layout <> dumps changesets bear-tb patch', '--gzip'],
  info: ['--json'],
  versions: ['--json', '--equal <>', '--contains <>', '--contained-in <>'],
  log: ['--prefix <>', '--limit <>', '--rows <>', '--json'],
  search: ['--at <>', '--limit <>', '--json'],
  summary: ['--at <>', '--from <>', '--to <>', '--json'],
  serve: [
    '--port <>',
    '--host <>',
    '--public-url <>',
    '--no-cors',
    '--timeout <>',
    '--max-result <>',
    '--queue <>',
    '--memory <>',
    '--workers <>',
  ],
  verify: [],
  mat: [...ROWS, '--format <> ntriples turtle jsonl', '--at <>', '--any <>', '--all <>'],
  diff: [
    ...ROWS,
    '--format <> patch jsonl text markdown',
    '--from <>',
    '--to <>',
    '--stat',
    '--json',
  ],
  ver: [...ROWS, '--format <> ntriples jsonl', '--within <>'],
  changes: ['--prefix <>', '--json'],
  sparql: [
    '--at <>',
    '--base <>',
    '--format <> table json csv tsv xml',
    '--verbatim',
    '--explain',
    '--timeout <>',
    '--memory <>',
  ],
};

test.each(Object.entries(FLAGS))('%s keeps its flags and their values', async (command, flags) => {
  const { stdout } = await runVrdf('.', [command, '--help']);
  expect(stdout).toMatch(`Usage: vrdf ${command} `);
  const entries = stdout.replace(/<[^>]*>/g, '<>').split(/\n {2}(?=-)/);
  for (const flag of [...flags, '-q, --quiet']) {
    const [, name, values] = /^(.*--[\w-]+(?: <>)?)(.*)$/.exec(flag);
    const entry = entries.find((text) => text.startsWith(`${name}  `));
    expect(entry, name).toBeDefined();
    for (const value of values.split(' ').slice(1)) expect(entry).toContain(`"${value}"`);
  }
});

const HISTORY = ['describeDiff', 'diffStat', 'findVersions', 'log', 'search', 'summary'];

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
      'compactArchive',
      'explainSparql',
      'labelVersion',
      'previewVersions',
      'publishArchive',
      'serveArchive',
      ...HISTORY,
    ],
  ],
  ['browser', ['VrdfError', 'openArchive']],
  ['sparql', ['sparql', 'explainSparql']],
  ['history', HISTORY],
])('dist/%s.js keeps its exports', async (name, names) => {
  const built = await import(`../../dist/${name}.js`);
  expect(names.filter((key) => typeof built[key] !== 'function')).toEqual([]);
});

test.runIf(THOROUGH)('programs that use every type and error code still compile', () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022';
  const { status, stdout } = spawnSync(
    process.execPath,
    [
      'node_modules/typescript/bin/tsc',
      ...flags.split(' '),
      ...[1, 2].map((release) => `test/promises/release-${release}-program.mts`),
    ],
    { encoding: 'utf8' },
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
