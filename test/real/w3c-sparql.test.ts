import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { QueryEngine } from '@comunica/query-sparql-rdfjs';
import { Parser, Store } from 'n3';
import { SparqlJsonParser } from 'sparqljson-parse';
import { SparqlXmlParser } from 'sparqlxml-parse';
import { describe, expect, test } from 'vitest';
import { parseQuery } from '../../src/sparql/syntax/parse.js';
import { factory } from '../../src/terms/to-rdfjs.js';
import { build } from '../support/archives.js';
import { linesOf } from '../support/files.js';
import { parse, sameGraph } from '../support/isomorphism.js';
import { dataSet, hasSets } from '../support/real-data.js';
import { all, answerOf, byValue, rowText } from '../support/sparql.js';
import { manifestEntries } from '../support/w3c.js';

const QT = 'http://www.w3.org/2001/sw/DataAccess/tests/test-query#';
const RS = 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#';
const urlOf = (path) => pathToFileURL(path).href;

/** By their reason, which docs/sparql.md repeats. */
const EXCEPTIONS = {
  'a value used as a condition follows SPARQL 1.1': ['expression/not-not'],
};

/** They test updates, remote services and entailment. */
const OTHER_SUITES = /^(service|entailment|syntax-update)/;

/** N3.js parses all but RDF/XML. */
async function quadsIn(path) {
  if (path.endsWith('.rdf')) {
    return [
      ...(
        await build(dirname(path), { inputs: [basename(path)], base: urlOf(path) })
      ).archive.mat(),
    ];
  }
  return new Parser({ baseIRI: urlOf(path), factory }).parse(readFileSync(path, 'utf8'));
}

const archives = new Map();

/**
 * For a query about graphs, an earlier version has a named graph. Otherwise a dataset without any would
 * have its versions for graphs.
 */
async function archiveOf(defaults, graphs, isAboutGraphs) {
  const key = JSON.stringify([defaults, graphs, isAboutGraphs]);
  if (!archives.has(key)) {
    const quads = [];
    for (const path of defaults) quads.push(...(await quadsIn(path)));
    for (const path of graphs) {
      const name = factory.namedNode(urlOf(path));
      for (const { subject, predicate, object } of await quadsIn(path)) {
        quads.push(factory.quad(subject, predicate, object, name));
      }
    }
    const earlier = isAboutGraphs ? [parse('<ex:s> <ex:p> <ex:o> <ex:g> .', 'N-Quads')] : [];
    archives.set(key, (await build({}, { inputs: [...earlier, quads] })).archive);
  }
  return archives.get(key);
}

async function expectedIn(path) {
  const text = readFileSync(path, 'utf8');
  if (path.endsWith('.tsv')) {
    const [header, ...rows] = linesOf(text).map((line) => line.split('\t'));
    const termOf = (cell) =>
      new Parser({ factory, blankNodePrefix: '' }).parse(`<ex:s> <ex:p> ${cell} .`)[0].object;
    return rows.map((row) =>
      Object.fromEntries(
        row.flatMap((cell, i) => (cell ? [[header[i].slice(1), termOf(cell)]] : [])),
      ),
    );
  }
  if (path.endsWith('.srj')) {
    return JSON.parse(text).boolean ?? new SparqlJsonParser().parseJsonResults(JSON.parse(text));
  }
  if (path.endsWith('.srx')) {
    const verdict = /<boolean>\s*(\w+)/.exec(text);
    return verdict
      ? verdict[1] === 'true'
      : all(new SparqlXmlParser().parseXmlResultsStream(Readable.from([text])));
  }
  const quads = await quadsIn(path);
  const objects = (subject, name) =>
    quads
      .filter((q) => (!subject || q.subject.equals(subject)) && q.predicate.value === RS + name)
      .map((q) => q.object);
  if (!quads.some((quad) => quad.object.value === `${RS}ResultSet`)) return quads;
  const [verdict] = objects(null, 'boolean');
  const rowOf = (solution) =>
    Object.fromEntries(
      objects(solution, 'binding').map((cell) => [
        objects(cell, 'variable')[0].value,
        objects(cell, 'value')[0],
      ]),
    );
  return verdict
    ? verdict.value === 'true'
    : objects(null, 'solution')
        .sort((a, b) => objects(a, 'index')[0]?.value - objects(b, 'index')[0]?.value || 0)
        .map(rowOf);
}

/** Every kind of answer as a graph, so that one test of isomorphism compares them. */
function asGraph(answer, isOrdered) {
  const node = factory.namedNode('ex:answer');
  if (typeof answer === 'boolean') {
    return [factory.quad(node, node, factory.literal(String(answer)))];
  }
  return answer.flatMap((row, index) => {
    if (row.termType === 'Quad') return [row];
    const subject = factory.blankNode();
    const cells = Object.entries(row).map(([name, term]) =>
      factory.quad(subject, factory.namedNode(`ex:${name}`), byValue(term)),
    );
    return [factory.quad(subject, node, factory.literal(isOrdered ? String(index) : '')), ...cells];
  });
}

async function evaluates({ result, files }) {
  const [path] = files(`${QT}query`);
  const query = readFileSync(path, 'utf8');
  const code = query.replace(/(^|\s)#.*/g, '');
  const listed = Array.from(code.matchAll(/FROM\s+(?:NAMED\s+)?<(.*?)>/gi), ([, iri]) =>
    fileURLToPath(new URL(iri, urlOf(path))),
  );
  const graphs = [...new Set([...files(`${QT}graphData`), ...listed])];
  const archive = await archiveOf(files(`${QT}data`), graphs, /\bGRAPH\s/i.test(code));
  const answers = [await answerOf(archive, query, { base: urlOf(path) }), await expectedIn(result)];
  // REDUCED may drop any of the repeated rows.
  const reduced = (rows) =>
    /REDUCED/i.test(code) ? [...new Map(rows.map((row) => [rowText(row), row])).values()] : rows;
  return sameGraph(
    ...answers.map((answer) => asGraph(reduced(answer), /ORDER\s+BY[^}]*$/i.test(code))),
  );
}

function parses({ action }) {
  try {
    const vocabulary = {
      base: urlOf(action),
      namespaceOf: () => undefined,
      normalize: (term) => term,
    };
    parseQuery(readFileSync(action, 'utf8'), vocabulary);
    return true;
  } catch (error) {
    if (error.code === 'BAD_QUERY') return false;
    throw error;
  }
}

const CHECKS = {
  QueryEvaluationTest: (entry) =>
    evaluates(entry).catch((error) => (error.code === 'BAD_QUERY' ? false : Promise.reject(error))),
  PositiveSyntaxTest: parses,
  NegativeSyntaxTest: (entry) => !parses(entry),
};

const SUITES = [
  {
    name: 'SPARQL 1.0 and 1.1',
    set: 'w3c-rdf-tests',
    folder: 'sparql',
    exceptions: [],
    counts: { NegativeSyntaxTest: 90, PositiveSyntaxTest: 215, QueryEvaluationTest: 515 },
  },
  {
    name: 'SPARQL 1.2',
    set: 'w3c-sparql12-tests',
    folder: '.',
    exceptions: Object.values(EXCEPTIONS).flat(),
    counts: { NegativeSyntaxTest: 81, PositiveSyntaxTest: 102, QueryEvaluationTest: 63 },
  },
];

describe('W3C SPARQL', () => {
  test.each(SUITES.filter(({ set }) => hasSets(set)))(
    'the query tests of $name pass',
    async (expected) => {
      const root = join(dataSet(expected.set), expected.folder);
      const folders = readdirSync(root)
        .filter((name) => /^sparql\d+$/.test(name))
        .flatMap((suite) =>
          readdirSync(join(root, suite))
            .filter((name) => !OTHER_SUITES.test(name))
            .map((name) => join(root, suite, name)),
        );
      const failed = [];
      const counts = {};
      for (const folder of folders.filter((path) => existsSync(join(path, 'manifest.ttl')))) {
        for (const entry of manifestEntries(folder)) {
          const type = entry.type?.replace(/1[12]$/, '');
          if (!CHECKS[type] || entry.action?.endsWith('.ru')) continue;
          counts[type] = (counts[type] ?? 0) + 1;
          if (!(await CHECKS[type](entry))) failed.push(`${basename(folder)}/${entry.name}`);
        }
      }
      expect({ failed: failed.sort(), counts }).toEqual({
        failed: expected.exceptions.sort(),
        counts: expected.counts,
      });
    },
  );

  test.runIf(hasSets('bear-queries'))(
    "BEAR-B's joins and BEAR-C's queries run as they are written",
    async () => {
      const texts = ['bearb/join', 'bearc/complex'].flatMap((folder) => {
        const path = join(dataSet('bear-queries'), folder);
        return readdirSync(path).map((name) => readFileSync(join(path, name), 'utf8'));
      });
      expect(texts).toHaveLength(30);
      // BEAR's own triples are not at hand, so each query's patterns, with nodes for variables, are
      // its data.
      const engine = new QueryEngine();
      for (const text of texts) {
        const prefixes = text.match(/^\s*PREFIX.*/gim) ?? [];
        const triples = (text.match(/^\s*\?\w+\s+\S+\s+("[^"]*"|[^\s}]+)/gm) ?? []).map(
          (line) => `${line.replace(/\.$/, '').replace(/\?(\w+)/g, '<ex:$1>')} .`,
        );
        const turtle = [...prefixes, ...triples].join('\n');
        const { archive } = await build({ 'a.ttl': turtle });
        const rows = await answerOf(archive, text);
        const reference = await engine.queryBindings(text.replace('{', 'SELECT * {'), {
          sources: [new Store(new Parser().parse(turtle))],
        });
        expect(rows.length, text).toBe((await reference.toArray()).length);
        if (!/FILTER|OFFSET/i.test(text)) expect(rows.length, text).toBeGreaterThan(0);
      }
    },
  );
});
