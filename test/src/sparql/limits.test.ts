import { beforeAll, expect, test, vi } from 'vitest';
import { explainSparql, sparql } from '../../../src/index.js';
import { FEW_ROWS } from '../../../src/query/join/rows.js';
import { Expansion } from '../../../src/sparql/batches/expansion.js';
import { build } from '../../support/archives.js';
import { vrdf } from '../../support/files.js';
import { answerOf } from '../../support/sparql.js';
import { range } from '../../support/structures.js';

const TRIPLES = 2000;
const VERSIONS = 300;
const CUBE = '{ ?a ?p ?x . ?b ?q ?y . ?c ?r ?z }';
const ENDLESS = `ASK { ${CUBE} FILTER (CONCAT(?x, ?y, ?z) = "") }`;
let built;

beforeAll(async () => {
  const first = range(TRIPLES).map((i) => `<ex:s${i}> <ex:p> "${i}" .\n`);
  const changes = range(VERSIONS - 1).map((i) => [
    `${i + 1}.rdfp`,
    `D <ex:s${i}> <ex:p> "${i}" .\n`,
  ]);
  built = await build({ '0.nt': first.join(''), ...Object.fromEntries(changes) });
  expect(built.archive.versions.length).toBe(VERSIONS);
});

/** How many rows all joins together have made. */
async function matchesRead(query) {
  const take = vi.spyOn(Expansion.prototype, 'take');
  const answer = await answerOf(built.archive, query);
  const length = take.mock.calls.reduce((sum, [count]) => sum + count, 0);
  take.mockRestore();
  return { answer, length };
}

test('LIMIT stops early, and a count that the index knows lists no match', async () => {
  const page = await matchesRead(`SELECT * ${CUBE} LIMIT 5`);
  expect([page.answer.length, page.length]).toEqual([5, 3 * FEW_ROWS]);
  const count = await matchesRead(`SELECT (COUNT(*) AS ?n) ${CUBE}`);
  expect([count.answer[0].n.value, count.length]).toEqual([
    String((TRIPLES - VERSIONS + 1) ** 3),
    0,
  ]);
});

test('the work under GRAPH ?g does not multiply with the versions', async () => {
  const { answer, length } = await matchesRead(
    `SELECT ?g (SUM(STRLEN(?o) * 0 + 1) AS ?n) { GRAPH ?g { ?s ?p ?o OPTIONAL { ?s <ex:p> ?x } } } GROUP BY ?g`,
  );
  expect(new Map(answer.map(({ g, n }) => [g.value, Number(n.value)]))).toEqual(
    new Map(range(VERSIONS).map((version) => [`version:${version}`, TRIPLES - version])),
  );
  expect(length).toBeLessThan(4 * TRIPLES);
});

test('a signal and a time limit stop a query that gives no row', async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new Error('enough')), 5);
  await expect(sparql(built.archive, ENDLESS, { signal: controller.signal })).rejects.toThrow(
    'enough',
  );
  await expect(sparql(built.archive, ENDLESS, { timeout: 30 })).rejects.toMatchObject({
    code: 'LIMIT',
  });
  const { status, stderr } = vrdf(built.folder, [
    'sparql',
    built.output,
    ENDLESS,
    '--timeout',
    '0.5',
  ]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/limit of 0.5 s.*--timeout/)]);
  expect(await explainSparql(built.archive, ENDLESS)).toMatch(/filter \(CONCAT/);
});

test.each([
  [`SELECT * ${CUBE} ORDER BY ?z`, /rows that it sorts/],
  [`SELECT ?a ?b ?c (COUNT(*) AS ?n) ${CUBE} GROUP BY ?a ?b ?c`, /its groups/],
  [`SELECT (GROUP_CONCAT(?z) AS ?n) ${CUBE}`, /its groups/],
  [
    `SELECT (COUNT(DISTINCT CONCAT(?x, " ", ?y, " ", ?z)) AS ?n) ${CUBE}`,
    /terms that it computes|distinct rows/,
  ],
])('%s ends in LIMIT when memory is short', async (query, cause) => {
  await expect(answerOf(built.archive, query, { memory: '4M' })).rejects.toMatchObject({
    code: 'LIMIT',
    message: expect.stringMatching(cause),
  });
});

test('a sort keeps only the rows that its LIMIT wants', async () => {
  const query =
    'SELECT ?x ?y { ?a ?p ?x . ?b ?q ?y FILTER (?x < "1030") } ORDER BY DESC(?y) ?x LIMIT 1';
  const [{ x, y }] = await answerOf(built.archive, query, { memory: '1M' });
  expect([x.value, y.value]).toEqual(['1000', '999']);
});

test.each([{ timeout: 0 }, { timeout: '1' }, { memory: 'lots' }, { base: 'a' }])(
  '%o is refused',
  async (options) => {
    await expect(sparql(built.archive, 'ASK {}', options)).rejects.toMatchObject({
      code: 'BAD_OPTION',
    });
  },
);

test.each([
  ['99', '?x * ?x', /100,000 digits/],
  ['"ab"', 'CONCAT(?x, ?x)', /a text that it computes/],
])('a value that grows from %s ends in LIMIT', async (first, next, cause) => {
  const binds = range(28).map((i) => `BIND (${next.replaceAll('?x', `?x${i}`)} AS ?x${i + 1})`);
  await expect(
    answerOf(built.archive, `ASK { BIND (${first} AS ?x0) ${binds.join(' ')} FILTER (?x28) }`, {
      memory: '4M',
    }),
  ).rejects.toThrow(cause);
});

test('a chain of thousands of alternatives is answered', async () => {
  const chain = range(3000)
    .map((i) => `?o = "${1999 + i}"`)
    .join(' || ');
  expect(await answerOf(built.archive, `ASK { <ex:s1999> ?p ?o FILTER (${chain}) }`)).toBe(true);
});
