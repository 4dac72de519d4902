import { Random } from '../datasets/random.js';
import { Block } from '../layers/block.js';
import { EVERY_TRIPLE } from '../layers/ver/ver-layer.js';
import { termsOf } from '../src/cli/formats/rows.js';
import { ALL_TRIPLES, resolvePattern } from '../src/query/id-pattern.js';
import { Selection } from '../src/query/selection.js';
import type { Store } from '../src/query/store.js';
import { isVariable, type TextPattern } from '../src/terms/pattern-text.js';

export const SHAPES = ['SPO', 'SP?', 'S?O', 'S??', '?PO', '??O', '?P?'] as const;

export interface Query {
  readonly shape: string;
  /** The set that it belongs to: low or high cardinality, or a file's name. */
  readonly set: string;
  readonly pattern: TextPattern;
}

export function shapeOf(pattern: TextPattern): string {
  return pattern.map((part, role) => (isVariable(part) ? '?' : 'SPO'[role])).join('');
}

/** The pattern of this shape that the triple matches. */
export function patternOf(terms: readonly string[], shape: string): TextPattern {
  return [...shape].map((mark, role) =>
    mark === '?' ? '?' : terms[role],
  ) as unknown as TextPattern;
}

const CANDIDATES_PER_QUERY = 20;

/**
 * Up to `perSet` queries of low and of high cardinality for each shape. They are made from random
 * triples: the distinct patterns with fewer matches than their median are low, the others high.
 * Patterns with more than `maxRows` matches are left out, as slow peers would never finish them.
 */
export function sampleQueries(
  store: Store,
  perSet: number,
  seed: number,
  maxRows: number,
): Query[] {
  const random = new Random(seed);
  const block = new Block();
  const triples = Array.from(
    { length: store.versions.triples > 0 ? perSet * CANDIDATES_PER_QUERY : 0 },
    () => {
      const offset = random.below(store.versions.triples);
      new Selection(store, ALL_TRIPLES, EVERY_TRIPLE).page({ offset, limit: 1 }).next(block);
      return Object.values(termsOf(store, block, 0)).slice(0, 3);
    },
  );
  return SHAPES.flatMap((shape) => {
    const patterns = triples.map((terms) => patternOf(terms, shape));
    const distinct = [...new Map(patterns.map((parts) => [parts.join(' '), parts])).values()];
    const ranked = distinct
      .map((pattern) => ({
        pattern,
        rows: new Selection(store, resolvePattern(store, pattern), EVERY_TRIPLE).count(block),
      }))
      .filter(({ rows }) => rows <= maxRows)
      .sort((a, b) => a.rows - b.rows);
    const halves = {
      low: ranked.slice(0, ranked.length >> 1),
      high: ranked.slice(ranked.length >> 1),
    };
    return Object.entries(halves).flatMap(([set, half]) => {
      const count = Math.min(perSet, half.length);
      const spread = (i: number): number => Math.floor(((i + 0.5) * half.length) / count);
      return Array.from({ length: count }, (_, i) => ({
        shape,
        set,
        pattern: half[spread(i)].pattern,
      }));
    });
  });
}
