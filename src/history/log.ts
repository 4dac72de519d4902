/** The story of a term or of a pattern: each version that changed it. */
import type * as RDF from '@rdfjs/types';
import { PLACES } from '../../layers/dictionary/dictionary.js';
import { EVERY_TRIPLE } from '../../layers/ver/ver-layer.js';
import type { Archive } from '../api/archive.js';
import type { VersionInfo } from '../format/version-table.js';
import type { IdPattern } from '../query/id-pattern.js';
import type { Pattern } from '../query/pattern-resolver.js';
import type { DiffRow } from '../query/pattern-results.js';
import type { Queries } from '../query/queries.js';
import type { VersionRange } from '../query/ranges.js';
import { checkPage } from '../query/results.js';
import { Selection } from '../query/selection.js';
import { spell } from '../terms/from-rdfjs.js';
import { factory } from '../terms/to-rdfjs.js';
import { groupChanges, type SubjectChange } from './changes.js';
import { usesOf, withQueries } from './reading.js';

export interface LogOptions {
  /** How many versions to give at most. */
  readonly limit?: number | undefined;
  /** How many of each version's changed triples to describe. By default all; or 10, for the whole archive. */
  readonly rows?: number | undefined;
}

export interface LogEntry extends Pick<VersionInfo, 'index' | 'label' | 'date'> {
  /** All the triples that match, whether or not they are described. */
  readonly added: number;
  readonly removed: number;
  readonly subjects: readonly SubjectChange[];
}

export const ROWS_OF_WHOLE = 10;
const ROW_INTS = PLACES.length + 1;

interface Scope {
  readonly pattern: IdPattern;
  /** A bit for each version at which its matches belong to the story; without it, at all. */
  readonly versions?: bigint;
}

function bitsOf(ranges: readonly VersionRange[]): bigint {
  return ranges.reduce(
    (bits, [first, last]) => bits | (((1n << BigInt(last - first + 1)) - 1n) << BigInt(first)),
    0n,
  );
}

/** The triples that have the term in any place; and those of each blank node, while it is under the term. */
function scopesOfTerm(queries: Queries, term: RDF.Term | string): Scope[] {
  const [text] = queries.patterns.spellPattern({ subject: term });
  const under = new Map([[text, -1n]]);
  const pending = new Set([text]);
  for (const subject of pending) {
    pending.delete(subject);
    for (const { quad, versions } of queries.ver({ subject }, undefined)) {
      if (quad.object.termType !== 'BlankNode') continue;
      const node = spell(quad.object);
      const known = under.get(node) ?? 0n;
      const all = known | (bitsOf(versions) & (under.get(subject) as bigint));
      if (all === known) continue;
      under.set(node, all);
      pending.add(node);
    }
  }
  under.delete(text);
  return [
    ...usesOf(queries, text).map((pattern) => ({ pattern })),
    ...Array.from(under, ([subject, versions]) => ({
      pattern: queries.patterns.resolve({ subject }),
      versions,
    })),
  ];
}

interface Found {
  added: number;
  removed: number;
  /** The IDs of a row, and then its verdict. */
  readonly rows: number[];
}

function findChanges(
  { store, block, turns: lists }: Queries,
  scopes: readonly Scope[],
  maxRows: number,
): Map<number, Found> {
  const found = new Map<number, Found>();
  const seen = scopes.length > 1 ? new Set<number>() : undefined;
  for (const { pattern, versions } of scopes) {
    for (const selection = new Selection(store, pattern, EVERY_TRIPLE); selection.next(block); ) {
      store.ver.readTurns(block, lists);
      const [turns, starts] = [lists.turns.items, lists.starts.items];
      for (let row = 0; row < block.length; row++) {
        if (seen && seen.size === seen.add(block.ids[row]).size) continue;
        for (let i = starts[row], adds = true; i < starts[row + 1]; i++, adds = !adds) {
          if (versions && ((versions >> BigInt(adds ? turns[i] : turns[i] - 1)) & 1n) === 0n) {
            continue;
          }
          let own = found.get(turns[i]);
          if (!own) found.set(turns[i], (own = { added: 0, removed: 0, rows: [] }));
          if (adds) own.added++;
          else own.removed++;
          if (own.rows.length < ROW_INTS * maxRows) {
            own.rows.push(
              block.subjects[row],
              block.predicates[row],
              block.objects[row],
              block.graphs[row],
              Number(adds),
            );
          }
        }
      }
    }
  }
  return found;
}

function rowsOf({ store, terms }: Queries, ints: readonly number[]): DiffRow[] {
  return Array.from({ length: ints.length / ROW_INTS }, (_, row) => {
    const parts = PLACES.map((place) =>
      terms.termOf(store.keyOf(place, ints[ROW_INTS * row + place])),
    );
    return {
      quad: factory.quad(...(parts as Parameters<typeof factory.quad>)),
      added: ints[ROW_INTS * row + PLACES.length] === 1,
    };
  });
}

/** Newest first. `about` is a term, which may stand in any place of a triple; or a pattern; or nothing, for every triple. */
export function log(
  archive: Archive,
  about?: RDF.Term | string | Pattern | null,
  options: LogOptions = {},
): LogEntry[] {
  const {
    limit = Number.POSITIVE_INFINITY,
    rows = about ? Number.POSITIVE_INFINITY : ROWS_OF_WHOLE,
  } = options;
  for (const count of [limit, rows]) checkPage({ limit: count });
  return withQueries(archive, (queries) => {
    const isTerm =
      typeof about === 'string' || (about && 'termType' in about && about.termType !== 'Quad');
    const scopes = isTerm
      ? scopesOfTerm(queries, about)
      : [{ pattern: queries.patterns.resolve(about as Pattern) }];
    const found = [...findChanges(queries, scopes, rows)].sort(([a], [b]) => b - a).slice(0, limit);
    return found.map(([index, { added, removed, rows: ints }]) => {
      const { label, date } = queries.store.versions.notes[index];
      return {
        index,
        label,
        date,
        added,
        removed,
        subjects: groupChanges(queries, rowsOf(queries, ints), index - 1, index),
      };
    });
  });
}
