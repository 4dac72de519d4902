/** Rounds of patterns, of which no two are the same. */

import { Random } from '../../datasets/random.js';
import { Block } from '../../layers/block.js';
import type { VersionTest } from '../../layers/ver/ver-layer.js';
import { termsOf } from '../../src/cli/formats/rows.js';
import { ALL_TRIPLES, resolvePattern } from '../../src/query/id-pattern.js';
import { Selection } from '../../src/query/selection.js';
import type { Store } from '../../src/query/store.js';
import type { TextPattern } from '../../src/terms/pattern-text.js';
import { patternOf, SHAPES } from '../query-sets.js';

/** No history has enough predicates for `?P?`. */
export const UNSEEN_SHAPES = SHAPES.filter((shape) => shape !== '?P?');
/** The first rounds only warm the code up. */
export const WARM_UP_ROUNDS = 4;
const TIMED_ROUNDS = 5;
const PER_SHAPE = 300;
const MAX_ROWS = 1000;
const DRAWS = 200_000;

/** By round, by shape. */
export type Rounds = TextPattern[][][];

/** Adds five patterns of the shape `?P?` to each round. */
export function withPredicates(rounds: Rounds): Rounds {
  return rounds.map((round) => [
    ...round,
    round[0].slice(0, 5).map(([, predicate]): TextPattern => ['?', predicate, '?']),
  ]);
}

/** Made from random triples that pass the test, or else of the last version. A small history gives fewer patterns to a shape. */
export function drawRounds(store: Store, test?: VersionTest): Rounds {
  const last = store.versions.count - 1;
  const random = new Random(1);
  const block = new Block();
  const filter = store.ver.filter(test ?? { kind: 'any', from: last, to: last });
  const share = DRAWS / new Selection(store, ALL_TRIPLES, filter).count(block);
  const drawn: string[][] = [];
  for (const all = new Selection(store, ALL_TRIPLES, filter); all.next(block); ) {
    for (let row = 0; row < block.length; row++) {
      if (random.below(2 ** 30) < share * 2 ** 30) {
        drawn.push(Object.values(termsOf(store, block, row)).slice(0, 3));
      }
    }
  }
  const rounds = WARM_UP_ROUNDS + TIMED_ROUNDS;
  const lists = UNSEEN_SHAPES.map((shape) => {
    const seen = new Set<string>();
    const patterns: TextPattern[] = [];
    // A shuffle for each shape, so that it does not ask about the terms that the one before has met.
    for (let left = drawn.length; left > 0; left--) {
      const place = random.below(left);
      const terms = drawn[place];
      [drawn[place], drawn[left - 1]] = [drawn[left - 1], terms];
      const pattern = patternOf(terms, shape);
      if (seen.size === seen.add(pattern.join(' ')).size) continue;
      if (new Selection(store, resolvePattern(store, pattern), filter).count(block) > MAX_ROWS) {
        continue;
      }
      if (patterns.push(pattern) === rounds * PER_SHAPE) break;
    }
    return patterns;
  });
  const each = Math.floor(Math.min(...lists.map((list) => list.length)) / rounds);
  // Dealt out in turn, as the patterns with many rows are drawn early.
  return Array.from({ length: rounds }, (_, round) =>
    lists.map((list) => Array.from({ length: each }, (_, i) => list[i * rounds + round])),
  );
}
