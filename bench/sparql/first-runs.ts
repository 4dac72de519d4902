/**
 * Times the first run of each query on one engine, in a process of its own. Usage: ENGINE ARCHIVE
 * QUERIES.json, where the engine is vrdf, oxigraph or the URL of an endpoint. It prints an empty line when
 * it is ready, and then a line of JSON for each query.
 */
import { readFileSync, writeSync } from 'node:fs';
import { openArchive } from 'vrdf';
import { messageOf } from '../../src/common/errors.js';
import {
  type Answer,
  answerOf,
  type Engine,
  endpointEngine,
  millisecondsOf,
  oxigraphEngine,
  vrdfEngine,
} from './engines.js';
import { warmUpQueries } from './warm-up.js';

export interface Timed {
  readonly milliseconds: number;
}

export interface Failed {
  readonly error: string;
}

/** The times of all queries come first, and then their answers, so that no query is run before it is timed. */
export type Report = Timed | Answer | Failed;

const [name, path, queryFile] = process.argv.slice(2);
const { timed, answered }: Record<string, string[]> = JSON.parse(readFileSync(queryFile, 'utf8'));
const archive = await openArchive(path);
let engine: Engine = vrdfEngine(archive);
if (name === 'oxigraph') engine = await oxigraphEngine(archive, [undefined]);
else if (name !== 'vrdf') engine = endpointEngine(name);

for (const query of await warmUpQueries(archive)) {
  // Virtuoso refuses some paths.
  await millisecondsOf((visit) => engine(query, visit)).catch(() => undefined);
}
// A newly opened archive remembers no term and no count from the warm-up.
if (name === 'vrdf') engine = vrdfEngine(await openArchive(path));
writeSync(1, '\n');

async function report(work: Promise<Report>): Promise<void> {
  const result = await work.catch((error): Failed => ({ error: messageOf(error) }));
  writeSync(1, `${JSON.stringify(result)}\n`);
}

for (const query of timed) {
  const time = millisecondsOf((visit) => engine(query, visit));
  await report(time.then((milliseconds) => ({ milliseconds })));
}
for (const query of answered) await report(answerOf((visit) => engine(query, visit)));
process.exit();
