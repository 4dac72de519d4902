import { type BitsName, writeBits } from '../../../succinct/bits/registry.js';
import type { ByteWriter } from '../../../succinct/buffers/bytes.js';
import { groupStarts, sortedOrder } from '../../../succinct/sorting/counting-sort.js';
import type { TripleHistories } from '../ver-layer.js';
import { LiveSet } from './live-set.js';

/** Carries one set from version to version, and updates only the triples that are added or removed. */
export function writeTpv(
  out: ByteWriter,
  { versions, turns, numbers }: TripleHistories,
  bits: BitsName,
): void {
  const histories = turns.starts.length - 1;
  const tripleStarts = groupStarts(numbers, histories);
  const triples = sortedOrder(numbers, tripleStarts);
  const historyOfTurn = new Int32Array(turns.items.length);
  for (let history = 0; history < histories; history++) {
    historyOfTurn.fill(history, turns.starts[history], turns.starts[history + 1]);
  }
  const turnStarts = groupStarts(turns.items, versions);
  const turnsByVersion = sortedOrder(turns.items, turnStarts);

  const live = new LiveSet(numbers.length);
  const positions = new Float64Array(versions + 1);
  for (let version = 0; version < versions; version++) {
    for (let i = turnStarts[version]; i < turnStarts[version + 1]; i++) {
      const history = historyOfTurn[turnsByVersion[i]];
      for (let j = tripleStarts[history]; j < tripleStarts[history + 1]; j++) {
        live.toggle(triples[j]);
      }
    }
    writeBits(out, bits, live);
    out.align();
    positions[version + 1] = out.position;
  }
  out.array(positions);
}
