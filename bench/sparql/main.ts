/** Everyday SPARQL queries beside Oxigraph, and what versions and whole processes cost. Usage: HISTORY... */

import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { historyPaths, refuse } from '../arguments.js';
import { geometricMean, median } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { archiveOf, beside, bundled, runScript, scratchFolder, vrdf } from '../workbench.js';
import { AGGREGATES, BY_PREDICATE, EVERYDAY_QUERIES, withPrefixes } from './queries.js';
import type { QueryTime } from './time-queries.js';

const PROCESS_RUNS = 9;
const folder = scratchFolder();
const timer = await bundled(beside(import.meta.url, 'time-queries.ts'));

function time(engine: string, path: string, texts: readonly string[]): QueryTime[] {
  const file = join(folder, 'queries.json');
  writeFileSync(file, JSON.stringify(texts.map((text) => ({ text: withPrefixes(text) }))));
  return runScript(timer, engine, path, file);
}

function besideOxigraph(name: string, path: string, queries: Record<string, string>): string {
  const [own, other] = ['sparql', 'oxigraph'].map((engine) =>
    time(engine, path, Object.values(queries)),
  );
  const figures = Object.keys(queries).map((title, i) => {
    if (own[i].digest !== other[i].digest || own[i].rows !== other[i].rows || own[i].rows === 0) {
      throw new Error(
        `${title}: the answers differ or are empty (${own[i].rows} and ${other[i].rows} rows)`,
      );
    }
    const [ours, theirs] = [own[i].milliseconds, other[i].milliseconds];
    return [
      own[i].rows,
      ours,
      theirs,
      theirs / ours,
      other[i].firstMilliseconds / own[i].firstMilliseconds,
    ];
  });
  const means = figures[0].map((_, column) => geometricMean(figures.map((row) => row[column])));
  return markdownTable(
    [name, 'Rows', 'vrdf ms', 'Oxigraph ms', 'Times as fast', 'Times as fast, first round'],
    [...Object.keys(queries), 'geometric mean'].map((title, i) => [
      title,
      ...(figures[i] ?? means).map(rounded),
    ]),
  );
}

function overAllVersions(path: string): string {
  const texts = Object.values(AGGREGATES).flatMap(({ columns, pattern, keys = '' }) => [
    `SELECT ${keys} ${columns} { ${pattern} } ${keys && `GROUP BY ${keys}`}`,
    `SELECT ?g ${keys} ${columns} { GRAPH ?g { ${pattern} } } GROUP BY ?g ${keys}`,
  ]);
  const times = time('sparql', path, texts);
  return markdownTable(
    ['Grouped by version', 'Rows', 'One version, ms', 'All versions, ms', 'Times as long'],
    Object.keys(AGGREGATES).map((title, i) => {
      const [one, all] = times.slice(2 * i);
      return [
        title,
        ...[all.rows, one.milliseconds, all.milliseconds, all.milliseconds / one.milliseconds].map(
          rounded,
        ),
      ];
    }),
  );
}

function wholeProcesses(path: string): string {
  const commands = {
    '`mat` of one row': ['mat', path, '--limit', '1'],
    '`sparql` with ASK': ['sparql', path, 'ASK { ?s ?p ?o }'],
    '`sparql`, count by predicate': ['sparql', path, BY_PREDICATE],
  };
  const runs = Array.from({ length: PROCESS_RUNS }, () =>
    Object.values(commands).map((args) => vrdf(...args)),
  );
  const secondsOf = (i: number): number => median(runs.map((run) => run[i].seconds));
  return markdownTable(
    ['Whole process', 'ms', 'Times as long', 'Peak MB'],
    Object.keys(commands).map((title, i) => [
      title,
      ...[
        1000 * secondsOf(i),
        secondsOf(i) / secondsOf(0),
        Math.max(...runs.map((run) => run[i].peakBytes)) / 1e6,
      ].map(rounded),
    ]),
  );
}

for (const history of historyPaths(process.argv.slice(2))) {
  const name = basename(history, '.vrdf');
  const queries = EVERYDAY_QUERIES[name];
  if (!queries) {
    refuse(`There are queries only for ${Object.keys(EVERYDAY_QUERIES).join(' and ')}`);
  }
  const path = archiveOf(history, folder);
  console.log(`${besideOxigraph(name, path, queries)}\n`);
  if (name === 'nomisma') console.log(`${overAllVersions(path)}\n\n${wholeProcesses(path)}\n`);
}
