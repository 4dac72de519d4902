/** What the W3C's suite for SPARQL 1.1 leaves out: exact numbers, XPath's patterns, and SPARQL 1.2. */

import { beforeAll, expect, test } from 'vitest';
import { build, lineOf, spell } from '../../support/archives.js';
import { answerOf } from '../../support/sparql.js';

let archive;
beforeAll(async () => {
  ({ archive } = await build({
    '1.ttl': `PREFIX : <ex:>
      :a :age 30 ~ :claim {| :by :b |} .
      :c :says <<( :a :says <<( :a :age 31 )>> )>> .
      :d :text "x"@ar--rtl, "y"@ar, "z", "w"^^<ex:type>, :e .`,
  }));
});

const short = (term) =>
  term ? spell(term).replace(/"([^"]*)"\^\^<http:[^>]*#(\w+)>/g, '$1:$2') : 'error';

test.each([
  ['0.1 + 0.2', '0.3:decimal'],
  ['9007199254740992 + 1', '9007199254740993:integer'],
  ['9007199254740993 > 9007199254740992', 'true:boolean'],
  ['123456789012345678901234567890 * 10', '1234567890123456789012345678900:integer'],
  ['1 / 3', '0.333333333333333333:decimal'],
  ['1 / 0', 'error'],
  ['COALESCE(1 / 0, ?unbound)', 'error'],
  ['COALESCE()', 'error'],
  ['1e0 / 0', 'INF:double'],
  ['ROUND(-2.5)', '-2.0:decimal'],
  ['"300"^^xsd:byte + 1', 'error'],
  ['xsd:integer(-3.9e0)', '-3:integer'],
  ['xsd:decimal("1e2")', 'error'],
  ['xsd:string(1.50)', '"1.5"'],
  ['STRLEN("a😀")', '2:integer'],
  ['SUBSTR("😀ab", 2, 1)', '"a"'],
  ['"\\uFFFD" < "😀"', 'true:boolean'],
  ['REGEX("e", "[a-z-[aeiou]]")', 'false:boolean'],
  ['REGEX("é٣", "^\\\\w\\\\d$")', 'true:boolean'],
  ['REGEX("a.b", "A.B", "qi")', 'true:boolean'],
  ['REGEX("ab", "a b", "x")', 'true:boolean'],
  ['REGEX("a", "(")', 'error'],
  ['REPLACE("ab", "(a)", "$1\\\\$$2")', '"a$b"'],
  ['REPLACE("http://a/b", "^(.*?)([^/]*)$", "$2")', '"b"'],
  ['REPLACE("a_b+c", "\\\\W", "")', '"a_bc"'],
  ['"2020-01-01T10:00:00"^^xsd:dateTime > "2020-01-01T00:00:00Z"^^xsd:dateTime', 'true:boolean'],
  [
    '"2024-01-01T00:30:00+01:00"^^xsd:dateTime < "2024-01-01T00:00:00Z"^^xsd:dateTime',
    'true:boolean',
  ],
  ['"2024-01-01T24:00:00Z"^^xsd:dateTime = "2024-01-02T00:00:00Z"^^xsd:dateTime', 'true:boolean'],
  ['YEAR("2023-02-29T00:00:00Z"^^xsd:dateTime)', 'error'],
  ['"2024-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration', '2024-02-29:date'],
  ['LANGDIR("a"@ar--rtl)', '"rtl"'],
  ['LANGDIR("a"@ar)', '""'],
  [
    'hasLANG("a"@ar--rtl) && hasLANGDIR("a"@ar--rtl) && !hasLANGDIR("a"@ar) && !hasLANG(<ex:a>)',
    'true:boolean',
  ],
  ['DATATYPE("a"@ar--rtl) = rdf:dirLangString', 'true:boolean'],
  ['STRLANGDIR("a", "AR", "rtl")', '"a"@ar--rtl'],
  ['STRLANGDIR("a", "ar", "RTL")', 'error'],
  ['UCASE("a"@ar--rtl)', '"A"@ar--rtl'],
  ['CONCAT("a"@ar--rtl, "b"@ar)', '"ab"'],
  ['CONTAINS("a"@ar--rtl, "a"@ar--ltr)', 'error'],
  ['OBJECT(TRIPLE(<ex:a>, <ex:b>, 1))', '1:integer'],
  ['TRIPLE("a", <ex:b>, 1)', 'error'],
  ['isTRIPLE(<<( <ex:a> <ex:b> 1 )>>)', 'true:boolean'],
  ['<<( <ex:a> <ex:b> 1 )>> = <<( <ex:a> <ex:b> 1.0 )>>', 'true:boolean'],
  ['sameTerm(<<( <ex:a> <ex:b> 1 )>>, <<( <ex:a> <ex:b> 1.0 )>>)', 'false:boolean'],
  ['SUBJECT(<ex:a>)', 'error'],
])('%s is %s', async (expression, expected) => {
  const [{ x }] = await answerOf(archive, `SELECT (${expression} AS ?x) {}`);
  expect(short(x)).toBe(expected);
});

test.each([
  ['?x :age 30 {| :by :b |}', ['<ex:a>']],
  [':a :age ?n ~ ?x', ['<ex:claim>']],
  ['<< :a :age ?x >> :by ?who', ['30:integer']],
  [':c :says <<( :a ?p <<( ?s :age ?x )>> )>>', ['31:integer']],
  ['?x :says <<( ?s :says <<( ?s :age 30 )>> )>>', []],
  ['VALUES ?t { <<( :a :age 30 )>> } ?x rdf:reifies ?t', ['<ex:claim>']],
  [':a :age ?n BIND (<<( :a :age ?n )>> AS ?t) ?x ?p ?t', ['<ex:claim>']],
  [':d :text ?x FILTER (?x NOT IN ("x", "z"))', ['"x"@ar--rtl', '"y"@ar', '<ex:e>']],
  [':d :text ?x FILTER (LANG(?x) = "ar")', ['"x"@ar--rtl', '"y"@ar']],
  [':d :text ?o BIND (LANGDIR(?o) AS ?x)', ['""', '""', '""', '"rtl"', 'error']],
  [
    '?s ?p ?x FILTER (!isIRI(?x) && !hasLANG(?x) && DATATYPE(?x) != xsd:string)',
    ['"w"^^<ex:type>', '30:integer'],
  ],
])('{ %s }', async (pattern, expected) => {
  const rows = await answerOf(archive, `VERSION "1.2" PREFIX : <ex:> SELECT ?x { ${pattern} }`);
  expect(rows.map(({ x }) => short(x)).sort()).toEqual(expected);
});

test('CONSTRUCT makes triple terms', async () => {
  const quads = await answerOf(
    archive,
    'CONSTRUCT { ?s <ex:saw> <<( ?s ?p ?o )>> } { ?s ?p ?o FILTER (?o = <ex:b>) }',
  );
  expect(quads.map(lineOf)).toEqual(['<ex:claim> <ex:saw> <<( <ex:claim> <ex:by> <ex:b> )>> .']);
});

test.each([
  ['SELECT (1 AS ?z) { ?s ?p ?z } GROUP BY ?z', /\?z is already in use/],
  ['SELECT * { VALUES (?x ?x) { (1 2) } }', /names \?x twice/],
  ['ASK { ?s ?p "a"@en--up }', /--ltr or --rtl/],
  ['ASK { ?s <ex:p>/<ex:q> ?o {| ?a ?b |} }', /property path cannot/],
])('%s is refused', async (query, cause) => {
  await expect(answerOf(archive, query)).rejects.toThrow(cause);
});
