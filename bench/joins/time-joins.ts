/**
 * Times the joins on one engine, in a process of its own. Usage: ENGINE ARCHIVE QUERIES.json.
 * Prints JSON.
 */
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type * as RDF from '@rdfjs/types';
import { openArchive, sparql } from 'vrdf';
import { tripleText } from '../../src/cli/formats/sparql-results.js';
import { XSD } from '../../src/terms/canonical.js';
import { letFinalizersRun } from '../clock.js';
import { median } from '../statistics.js';
import { asSparql, type JoinQuery } from './sample.js';

export interface JoinTime {
  readonly milliseconds: number;
  readonly rows: number;
  readonly digest: number;
}

type Run = (query: JoinQuery, visit: (terms: Iterable<RDF.Term>) => void) => void | Promise<void>;

const [engine, path, queryFile] = process.argv.slice(2);
const queries: JoinQuery[] = JSON.parse(readFileSync(queryFile, 'utf8'));
const archive = await openArchive(path);
/** The peers hold only the versions that are asked about; undefined is the default graph. */
const versions = [...new Set(queries.flatMap(({ patterns }) => patterns.map(({ at }) => at)))];

const ENGINES: Record<string, () => Promise<Run>> = {
  join: async () => (query, visit) => {
    for (const row of archive.join(query.patterns)) visit(Object.values(row));
  },
  sparql: async () => async (query, visit) => {
    const result = await sparql(archive, asSparql(query));
    if (result.type === 'select') for await (const row of result.rows) visit(Object.values(row));
  },
  async comunica() {
    const { DataFactory, Store } = await import('n3');
    const store = new Store();
    for (const at of versions) {
      const graph =
        at === undefined ? DataFactory.defaultGraph() : DataFactory.namedNode(`version:${at}`);
      for (const quad of archive.mat({}, at)) {
        store.addQuad(quad.subject, quad.predicate, quad.object, graph);
      }
    }
    const comunica = new (await import('@comunica/query-sparql-rdfjs')).QueryEngine();
    return async (query, visit) => {
      for await (const row of await comunica.queryBindings(asSparql(query), { sources: [store] })) {
        visit(row.values());
      }
    };
  },
  async oxigraph() {
    const oxigraph = (await import('oxigraph')).default;
    const store = new oxigraph.Store();
    const quads = versions.flatMap((at) =>
      Array.from(
        archive.mat({}, at),
        (quad) =>
          `${tripleText([quad.subject, quad.predicate, quad.object])} ${at === undefined ? '' : `<version:${at}>`} .\n`,
      ),
    );
    store.load(quads.join(''), { format: 'application/n-quads', lenient: true });
    return (query, visit) => {
      for (const row of store.query(asSparql(query)) as Map<string, RDF.Term>[]) {
        visit(row.values());
      }
    };
  },
};

/**
 * Oxigraph rewrites typed literals, and both peers rename blank nodes, so those count only by their
 * kind.
 */
function comparable(term: RDF.Term): string {
  const rewritten =
    term.termType === 'Literal' &&
    term.datatype.value.startsWith(XSD) &&
    term.datatype.value !== `${XSD}string`;
  return rewritten || term.termType === 'BlankNode' ? term.termType : term.value;
}

const REPEATS = 3;
const run = await ENGINES[engine]();
const results: JoinTime[] = [];
for (const query of queries) {
  let [rows, digest, chars] = [0, 0, 0];
  // The check is also the warm-up.
  await run(query, (terms) => {
    rows++;
    digest = (digest + crc32(Array.from(terms, comparable).sort().join(' '))) | 0;
  });
  const times: number[] = [];
  while (times.length < REPEATS) {
    await letFinalizersRun();
    const start = performance.now();
    await run(query, (terms) => {
      for (const term of terms) chars += term.value.length;
    });
    times.push(performance.now() - start);
  }
  results.push({ milliseconds: chars > 0 ? median(times) : Number.NaN, rows, digest });
}
console.log(JSON.stringify(results));
