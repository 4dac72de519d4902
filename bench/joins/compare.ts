/** Star, chain and cross-version joins, beside Comunica on N3.Store and Oxigraph. */

import { openArchive } from 'vrdf';
import { archiveOf } from '../archives.js';
import { unlessSmoke } from '../smoke.js';
import { sameAnswer } from '../sparql/engines.js';
import { geometricMean } from '../statistics.js';
import { printTable } from '../tables.js';
import { timeEngine } from './engines.js';
import { JOIN_KINDS, sampleJoins } from './sample.js';

export async function compareJoins(history: string): Promise<void> {
  const path = archiveOf(history);
  const archive = await openArchive(path);
  const queries = sampleJoins(archive, archive.versions.length >> 1, unlessSmoke(4, 1));
  const engines = ['join', 'oxigraph', 'sparql', 'comunica'];
  const results = engines.map((engine) => timeEngine(engine, path, queries));
  const agrees = (i: number): boolean =>
    results.every((times) => sameAnswer(times[i], results[0][i]));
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
    const ofJoin = [native, oxigraph, oxigraph / native];
    return [kind, own.length, size, ...ofJoin, sparql, comunica, comunica / sparql];
  });
  const columns = ['`join`', 'Oxigraph', 'Ratio', '`sparql`', 'Comunica', 'Ratio'];
  printTable(['Joins, ms', 'Queries', 'Rows', ...columns], rows);
}
