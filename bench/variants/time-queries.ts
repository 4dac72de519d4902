/** Times one archive on IDs, in a process of its own. Usage: ARCHIVE QUERIES.json. Prints JSON. */

import { readFileSync } from 'node:fs';
import { Block } from '../../layers/block.js';
import { EVERY_TRIPLE, TurnLists } from '../../layers/ver/ver-layer.js';
import { readContainer } from '../../src/format/node-file.js';
import { type IdPattern, resolvePattern } from '../../src/query/id-pattern.js';
import { Selection } from '../../src/query/selection.js';
import { Store } from '../../src/query/store.js';
import { secondsOf, steadySeconds } from '../clock.js';
import { type Query, SHAPES } from '../query-sets.js';
import { median } from '../statistics.js';

export interface IdTimes {
  /** By shape: microseconds a query, and a row. */
  readonly cells: Record<
    'mat' | 'diff' | 'ver' | 'scan',
    { shape: string; perQuery: number; perRow: number }[]
  >;
  /** Microseconds to decode a term that is not cached. */
  readonly term: number;
  readonly rows: number;
}

const container = readContainer(process.argv[2]);
const store = new Store(container);
const queries: Query[] = JSON.parse(readFileSync(process.argv[3], 'utf8'));
const last = store.versions.count - 1;
const block = new Block();
const turns = new TurnLists();

/** `scan` is the rdf-layer alone: every match of any version. */
function rowsOf(kind: keyof IdTimes['cells'], pattern: IdPattern): number {
  const test =
    kind === 'mat'
      ? ({ kind: 'any', from: last, to: last } as const)
      : ({ kind: 'diff', from: 0, to: last } as const);
  const selection = new Selection(
    store,
    pattern,
    kind === 'mat' || kind === 'diff' ? store.ver.filter(test) : EVERY_TRIPLE,
  );
  let rows = 0;
  for (; selection.next(block); rows += block.length) {
    if (kind === 'ver') store.ver.readTurns(block, turns);
  }
  return rows;
}

let allRows = 0;
function timeKind(kind: keyof IdTimes['cells']): IdTimes['cells']['mat'] {
  return SHAPES.map((shape) => {
    const patterns = queries
      .filter((query) => query.shape === shape)
      .map(({ pattern }) => resolvePattern(store, pattern));
    let rows = 0;
    const micros =
      1e6 *
      steadySeconds(() => {
        rows = patterns.reduce((sum, pattern) => sum + rowsOf(kind, pattern), 0);
      });
    allRows += rows;
    return { shape, perQuery: micros / patterns.length, perRow: micros / rows };
  });
}

function timeTerm(): number {
  const { size } = store.dictionary;
  // So far apart that no two share a bucket.
  const stride = Math.max(256, Math.floor(size / 2000));
  const times = Array.from({ length: 21 }, () => {
    const { terms } = new Store(container).prepared().dictionary;
    return secondsOf(() => {
      for (let key = 0; key < size; key += stride) terms.load(key);
    });
  });
  return (1e6 * median(times)) / Math.ceil(size / stride);
}

const cells = {
  mat: timeKind('mat'),
  diff: timeKind('diff'),
  ver: timeKind('ver'),
  scan: timeKind('scan'),
};
console.log(JSON.stringify({ cells, term: timeTerm(), rows: allRows } satisfies IdTimes));
