/**
 * Figures outside BEAR's protocol. Usage: queries HISTORY | dumps HISTORY | changesets HISTORY...
 */
import { fromChangesets, fromDumps } from './builds.js';
import { timeQueries } from './queries.js';

const PARTS: Record<string, (...histories: string[]) => unknown> = {
  queries: timeQueries,
  dumps: fromDumps,
  changesets: fromChangesets,
};

const [part, ...histories] = process.argv.slice(2);
if (!Object.hasOwn(PARTS, part) || histories.length === 0) {
  throw new Error(`Name one of ${Object.keys(PARTS).join(', ')}, and a history.`);
}
await PARTS[part](...histories);
