import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { SparqlJsonParser } from 'sparqljson-parse';
import { SparqlXmlParser } from 'sparqlxml-parse';
import { beforeAll, expect, test } from 'vitest';
import { sparql } from '../../../src/index.js';
import { build, lineOf, spell } from '../../support/archives.js';
import { runVrdf } from '../../support/command.js';
import { doc, vrdf } from '../../support/files.js';
import { all } from '../../support/sparql.js';

let built;
beforeAll(async () => {
  const player =
    '<ex:ann> <ex:role> "player" .\n<ex:bo> <ex:role> "player" .\n_:b <ex:says> <<( <ex:ann> <ex:age> "30" )>> .\n';
  const coach = `<ex:ann> <ex:role> "coach" .\n<ex:bo> <ex:role> "player" .\n${doc('"=1+1"', '"-5"', '"a,\\"b\\"\\n"@en')}`;
  built = await build(
    { 'old-2020-01-01.nt': player, 'new-2024-01-01.nt': coach },
    { inputs: ['old-2020-01-01.nt', 'new-2024-01-01.nt'] },
  );
});

async function answer(query, options) {
  const result = await sparql(built.archive, query, options);
  if (result.type === 'ask') return result.value;
  const rows = [];
  for await (const row of result.rows ?? result.quads) {
    rows.push(
      result.rows
        ? result.variables.map((name) => row[name] && spell(row[name])).join(' ')
        : lineOf(row),
    );
  }
  return rows.sort();
}

test.each([
  ['SELECT ?s { GRAPH <version:0> { ?s <ex:role> "player" } ?s <ex:role> "coach" }', ['<ex:ann>']],
  [
    'SELECT ?s { GRAPH <version:2021-01-01> { ?s <ex:role> ?r } FILTER NOT EXISTS { ?s <ex:role> ?r } }',
    ['<ex:ann>'],
  ],
  [
    'SELECT ?g ?r { GRAPH ?g { <ex:ann> <ex:role> ?r . <ex:bo> <ex:role> "player" } }',
    ['<version:0> "player"', '<version:1> "coach"'],
  ],
  ['SELECT ?r FROM <version:0> { <ex:ann> <ex:role> ?r }', ['"player"']],
  [
    'SELECT ?b ?age ?r { GRAPH <version:0> { ?b <ex:says> <<( ?s <ex:age> ?age )>> } ?s <ex:role> ?r }',
    ['_:b "30" "coach"'],
  ],
  [
    'SELECT ?o { GRAPH <version:0> { ?b <ex:says> ?t OPTIONAL { ?b ?p ?o } } }',
    ['<<( <ex:ann> <ex:age> "30" )>>'],
  ],
  ['PREFIX e: <ex:> # as BEAR writes it\n{ ?s e:role "coach" }', ['<ex:ann>']],
  ['ASK { ?s ?p "coach" }', true],
  [
    'CONSTRUCT { ?s <ex:is> ?r } { ?s <ex:role> ?r FILTER (?r = "coach") }',
    ['<ex:ann> <ex:is> "coach" .'],
  ],
  [
    'SELECT ?r FROM <version:0> FROM <version:1> { <ex:bo> <ex:role> ?r . ?s <ex:role> "coach" }',
    ['"player"'],
  ],
  ['SELECT ?g FROM NAMED <version:latest> { GRAPH ?g { <ex:bo> ?p ?o } }', ['<version:1>']],
  ['SELECT ?r { GRAPH ?g { <ex:ann> <ex:role> ?r } FILTER (?g = <version:latest>) }', ['"coach"']],
  ['SELECT ?r { SERVICE <version:0> { <ex:ann> <ex:role> ?r } }', ['"player"']],
  [
    'SELECT ?v { SERVICE ?v { ?s <ex:role> "player" MINUS { ?s <ex:role> "coach" } FILTER (?s = <ex:ann>) } }',
    ['<version:0>'],
  ],
  [
    `SELECT (STR(?i) AS ?index) ?label (STR(?t) AS ?time) ?before { GRAPH ?g { ?s ?p "coach" } GRAPH <urn:vrdf:versions> {
      ?g <urn:vrdf:index> ?i ; rdfs:label ?label ; prov:generatedAtTime ?t ; prov:wasRevisionOf ?before } }`,
    ['"1" "new-2024-01-01" "2024-01-01T00:00:00Z" <version:0>'],
  ],
  [
    'CONSTRUCT { ?r <ex:of> ?s . <ex:a> <ex:has> ?r . ?s ?r ?none } { GRAPH ?g { ?s <ex:role> ?r } }',
    ['<ex:a> <ex:has> "coach" .', '<ex:a> <ex:has> "player" .'],
  ],
  [
    'SELECT * { GRAPH <urn:vrdf:versions> { ?g prov:wasRevisionOf+ ?h } }',
    ['<version:1> <version:0>'],
  ],
  [
    'SELECT ?h { GRAPH <urn:vrdf:versions> { <version:1> prov:wasRevisionOf* ?h } }',
    ['<version:0>', '<version:1>'],
  ],
  ['DESCRIBE <ex:bo>', ['<ex:bo> <ex:role> "player" .']],
])('%s', async (query, expected) => {
  expect(await answer(query)).toEqual(expected);
});

test('`at` sets the default graph, and a graph that is no version gets a warning', async () => {
  expect(await answer('ASK { ?s ?p "coach" }', { at: 0 })).toBe(false);
  expect((await sparql(built.archive, 'ASK { GRAPH <version:9> { ?s ?p ?o } }')).warnings).toEqual([
    expect.stringContaining('<version:9>'),
  ]);
});

test('updates are refused, nothing is fetched, and a syntax error shows its place', async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests)));
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const url = `<http://127.0.0.1:${server.address().port}/>`;
  try {
    for (const query of [
      'INSERT DATA { <ex:a> <ex:b> <ex:c> }',
      `LOAD ${url}`,
      'CLEAR ALL; DROP ALL',
    ]) {
      await expect(answer(query)).rejects.toThrow(/read-only/);
    }
    await expect(
      answer(`ASK { FILTER EXISTS { SERVICE SILENT ${url} { ?s ?p ?o } } }`),
    ).rejects.toThrow(/SERVICE is refused/);
    expect(await answer(`SELECT * FROM ${url} { ?s ?p ?o }`)).toEqual([]);
    expect(requests).toBe(0);
  } finally {
    server.close();
  }
  await expect(answer('SELECT *\n{ ?s ?p }')).rejects.toMatchObject({
    code: 'BAD_QUERY',
    message: expect.stringMatching(/line 2/),
  });
});

test('the command takes text, a file or standard input, and prints the W3C formats', () => {
  const query = 'SELECT ?o ?none { <ex:s> ?p ?o } ORDER BY STR(?o)';
  writeFileSync(join(built.folder, 'q.rq'), query);
  const run = (...args) =>
    vrdf(built.folder, ['sparql', built.output, ...args], { input: query }).stdout;
  expect(JSON.parse(run(query))).toEqual({
    head: { vars: ['o', 'none'] },
    results: {
      bindings: [
        { o: { type: 'literal', value: '-5' } },
        { o: { type: 'literal', value: '=1+1' } },
        { o: { type: 'literal', value: 'a,"b"\n', 'xml:lang': 'en' } },
      ],
    },
  });
  expect(run('q.rq', '--format', 'csv')).toBe('o,none\r\n-5,\r\n\'=1+1,\r\n"a,""b""\n",\r\n');
  expect(run('-', '--format', 'tsv')).toBe(
    '?o\t?none\n"-5"\t\n"\\u003D1+1"\t\n"a,\\"b\\"\\n"@en\t\n',
  );
  expect(
    run('SELECT ?t ?n { BIND (rdf:type AS ?t) BIND ("\\u001B" AS ?n) }', '--format', 'table'),
  ).toMatch(/^rdf:type +"\\u001B"$/m);
  expect(run('ASK { ?s ?p "coach" }', '--explain')).toMatch(/"coach" at version 1/);
  expect(run('DESCRIBE <ex:ann>', '--at', '0')).toBe('<ex:ann> <ex:role> "player" .\n');
});

test('XML results hold the same terms as JSON ones, markup included', async () => {
  const query = `SELECT ?o { { GRAPH ?g { ?s ?p ?o } } UNION { VALUES ?o { "<a>&]]>\\r" 1.5 "b"@ar--rtl <ex:a&b> } } }`;
  const run = async (format) =>
    (await runVrdf(built.folder, ['sparql', built.output, query, '--format', format])).stdout;
  const fromXml = await all(
    new SparqlXmlParser().parseXmlResultsStream(Readable.from([await run('xml')])),
  );
  const fromJson = new SparqlJsonParser().parseJsonResults(JSON.parse(await run('json')));
  const expected = await answer(query);
  expect(expected.length).toBe(12);
  for (const rows of [fromXml, fromJson]) {
    expect(rows.map(({ o }) => spell(o)).sort()).toEqual(expected);
  }
});

test('one query can run twice at once, and gives new values where it should', async () => {
  const query = 'SELECT ?s { ?s <ex:role> ?r }';
  const expected = await answer(query);
  const [first, second] = [
    await sparql(built.archive, query),
    await sparql(built.archive, query),
  ].map(({ rows }) => rows[Symbol.asyncIterator]());
  const rows = [await first.next(), await second.next(), await second.next(), await first.next()];
  expect(rows.map(({ value }) => spell(value.s)).sort()).toEqual(
    expected.flatMap((row) => [row, row]),
  );
  const random = 'SELECT ?u { ?s <ex:role> ?r { SELECT DISTINCT (STRUUID() AS ?u) {} } }';
  expect(await answer(random)).not.toEqual(await answer(random));
});

test.each([
  ['ASK { GRAPH ?g { ?s ?p ?o FILTER (?g = <version:0>) } }', /\?g has no value inside GRAPH/],
  [
    'SELECT (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s HAVING (?n > 1)',
    /\?n has no value in HAVING/,
  ],
  ['ASK { ?s ?p ?o FILTER REGEX(?o, "(?i)a") }', /REGEX never gives a value/],
])('%s gets a warning', async (query, warning) => {
  expect((await sparql(built.archive, query)).warnings).toEqual([expect.stringMatching(warning)]);
});

test('the plan checks that a graph exists only where no pattern shows it', async () => {
  const { folder, output } = await build(
    { 'a.nq': '<ex:s> <ex:p> <ex:o> <ex:g> .' },
    { graphs: 'keep' },
  );
  const checks = async (inner) =>
    (
      await runVrdf(folder, [
        'sparql',
        output,
        `SELECT * { GRAPH <ex:g> { ${inner} } }`,
        '--explain',
      ])
    ).stdout.match(/graph has a triple/g)?.length ?? 0;
  expect([await checks('?s ?p ?o OPTIONAL { ?o ?p ?z }'), await checks('')]).toEqual([0, 1]);
});
