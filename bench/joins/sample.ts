import type * as RDF from '@rdfjs/types';
import type { Archive } from 'vrdf';
import { Random } from '../../datasets/random.js';
import { spellTerm } from '../../src/terms/from-rdfjs.js';
import type { TimedQuery } from './time-queries.js';

export const JOIN_KINDS = ['star', 'chain', 'cross-version'] as const;

export interface JoinQuery extends Required<TimedQuery> {
  readonly kind: string;
}

const ROWS = { least: 100, most: 50_000 };
const ATTEMPTS = 400;

const spell = (term: RDF.Term): string => spellTerm(term, (node) => `_:${node.value}`);

function asSparql(patterns: JoinQuery['patterns']): string {
  const parts = patterns.map(({ subject, predicate, object, at }) => {
    const triple = `${subject} ${predicate} ${object} .`;
    return at === undefined ? triple : `GRAPH <version:${at}> { ${triple} }`;
  });
  return `SELECT * { ${parts.join(' ')} }`;
}

/**
 * Seeded joins of two and three patterns around random triples. The cross-version ones look back to
 * `earlier`.
 */
export function sampleJoins(archive: Archive, earlier: number, perKind: number): JoinQuery[] {
  const random = new Random(1);
  const pick = (subject?: RDF.Term): RDF.Quad | undefined =>
    [
      ...archive.mat({ subject }, null, {
        offset: random.below(archive.mat({ subject }).count()),
        limit: 1,
      }),
    ].at(0);

  const make = (kind: string): JoinQuery['patterns'] => {
    const patterns: JoinQuery['patterns'][number][] = [];
    let quad = pick();
    for (let i = 0, length = 2 + random.below(2); quad && i < length; i++) {
      const bound = kind !== 'chain' && i === 0 && quad.object.termType === 'NamedNode';
      const pattern = {
        subject: kind === 'chain' ? `?v${i}` : '?v0',
        predicate: spell(quad.predicate),
        object: bound ? spell(quad.object) : `?v${i + 1}`,
      };
      patterns.push(kind === 'cross-version' && i === 0 ? { ...pattern, at: earlier } : pattern);
      quad = pick(kind === 'chain' ? quad.object : quad.subject);
    }
    return patterns;
  };

  return JOIN_KINDS.flatMap((kind) => {
    const found = new Map<string, JoinQuery>();
    for (let attempt = 0; attempt < ATTEMPTS && found.size < perKind; attempt++) {
      const patterns = make(kind);
      const has = (rows: number): boolean =>
        [...archive.join(patterns, { offset: rows - 1, limit: 1 })].length > 0;
      if (patterns.length > 1 && has(ROWS.least) && !has(ROWS.most)) {
        found.set(JSON.stringify(patterns), { kind, patterns, text: asSparql(patterns) });
      }
    }
    return [...found.values()];
  });
}
