/**
 * What named graphs cost. The triples of a real history are put in synthetic graphs, and each archive
 * is compared with the one without graphs.
 */

import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { archiveOf, build, exportFiles, storeOf } from './archives.js';
import { saveJson, scratch } from './scratch.js';
import { geometricMean } from './statistics.js';
import { printTable } from './tables.js';
import { ownJob, timeJobs, timeRatios } from './unseen/jobs.js';
import { drawRounds, UNSEEN_SHAPES, withPredicates } from './unseen/rounds.js';
import type { Job } from './unseen/time-rounds.js';

/** The graph of a triple, from its subject and its predicate. */
const PLACINGS: Record<string, ((subject: string, predicate: string) => string) | undefined> = {
  'No graphs': undefined,
  'One per subject, named as the subject': (subject) => subject,
  'One per subject, with its own name': (subject) => subject.replace(/>?$/, '-graph$&'),
  'Three, by predicate': (_, predicate) => `<http://example.org/graph/${crc32(predicate) % 3}>`,
};

export function compareGraphs(history: string, preset: string): void {
  const changesets = exportFiles(archiveOf(history), 'changesets');
  const archives = Object.entries(PLACINGS).map(([name, graphOf], i) => {
    const [inputs, file] = [scratch(`quads-${i}`), scratch(`${i}.vrdf`)];
    mkdirSync(inputs);
    for (const part of changesets) {
      const text = readFileSync(part, 'utf8');
      const placed = (_: string, triple: string, s: string, p: string): string =>
        `${triple} ${graphOf?.(s, p)} .`;
      writeFileSync(
        join(inputs, basename(part)),
        graphOf ? text.replace(/(?<=^|\n)((\S+) (\S+) [^\n]*) \./g, placed) : text,
      );
    }
    build(inputs, file, '--preset', preset);
    rmSync(inputs, { recursive: true });
    return { name, graphOf, file };
  });

  const store = storeOf(archives[0].file);
  const drawn = drawRounds(store);
  const byShape = saveJson('shapes', withPredicates(drawn));
  const bySubject = UNSEEN_SHAPES.indexOf('S??');

  // After the shapes of triples come the graphs of the subjects of `S??`, in a run of their own.
  const jobs = archives.map(({ file, graphOf }, i): Job[] => {
    const shapes = ownJob(file, byShape, store);
    const own: Job[] = [shapes, { ...shapes, query: 'diff' }, { ...shapes, query: 'ver' }];
    if (graphOf && graphOf('<a:>', '') === graphOf('<b:>', '')) return own;
    const byGraph = drawn.map((round) => [
      round[bySubject].map(([s]) => (graphOf ? ['?', '?', '?', graphOf(s, '')] : [s, '?', '?'])),
    ]);
    return [...own, { ...shapes, rounds: saveJson(`graphs-${i}`, byGraph) }];
  });
  const times = timeJobs(jobs.flat());
  const [plain, ...placed] = jobs.map((own) => times.splice(0, own.length));

  const rows = archives.slice(1).map(({ name, file }, i) => {
    const [mat, diff, ver, listing] = placed[i].map((own, job) =>
      timeRatios(name, own, plain[job]),
    );
    const size = statSync(file).size / statSync(archives[0].file).size;
    const slowest = Math.max(...mat, ...diff, ...ver);
    return [name, size, ...[mat, diff, ver].map(geometricMean), slowest, listing?.[0]];
  });
  const kinds = ['Mat time', 'Diff time', 'Ver time'];
  printTable(
    ['Against no graphs', 'Size', ...kinds, 'Slowest shape', 'One graph against `S??`'],
    rows,
  );
}
