/**
 * Times queries on one engine, in a process of its own. Usage: ENGINE ARCHIVE QUERIES.json.
 * Prints JSON.
 */
import { readFileSync } from 'node:fs';
import { openArchive } from 'vrdf';
import { unlessSmoke } from '../smoke.js';
import {
  type Answer,
  answerOf,
  comunicaEngine,
  millisecondsOf,
  oxigraphEngine,
  type Visit,
  vrdfEngine,
} from '../sparql/engines.js';
import { median } from '../statistics.js';

export interface TimedQuery {
  readonly text: string;
  /** The same query for `Archive.join`, if it is only a join. Without `at`, the latest version. */
  readonly patterns?: readonly {
    subject: string;
    predicate: string;
    object: string;
    at?: number;
  }[];
}

export interface QueryTime extends Answer {
  /** The median of the query's runs after the warm-up. */
  readonly milliseconds: number;
}

type Run = (query: TimedQuery, visit: Visit) => void | Promise<void>;

const [engine, path, queryFile] = process.argv.slice(2);
const queries: TimedQuery[] = JSON.parse(readFileSync(queryFile, 'utf8'));
const archive = await openArchive(path);
const versions = [
  ...new Set([undefined, ...queries.flatMap(({ patterns = [] }) => patterns.map(({ at }) => at))]),
];

async function start(): Promise<Run> {
  if (engine === 'join') {
    return (query, visit) => {
      for (const row of archive.join(query.patterns ?? [])) visit(Object.values(row));
    };
  }
  const peer = { comunica: comunicaEngine, oxigraph: oxigraphEngine }[engine];
  const ask = peer ? await peer(archive, versions) : vrdfEngine(archive);
  return (query, visit) => ask(query.text, visit);
}

/** A round asks each query once. */
const [WARM_UP_ROUNDS, TIMED_ROUNDS] = unlessSmoke(engine === 'comunica' ? [1, 3] : [8, 7], [0, 1]);
const run = await start();
const rounds: number[][] = [];
while (rounds.length < WARM_UP_ROUNDS + TIMED_ROUNDS) {
  const round: number[] = [];
  for (const query of queries) round.push(await millisecondsOf((visit) => run(query, visit)));
  rounds.push(round);
}
const results: QueryTime[] = [];
for (const [i, query] of queries.entries()) {
  const milliseconds = median(rounds.slice(WARM_UP_ROUNDS).map((round) => round[i]));
  results.push({ milliseconds, ...(await answerOf((visit) => run(query, visit))) });
}
if (results.every(({ rows }) => rows === 0)) throw new Error('no query had an answer');
console.log(JSON.stringify(results));
