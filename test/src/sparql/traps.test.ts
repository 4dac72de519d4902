import { beforeAll, expect, test } from 'vitest';
import { sparql } from '../../../src/index.js';
import { build } from '../../support/archives.js';
import { doc } from '../../support/files.js';
import { answerOf } from '../../support/sparql.js';

let archive;
beforeAll(async () => {
  ({ archive } = await build(
    Object.fromEntries(
      Array.from({ length: 11 }, (_, i) => [`${2010 + i}-01-01.nt`, doc(`"${i}"`)]),
    ),
  ));
});

const TIME = 'GRAPH <urn:vrdf:versions> { ?g prov:generatedAtTime ?t }';
const warningsOf = async (query, own = archive) => (await sparql(own, query)).warnings;

test.each([
  ['SELECT (MAX(?g) AS ?m) { GRAPH ?g { ?s ?p ?o } }', /^MAX takes the IRI .* Use its index/],
  ['SELECT (MIN(STR(?v)) AS ?m) { SERVICE ?g { ?s ?p ?o } BIND(?g AS ?v) }', /^MIN takes/],
  ['SELECT ?g { GRAPH ?g { ?s ?p ?o } } ORDER BY DESC(?g)', /^ORDER BY takes/],
  [
    'ASK { GRAPH ?g { ?s ?p ?o } FILTER EXISTS { GRAPH ?h { ?s ?p ?o } FILTER(?h < ?g) } }',
    /< never holds/,
  ],
  [`ASK { ${TIME} FILTER(?t > "2015-01-01"^^xsd:date) }`, /compared with an xsd:date\./],
  [`SELECT (MAX(?t) AS ?m) { ${TIME} } HAVING("2015" <= MAX(?t))`, /compared with an xsd:string/],
  [`ASK { ${TIME} FILTER(?t = xsd:date(NOW())) }`, /compared with an xsd:date\./],
  ['ASK { ?s ?p ?o FILTER(LANG(?o) = "en-US") }', /never gives 'en-US'. Write 'en-us'/],
  [
    'ASK { ?s ?p ?o OPTIONAL { ?s ?p ?x FILTER(LANG(?x) NOT IN ("de", "EN")) } }',
    /never gives 'EN'/,
  ],
])('%s gets a warning, also when it is asked again', async (query, warning) => {
  for (let i = 0; i < 2; i++) {
    expect(await warningsOf(query)).toEqual([expect.stringMatching(warning)]);
    await answerOf(archive, query);
  }
});

test.each([
  'SELECT (COUNT(?g) AS ?n) (MAX(?o) AS ?m) { GRAPH ?g { ?s ?p ?o } }',
  `ASK { ${TIME} FILTER(xsd:date(?t) > "2015-01-01"^^xsd:date && ?t < "2015-01-01T00:00:00Z"^^xsd:dateTime) }`,
  'ASK { ?s prov:generatedAtTime ?t FILTER(?t > "2015-01-01"^^xsd:date) }',
  'ASK { ?s ?p ?o FILTER(LANG(?o) = "en-us" || langMatches(LANG(?o), "en-US") || UCASE(LANG(?o)) = "EN") }',
])('%s gets none', async (query) => expect(await warningsOf(query)).toEqual([]));

test('named graphs are no versions, and a few versions sort as they should', async () => {
  const { archive: small } = await build({ '1.nq': '<ex:s> <ex:p> "a" <ex:g> .\n' });
  expect(await warningsOf('SELECT (MAX(?g) AS ?m) { GRAPH ?g { ?s ?p ?o } }', small)).toEqual([]);
  expect(await warningsOf('SELECT ?v { SERVICE ?v { ?s ?p ?o } } ORDER BY ?v', small)).toEqual([]);
});

test('a variable may be selected twice', async () => {
  expect((await sparql(archive, 'SELECT ?o ?s ?o { ?s ?p ?o }')).variables).toEqual(['o', 's']);
});

const valueOf = async (expression) =>
  (
    await answerOf(
      archive,
      `PREFIX fn: <http://www.w3.org/2005/xpath-functions#> SELECT (${expression} AS ?x) {}`,
    )
  )[0].x?.value;

test.each([
  ['fn:substring(fn:upper-case("motor car"), 6)', ' CAR'],
  ['fn:concat("a", 1, fn:string-length("😀"))', 'a11'],
  ['fn:matches("Ab", "^a", "i") && fn:not(fn:starts-with("ab", "b"))', 'true'],
  ['fn:replace(fn:substring-after("a/b-c", "/"), "-", "")', 'bc'],
  ['fn:ceiling(1.5) + fn:year-from-date("2020-02-01"^^xsd:date) = 2022', 'true'],
  [
    'fn:days-from-duration("2021-03-01T12:00:00Z"^^xsd:dateTime - "2020-01-01T00:00:00Z"^^xsd:dateTime)',
    '425',
  ],
  ['fn:hours-from-duration("-P3DT34H"^^xsd:dayTimeDuration)', '-10'],
  ['fn:minutes-from-duration("PT125M"^^xsd:duration)', '5'],
  ['fn:seconds-from-duration("-PT256.5S"^^xsd:duration)', '-16.5'],
  ['fn:years-from-duration("-P15M"^^xsd:yearMonthDuration)', '-1'],
  ['fn:months-from-duration("P20Y15M"^^xsd:duration)', '3'],
  ['fn:days-from-duration(1)', undefined],
])('%s is %s', async (expression, value) => expect(await valueOf(expression)).toBe(value));

test.each(['fn:substring("a")', 'fn:days-from-duration()'])('%s is refused', async (expression) => {
  await expect(valueOf(expression)).rejects.toThrow(/takes (2 or 3 arguments|one argument)/);
});
