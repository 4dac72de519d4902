/** The published statistics of BEAR's data sets, and our own choices where it gives none. */

export interface Shape {
  readonly name: string;
  readonly versions: number;
  /** Triples in the first and in the last version; the others lie on a line between. */
  readonly first: number;
  readonly last: number;
  /** Triples that all versions have. */
  readonly core: number;
  /** BEAR's change ratio: the triples that differ between two versions, over those in either. */
  readonly change: number;
  /** Distinct triples, where published. It decides how many deleted triples return. */
  readonly distinct?: number;
  /** Ours: triples a subject, the share of them that come and go with it, and predicates. */
  readonly subjectSize: number;
  readonly together: number;
  readonly predicates: number;
}

const BEAR_B = {
  first: 33_000,
  last: 48_000,
  core: 20_000,
  subjectSize: 400,
  together: 0,
  predicates: 1500,
};

export const SHAPES: readonly Shape[] = [
  {
    name: 'bear-a',
    versions: 58,
    first: 30e6,
    last: 66e6,
    core: 3.5e6,
    change: 0.31,
    distinct: 376e6,
    subjectSize: 12,
    together: 0.85,
    predicates: 40_000,
  },
  { name: 'bear-b-day', versions: 89, change: 0.0125, ...BEAR_B },
  { name: 'bear-b-hour', versions: 1299, change: 0.003, ...BEAR_B },
  { name: 'bear-b-instant', versions: 21_046, change: 0.00011, ...BEAR_B },
];
