/**
 * What named graphs cost. The triples of a real history are put in synthetic graphs, and each archive
 * is compared with the one without graphs. Usage: [--preset NAME] HISTORY
 */

import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { crc32 } from 'node:zlib';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import type { TextPattern } from '../../src/terms/pattern-text.js';
import { historyPath } from '../arguments.js';
import { geometricMean, median } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { drawRounds, type Rounds, UNSEEN_SHAPES, WARM_UP_ROUNDS } from '../unseen/rounds.js';
import type { Job, Timing } from '../unseen/time-rounds.js';
import { archiveOf, beside, bundled, runScript, scratchFolder, vrdf } from '../workbench.js';

const { values, positionals } = parseArgs({
  options: { preset: { type: 'string', default: 'balanced' } },
  allowPositionals: true,
});
const TURNS = 3;

/** The graph of a triple, from its subject and its predicate. */
const PLACINGS: Record<string, ((subject: string, predicate: string) => string) | undefined> = {
  'No graphs': undefined,
  'One per subject, named as the subject': (subject) => subject,
  'One per subject, with its own name': (subject) => subject.replace(/>?$/, '-graph$&'),
  'Three, by predicate': (_, predicate) => `<http://example.org/graph/${crc32(predicate) % 3}>`,
};

const folder = scratchFolder();
const changesets = join(folder, 'changesets');
vrdf(
  'export',
  archiveOf(historyPath(positionals[0]), folder),
  '-o',
  changesets,
  '--layout',
  'changesets',
);

const archives = Object.entries(PLACINGS).map(([name, graphOf], i) => {
  const [inputs, file] = [join(folder, `quads-${i}`), join(folder, `${i}.vrdf`)];
  mkdirSync(inputs);
  for (const part of readdirSync(changesets).filter((entry) => entry.endsWith('.nt'))) {
    const text = readFileSync(join(changesets, part), 'utf8');
    const placed = (_: string, triple: string, s: string, p: string): string =>
      `${triple} ${graphOf?.(s, p)} .`;
    writeFileSync(
      join(inputs, part),
      graphOf ? text.replace(/(?<=^|\n)((\S+) (\S+) [^\n]*) \./g, placed) : text,
    );
  }
  vrdf('build', inputs, '-o', file, '--preset', values.preset);
  rmSync(inputs, { recursive: true });
  return { name, graphOf, file };
});

const store = new Store(readContainer(archives[0].file));
const last = store.versions.count - 1;
const drawn = drawRounds(store, { kind: 'any', from: last, to: last }, 1);
const script = await bundled(beside(import.meta.url, '../unseen/time-rounds.ts'));
const bySubject = UNSEEN_SHAPES.indexOf('S??');
const predicates = (round: Rounds[number]): TextPattern[] =>
  round[0].slice(0, 5).map(([, predicate]) => ['?', predicate, '?']);

/** After the shapes of triples come `?P?`, and then the graphs of the subjects of `S??`, in a run of their own. */
const jobs = archives.map(({ file, graphOf }, i) => {
  const lists: Rounds[] = [
    drawn.map((round) => [...round, predicates(round)]),
    drawn.map((round) => [
      round[bySubject].map(([s]) => (graphOf ? ['?', '?', '?', graphOf(s, '')] : [s, '?', '?'])),
    ]),
  ];
  const [shapes, graphs] = lists.map((rounds, list): Job => {
    const path = join(folder, `rounds-${i}-${list}.json`);
    writeFileSync(path, JSON.stringify(rounds));
    return {
      rounds: path,
      file,
      module: beside(import.meta.url, '../../dist/index.js'),
      between: [last >> 1, last],
    };
  });
  const own: Job[] = [shapes, { ...shapes, query: 'diff' }, { ...shapes, query: 'ver' }];
  return graphOf && graphOf('<a:>', '') === graphOf('<b:>', '') ? own : [...own, graphs];
});

const turns = Array.from({ length: TURNS }, () =>
  jobs.map((own) =>
    own.map((job) =>
      runScript<{ timings: Timing[][] }>(script, JSON.stringify(job)).timings.slice(WARM_UP_ROUNDS),
    ),
  ),
);

/** For each shape, the time against the archive without graphs. */
function ratiosOf(archive: number, job: number): number[] {
  const [own, plain] = [archive, 0].map((i) => turns.flatMap((turn) => turn[i][job]));
  if (own.some((round, i) => round.some(({ rows }, shape) => rows !== plain[i][shape].rows))) {
    throw new Error(`${archives[archive].name}: the answers differ`);
  }
  const timeOf = (rounds: Timing[][], shape: number): number =>
    median(rounds.map((round) => round[shape].seconds));
  return own[0].map((_, shape) => timeOf(own, shape) / timeOf(plain, shape));
}

console.log(
  markdownTable(
    [
      'Against no graphs',
      'Size',
      'Mat time',
      'Diff time',
      'Ver time',
      'Slowest shape',
      'One graph against `S??`',
    ],
    archives.slice(1).map(({ name, file }, i) => {
      const [mat, diff, ver, listing] = jobs[i + 1].map((_, job) => ratiosOf(i + 1, job));
      const size = statSync(file).size / statSync(archives[0].file).size;
      return [
        name,
        ...[
          size,
          ...[mat, diff, ver].map(geometricMean),
          Math.max(...mat, ...diff, ...ver),
          listing?.[0],
        ].map(rounded),
      ];
    }),
  ),
);
