/** The log of a term or of a pattern: each version that changed it. */

import type * as RDF from '@rdfjs/types';
import { EVERY_TRIPLE } from '../../layers/ver/ver-layer.js';
import type { Archive } from '../api/archive.js';
import type { VersionInfo } from '../format/version-table.js';
import type { Pattern } from '../query/pattern-resolver.js';
import type { Queries } from '../query/queries.js';
import { checkPage } from '../query/results.js';
import { Selection } from '../query/selection.js';
import { type Comparison, compare } from './changes/compare.js';
import { describe } from './changes/describe.js';
import { Renames } from './changes/renames.js';
import { type KeyedTerm, TermTable } from './changes/terms.js';
import type { Changes } from './changes/types.js';
import { AFTER, ROW_INTS, type Triple, VersionPair } from './changes/version-pair.js';
import { checkReading, matchesAll, type ReadingOptions } from './diff.js';
import {
  countsAt,
  EVERY_VERSION,
  namesOf,
  type Scope,
  scopesAround,
  scopesOf,
} from './log-scopes.js';
import { withQueries } from './reading.js';
import { NO_RULES, RULES } from './vocabularies/rules.js';

export interface LogOptions extends ReadingOptions {
  /** How many versions to give at most. */
  readonly limit?: number | undefined;
  /**
   * How many of each version's changed triples to describe. By default all; or 10, for the whole archive.
   * More are read if all of those are hidden.
   */
  readonly rows?: number | undefined;
}

export interface LogEntry
  extends Pick<VersionInfo, 'index' | 'label' | 'date' | 'author' | 'message' | 'link'>,
    Changes {
  /** All the triples that match, whether or not they are described. */
  readonly added: number;
  readonly removed: number;
}

const ROWS_OF_WHOLE = 10;

type About = RDF.Term | string | Pattern | null | undefined;

interface Found {
  added: number;
  removed: number;
  readonly rows: number[];
}

/** By version: how many triples came and went, and the first `maxRows` of them. */
function findChanges(
  { store, block, turns: lists }: Queries,
  scopes: readonly Scope[],
  maxRows: number,
): Map<number, Found> {
  const found = new Map<number, Found>();
  const versions = store.versions.count;
  // Scopes may overlap, so each turn of a triple is remembered.
  const seen = scopes.length > 1 ? new Set<number>() : undefined;
  for (const scope of scopes) {
    const selection = new Selection(store, scope.pattern, EVERY_TRIPLE);
    while (selection.next(block)) {
      store.ver.readTurns(block, lists);
      const [turns, starts] = [lists.turns.items, lists.starts.items];
      for (let row = 0; row < block.length; row++) {
        for (let i = starts[row], adds = true; i < starts[row + 1]; i++, adds = !adds) {
          if (!countsAt(scope, adds ? turns[i] : turns[i] - 1)) continue;
          if (seen && seen.size === seen.add(block.ids[row] * versions + turns[i]).size) continue;
          let own = found.get(turns[i]);
          if (!own) found.set(turns[i], (own = { added: 0, removed: 0, rows: [] }));
          if (adds) own.added++;
          else own.removed++;
          if (own.rows.length >= ROW_INTS * maxRows) continue;
          own.rows.push(block.ids[row]);
          for (const column of block.columns) own.rows.push(column[row]);
        }
      }
    }
  }
  return found;
}

interface Topic {
  readonly scopes: readonly Scope[];
  /** For the log of a term: the IRIs that it has had. */
  readonly names?: ReadonlyMap<KeyedTerm, unknown>;
}

function topicOf(about: About, terms: TermTable, { exact }: LogOptions): Topic {
  const { patterns } = terms.queries;
  const isTerm =
    typeof about === 'string' || (about && 'termType' in about && about.termType !== 'Quad');
  if (!isTerm) {
    const scope = { pattern: patterns.resolve(about as Pattern), versions: EVERY_VERSION };
    return {
      scopes: exact || matchesAll(scope.pattern) ? [scope] : [scope, ...scopesAround(scope, terms)],
    };
  }
  const term = terms.find(patterns.spellPattern({ subject: about })[0]);
  if (!term) return { scopes: [] };
  const names = exact ? new Map([[term, EVERY_VERSION]]) : namesOf(term, terms);
  const rules = exact ? NO_RULES : RULES;
  return {
    scopes: [...names].flatMap(([name, versions]) => scopesOf(name, versions, terms, rules)),
    names,
  };
}

function allRowsOf(pair: VersionPair, scopes: readonly Scope[]): Triple[] {
  const rows = scopes.flatMap((scope) =>
    pair.rows(scope.pattern).filter(({ onlyOn = AFTER }) => countsAt(scope, pair.versions[onlyOn])),
  );
  return [...new Set(rows)];
}

function compareVersion(
  pair: VersionPair,
  found: Found,
  { scopes, names }: Topic,
  { exact }: LogOptions,
): Comparison {
  let rows = Array.from(
    { length: found.rows.length / ROW_INTS },
    (_, row) => pair.tripleAt(found.rows, ROW_INTS * row) as Triple,
  );
  // A rename would have removed some of a term's triples, and added others.
  let renames = names && found.added * found.removed === 0 ? new Renames(pair, []) : undefined;
  for (let all: Triple[] | undefined; ; ) {
    const comparison = compare(pair, { rows, isPartial: true, exact, renames });
    // That a term's neighbours were renamed with it is no news about that term.
    const subjects = comparison.subjects.filter(
      ({ subject, differences, root }) =>
        !names || names.has(subject) || differences.length > 0 || root,
    );
    const isLast = rows.length === 0 || rows.length >= (all?.length ?? found.added + found.removed);
    if (subjects.length > 0 || isLast) return { ...comparison, subjects };
    if (comparison.renames.all.length > 0) ({ renames } = comparison);
    all ??= allRowsOf(pair, scopes);
    rows = all.slice(0, 4 * rows.length);
  }
}

/** Each entry is made when it is asked for, so that a long log can be printed as it comes. */
export function* logEntries(
  queries: Queries,
  about: About,
  options: LogOptions,
): Generator<LogEntry> {
  const {
    limit = Number.POSITIVE_INFINITY,
    rows = about ? Number.POSITIVE_INFINITY : ROWS_OF_WHOLE,
  } = options;
  for (const count of [limit, rows]) checkPage({ limit: count });
  checkReading(options);
  const terms = new TermTable(queries);
  const topic = topicOf(about, terms, options);
  let count = 0;
  for (const [index, found] of [...findChanges(queries, topic.scopes, rows)].sort(
    ([a], [b]) => b - a,
  )) {
    if (count >= limit) return;
    const pair = new VersionPair(terms, index - 1, index);
    const changes = describe(pair, compareVersion(pair, found, topic, options), options.language);
    if (about && rows > 0 && changes.subjects.length === 0) continue;
    const { label, date, author, message, link } = queries.store.versions.described[index];
    const credit = {
      ...(author && { author }),
      ...(message && { message }),
      ...(link && { link }),
    };
    count++;
    yield { index, label, date, ...credit, added: found.added, removed: found.removed, ...changes };
  }
}

/**
 * Newest first. `about` is a term, which may stand in any place of a triple; or a pattern; or nothing, for
 * every triple. With a term or a pattern, a version is left out if all its changes are hidden.
 */
export function log(
  archive: Archive,
  about?: RDF.Term | string | Pattern | null,
  options: LogOptions = {},
): LogEntry[] {
  return withQueries(archive, (queries) => [...logEntries(queries, about, options)]);
}
