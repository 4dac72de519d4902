/**
 * N3.Store and Oxigraph know no versions. Each holds only the version asked for, so they answer Mat
 * and joins.
 */

import { setFlagsFromString } from 'node:v8';
import type * as RDF from '@rdfjs/types';
import { type Engine, readQuad } from '../engine.js';
import { changedLines, type History, quadOfLine } from '../history.js';

function seeker(
  history: History,
  store: { add(quad: never): unknown; delete(quad: never): unknown },
): (version: number) => void {
  let reached = -1;
  return (version) => {
    while (reached < version) {
      for (const line of changedLines(history, ++reached, 'deleted')) {
        store.delete(quadOfLine(line) as never);
      }
      for (const line of changedLines(history, reached, 'added')) {
        store.add(quadOfLine(line) as never);
      }
    }
  };
}

const QUADS = { read: readQuad, normal: (quad: RDF.Quad) => ({ quad }) };

function countRead(rows: Iterable<{ values(): Iterable<RDF.Term> }>): number {
  return [...rows].filter((row) => [...row.values()].every((term) => term.value.length >= 0))
    .length;
}

export const n3: Engine<RDF.Quad> = {
  async open({ history }) {
    const { Store, DataFactory } = await import('n3');
    const store = new Store();
    let comunica: import('@comunica/query-sparql-rdfjs').QueryEngine | undefined;
    return {
      ...QUADS,
      seek: seeker(history, store),
      prepare(terms) {
        // Its own terms are its fastest way in.
        const [s, p, o] = terms.map(
          (term) =>
            term && (DataFactory as unknown as RDF.DataFactory).fromTerm(term as RDF.NamedNode),
        );
        return { mat: () => store.getQuads(s, p, o, DataFactory.defaultGraph()) };
      },
      async join(query) {
        comunica ??= new (await import('@comunica/query-sparql-rdfjs')).QueryEngine();
        return countRead(
          await (
            await comunica.queryBindings(withSelectClause(query), { sources: [store] })
          ).toArray(),
        );
      },
    };
  },
};

export const oxigraph: Engine<RDF.Quad> = {
  async open({ history }) {
    // Node 20 can crash where it has inlined a call to Oxigraph's WebAssembly.
    setFlagsFromString('--no-turbo-inline-js-wasm-calls');
    const store = new (await import('oxigraph')).default.Store();
    // It refuses IRIs that the others accept. An answer that lacks such a triple counts as wrong.
    const tolerant =
      (method: 'add' | 'delete') =>
      (quad: never): void => {
        try {
          store[method](quad);
        } catch (error) {
          if (!(error instanceof URIError)) throw error;
        }
      };
    return {
      ...QUADS,
      seek: seeker(history, { add: tolerant('add'), delete: tolerant('delete') }),
      prepare: (terms) => ({
        mat: () =>
          store.match(...(terms as unknown as [null, null, null])) as unknown as RDF.Quad[],
      }),
      join: (query) => countRead(store.query(withSelectClause(query)) as Map<string, RDF.Term>[]),
    };
  },
};

/** BEAR's queries leave out the SELECT clause, after any comments and declarations. */
function withSelectClause(query: string): string {
  const prologue = /^(?:\s|#[^\r\n]*[\r\n]|BASE\s*<[^>]*>|PREFIX\s[^:]*:\s*<[^>]*>)*(?=\{)/i;
  return query.replace(prologue, '$&SELECT * WHERE ');
}
