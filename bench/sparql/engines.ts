/** The engines that answer SPARQL in the benchmarks, and a digest by which their answers are compared. */

import { Agent, request } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { setFlagsFromString } from 'node:v8';
import { crc32 } from 'node:zlib';
import type * as RDF from '@rdfjs/types';
import { SparqlJsonParser } from 'sparqljson-parse';
import { type Archive, type SparqlOptions, sparql } from 'vrdf';
import { XSD } from '../../src/terms/canonical.js';
import { spell } from '../../src/terms/from-rdfjs.js';
import { factory } from '../../src/terms/to-rdfjs.js';
import { letFinalizersRun } from '../clock.js';

/** Takes the terms of a row or of a triple. The answer true to an ASK is one row without terms. */
export type Visit = (terms: Iterable<RDF.Term>) => void;
export type Engine = (query: string, visit: Visit) => void | Promise<void>;

function termsOf({ subject, predicate, object }: RDF.Quad): RDF.Term[] {
  return [subject, predicate, object];
}

export function vrdfEngine(archive: Archive, options?: SparqlOptions): Engine {
  return async (query, visit) => {
    const result = await sparql(archive, query, options);
    if (result.type === 'select') for await (const row of result.rows) visit(Object.values(row));
    else if (result.type === 'graph') for await (const quad of result.quads) visit(termsOf(quad));
    else if (result.value) visit([]);
  };
}

/** The peers hold only these versions, as `<version:N>`. Undefined is the latest, as the default graph. */
type Versions = readonly (number | undefined)[];

export async function oxigraphEngine(archive: Archive, versions: Versions): Promise<Engine> {
  // Node 20 can crash where it has inlined a call to Oxigraph's WebAssembly.
  setFlagsFromString('--no-turbo-inline-js-wasm-calls');
  const oxigraph = (await import('oxigraph')).default;
  const store = new oxigraph.Store();
  const quads = versions.flatMap((at) => {
    const graph = at === undefined ? '' : `<version:${at}>`;
    return Array.from(
      archive.mat({}, at),
      (quad) => `${termsOf(quad).map(spell).join(' ')} ${graph} .\n`,
    );
  });
  store.load(quads.join(''), { format: 'application/n-quads', lenient: true });
  return (query, visit) => {
    const answer = store.query(query) as boolean | (Map<string, RDF.Term> | RDF.Quad)[];
    if (answer === true) visit([]);
    for (const row of Array.isArray(answer) ? answer : []) {
      visit(row instanceof Map ? row.values() : termsOf(row));
    }
  };
}

export async function comunicaEngine(archive: Archive, versions: Versions): Promise<Engine> {
  const store = new (await import('n3')).Store();
  for (const at of versions) {
    const graph = at === undefined ? factory.defaultGraph() : factory.namedNode(`version:${at}`);
    for (const quad of archive.mat({}, at)) {
      store.addQuad(quad.subject, quad.predicate, quad.object, graph);
    }
  }
  const comunica = new (await import('@comunica/query-sparql-rdfjs')).QueryEngine();
  return async (query, visit) => {
    for await (const row of await comunica.queryBindings(query, { sources: [store] })) {
      visit(row.values());
    }
  };
}

/** A SPARQL endpoint, over one connection that stays open. */
export function endpointEngine(url: string): Engine {
  const agent = new Agent({ keepAlive: true });
  const parser = new SparqlJsonParser({ dataFactory: factory });
  const headers = {
    accept: 'application/sparql-results+json',
    'content-type': 'application/x-www-form-urlencoded',
  };
  const post = (query: string): Promise<string> =>
    new Promise((resolve, reject) => {
      request(url, { method: 'POST', agent, headers }, async (response) => {
        const body = await readText(response);
        if (response.statusCode === 200) resolve(body);
        else reject(new Error(body));
      })
        .on('error', reject)
        .end(new URLSearchParams({ query }).toString());
    });
  return async (query, visit) => {
    const answer = JSON.parse(await post(query));
    if (answer.boolean) visit([]);
    for (const row of answer.results?.bindings ?? []) {
      visit(Object.values(parser.parseJsonBindings(row)));
    }
  };
}

/** Peers rewrite typed literals and rename blank nodes. So those count only as numbers, or by their kind. */
function comparable(term: RDF.Term): string {
  if (term.termType !== 'Literal') return term.termType === 'BlankNode' ? '_' : term.value;
  const isTyped = term.datatype.value.startsWith(XSD) && term.datatype.value !== `${XSD}string`;
  return isTyped ? Number(term.value).toPrecision(9) : term.value;
}

/** The digest does not depend on the order of the rows. */
export interface Answer {
  readonly rows: number;
  readonly digest: number;
}

export async function answerOf(ask: (visit: Visit) => void | Promise<void>): Promise<Answer> {
  let [rows, digest] = [0, 0];
  await ask((terms) => {
    rows++;
    digest = (digest + crc32(Array.from(terms, comparable).sort().join(' '))) | 0;
  });
  return { rows, digest };
}

export function sameAnswer(a: Answer, b: Answer): boolean {
  return a.rows === b.rows && a.digest === b.digest;
}

/** The time to ask a query and to read the text of every term. */
export async function millisecondsOf(ask: (visit: Visit) => void | Promise<void>): Promise<number> {
  await letFinalizersRun();
  const start = performance.now();
  await ask(readTerms);
  return performance.now() - start;
}

const read = { characters: 0 };

function readTerms(terms: Iterable<RDF.Term>): void {
  for (const term of terms) read.characters += term.value.length;
}
