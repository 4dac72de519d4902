/** Other people's queries, each run once, beside Oxigraph and Virtuoso. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { queriesFolderOf } from '../../datasets/query-sets.js';
import { archiveOf, dump } from '../archives.js';
import { refuse } from '../arguments.js';
import { hasCommand, takesPart } from '../peers/peers.js';
import { VIRTUOSO_SERVER, withVirtuoso } from '../peers/virtuoso.js';
import { scratch } from '../scratch.js';
import { geometricMean } from '../statistics.js';
import { type Cell, printTable } from '../tables.js';
import { sameAnswer } from './engines.js';
import { type FirstRun, firstRunsOf } from './supervise.js';

interface NamedQuery {
  readonly name: string;
  readonly text: string;
}

/** The times of a query that vrdf and a peer have both answered. */
interface Pair {
  readonly own: number;
  readonly peer: number;
}

/** These leave the engine a choice of rows or of texts, so only the numbers of rows can be compared. */
const HAS_SEVERAL_ANSWERS = /\b(LIMIT|SAMPLE|GROUP_CONCAT)\b/i;
const SHORT_MILLISECONDS = 2;
const LONG_MILLISECONDS = 100;

function queriesIn(folder: string, history: string): NamedQuery[] {
  if (!existsSync(folder)) {
    refuse(`${folder} is not here. Give --queries, or run: npm run fetch-queries -- ${history}`);
  }
  const names = readdirSync(folder).filter((name) => name.endsWith('.rq'));
  return names.sort().map((name) => ({
    name: basename(name, '.rq'),
    text: readFileSync(join(folder, name), 'utf8'),
  }));
}

/** No engine may reach another host. */
function isLocal({ name, text }: NamedQuery): boolean {
  const asksAnother = /\bSERVICE\b/i.test(text);
  if (asksAnother) console.error(`${name} is left out: it asks another endpoint`);
  return !asksAnother;
}

function reportFailures(engine: string, queries: NamedQuery[], runs: FirstRun[]): void {
  runs.forEach((run, i) => {
    if (!('error' in run)) return;
    const cause = run.error.trim().split('\n')[0].slice(0, 100);
    console.error(`${engine} has no answer to ${queries[i].name}: ${cause}`);
  });
}

function pairsOf(peer: string, queries: NamedQuery[], own: FirstRun[], other: FirstRun[]): Pair[] {
  return queries.flatMap(({ name, text }, i) => {
    const [a, b] = [own[i], other[i]];
    if ('error' in a || 'error' in b) return [];
    if (HAS_SEVERAL_ANSWERS.test(text) ? a.rows !== b.rows : !sameAnswer(a, b)) {
      console.error(`${peer}'s answer to ${name} differs: ${b.rows} rows, and vrdf's ${a.rows}`);
    }
    return [{ own: a.milliseconds, peer: b.milliseconds }];
  });
}

function summaryOf(pairs: readonly Pair[]): Cell[] {
  const speeds = (some: readonly Pair[]): number[] => some.map(({ own, peer }) => peer / own);
  const short = pairs.filter(({ peer }) => peer < SHORT_MILLISECONDS);
  const long = pairs.filter(({ own, peer }) => Math.max(own, peer) >= LONG_MILLISECONDS);
  return [
    pairs.length,
    geometricMean(pairs.map(({ own }) => own)),
    geometricMean(pairs.map(({ peer }) => peer)),
    geometricMean(speeds(pairs)),
    Math.min(...speeds(pairs)),
    Math.min(...speeds(long)),
    short.length,
    geometricMean(speeds(short)),
  ];
}

/** The runs of vrdf, and then of each peer. */
async function runsOf(
  history: string,
  queries: NamedQuery[],
  wantsVirtuoso = false,
): Promise<Map<string, FirstRun[]>> {
  const archive = archiveOf(history);
  const texts = queries.map(({ text }) => text);
  const runs = new Map([
    ['vrdf', await firstRunsOf('vrdf', archive, texts)],
    ['Oxigraph', await firstRunsOf('oxigraph', archive, texts)],
  ]);
  const remedy = "install Debian's virtuoso-opensource-7-bin";
  if (wantsVirtuoso && takesPart('Virtuoso', hasCommand(VIRTUOSO_SERVER), remedy)) {
    const [folder, triples] = [scratch(`virtuoso-${basename(history)}`), dump(archive, 'last.nt')];
    const run = (url: string): Promise<FirstRun[]> => firstRunsOf(url, archive, texts);
    runs.set('Virtuoso', await withVirtuoso(folder, triples, run));
  }
  return runs;
}

export async function compareSparql(
  histories: string[],
  options: { queries?: string; each?: boolean; virtuoso?: boolean },
): Promise<void> {
  const rows: Cell[][] = [];
  const byPeer = new Map<string, Pair[]>();
  for (const history of histories) {
    const name = basename(history, '.vrdf');
    const queries = queriesIn(options.queries ?? queriesFolderOf(history), name).filter(isLocal);
    const runs = await runsOf(history, queries, options.virtuoso);
    for (const [engine, own] of runs) reportFailures(engine, queries, own);
    const [[, own], ...peers] = runs;
    for (const [peer, other] of peers) {
      const pairs = pairsOf(peer, queries, own, other);
      byPeer.set(peer, [...(byPeer.get(peer) ?? []), ...pairs]);
      rows.push([`${name}, ${peer}`, ...summaryOf(pairs)]);
    }
    if (!options.each) continue;
    const timeOf = (run: FirstRun): Cell => ('error' in run ? '' : run.milliseconds);
    printTable(
      [name, ...Array.from(runs.keys(), (engine) => `${engine}, ms`)],
      queries.map((query, i) => [
        query.name,
        ...Array.from(runs.values(), (all) => timeOf(all[i])),
      ]),
    );
  }
  for (const [peer, pairs] of byPeer) rows.push([`all, ${peer}`, ...summaryOf(pairs)]);
  const header = ['Set and peer', 'Queries', 'vrdf, ms', 'Peer, ms', 'Speed', 'Lowest'];
  const [long, short] = [`${LONG_MILLISECONDS} ms or more`, `under ${SHORT_MILLISECONDS} ms`];
  printTable([...header, `Lowest of ${long}`, `Peer ${short}`, 'Speed on those'], rows);
}
