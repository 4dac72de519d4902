import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { sparql } from '../../../src/index.js';
import { Queries } from '../../../src/query/queries.js';
import { build, lineOf, spell } from '../../support/archives.js';
import { doc, vrdf } from '../../support/files.js';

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

test('a basic graph pattern reaches the native join whole', async () => {
  const plan = vi.spyOn(Queries.prototype, 'plan');
  await answer('SELECT * { ?a <ex:role> ?r . ?b <ex:role> ?r . GRAPH <version:0> { ?a ?p ?o } }');
  expect(Math.max(...plan.mock.calls.map(([patterns]) => patterns.length))).toBe(3);
  plan.mockRestore();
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
  expect(run('DESCRIBE <ex:ann>', '--at', '0')).toBe('<ex:ann> <ex:role> "player" .\n');
});
