/** Looks for queries whose time grows much faster than their data and their answers. */

import { writeFileSync } from 'node:fs';
import { type Archive, openArchive } from 'vrdf';
import { Random } from '../../datasets/random.js';
import { messageOf } from '../../src/common/errors.js';
import { build } from '../archives.js';
import { scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { median } from '../statistics.js';
import { printTable } from '../tables.js';
import { vrdfEngine } from './engines.js';
import { itemsAsTurtle, randomQuery } from './growth-queries.js';

const GROWTH = 10;
/** A query is suspect if its time grows this many times faster than its data or its answer. */
const TOO_FAST = 3;
/** A shorter time says more about the machine than about the plan. */
const LEAST_MILLISECONDS = 5;
const TIMEOUT = 20_000;

function archiveWith(items: number): string {
  const [input, output] = [scratch(`${items}.ttl`), scratch(`${items}.vrdf`)];
  writeFileSync(input, itemsAsTurtle(items, new Random(1)));
  build(input, output);
  return output;
}

async function measure(
  archive: Archive,
  query: string,
): Promise<[milliseconds: number, rows: number]> {
  const start = performance.now();
  let rows = 1;
  try {
    await vrdfEngine(archive, { timeout: TIMEOUT })(query, () => rows++);
  } catch (error) {
    console.error(`${query}\n  ${messageOf(error)}`);
    return [Number.POSITIVE_INFINITY, rows];
  }
  return [Math.max(LEAST_MILLISECONDS, performance.now() - start), rows];
}

export async function findSteepQueries(options: {
  queries: number;
  items: number;
  seed: number;
}): Promise<void> {
  const items = unlessSmoke(options.items, 20);
  const archives = await Promise.all(
    [items, GROWTH * items].map((own) => openArchive(archiveWith(own))),
  );
  const random = new Random(options.seed);
  const excesses: number[] = [];
  const excessOf = async (query: string): Promise<number> => {
    const [small, large] = [await measure(archives[0], query), await measure(archives[1], query)];
    return large[0] / small[0] / Math.max(GROWTH, large[1] / small[1]);
  };
  while (excesses.length < unlessSmoke(options.queries, 5)) {
    const query = randomQuery(random);
    let excess = await excessOf(query);
    // A pause of the machine does not come twice.
    if (excess > TOO_FAST && Number.isFinite(excess)) {
      excess = Math.min(excess, await excessOf(query));
    }
    if (excess > TOO_FAST) console.error(`${excess.toFixed(1)} times too steep: ${query}`);
    excesses.push(excess);
  }
  printTable(
    [
      'Synthetic items',
      'Queries',
      'Growth of time over that of data or answer, median',
      'Highest',
      `Above ${TOO_FAST}`,
    ],
    [
      [
        `${items} and ${GROWTH * items}`,
        excesses.length,
        median(excesses),
        Math.max(...excesses),
        excesses.filter((own) => own > TOO_FAST).length,
      ],
    ],
  );
}
