/** The story of a term or of a pattern: each version that changed it. */
import type * as RDF from '@rdfjs/types';
import { PLACES } from '../../layers/dictionary/dictionary.js';
import { EVERY_TRIPLE } from '../../layers/ver/ver-layer.js';
import type { Archive } from '../archive.js';
import type { VersionInfo } from '../format/version-table.js';
import type { IdPattern } from '../query/id-pattern.js';
import type { Pattern } from '../query/pattern-resolver.js';
import type { DiffRow } from '../query/pattern-results.js';
import type { Queries } from '../query/queries.js';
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
/** So many of the blank nodes under a term are followed. */
const MAX_NODES = 10_000;
const ROW_INTS = PLACES.length + 1;

/** The triples that have the term in any place, and those of the blank nodes under it. */
function patternsOfTerm(queries: Queries, term: RDF.Term | string): IdPattern[] {
  const [text] = queries.patterns.spellPattern({ subject: term });
  const nodes = new Set([text]);
  for (const subject of nodes) {
    for (const { quad } of queries.ver({ subject }, undefined)) {
      if (quad.object.termType === 'BlankNode' && nodes.size < MAX_NODES) {
        nodes.add(spell(quad.object));
      }
    }
  }
  return [
    ...usesOf(queries, text),
    ...[...nodes].slice(1).map((subject) => queries.patterns.resolve({ subject })),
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
  patterns: readonly IdPattern[],
  maxRows: number,
): Map<number, Found> {
  const found = new Map<number, Found>();
  const seen = patterns.length > 1 ? new Set<number>() : undefined;
  for (const pattern of patterns) {
    for (const selection = new Selection(store, pattern, EVERY_TRIPLE); selection.next(block); ) {
      store.ver.readTurns(block, lists);
      const [turns, starts] = [lists.turns.items, lists.starts.items];
      for (let row = 0; row < block.length; row++) {
        if (seen && seen.size === seen.add(block.ids[row]).size) continue;
        for (let i = starts[row], adds = true; i < starts[row + 1]; i++, adds = !adds) {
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
    const patterns = isTerm
      ? patternsOfTerm(queries, about)
      : [queries.patterns.resolve(about as Pattern)];
    const found = [...findChanges(queries, patterns, rows)]
      .sort(([a], [b]) => b - a)
      .slice(0, limit);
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
