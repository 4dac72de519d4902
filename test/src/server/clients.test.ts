/** Other people's clients, as they come. */

import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serveArchive } from '../../../src/index.js';
import { build } from '../../support/archives.js';
import { THOROUGH } from '../../support/runs.js';
import { MARKUP, RELEASES, ZOO } from '../../support/vocabulary.js';

const PREFIXES = `PREFIX zoo: <${ZOO}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>`;
const LABELS = `${PREFIXES} SELECT ?x { ?class rdfs:subClassOf zoo:Animal ; rdfs:label ?x }`;
const NUMBERS = Array.from({ length: 250 }, (_, i) => String(i));

let zoo;
let graphs;
beforeAll(async () => {
  const quads = `${NUMBERS.map((n) => `<ex:s> <ex:p> "${n}"^^<ex:type> <ex:g${n % 2}> .\n`).join('')}<ex:s> <ex:p> "plain"@en .\n`;
  [zoo, graphs] = await Promise.all(
    [RELEASES, { '1.nq': quads }].map(async (files) =>
      serveArchive({ archive: (await build(files)).output, port: 0, workers: 1 }),
    ),
  );
});
afterAll(() => Promise.all([zoo.close(), graphs.close()]));

describe.runIf(THOROUGH)('Comunica', () => {
  const valuesOf = async (query, source, context = {}) => {
    const { QueryEngine } = await import('@comunica/query-sparql');
    const rows = await (
      await new QueryEngine().queryBindings(query, { sources: [source], ...context })
    ).toArray();
    return rows.map((row) => row.get('x').value).sort();
  };

  test.each(['fragments', 'sparql'])(
    'finds out what /%s is, and gets right answers',
    async (route) => {
      expect(await valuesOf(LABELS, zoo.url + route)).toEqual(['Dodo', 'Dog']);
      expect(await valuesOf(LABELS, `${zoo.url}at/1.0/${route}`)).toEqual(['Dgo', 'Dodo']);
      expect(
        await valuesOf(
          `${PREFIXES} SELECT ?x { zoo:Dog rdfs:subClassOf [ owl:onProperty ?x ] }`,
          zoo.url + route,
        ),
      ).toEqual([`${ZOO}legs`]);
      expect(await valuesOf(`SELECT ?x { ?x ?p "${MARKUP}" }`, zoo.url + route)).toEqual([
        'javascript:window.injected=1',
      ]);
      expect(await valuesOf('SELECT (COUNT(*) AS ?x) { ?s ?p ?o }', zoo.url + route)).toEqual([
        '20',
      ]);
    },
  );

  test('follows the pages of fragments with graphs', async () => {
    const source = `${graphs.url}fragments`;
    expect(await valuesOf('SELECT ?x { GRAPH ?g { ?s ?p ?x } }', source)).toEqual(
      NUMBERS.toSorted(),
    );
    expect(await valuesOf('SELECT ?x { GRAPH <ex:g1> { ?s ?p ?x } }', source)).toHaveLength(125);
    expect(await valuesOf('SELECT ?x { GRAPH ?x { ?s ?p "7"^^<ex:type> } }', source)).toEqual([
      'ex:g1',
    ]);
    expect(await valuesOf('SELECT ?x { ?s ?p ?x }', source)).toEqual(['plain']);
  });

  test.each(['fragments', 'sparql'])(
    'travels in time on /%s, once it sends Accept-Datetime',
    async (route) => {
      const at = (date) => ({
        fetch: (input, init) =>
          fetch(input, {
            ...init,
            headers: [
              ...new Headers(init?.headers),
              ['Accept-Datetime', new Date(date).toUTCString()],
            ],
          }),
      });
      expect(await valuesOf(LABELS, zoo.url + route, at('2020-06-01'))).toEqual(['Dgo', 'Dodo']);
      expect(await valuesOf(LABELS, zoo.url + route, at('2021-06-01'))).toEqual(['Dog']);
    },
  );

  // When this fails, the option works again: use it above, and in docs/serving.md.
  test('sends nothing for its own option "datetime"', async () => {
    const sent = [];
    const watch = (input, init) => {
      sent.push(new Headers(init?.headers).get('Accept-Datetime'));
      return fetch(input, init);
    };
    await valuesOf(LABELS, `${zoo.url}fragments`, {
      datetime: new Date('2020-06-01'),
      fetch: watch,
    });
    expect(new Set(sent)).toEqual(new Set([null]));
  });
});

const COMUNICA_1 = resolve('out/comunica-1/node_modules/@comunica/actor-init-sparql');

test.runIf(existsSync(COMUNICA_1))(
  'Comunica 1 travels in time by its option "datetime"',
  async () => {
    const engine = createRequire(import.meta.url)(COMUNICA_1).newEngine();
    const labelsAt = async (date) => {
      await engine.invalidateHttpCache();
      const result = await engine.query(LABELS, {
        sources: [`${zoo.url}fragments`],
        datetime: new Date(date),
      });
      return (await result.bindings()).map((row) => row.get('?x').value).sort();
    };
    expect([await labelsAt('2020-06-01'), await labelsAt('2021-06-01')]).toEqual([
      ['Dgo', 'Dodo'],
      ['Dog'],
    ]);
  },
);

test('a fragment has its exact count', async () => {
  const text = await (
    await fetch(`${graphs.url}fragments?graph=ex:g0&page=2`, {
      headers: { Accept: 'application/n-quads' },
    })
  ).text();
  expect([
    /totalItems> "(\d+)"/.exec(text)[1],
    text.match(/^<ex:s>/gm).length,
    text.includes('#next>'),
  ]).toEqual(['125', 25, false]);
});

const PYTHON = `
import json, sys
from SPARQLWrapper import SPARQLWrapper, CSV, JSON, POST, POSTDIRECTLY, XML
def ask(query, form, post=None):
    client = SPARQLWrapper(sys.argv[1], returnFormat=form)
    client.setQuery(query)
    if post:
        client.setMethod(POST)
        client.setRequestMethod(post)
    return client.queryAndConvert()
query = sys.argv[2] + " ORDER BY ?x"
print(json.dumps([
    [row["x"]["value"] for row in ask(query, JSON)["results"]["bindings"]],
    [node.firstChild.data for node in ask(query, XML, "urlencoded").getElementsByTagName("literal")],
    ask(query, CSV, POSTDIRECTLY).decode().split()[1:],
    len(ask("CONSTRUCT WHERE { ?s ?p ?o }", XML)),
]))`;

test.runIf(THOROUGH)("Python's SPARQLWrapper gets right answers", async () => {
  const { stdout } = await promisify(execFile)(process.env.PYTHON ?? '/usr/bin/python3', [
    '-W',
    'error::RuntimeWarning',
    '-c',
    PYTHON,
    `${zoo.url}at/1.0/sparql`,
    LABELS,
  ]);
  expect(JSON.parse(stdout)).toEqual([['Dgo', 'Dodo'], ['Dgo', 'Dodo'], ['Dgo', 'Dodo'], 9]);
});
