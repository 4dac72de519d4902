/** The terminals of SPARQL's grammar (section 19.8), and the scope of variables. */

import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { build } from '../../support/archives.js';
import { runs } from '../../support/runs.js';
import { answerOf } from '../../support/sparql.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
let archive;
beforeAll(async () => {
  ({ archive } = await build({ '1.ttl': '<ex:a> <ex:p> 1, 2 . <ex:b> <ex:p> 3 .' }));
});

// A piece is a pair: what is written, and what it means.
const plain = (text) => [text, text];
const joined = (pieces) => [0, 1].map((side) => pieces.map((piece) => piece[side]).join(''));
const oneOf = (text) => fc.constantFrom(...text).map(plain);
const sequence = (...parts) => fc.tuple(...parts).map(joined);
const many = (part, minLength = 0) => fc.array(part, { minLength, maxLength: 5 }).map(joined);
const maybe = (part) => fc.oneof(part, fc.constant(plain('')));
const within = (...ranges) =>
  fc
    .oneof(
      ...ranges.map(([min, max]) => fc.oneof(fc.constantFrom(min, max), fc.integer({ min, max }))),
    )
    .map((code) => plain(String.fromCodePoint(code)));

// biome-ignore format: the grammar's table
const BASE = fc.oneof(oneOf('aAezZ'), within([0xc0, 0xd6], [0xd8, 0xf6], [0xf8, 0x2ff], [0x370, 0x37d],
  [0x37f, 0x1fff], [0x200c, 0x200d], [0x2070, 0x218f], [0x2c00, 0x2fef], [0x3001, 0xd7ff],
  [0xf900, 0xfdcf], [0xfdf0, 0xfffd], [0x10000, 0xeffff]));
const DIGIT = oneOf('0123456789');
const START = fc.oneof(BASE, oneOf('_'), DIGIT);
const IN_VARIABLE = fc.oneof(START, within([0xb7, 0xb7], [0x300, 0x36f], [0x203f, 0x2040]));
const IN_NAME = fc.oneof(IN_VARIABLE, oneOf('-'));
const dotted = (first, later) =>
  sequence(first, maybe(sequence(many(fc.oneof(later, oneOf('.'))), later)));
const HEX = oneOf('09afAF');
const ONLY_LOCAL = fc.oneof(
  oneOf(':'),
  sequence(oneOf('%'), HEX, HEX),
  fc.constantFrom(..."_~.-!$&'()*+,;=/?#@%").map((char) => [`\\${char}`, char]),
);
const KEYWORD = fc.constantFrom('a', 'true', 'select', 'in', 'not', 'graph', 'e1').map(plain);
const PREFIX = fc.oneof(maybe(dotted(BASE, IN_NAME)), KEYWORD);
const LOCAL = maybe(dotted(fc.oneof(START, ONLY_LOCAL), fc.oneof(IN_NAME, ONLY_LOCAL)));
const GAP = many(fc.constantFrom(' ', '\t', '\r', '\n', '#"{\n', '# <\r').map(plain), 1);

const CODE_POINT = within([0xa0, 0xd7ff], [0xe000, 0xfffd], [0x10000, 0x10ffff]);
const escaped = (characters) =>
  characters.map(([char]) => {
    const hex = char.codePointAt(0).toString(16);
    return [hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`, char];
  });
const ESCAPE = fc.oneof(
  fc.constantFrom(...'\t\b\n\r\f"\\').map((char) => [JSON.stringify(char).slice(1, -1), char]),
  fc.constant(["\\'", "'"]),
  escaped(fc.oneof(CODE_POINT, oneOf('\\"\'n'))),
);
const STRING = fc.constantFrom('"', "'", '"""', "'''").chain((mark) => {
  const safe = fc.oneof(oneOf(`u0 #<>{}\t${mark[0] === '"' ? "'" : '"'}`), CODE_POINT, ESCAPE);
  const marks = fc.constantFrom('', mark[0], mark.slice(1)).map(plain);
  const piece = mark.length === 1 ? safe : sequence(marks, fc.oneof(safe, oneOf('\r\n')));
  return many(piece).map(([written, meant]) => [mark + written + mark, meant]);
});

const [DIGITS, SIGN, DOT] = [many(DIGIT, 1), maybe(oneOf('+-')), oneOf('.')];
const MANTISSA = fc.oneof(sequence(DIGITS, DOT, many(DIGIT)), sequence(DOT, DIGITS), DIGITS);
const NUMBER = fc.oneof(
  fc.tuple(sequence(SIGN, DIGITS), fc.constant('integer')),
  fc.tuple(sequence(SIGN, many(DIGIT), DOT, DIGITS), fc.constant('decimal')),
  fc.tuple(sequence(SIGN, MANTISSA, oneOf('eE'), SIGN, DIGITS), fc.constant('double')),
);

const valueOf = async (term, prologue = '') =>
  (await answerOf(archive, `${prologue} SELECT ?x { VALUES ?x {${term}} }`))[0].x;
const holds = (...args) => fc.assert(fc.asyncProperty(...args), { numRuns: runs(1200) });

test('a prefixed name is its namespace and its whole local name', () =>
  holds(PREFIX, LOCAL, async ([prefix], [written, meant]) => {
    const term = await valueOf(`${prefix}:${written}`, `PREFIX ${prefix}: <ex:n/>`);
    expect(term.value).toBe(`ex:n/${meant}`);
  }));

test('an IRI is what it spells', () =>
  holds(
    many(fc.oneof(oneOf("a#?=&%:@!$'(),;~"), BASE, escaped(BASE))),
    async ([written, meant]) => {
      expect((await valueOf(`<ex:n${written}>`)).value).toBe(`ex:n${meant}`);
    },
  ));

test('a number keeps its spelling, and has its type and its value', () =>
  holds(NUMBER, async ([[text], type]) => {
    expect(await valueOf(text)).toMatchObject({ value: text, datatype: { value: XSD + type } });
    // After an operand, a sign is an operator.
    const sum = `0${/^[+-]/.test(text) ? '' : '+'}${text}`;
    expect(await answerOf(archive, `ASK { FILTER(${sum} = "${text}"^^xsd:${type}) }`)).toBe(true);
  }));

test('a string is what it spells, with any suffix', () =>
  holds(
    STRING,
    fc.constantFrom('', '@de-CH-1901', '^^<ex:t>'),
    async ([written, meant], suffix) => {
      const term = await valueOf(written + suffix);
      expect([term.value, term.language]).toEqual([meant, suffix[0] === '@' ? 'de-ch-1901' : '']);
    },
  ));

test('a variable and a blank node keep their whole names', () =>
  holds(sequence(START, many(IN_VARIABLE)), dotted(START, IN_NAME), async ([name], [label]) => {
    const query = `SELECT ?${name} { _:${label} <ex:p> 1, $${name}. _:${label}x <ex:p> 3 }`;
    const rows = await answerOf(archive, query);
    expect(rows.map((row) => row[name].value).sort()).toEqual(['1', '2']);
  }));

test('white space and comments may stand between any two words', () => {
  const words = `SELECT ?o { [ ] <ex:p> ?o FILTER NOT EXISTS { ?s <ex:p> ( ) }
    FILTER ( ?o NOT IN ( 1 , 3 ) && BOUND ( ?o ) && RAND ( ) < 2 ) } ORDER BY ?o LIMIT 5`;
  const gaps = words.split(/\s+/).map((word) => sequence(fc.constant(plain(word)), GAP));
  return holds(sequence(...gaps), async ([query]) => {
    expect(await answerOf(archive, query)).toMatchObject([{ o: { value: '2' } }]);
  });
});

test.each([
  ['SELECT (STR(?o) AS ?v) { ?v ?p ?o }', /\?v is already in use/],
  ['SELECT (1 AS ?v) { OPTIONAL { ?s ?p <<( ?a ?b ?v )>> } }', /\?v is already in use/],
  ['SELECT (1 AS ?v) { } VALUES ?v { }', /\?v is already in use/],
  ['SELECT ?v (1 AS ?v) { }', /\?v is already in use/],
  ['SELECT (1 AS ?v) (2 AS ?v) { }', /\?v is already in use/],
  ['ASK { { SELECT (1 AS ?v) { GRAPH ?v { } } } }', /\?v is already in use/],
  ['ASK { BIND(1 AS ?v) BIND(2 AS ?v) }', /\?v is already in use, so AS in BIND/],
  ['SELECT ?v { ?s ?p ?v } GROUP BY (STR(?s) AS ?v)', /\?v is already in use, so AS in GROUP BY/],
  ['SELECT (COUNT(*) AS ?v) { ?s ?p ?v } GROUP BY ?v', /\?v is already in use/],
  ['SELECT ?s ?v { ?s ?p ?v } GROUP BY ?s', /\?v has no single value/],
  ['SELECT ?v (COUNT(*) AS ?n) { ?s ?p ?v }', /\?v has no single value/],
  ['SELECT (SUM(?o) + ?v AS ?n) { ?v ?p ?o }', /\?v has no single value/],
  ['SELECT (xsd:string(?v) AS ?n) { ?v ?p ?o } GROUP BY ?o', /\?v has no single value/],
  ['ASK { { SELECT ?v { ?s ?p ?v } GROUP BY ?s } }', /\?v has no single value/],
  ['SELECT * { ?s ?p ?o } GROUP BY ?s', /SELECT \* cannot be used with GROUP BY/],
  ['ASK { VALUES (?v ?v) { } }', /names \?v twice/],
  ['ASK { VALUES (?v ?w) { (1) } }', /one value, or UNDEF, for each variable/],
  ['ASK { ?s ?p "\\U00110000" }', /names no character/],
  ['ASK { ?s nope:p ?o }', /'nope:' is unknown/],
  ['ASK { ?s rdf:a\\\\b ?o }', /bad query/],
])('%s is refused', async (query, message) => {
  await expect(answerOf(archive, query)).rejects.toMatchObject({
    code: 'BAD_QUERY',
    message: expect.stringMatching(message),
  });
});

test.each([
  ['SELECT (SUM(?v) AS ?v) { ?s ?p ?v }', '6'],
  ['SELECT ?v ?v { ?s ?p ?v FILTER(?v = 3) }', '3'],
  ['SELECT (SUM(?o) AS ?n) (?n + 1 AS ?v) { ?s ?p ?o }', '7'],
  ['SELECT (1 AS ?v) { MINUS { ?s ?p ?v } FILTER EXISTS { ?s ?p ?v } }', '1'],
  ['SELECT ?v { { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY (1 AS ?v) } BIND(?n AS ?v) }', '3'],
  ['SELECT (f:localname(<http://example.org/a#Big_cat>) AS ?v) { }', 'Big_cat'],
  ['SELECT (f:localname(<http://example.org/42>) AS ?v) { }', ''],
  ['SELECT (f:namespace(<http://example.org/3d-model>) AS ?v) { }', 'http://example.org/3'],
])('%s gives "%s"', async (query, value) => {
  const rows = await answerOf(archive, `PREFIX f: <http://jena.apache.org/ARQ/function#> ${query}`);
  expect(rows).toMatchObject([{ v: { value } }]);
});
