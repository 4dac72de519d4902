import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { QueryEngine } from '@comunica/query-sparql-rdfjs';
import { Parser, Store } from 'n3';
import { SparqlJsonParser } from 'sparqljson-parse';
import { SparqlXmlParser } from 'sparqlxml-parse';
import { describe, expect, test, vi } from 'vitest';
import { sparql } from '../../src/index.js';
import { factory } from '../../src/terms/to-rdfjs.js';
import { build } from '../support/archives.js';
import { sameGraph } from '../support/isomorphism.js';
import { DATA, dataSet } from '../support/real-data.js';
import { manifestEntries } from '../support/w3c.js';

vi.mock('../../src/builder/threads/pool.js', () => import('../support/inline-pool.js'));

const QT = 'http://www.w3.org/2001/sw/DataAccess/tests/test-query#';
const RS = 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#';
const urlOf = (path) => pathToFileURL(path).href;

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

/** Every kind of answer as a graph, so that one test of isomorphism compares them. */
function asGraph(answer) {
  const node = factory.namedNode('ex:answer');
  if (typeof answer === 'boolean') {
    return [factory.quad(node, node, factory.literal(String(answer)))];
  }
  return answer.flatMap((row) => {
    if (row.termType === 'Quad') return [row];
    const subject = factory.blankNode();
    const cells = Object.entries(row).map(([name, term]) =>
      factory.quad(subject, factory.namedNode(`ex:${name}`), term),
    );
    return [factory.quad(subject, node, node), ...cells];
  });
}

const archives = new Map();
function archiveOf(path) {
  if (!archives.has(path)) {
    archives.set(
      path,
      path
        ? build(dirname(path), { inputs: [basename(path)], base: urlOf(path) })
        : build({ 'a.nt': '' }),
    );
  }
  return archives.get(path).then(({ archive }) => archive);
}

/**
 * For Comunica's side the data is parsed apart from vrdf, but for RDF/XML, which N3.js does not
 * read.
 */
async function quadsIn(path) {
  if (path?.endsWith('.rdf')) return [...(await archiveOf(path)).mat()];
  return path
    ? new Parser({ baseIRI: urlOf(path), factory }).parse(readFileSync(path, 'utf8'))
    : [];
}

async function expectedIn(path) {
  const text = readFileSync(path, 'utf8');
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
  return verdict ? verdict.value === 'true' : objects(null, 'solution').map(rowOf);
}

const engine = new QueryEngine();
const ENGINES = {
  async comunica(query, data, baseIRI) {
    const result = await engine.query(query, {
      sources: [new Store(await quadsIn(data))],
      baseIRI,
    });
    if (result.resultType === 'boolean') return result.execute();
    const items = await (await result.execute()).toArray();
    return result.resultType === 'quads'
      ? items
      : items.map((row) => Object.fromEntries([...row].map(([name, term]) => [name.value, term])));
  },
  async vrdf(query, data, base) {
    const result = await sparql(await archiveOf(data), query, { base });
    return result.value ?? all(result.rows ?? result.quads);
  },
};

describe.runIf(DATA)('W3C SPARQL evaluation tests on a default graph', () => {
  test('pass over an archive wherever they pass over N3.Store', async () => {
    const root = join(dataSet('w3c-rdf-tests'), 'sparql');
    const folders = ['sparql10', 'sparql11'].flatMap((suite) =>
      readdirSync(join(root, suite)).map((name) => join(root, suite, name)),
    );
    const entries = folders
      .filter(
        (folder) =>
          existsSync(join(folder, 'manifest.ttl')) && !/(service|entailment)$/.test(folder),
      )
      .flatMap(manifestEntries);
    const passed = { comunica: [], vrdf: [] };
    for (const { name, type, result, files } of entries) {
      if (
        type !== 'QueryEvaluationTest' ||
        files(`${QT}graphData`).length > 0 ||
        /\.[ct]sv$/.test(result)
      ) {
        continue;
      }
      const [[queryPath], [data]] = [files(`${QT}query`), files(`${QT}data`)];
      const query = readFileSync(queryPath, 'utf8');
      if (/\b(GRAPH|FROM)\s/i.test(query.replace(/#.*/g, ''))) continue;
      const expected = asGraph(await expectedIn(result));
      for (const [side, run] of Object.entries(ENGINES)) {
        const answer = await run(query, data, urlOf(queryPath)).catch(() => undefined);
        if (answer !== undefined && sameGraph(asGraph(answer), expected)) {
          passed[side].push(`${basename(dirname(queryPath))}/${name}`);
        }
      }
    }
    console.log(
      `SPARQL evaluation tests passed: ${passed.vrdf.length} over an archive, ${passed.comunica.length} over N3.Store`,
    );
    expect(passed.comunica.filter((name) => !passed.vrdf.includes(name))).toEqual([]);
    expect(passed.comunica.length).toBeGreaterThan(400);
  });

  test("BEAR-B's joins and BEAR-C's queries run as they are written", async () => {
    const texts = ['bearb/join', 'bearc/complex'].flatMap((folder) => {
      const path = join(dataSet('bear-queries'), folder);
      return readdirSync(path).map((name) => readFileSync(join(path, name), 'utf8'));
    });
    expect(texts).toHaveLength(30);
    // BEAR's own triples are not at hand, so each query's patterns, with nodes for variables, are
    // its data.
    for (const text of texts) {
      const prefixes = text.match(/^\s*PREFIX.*/gim) ?? [];
      const triples = (text.match(/^\s*\?\w+\s+\S+\s+("[^"]*"|[^\s}]+)/gm) ?? []).map(
        (line) => `${line.replace(/\.$/, '').replace(/\?(\w+)/g, '<ex:$1>')} .`,
      );
      const turtle = [...prefixes, ...triples].join('\n');
      const { archive } = await build({ 'a.ttl': turtle });
      const rows = await all((await sparql(archive, text)).rows);
      const reference = await engine.queryBindings(text.replace('{', 'SELECT * {'), {
        sources: [new Store(new Parser().parse(turtle))],
      });
      expect(rows.length, text).toBe((await reference.toArray()).length);
      if (!/FILTER|OFFSET/i.test(text)) expect(rows.length, text).toBeGreaterThan(0);
    }
  });
});
