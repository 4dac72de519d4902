/**
 * HDT knows no versions. BEAR's two baselines: a file for each version (IC), and one for each
 * changeset (CB).
 */

import { existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type * as RDF from '@rdfjs/types';
import { rdf2hdt } from '../../peers/peers.js';
import { sum } from '../../statistics.js';
import { difference, keyed, keyOf, type Row, rangesOfList } from '../answers.js';
import {
  type Built,
  type Engine,
  readQuad,
  type Session,
  type Setting,
  type Terms,
} from '../engine.js';
import { changedLines, changesetPath, dumpsOnlyVisited } from '../history.js';

interface HdtFile {
  searchTriples(...terms: Terms): Promise<{ triples: RDF.Quad[] }>;
}

type Search = (name: string, terms: Terms) => Promise<RDF.Quad[]>;
type Own = RDF.Quad | Row;

/** Files are opened when first needed, and stay open. An empty one was not written. */
function searcher({ peers, store }: Setting): Search {
  const hdt = createRequire(import.meta.url)(resolve(peers, 'hdt/node_modules/hdt'));
  const files = new Map<string, HdtFile | undefined>();
  return async (name, terms) => {
    if (!files.has(name)) {
      files.set(
        name,
        existsSync(join(store, name)) ? await hdt.fromFile(join(store, name)) : undefined,
      );
    }
    return (await files.get(name)?.searchTriples(...terms))?.triples ?? [];
  };
}

function convertAll(
  { peers, store }: Setting,
  sources: Iterable<[source: string | undefined, name: string]>,
): Built {
  const runs: Built[] = [];
  for (const [source, name] of sources) {
    if (source && statSync(source).size > 0) runs.push(rdf2hdt(peers, source, join(store, name)));
  }
  return {
    seconds: sum(runs.map((run) => run.seconds)),
    peakBytes: runs.reduce((most, run) => Math.max(most, run.peakBytes ?? 0), 0) || undefined,
  };
}

/** `states` gives the matches at each version. */
async function lives(states: AsyncIterable<Map<string, RDF.Quad>>): Promise<Row[]> {
  const found = new Map<string, { quad: RDF.Quad; list: number[] }>();
  let version = 0;
  for await (const state of states) {
    for (const [key, quad] of state) {
      if (!found.get(key)?.list.push(version)) found.set(key, { quad, list: [version] });
    }
    version++;
  }
  return Array.from(found.values(), ({ quad, list }) => ({ quad, versions: rangesOfList(list) }));
}

const ROWS: Pick<Session<Own>, 'read' | 'normal'> = {
  read: (row) => readQuad('quad' in row ? row.quad : row),
  normal: (row) => ('quad' in row ? row : { quad: row }),
};

export const hdtIc: Engine<Own> = {
  async build(setting) {
    const { history } = setting;
    const dump = join(setting.store, 'dump.nt');
    function* dumps(): Iterable<[string, string]> {
      const lines = new Set<string>();
      for (let version = 0; version < history.versions; version++) {
        for (const line of changedLines(history, version, 'deleted')) lines.delete(line);
        for (const line of changedLines(history, version, 'added')) lines.add(line);
        if (dumpsOnlyVisited(history) && !history.visited.includes(version)) continue;
        writeFileSync(dump, Array.from(lines, (line) => `${line}\n`).join(''));
        yield [dump, `${version}.hdt`];
      }
      rmSync(dump);
    }
    return convertAll(setting, dumps());
  },

  async open(setting) {
    const search = searcher(setting);
    async function* states(terms: Terms): AsyncIterable<Map<string, RDF.Quad>> {
      for (let version = 0; version < setting.history.versions; version++) {
        yield keyed(await search(`${version}.hdt`, terms));
      }
    }
    return {
      ...ROWS,
      prepare: (terms) => ({
        mat: (version) => search(`${version}.hdt`, terms),
        diff: async (version) =>
          difference(
            keyed(await search('0.hdt', terms)),
            keyed(await search(`${version}.hdt`, terms)),
          ),
        ...(!dumpsOnlyVisited(setting.history) && { ver: () => lives(states(terms)) }),
      }),
    };
  },
};

export const hdtCb: Engine<Own> = {
  async build(setting) {
    const { history } = setting;
    const files = Array.from({ length: history.versions }, (_, version) =>
      (['added', 'deleted'] as const).map((kind): [string | undefined, string] => [
        changesetPath(history, version, kind),
        `${version}-${kind}.hdt`,
      ]),
    );
    return convertAll(setting, files.flat());
  },

  async open(setting) {
    const search = searcher(setting);
    /** One map, as it is at each version up to `last`. */
    async function* states(terms: Terms, last: number): AsyncIterable<Map<string, RDF.Quad>> {
      const state = new Map<string, RDF.Quad>();
      for (let version = 0; version <= last; version++) {
        for (const quad of await search(`${version}-deleted.hdt`, terms)) state.delete(keyOf(quad));
        for (const quad of await search(`${version}-added.hdt`, terms)) {
          state.set(keyOf(quad), quad);
        }
        yield state;
      }
    }
    const stateAt = async (terms: Terms, version: number): Promise<Map<string, RDF.Quad>> => {
      let reached = new Map<string, RDF.Quad>();
      for await (const state of states(terms, version)) reached = state;
      return reached;
    };
    return {
      ...ROWS,
      prepare: (terms) => ({
        mat: async (version) => (await stateAt(terms, version)).values(),
        diff: async (version) => difference(await stateAt(terms, 0), await stateAt(terms, version)),
        ver: () => lives(states(terms, setting.history.versions - 1)),
      }),
    };
  },
};
