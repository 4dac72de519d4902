/**
 * Times queries on one engine, in a process of its own. Usage: ENGINE ARCHIVE QUERIES.json.
 * Prints JSON.
 */
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type * as RDF from '@rdfjs/types';
import { openArchive, sparql } from 'vrdf';
import { XSD } from '../../src/terms/canonical.js';
import { spell } from '../../src/terms/from-rdfjs.js';
import { letFinalizersRun } from '../clock.js';
import { unlessSmoke } from '../smoke.js';
import { median } from '../statistics.js';

export interface TimedQuery {
  readonly text: string;
  /** The same query for `Archive.join`, if it is only a join. Without `at`, the latest version. */
  readonly patterns?: readonly {
    subject: string;
    predicate: string;
    object: string;
    at?: number;
  }[];
}

export interface QueryTime {
  /** Of the query's first run, and the median of its later ones. */
  readonly firstMilliseconds: number;
  readonly milliseconds: number;
  readonly rows: number;
  readonly digest: number;
}

type Run = (query: TimedQuery, visit: (terms: Iterable<RDF.Term>) => void) => void | Promise<void>;

const [engine, path, queryFile] = process.argv.slice(2);
const queries: TimedQuery[] = JSON.parse(readFileSync(queryFile, 'utf8'));
const archive = await openArchive(path);
/** The peers hold only the versions that are asked about; undefined is the default graph. */
const versions = [
  ...new Set([undefined, ...queries.flatMap(({ patterns = [] }) => patterns.map(({ at }) => at))]),
];

const ENGINES: Record<string, () => Promise<Run>> = {
  join: async () => (query, visit) => {
    for (const row of archive.join(query.patterns ?? [])) visit(Object.values(row));
  },
  sparql: async () => async (query, visit) => {
    const result = await sparql(archive, query.text);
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
      for await (const row of await comunica.queryBindings(query.text, { sources: [store] })) {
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
          `${[quad.subject, quad.predicate, quad.object].map(spell).join(' ')} ${at === undefined ? '' : `<version:${at}>`} .\n`,
      ),
    );
    store.load(quads.join(''), { format: 'application/n-quads', lenient: true });
    return (query, visit) => {
      for (const row of store.query(query.text) as Map<string, RDF.Term>[]) {
        visit(row.values());
      }
    };
  },
};

/** Oxigraph rewrites typed literals, and both peers rename blank nodes. So those count only as numbers, or by their kind. */
function comparable(term: RDF.Term): string {
  if (term.termType !== 'Literal') return term.termType === 'BlankNode' ? '_' : term.value;
  const isTyped = term.datatype.value.startsWith(XSD) && term.datatype.value !== `${XSD}string`;
  return isTyped ? Number(term.value).toPrecision(9) : term.value;
}

/** A round asks each query once. */
const [WARM_UP_ROUNDS, TIMED_ROUNDS] = unlessSmoke(engine === 'comunica' ? [1, 3] : [8, 7], [0, 1]);
const run = await ENGINES[engine]();
let characters = 0;

async function millisecondsOf(query: TimedQuery): Promise<number> {
  await letFinalizersRun();
  const start = performance.now();
  await run(query, (terms) => {
    for (const term of terms) characters += term.value.length;
  });
  return performance.now() - start;
}

// This makes the engine's parser, which no later query has to.
await millisecondsOf({ text: 'SELECT * { ?s <urn:none> ?o }' });
const rounds: number[][] = [];
while (rounds.length < WARM_UP_ROUNDS + TIMED_ROUNDS) {
  const round: number[] = [];
  for (const query of queries) round.push(await millisecondsOf(query));
  rounds.push(round);
}
const results: QueryTime[] = [];
for (const [i, query] of queries.entries()) {
  let [rows, digest] = [0, 0];
  await run(query, (terms) => {
    rows++;
    digest = (digest + crc32(Array.from(terms, comparable).sort().join(' '))) | 0;
  });
  const times = rounds.map((round) => round[i]);
  results.push({
    firstMilliseconds: times[0],
    milliseconds: median(times.slice(WARM_UP_ROUNDS)),
    rows,
    digest,
  });
}
if (characters === 0) throw new Error('no query had an answer');
console.log(JSON.stringify(results));
