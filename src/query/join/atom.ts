/** One pattern of a join. */

import { GRAPH, PLACES } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { type IdPattern, PLACE_NAMES } from '../id-pattern.js';
import type { Store } from '../store.js';

export interface Atom {
  /** The pattern with every variable as a wildcard. */
  readonly pattern: IdPattern;
  /** For each place, the register of its variable, or NONE. */
  readonly registers: readonly number[];
  /**
   * The version at which the pattern must hold. If it is NONE, the pattern narrows the set in `setRegister`
   * instead: to the versions that it holds `shift` versions after.
   */
  readonly version: number;
  readonly setRegister: number;
  readonly shift: number;
  /** Whether a variable in the place of the graph leaves out the default graph. */
  readonly namedOnly: boolean;
}

export function registersOf({ registers }: Atom): number[] {
  return [...new Set(registers)].filter((register) => register !== NONE);
}

/** The places that have no term, as a bit mask. */
export function wildcardsOf({ graphs }: Store, pattern: IdPattern): number {
  let places = 0;
  for (const place of PLACES) if (pattern[PLACE_NAMES[place]] === NONE) places |= 1 << place;
  return graphs ? places : places & ~(1 << GRAPH);
}
