/** Reads the matches of an atom as rows of keys, and says which registers they go to. */

import type { Block } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  PLACES,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { atVersion, type VersionFilter } from '../../../layers/ver/ver-layer.js';
import type { Selection } from '../selection.js';
import type { Store } from '../store.js';
import type { Atom } from './atom.js';
import { type Found, Rows } from './rows.js';
import type { Run } from './run.js';

/** Matches have a column for each place, and then this one for their sets of versions. */
export const SETS = PLACES.length;

interface Target {
  /** A column of the found rows, and the register that it goes to. */
  readonly column: number;
  readonly register: number;
}

interface SetTarget extends Target {
  /** The column's versions are this many after the register's. */
  readonly shift: number;
}

export interface Targets {
  /** Where a found row has UNBOUND, the register keeps its term. */
  readonly terms: readonly Target[];
  /** These narrow their registers. */
  readonly sets: readonly SetTarget[];
}

/** Finds the matches of one or more patterns, with some of their variables bound. */
export interface Reader {
  readonly found: Found;
  /** For each variable, the term that `seek` binds it to, or UNBOUND. */
  readonly keys: Int32Array;
  seek(): void;
  /** Replaces the rows at hand with the next, which may be none. It does a bounded amount of work. */
  more(): void;
}

/** A reader, with the register of each of its keys or NONE. */
export interface Binding<Own extends Reader = Reader> extends Targets {
  readonly reader: Own;
  readonly registers: readonly number[];
}

export function setTargetsOf({ version, setRegister, shift }: Atom, column = SETS): SetTarget[] {
  return version === NONE ? [{ column, register: setRegister, shift }] : [];
}

export function filterOf(store: Store, { version }: Atom): VersionFilter {
  return version === NONE ? store.everHeld() : store.ver.filter(atVersion(version));
}

/** For matches with the places in a bit mask. */
export function newMatches({ version }: Atom, places: number, hasWeights = false): Rows {
  const kept = PLACES.map((place) => (places & (1 << place)) !== 0);
  return new Rows([...kept, version === NONE], hasWeights);
}

/** Appends a block of matches to `rows`, with keys for the `places`. Returns false at the end. */
export function readMatches(
  run: Run,
  atom: Atom,
  selection: Selection,
  places: number,
  rows: Rows,
): boolean {
  const { store } = run;
  const { block } = run.resources;
  if (!(places === 0 ? selection.nextIds(block) : selection.next(block, places))) return false;
  const { subjects, predicates, objects, graphs, ids } = block;
  if (atom.namedOnly && places & (1 << GRAPH)) {
    let kept = 0;
    for (let row = 0; row < block.length; row++) {
      if (graphs[row] !== DEFAULT_GRAPH) block.move(row, kept++);
    }
    block.length = kept;
  }
  const { length } = block;
  if (places & (1 << OBJECT)) {
    const { dictionary } = store;
    for (let row = 0; row < length; row++) objects[row] = dictionary.objectKey(objects[row]);
  }
  if (store.tier && places & (1 << SUBJECT)) toIdentities(store, SUBJECT, block);
  if (places & (1 << PREDICATE)) toIdentities(store, PREDICATE, block);
  if (places & (1 << GRAPH)) toIdentities(store, GRAPH, block);
  if (atom.version === NONE) run.sets.replaceIds(block);
  rows.append([subjects, predicates, objects, graphs, ids], length);
  run.fuel -= 1 + length;
  return true;
}

function toIdentities(store: Store, place: Place, { columns, length }: Block): void {
  const column = columns[place];
  store.rehearse?.([...new Set(column.subarray(0, length))], (id) => store.identityOf(place, id));
  for (let row = 0, id = NONE, key = NONE; row < length; row++) {
    if (column[row] !== id) key = store.identityOf(place, (id = column[row]));
    column[row] = key;
  }
}
