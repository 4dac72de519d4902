/**
 * Figures outside BEAR's protocol. Usage: queries HISTORY | dumps HISTORY | changesets HISTORY... |
 * revisions HISTORY ttl|rdf | one-file HISTORY | append TRIPLES | tiers HISTORY
 */

import { fromChangesets, fromDumps } from './builds.js';
import { timeAppends, timeTiers } from './growth.js';
import { timeQueries } from './queries.js';
import { fromOneFile, fromRevisions } from './syntaxes.js';

const PARTS: Record<string, (...histories: string[]) => unknown> = {
  queries: timeQueries,
  dumps: fromDumps,
  changesets: fromChangesets,
  revisions: fromRevisions,
  'one-file': fromOneFile,
  append: timeAppends,
  tiers: timeTiers,
};

const [part, ...histories] = process.argv.slice(2);
if (!Object.hasOwn(PARTS, part) || histories.length === 0) {
  throw new Error(`Name one of ${Object.keys(PARTS).join(', ')}, and a history.`);
}
await PARTS[part](...histories);
