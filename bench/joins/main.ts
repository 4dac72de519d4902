/** Star, chain and cross-version joins, beside Comunica on N3.Store and Oxigraph. Usage: HISTORY */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openArchive } from 'vrdf';
import { historyPath } from '../arguments.js';
import type { QueryTime } from '../sparql/time-queries.js';
import { geometricMean } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { archiveOf, beside, bundled, runScript, scratchFolder } from '../workbench.js';
import { JOIN_KINDS, sampleJoins } from './sample.js';

const folder = scratchFolder();
const path = archiveOf(historyPath(process.argv[2]), folder);
const archive = await openArchive(path);
const queries = sampleJoins(archive, archive.versions.length >> 1, 4);
const queryFile = join(folder, 'joins.json');
writeFileSync(queryFile, JSON.stringify(queries));

const timer = await bundled(beside(import.meta.url, '../sparql/time-queries.ts'));
const engines = ['join', 'oxigraph', 'sparql', 'comunica'];
const results = engines.map((engine) => runScript<QueryTime[]>(timer, engine, path, queryFile));
const agrees = (i: number): boolean =>
  results.every(
    (times) => times[i].rows === results[0][i].rows && times[i].digest === results[0][i].digest,
  );
const compared = [...queries.keys()].filter(agrees);
for (const [i, query] of queries.entries()) {
  if (!agrees(i)) {
    console.error(
      `Left out, as the answers differ (${results.map((times) => times[i].rows)} rows): ${JSON.stringify(query)}`,
    );
  }
}

const rows = [...JOIN_KINDS, 'all'].map((kind) => {
  const own = compared.filter((i) => kind === 'all' || queries[i].kind === kind);
  const [native, oxigraph, sparql, comunica] = results.map((times) =>
    geometricMean(own.map((i) => times[i].milliseconds)),
  );
  const size = geometricMean(own.map((i) => results[0][i].rows));
  return [
    kind,
    ...[
      own.length,
      size,
      native,
      oxigraph,
      oxigraph / native,
      sparql,
      comunica,
      comunica / sparql,
    ].map(rounded),
  ];
});
console.log(
  markdownTable(
    [
      'Joins, ms',
      'Queries',
      'Rows',
      '`join`',
      'Oxigraph',
      'Ratio',
      '`sparql`',
      'Comunica',
      'Ratio',
    ],
    rows,
  ),
);
