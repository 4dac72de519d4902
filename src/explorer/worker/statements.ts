/** The statements that use a term, from all versions, each with the versions in which it holds. */

import type * as RDF from '@rdfjs/types';
import { Block } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  PLACES,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { TurnLists } from '../../../layers/ver/ver-layer.js';
import { byText } from '../../common/comparing.js';
import type { KeyedTerm } from '../../history/changes/terms.js';
import type { Described, LabelledTerm } from '../../history/changes/types.js';
import { RULES } from '../../history/vocabularies/rules.js';
import { RDF_TYPE } from '../../history/vocabularies/vocabulary.js';
import { ALL_TRIPLES, PLACE_NAMES } from '../../query/id-pattern.js';
import { rangesOf, type VersionRange } from '../../query/ranges.js';
import { Selection } from '../../query/selection.js';
import type { Store } from '../../query/store.js';
import type { Role } from '../roles.js';
import { nestedStatementsOf } from './nested-statements.js';
import type { TermReader } from './term-reader.js';

export interface StatementRow {
  readonly subject: LabelledTerm;
  readonly predicate: LabelledTerm;
  readonly value: Described;
  readonly graph: RDF.Term;
  readonly versions: readonly VersionRange[];
  /** Whether it holds in the version that was asked for. */
  readonly holds: boolean;
  /** Set if the term is only a part of the value of this subject and predicate. */
  readonly isWithin?: boolean;
}

export interface Statements {
  readonly rows: readonly StatementRow[];
  readonly hasMore: boolean;
  /** Of triples, on all pages. It is undefined if counting them would fetch much. */
  readonly count: number | undefined;
}

interface Found {
  /** By place. */
  readonly keys: readonly number[];
  readonly versions: VersionRange[];
}

/** Rows on a page: about the term, and with the term in another place. */
const [OWN_ROWS, OWN_REMOTE_ROWS, OTHER_ROWS] = [1000, 100, 25];
/** In a local archive, the statements that hold are put first among so many. */
const SORTED_ROWS = 2000;

const LEADING = [RDF_TYPE, ...RULES.labels, ...RULES.definitions, ...RULES.parents];

const holdsAt = (ranges: readonly VersionRange[], at: number): boolean =>
  ranges.some(([first, last]) => first <= at && at <= last);

/** The version whose labels a statement is shown with. */
const shownAt = (ranges: readonly VersionRange[], at: number): number =>
  holdsAt(ranges, at) ? at : ranges[ranges.length - 1][1];

function rehearseTerms(store: Store, { columns, length }: Block): void {
  const cells = PLACES.flatMap((place) =>
    Array.from(new Set(columns[place].subarray(0, length)), (id) => ({ place, id })),
  );
  store.rehearse?.(cells, ({ place, id }) => {
    const key = store.identityOf(place, id);
    return key === NONE || store.textOf(key);
  });
}

function readRows({ queries: { store } }: TermReader, selection: Selection): Found[] {
  const [block, turns, found] = [new Block(), new TurnLists(), [] as Found[]];
  while (selection.next(block)) {
    const readTurns = (): void => store.ver.readTurns(block, turns);
    store.rehearse?.([() => rehearseTerms(store, block), readTurns], (read) => read());
    readTurns();
    for (let row = 0; row < block.length; row++) {
      found.push({
        keys: PLACES.map((place) => store.identityOf(place, block.columns[place][row])),
        versions: rangesOf(turns, row, [0, store.versions.count - 1]),
      });
    }
  }
  return found;
}

function rowOf(
  reader: TermReader,
  { keys, versions }: Found,
  role: Role,
  at: number,
): StatementRow {
  const version = shownAt(versions, at);
  const nodes = reader.all(keys, (key) => reader.terms.of(key));
  const owner =
    role !== 'subject' && nodes[SUBJECT].isBlank
      ? reader.ownerOf(nodes[SUBJECT], version)
      : undefined;
  const [subject, predicate, value] = reader.all(
    [owner?.subject ?? nodes[SUBJECT], owner?.predicate ?? nodes[PREDICATE], nodes[OBJECT]],
    (node) => reader.labelled(node, version),
  );
  const holds = holdsAt(versions, at);
  return {
    subject,
    predicate,
    value,
    graph: nodes[GRAPH].term,
    versions,
    holds,
    isWithin: Boolean(owner),
  };
}

/** What says most about a term comes first. Of a predicate's values, named terms and English texts do. */
function inReadingOrder(rows: StatementRow[]): StatementRow[] {
  const keyOf = ({
    predicate: {
      term: { value: iri },
    },
    value: { term },
  }: StatementRow): string => {
    const rank = LEADING.includes(iri) ? LEADING.indexOf(iri) : LEADING.length;
    const language = term.termType === 'Literal' ? term.language.replace(/^en\b/, '') : '';
    return `${String(rank).padStart(3)} ${iri} ${Number(term.termType === 'BlankNode')} ${language}`;
  };
  return rows.sort((a, b) => byText(keyOf(a), keyOf(b)) || b.versions[0][0] - a.versions[0][0]);
}

/** A blank value and all that is nested in it make one statement. */
function ownRows(
  reader: TermReader,
  subject: KeyedTerm,
  found: readonly Found[],
  at: number,
): StatementRow[] {
  const rows = reader.all(found, (own) => rowOf(reader, own, 'subject', at));
  const isBlank = ({ value }: StatementRow): boolean => value.term.termType === 'BlankNode';
  const blanks = new Set(found.filter((_, i) => isBlank(rows[i])).map(({ keys }) => keys[OBJECT]));
  const nested = nestedStatementsOf(reader, subject, blanks).map(
    (own): StatementRow => ({
      ...own,
      subject: { term: subject.term },
      holds: holdsAt(own.versions, at),
    }),
  );
  return inReadingOrder([...rows.filter((row) => !isBlank(row)), ...nested]);
}

/** `page` counts from 0. */
export function statementsWith(
  reader: TermReader,
  role: Role,
  text: string,
  at: number,
  page: number,
): Statements {
  const { isRemote, queries } = reader;
  const { store } = queries;
  const node = reader.find(text);
  const id = node ? store.idOfIdentity(PLACES[PLACE_NAMES.indexOf(role)], node.key) : NONE;
  if (!node || id === NONE) return { rows: [], hasMore: false, count: 0 };
  const select = (): Selection =>
    new Selection(store, { ...ALL_TRIPLES, [role]: id }, store.everHeld());
  const ownSize = isRemote ? OWN_REMOTE_ROWS : OWN_ROWS;
  const size = role === 'subject' ? ownSize : OTHER_ROWS;
  const span = role === 'subject' || isRemote ? size : SORTED_ROWS;
  const skipped = (page * size) % span;
  const read = readRows(reader, select().page({ offset: page * size - skipped, limit: span + 1 }));
  const found = read
    .slice(0, span)
    .sort((a, b) => Number(holdsAt(b.versions, at)) - Number(holdsAt(a.versions, at)))
    .slice(skipped, skipped + size);
  const hasOneBranch = store.versions.lineage.branches.length === 1;
  const remoteCount = (): number | undefined => (hasOneBranch ? select().candidates : undefined);
  return {
    rows:
      role === 'subject'
        ? ownRows(reader, node, found, at)
        : reader.all(found, (own) => rowOf(reader, own, role, at)),
    hasMore: read.length > skipped + size,
    count: isRemote ? remoteCount() : select().count(queries.block),
  };
}
