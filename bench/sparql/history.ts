/** The questions about history in docs/sparql.md, against the least that reading the history can cost. */

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { openArchive } from 'vrdf';
import { archiveOf } from '../archives.js';
import { benchPath, raceVrdf } from '../processes.js';
import { printTable } from '../tables.js';
import { answerOf, millisecondsOf, vrdfEngine } from './engines.js';

const PROCESS_RUNS = 5;

/** Each starts with a comment, which is its title. */
function questions(): [title: string, query: string][] {
  const docs = readFileSync(benchPath('../docs/sparql.md'), 'utf8');
  return Array.from(docs.matchAll(/^```sparql\n# (.*)\n([^`]*)```/gm), ([, title, query]) => [
    title,
    query,
  ]);
}

export async function timeHistoryQuestions(history: string): Promise<void> {
  const path = archiveOf(history);
  const all = questions();
  const commands = [
    ['ver', path, '--count'],
    ...all.map(([, query]) => ['sparql', path, query, '--format', 'tsv']),
  ];
  const [count, ...processes] = raceVrdf(PROCESS_RUNS, commands);
  const rows = [];
  for (const [i, [title, query]] of all.entries()) {
    const engine = vrdfEngine(await openArchive(path));
    const milliseconds = await millisecondsOf((visit) => engine(query, visit));
    const answer = await answerOf((visit) => engine(query, visit));
    rows.push([
      title,
      answer.rows,
      milliseconds,
      1000 * processes[i].seconds,
      processes[i].seconds / count.seconds,
    ]);
  }
  printTable(
    [
      basename(history, '.vrdf'),
      'Rows',
      'First run, ms',
      'Whole command, ms',
      'Times `ver --count`',
    ],
    rows,
  );
}
