/** Everyday SPARQL queries beside Oxigraph, and what versions and whole processes cost. */

import { basename } from 'node:path';
import { archiveOf } from '../archives.js';
import { refuse } from '../arguments.js';
import { raceVrdf } from '../processes.js';
import { geometricMean } from '../statistics.js';
import { printTable } from '../tables.js';
import { sameAnswer, timeEngine } from './engines.js';
import { AGGREGATES, BY_PREDICATE, EVERYDAY_QUERIES, withPrefixes } from './queries.js';
import type { QueryTime } from './time-queries.js';

const PROCESS_RUNS = 9;

function time(engine: string, path: string, texts: readonly string[]): QueryTime[] {
  const queries = texts.map((text) => ({ text: withPrefixes(text) }));
  return timeEngine(engine, path, queries);
}

function besideOxigraph(name: string, path: string, queries: Record<string, string>): void {
  const [own, other] = ['sparql', 'oxigraph'].map((engine) =>
    time(engine, path, Object.values(queries)),
  );
  const figures = Object.keys(queries).map((title, i) => {
    if (!sameAnswer(own[i], other[i]) || own[i].rows === 0) {
      throw new Error(
        `${title}: the answers differ or are empty (${own[i].rows} and ${other[i].rows} rows)`,
      );
    }
    const [ours, theirs] = [own[i].milliseconds, other[i].milliseconds];
    const firstRatio = other[i].firstMilliseconds / own[i].firstMilliseconds;
    return [own[i].rows, ours, theirs, theirs / ours, firstRatio];
  });
  const means = figures[0].map((_, column) => geometricMean(figures.map((row) => row[column])));
  printTable(
    [name, 'Rows', 'vrdf ms', 'Oxigraph ms', 'Times as fast', 'Times as fast, first round'],
    [...Object.keys(queries), 'geometric mean'].map((title, i) => [
      title,
      ...(figures[i] ?? means),
    ]),
  );
}

function overAllVersions(path: string): void {
  const texts = Object.values(AGGREGATES).flatMap(({ columns, pattern, keys = '' }) => [
    `SELECT ${keys} ${columns} { ${pattern} } ${keys && `GROUP BY ${keys}`}`,
    `SELECT ?g ${keys} ${columns} { GRAPH ?g { ${pattern} } } GROUP BY ?g ${keys}`,
  ]);
  const times = time('sparql', path, texts);
  printTable(
    ['Grouped by version', 'Rows', 'One version, ms', 'All versions, ms', 'Times as long'],
    Object.keys(AGGREGATES).map((title, i) => {
      const [one, all] = times.slice(2 * i).map(({ milliseconds }) => milliseconds);
      return [title, times[2 * i + 1].rows, one, all, all / one];
    }),
  );
}

function wholeProcesses(path: string): void {
  const commands = {
    '`mat` of one row': ['mat', path, '--limit', '1'],
    '`sparql` with ASK': ['sparql', path, 'ASK { ?s ?p ?o }'],
    '`sparql`, count by predicate': ['sparql', path, BY_PREDICATE],
  };
  const runs = raceVrdf(PROCESS_RUNS, Object.values(commands));
  const rows = Object.keys(commands).map((title, i) => {
    const { seconds, mostBytes } = runs[i];
    return [title, 1000 * seconds, seconds / runs[0].seconds, mostBytes / 1e6];
  });
  printTable(['Whole process', 'ms', 'Times as long', 'Peak MB'], rows);
}

export function compareSparql(histories: string[]): void {
  for (const history of histories) {
    const name = basename(history, '.vrdf');
    const queries = EVERYDAY_QUERIES[name];
    if (!queries) {
      refuse(`There are queries only for ${Object.keys(EVERYDAY_QUERIES).join(' and ')}`);
    }
    const path = archiveOf(history);
    besideOxigraph(name, path, queries);
    if (name === 'nomisma') {
      overAllVersions(path);
      wholeProcesses(path);
    }
  }
}
