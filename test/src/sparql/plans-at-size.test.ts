/** What only shows on more data than the random histories have: growth, tables, and trees of several levels. */

import { beforeAll, expect, test, vi } from 'vitest';
import { itemsAsTurtle, randomQuery } from '../../../bench/sparql/growth-queries.js';
import { Random } from '../../../datasets/random.js';
import { QUERIES } from '../../../src/api/archive.js';
import { explainSparql, openArchive } from '../../../src/index.js';
import { Execution } from '../../../src/sparql/execution.js';
import { PASSES } from '../../../src/sparql/plan/passes/index.js';
import { TermTable } from '../../../src/sparql/values/term-table.js';
import { build } from '../../support/archives.js';
import { runs, SEED } from '../../support/runs.js';
import { answerOf, rowsWith, rowText } from '../../support/sparql.js';
import { range } from '../../support/structures.js';

const ITEMS = 300;
let built;
beforeAll(async () => {
  const [small, large] = [ITEMS, 10 * ITEMS].map((count) => itemsAsTurtle(count, new Random(1)));
  built = { small: await build({ '1.ttl': small }), large: await build({ '1.ttl': large }) };
});

/** The fuel that a query uses, which depends on no clock; and its rows. */
function costOf(archive, query) {
  const execution = new Execution(archive[QUERIES], query, {});
  const cost = { fuel: 0, rows: 1 };
  let fuel = 0;
  // Only a refill makes the fuel rise.
  Object.defineProperty(execution.run, 'fuel', {
    get: () => fuel,
    set(left) {
      cost.fuel += Math.max(0, fuel - left);
      fuel = left;
    },
  });
  for (let rows = execution.step(); rows; rows = execution.step()) cost.rows += rows.length;
  return cost;
}

test('work grows with the data or the answer, and not with their square', () => {
  const random = new Random(1);
  const steep = range(runs(320))
    .map(() => randomQuery(random))
    .filter((query) => {
      const [small, large] = [built.small, built.large].map(({ archive }) =>
        costOf(archive, query),
      );
      const allowed = 3 * Math.max(10, large.rows / small.rows);
      return large.fuel > allowed * Math.max(small.fuel, 10 * ITEMS);
    });
  expect(steep).toEqual([]);
});

test('the measure of work does see a poor plan', () => {
  const query = 'PREFIX : <x:> ASK { ?a :number ?x . ?b :number ?y FILTER (?x + ?y < 0) }';
  const tiny = costOf(
    built.small.archive,
    query.replace('?a :number ?x', '?a :number ?x ; :team :t1'),
  );
  expect(costOf(built.small.archive, query).fuel).toBeGreaterThan(20 * tiny.fuel);
});

test.each(['rdfcsa', 'k2', 'hdt'])(
  'earlier queries do not change the order of rows, on %s',
  async (rdfLayer) => {
    const { output } = await build(
      { '1.ttl': itemsAsTurtle(1500, new Random(SEED)) },
      { rdfLayer },
    );
    const archive = await openArchive(output);
    const rows = async (body) =>
      (await answerOf(archive, `PREFIX : <x:> SELECT * { ${body} }`)).map(rowText);
    const body =
      '?a :team :t7 ; a ?c . ?b a ?c OPTIONAL { ?x :friend ?b } FILTER NOT EXISTS { ?b :cites ?y }';
    const first = await rows(body);
    for (const predicate of ['a', ':friend', ':cites']) {
      for (const join of ['?s # ?o', '?o # ?s']) {
        await rows(`?s :code ?k . ${join.replace('#', predicate)}`);
      }
    }
    const { entries } = archive[QUERIES].tables;
    expect([...entries.values()].filter(({ table }) => table).length).toBeGreaterThan(3);
    expect(await rows(body)).toEqual(first);
  },
);

test('walking two trees together gives the rows of any other join', async () => {
  const random = new Random(SEED);
  const node = () => `<x:n${random.below(700)}>`;
  const pool = [
    ...range(40).map(() => `${node()} <x:few> ${node()} .`),
    ...range(2500).map((i) => `${node()} <x:many> ${i % 5 ? node() : `"${i % 50}"`} .`),
  ];
  const files = range(2).map((i) => [`${i}.nt`, pool.filter(() => random.below(5) > 0).join('\n')]);
  const { archive } = await build(Object.fromEntries(files), { rdfLayer: 'k2' });
  for (const left of ['?x <x:few> ?a', '?a <x:few> ?x']) {
    for (const right of ['?x <x:many> ?b', '?b <x:many> ?x']) {
      for (const columns of ['*', '?x', '?a', '?b', 'DISTINCT ?x']) {
        const query = `SELECT ${columns} { ${left} . GRAPH <version:0> { ${right} } }`;
        const expected = rowsWith([], archive, query);
        expect(await explainSparql(archive, query), query).toContain('walk the trees');
        expect([expected.length > 9, rowsWith(PASSES, archive, query)], query).toEqual([
          true,
          expected,
        ]);
      }
    }
  }
});

test('a join by = finds the values that are equal, however they are spelled', async () => {
  const values = `1 01 1.0 1e0 "1"^^xsd:float 0.1 "0.1"^^xsd:float 1e-1 16777217 "16777216"^^xsd:float -0.0 0
    "NaN"^^xsd:double true "1"^^xsd:boolean "1" "1"@en <x:1> "a"^^<x:t> "P1D"^^xsd:duration "PT24H"^^xsd:dayTimeDuration
    "2020-01-01T01:00:00+01:00"^^xsd:dateTime "2020-01-01T00:00:00.0Z"^^xsd:dateTime "2020-01-01"^^xsd:date`;
  const objects = [...values.split(/\s+/), '<<( <x:a> <x:b> 1 )>>', '<<( <x:a> <x:b> 1.0 )>>'].join(
    ', ',
  );
  const text = `PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> <x:s> <x:p> ${objects} ; <x:q> ${objects} .`;
  const { archive } = await build({ '1.ttl': text });
  const query = 'SELECT ?a ?b { <x:s> <x:p> ?a ; <x:q> ?b FILTER (?a = ?b) }';
  expect(await explainSparql(archive, query)).toMatch(/join a table of .*key/);
  const expected = rowsWith([], archive, query);
  expect([expected.length, rowsWith(PASSES, archive, query)]).toEqual([61, expected]);
});

test('a filter on the type of a term is right in every section of the dictionary', async () => {
  const terms = (i) => [
    `<x:n${i}>`,
    `_:b${i}`,
    `<x:o${i}>`,
    `_:o${i}`,
    `"${i}"`,
    `<<( <x:a> <x:b> "${i}" )>>`,
  ];
  const triples = range(300).flatMap((i) =>
    terms(i).map((term, at) => `${terms(i)[at % 2]} <x:p> ${term} .`),
  );
  const { archive } = await build({ '1.nt': triples.join('\n') });
  const counts = [];
  for (const name of ['isIRI', 'isBlank', 'isLiteral', 'isTriple']) {
    const [{ n }] = await answerOf(
      archive,
      `SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER ${name}(?o) }`,
    );
    counts.push(n.value);
  }
  expect(counts).toEqual(['600', '600', '300', '300']);
});

test('the order of a sub-select lasts through OPTIONAL', async () => {
  const query = `PREFIX : <x:> SELECT ?n { { SELECT * { ?s :number ?n } ORDER BY DESC(?n) LIMIT 4 } OPTIONAL { ?s :cites ?c } }`;
  const rows = await answerOf(built.small.archive, query);
  expect(rows.map(({ n }) => n.value)).toEqual(['299', '298', '297', '296']);
});

test('the order of VALUES lasts through OPTIONAL', async () => {
  const query =
    'PREFIX : <x:> SELECT ?s { VALUES ?s { :i3 :i2 :i1 :i0 } OPTIONAL { ?s :cites ?c } }';
  const rows = await answerOf(built.small.archive, query);
  expect(rows.map(({ s }) => s.value)).toEqual(['x:i3', 'x:i2', 'x:i1', 'x:i0']);
});

test.each([
  ['?s :code ?x BIND (UUID() AS ?u)', ITEMS],
  ['?s :code ?x { BIND (UUID() AS ?u) }', 1],
  ['?s :code ?x OPTIONAL { BIND (BNODE() AS ?u) }', 1],
  ['?s :team ?t { SELECT ?t (UUID() AS ?u) { VALUES ?t { :t1 :t2 } } }', 2],
  ['?s a ?c . ?unused a :C0 BIND (BNODE() AS ?u) FILTER (?s = :i1)', ITEMS / 3],
])('%s makes %d new values', async (body, count) => {
  const [{ n }] = await answerOf(
    built.small.archive,
    `PREFIX : <x:> SELECT (COUNT(DISTINCT ?u) AS ?n) { ${body} }`,
  );
  expect(n.value).toBe(String(count));
});

test('a query that computes long texts pauses for each, and keeps few', () => {
  const text = `"${'x'.repeat(1 << 20)}"`;
  const query = `PREFIX : <x:> SELECT (COUNT(*) AS ?n) { ?s :team :t1 ; :code ?c BIND (CONCAT(${text}, ?c) AS ?u) FILTER (?u > "") }`;
  const execution = new Execution(built.small.archive[QUERIES], query, {});
  const fill = vi.spyOn(TermTable.prototype, 'fill');
  let turns = 0;
  while (execution.step()) turns++;
  expect(turns).toBeGreaterThanOrEqual(10);
  expect(new Set(fill.mock.calls.map(([, row]) => row))).toEqual(new Set([0]));
});
