/** The history that the archives in ../fixtures hold. It must never change. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../datasets/random.js';
import { Model } from './model.js';
import { range } from './structures.js';

export const FIXTURES = readdirSync('test/fixtures')
  .filter((name) => name.endsWith('.vrdf'))
  .map((name) => join('test/fixtures', name));

export function fixtureModel() {
  const random = new Random(11);
  const node = () => `<ex:n${Math.floor(150 * random.next() ** 2)}>`;
  const ending = 'a long ending that many of these literals have in common';
  const odd = ['_:b', '"é\\n"@en--ltr', '"1"^^<ex:int>', '<<( _:b <ex:p0> "x" )>>'];
  const object = (i) => odd[i] ?? (i % 3 ? node() : `"${i} ${ending}"@en`);
  const pool = range(700).map((i) => ({
    terms: [node(), `<ex:p${i % 5}>`, object(i)],
    stays: i % 2 === 0,
  }));
  return new Model(
    range(5).map(() =>
      pool.filter(({ stays }) => stays || random.next() < 0.6).map(({ terms }) => terms),
    ),
  );
}

export const GRAPH_FIXTURES = ['repeated', 'runs', 'subjects'].map(
  (name) => `test/fixtures/graphs/${name}.vrdf`,
);

/** The history above: in graphs that share triples; or in one graph for each subject. */
export function graphFixtureModel(path) {
  const triples = fixtureModel();
  const graphsOf = ([subject], i) =>
    !path.includes('repeated')
      ? [subject.length % 2 ? subject : subject.replace('ex:', 'graph:')]
      : ['DEFAULT', '<ex:n1>', '<ex:g>', '_:b', '<ex:p1>'].filter(
          (_, graph) => i % (graph + 2) === 0,
        );
  return new Model(
    range(triples.size).map((version) => {
      const held = new Set(triples.mat({}, version));
      return [...triples.triples.values()].flatMap(({ line, terms }, i) =>
        held.has(line) ? graphsOf(terms, i).map((graph) => [...terms.slice(0, 3), graph]) : [],
      );
    }),
  );
}

/** One version was built, and the others were appended quickly. */
export const TIER_FIXTURES = ['triples', 'repeated'].map(
  (name) => `test/fixtures/tiers/${name}.vrdf`,
);

/** What the archives in ../fixtures/branches hold: by branch, each version's letters, author and message. */
export const BRANCHED = {
  main: ['a first: Start', 'ab second: Add b', 'abt first: Merge'],
  topic: ['a first: Start', 'at second: Add t', 'atu second: Add u'],
};
