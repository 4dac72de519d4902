/**
 * Random queries, with the passes and without. The passes get random estimates, so that they make every
 * choice that they would on large data; and batches are tiny, so that every step meets their ends.
 */

import { expect, onTestFinished, test } from 'vitest';
import { Random } from '../../../datasets/random.js';
import { QUERIES } from '../../../src/api/archive.js';
import { explainSparql } from '../../../src/index.js';
import { Estimator } from '../../../src/sparql/plan/estimates.js';
import { PASSES } from '../../../src/sparql/plan/passes/index.js';
import { build } from '../../support/archives.js';
import { HistoryQueryMaker, QueryMaker, randomHistory } from '../../support/random-queries.js';
import { runs, SEED, THOROUGH } from '../../support/runs.js';
import { rowsWith } from '../../support/sparql.js';
import { range } from '../../support/structures.js';
import { LAYER_PAIRS } from '../../support/variants.js';

/** Two versions share a year, and the last has no date. */
const NAMES = ['a-2020-01-01', 'b-2020-06-01', 'c-2021-01-01', 'd-2022-01-01', 'e'];

function estimateAtRandom(random) {
  const { rowsOf } = Estimator.prototype;
  // A spy would keep each call, and take most of the test's time.
  Estimator.prototype.rowsOf = function (op, bound) {
    const isFree = op.type !== 'parts' && random.below(2) === 0;
    return isFree ? random.pick([0.1, 1, 3, 50, 5000]) : rowsOf.call(this, op, bound);
  };
  onTestFinished(() => void (Estimator.prototype.rowsOf = rowsOf));
}

test.each([
  ['of one version', false, QueryMaker, [/made once from/, /made once for each/, /the hash of/]],
  ['with named graphs', true, QueryMaker, [/graph has a triple/, /made once for each/]],
  [
    'about history',
    false,
    HistoryQueryMaker,
    [/at versions_\d+[-+]1/, /over versions_/, /partial/],
  ],
])('queries %s', async (_, hasGraphs, Maker, expectedInPlans) => {
  const plans = [];
  let withRows = 0;
  estimateAtRandom(new Random(SEED));
  for (const round of range(runs(24))) {
    const random = new Random(SEED + round);
    const files = randomHistory(random, hasGraphs).map((text, i) => [`${NAMES[i]}.trig`, text]);
    const options = {
      ...LAYER_PAIRS[round % LAYER_PAIRS.length],
      inputs: files.map(([name]) => name),
    };
    const { archive } = await build(Object.fromEntries(files), options);
    archive[QUERIES].store.batchRows = random.pick([1, 2, 5, 1024]);
    for (let turn = 0; turn < 40; turn++) {
      const query = new Maker(random, hasGraphs ? ['<ex:g>', '?h', '?a'] : []).query();
      const expected = rowsWith([], archive, query);
      for (const passes of [PASSES, PASSES, PASSES.filter(() => random.below(4) > 0)]) {
        const rows = rowsWith(passes, archive, query);
        expect(rows, `${query}\n${rows.plan}`).toEqual(expected);
      }
      plans.push(await explainSparql(archive, query));
      if (expected.length > 0) withRows++;
    }
  }
  expect(withRows).toBeGreaterThan(plans.length / 4);
  // The rarer plans need CI's number of queries.
  for (const line of THOROUGH ? expectedInPlans : expectedInPlans.slice(0, 1)) {
    expect(
      plans.some((plan) => line.test(plan)),
      line,
    ).toBe(true);
  }
});
