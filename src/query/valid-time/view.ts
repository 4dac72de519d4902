/** A valid time replaces the histories of the quads that it hides, as the second tier does for those that change. */

import { TieredVersions } from '../../../layers/tier/tiered-versions.js';
import { PointFilter } from '../../../layers/ver/point-filter.js';
import { type VerLayer, verdictOf } from '../../../layers/ver/ver-layer.js';
import { floorIndex } from '../../../succinct/integers/int-sequence.js';
import { badOption } from '../../common/errors.js';
import { ChangeCounter } from '../../format/change-counter.js';
import type { VersionSets } from '../join/version-sets.js';
import type { Store } from '../store.js';
import { Versions } from '../versions.js';
import { onBranch } from '../views.js';
import { Periods } from './periods.js';
import { spanOf, TIMES } from './span.js';

export interface Bounds {
  /** Canonical terms. By default, schema.org's predicates in both spellings of its namespace. */
  readonly validFrom?: string | undefined;
  readonly validThrough?: string | undefined;
}

/** A ver-layer in which each slot has a set of versions for its history. */
function layerOf(sets: VersionSets, slots: Int32Array, versions: number): VerLayer {
  return {
    filter({ kind, from, to }) {
      const verdicts: number[] = [];
      const judge = (turns: Int32Array): number =>
        verdictOf(kind, floorIndex(turns, from) + 1, floorIndex(turns, to) + 1);
      return new PointFilter(
        (slot) => (verdicts[slots[slot]] ??= judge(sets.turnsOf(slots[slot]))),
      );
    },
    readTurns: ({ ids, length }, out) =>
      out.fill(length, (row, list) => {
        for (const turn of sets.turnsOf(slots[ids[row]])) if (turn < versions) list.push(turn);
      }),
    numbersOf: ({ ids, length }) => ids.subarray(0, length).map((slot) => slots[slot]),
  };
}

/** The store's branch, without each quad in the versions in which it has periods and none contains the time. */
export function validAt(
  store: Store,
  time: string | Date,
  bounds: Bounds,
  warn?: (message: string) => void,
): Store {
  const span = time instanceof Date ? { first: +time, last: +time } : spanOf(String(time));
  if (!span || Number.isNaN(span.first)) {
    throw badOption('validAt', time, TIMES);
  }
  const { stored } = store;
  const { count, triples, table, lineage } = stored.versions;
  const predicates = (['validFrom', 'validThrough'] as const).map((name) =>
    bounds[name]
      ? [bounds[name]]
      : ['https', 'http'].map((scheme) => `<${scheme}://schema.org/${name}>`),
  );
  const { sets, quads, states, warnings } = new Periods(stored, span, predicates);
  for (const warning of warnings) warn?.(warning);
  const corrections = new ChangeCounter(count, lineage.parents);
  const leftOf = (id: number): number =>
    sets.subtract(states[3 * id], sets.subtract(states[3 * id + 1], states[3 * id + 2]));
  const isChanged = (id: number): boolean => leftOf(id) !== states[3 * id];
  const ids = quads.view().filter(isChanged).sort();
  for (const id of ids) {
    const [before, after] = [sets.turnsOf(states[3 * id]), sets.turnsOf(leftOf(id))];
    corrections.add(before, 0, before.length, -1);
    corrections.add(after, 0, after.length, 1);
  }
  const replaced = {
    first: { versions: count, triples },
    changed: {
      ones: ids.length,
      access: isChanged,
      rank: (id: number) => floorIndex(ids, id - 1) + 1,
      select: (slot: number) => ids[slot] ?? triples,
    },
    histories: layerOf(sets, ids.map(leftOf), count),
  };
  const view = stored.viewWith(
    new TieredVersions(stored.ver, replaced, 0),
    new Versions(table, undefined, corrections),
  );
  return onBranch(view, store.versions.branch?.name);
}
