/** One pattern of a join, and how its matches become the values of registers. */

import type { Block } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { EVERY_TRIPLE, type VersionFilter } from '../../../layers/ver/ver-layer.js';
import type { IdPattern } from '../id-pattern.js';
import type { Selection } from '../selection.js';
import type { Store } from '../store.js';
import type { Run } from './step.js';

export interface Atom {
  /** The pattern with every variable as a wildcard. */
  readonly pattern: IdPattern;
  /** For each place, the register of its variable, or NONE. */
  readonly registers: readonly number[];
  /**
   * The version at which the pattern must hold. If it is NONE, the pattern narrows the set of versions in
   * `setRegister` instead.
   */
  readonly version: number;
  readonly setRegister: number;
  /** Whether a variable in the place of the graph leaves out the default graph. */
  readonly namedOnly: boolean;
}

export function registersOf({ registers }: Atom): number[] {
  return [...new Set(registers)].filter((register) => register !== NONE);
}

export function filterOf({ ver }: Store, { version }: Atom): VersionFilter {
  return version === NONE ? EVERY_TRIPLE : ver.filter({ kind: 'any', from: version, to: version });
}

/**
 * Refills the block with matches. The columns in the bit mask `places` get term keys instead of IDs. If the
 * atom has a set register, `ids` gets the sets of versions. Returns false at the end.
 */
export function readKeys(
  run: Run,
  atom: Atom,
  selection: Selection,
  block: Block,
  places: number,
): boolean {
  const { store } = run;
  if (!(places === 0 ? selection.nextIds(block) : selection.next(block))) return false;
  run.fuel -= block.length >> 2;
  const { objects, graphs } = block;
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
  return true;
}

function toIdentities(store: Store, place: Place, { columns, length }: Block): void {
  const column = columns[place];
  for (let row = 0, id = NONE, key = NONE; row < length; row++) {
    if (column[row] !== id) key = store.identityOf(place, (id = column[row]));
    column[row] = key;
  }
}
