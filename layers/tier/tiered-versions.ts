/**
 * The histories of both tiers as one ver-layer. A triple that is not in the second tier stays as it was in
 * the first tier's last version. A triple that is in the second tier has a **slot** there, which holds its
 * whole history.
 */

import type { Bitsequence } from '../../succinct/bits/bitsequence.js';
import { Block, MAX_ROWS } from '../block.js';
import { NONE } from '../dictionary/layout.js';
import {
  HOLDS,
  REJECTED,
  TurnLists,
  type VerLayer,
  type VersionFilter,
  type VersionTest,
} from '../ver/ver-layer.js';
import type { FirstTier } from './tier.js';

/** What the ver-layer needs of a second tier. */
interface Tier {
  readonly first: FirstTier;
  readonly changed: Pick<Bitsequence, 'ones' | 'access' | 'rank' | 'select'>;
  readonly histories: VerLayer;
}

export class TieredVersions implements VerLayer {
  readonly numbersOf?: (block: Block) => Int32Array;
  /** A block's rows, split by tier. The first part holds tripleIDs, and the second holds slots. */
  private readonly parts = [new Block(), new Block()];
  private readonly partTurns = [new TurnLists(), new TurnLists()];
  /** After `split`, each row's tier. */
  private readonly tiers = new Uint8Array(MAX_ROWS);
  private last: { test: VersionTest; filter: VersionFilter } | undefined = undefined;

  /** Before the version `since`, the two tiers agree. */
  constructor(
    private readonly first: VerLayer,
    private readonly tier: Tier,
    private readonly since = tier.first.versions,
  ) {
    const numbers = new Int32Array(MAX_ROWS);
    if (!first.numbersOf) return;
    this.numbersOf = (block) => {
      this.split(block);
      [first, tier.histories].forEach((layer, part) => {
        const own = layer.numbersOf?.(this.parts[part]) as Int32Array;
        for (let row = 0, at = 0; row < block.length; row++) {
          if (this.tiers[row] === part) numbers[row] = 2 * own[at++] + part;
        }
      });
      return numbers;
    };
  }

  filter(test: VersionTest): VersionFilter {
    const { last, tier } = this;
    const { kind, from, to } = test;
    if (last?.test.kind === kind && last.test.from === from && last.test.to === to) {
      return last.filter;
    }
    const latest = tier.first.versions - 1;
    const first = this.first.filter({
      kind,
      from: Math.min(from, latest),
      to: Math.min(to, latest),
    });
    const filter = new TieredFilter(
      first,
      tier.histories.filter(test),
      tier,
      Math.max(from, to) >= this.since,
      this.parts[0],
    );
    this.last = { test, filter };
    return filter;
  }

  readTurns(block: Block, out: TurnLists): void {
    const { parts, partTurns, tiers } = this;
    this.split(block);
    if (parts[1].length === 0) {
      this.first.readTurns(block, out);
      return;
    }
    if (parts[0].length > 0) this.first.readTurns(parts[0], partTurns[0]);
    this.tier.histories.readTurns(parts[1], partTurns[1]);
    const next = [0, 0];
    out.fill(block.length, (row, list) => {
      const { turns, starts } = partTurns[tiers[row]];
      const at = next[tiers[row]]++;
      for (let i = starts.items[at]; i < starts.items[at + 1]; i++) list.push(turns.items[i]);
    });
  }

  private split({ ids, length }: Block): void {
    const { parts, tiers } = this;
    parts[0].length = parts[1].length = 0;
    for (let row = 0; row < length; row++) {
      const slot = slotOf(this.tier, ids[row]);
      tiers[row] = slot === NONE ? 0 : 1;
      parts[tiers[row]].add(slot === NONE ? ids[row] : slot, HOLDS);
    }
  }
}

function slotOf({ first, changed }: Tier, id: number): number {
  if (id >= first.triples) return id - first.triples + changed.ones;
  return changed.access(id) ? changed.rank(id) : NONE;
}

class TieredFilter implements VersionFilter {
  private readonly firstTriples: number;
  /** The offset between the tripleID of a new triple and its slot. */
  private readonly shift: number;

  /** Unless the test `isLate`, the first tier alone gives the right verdict on all its triples. */
  constructor(
    private readonly first: VersionFilter,
    private readonly slots: VersionFilter,
    private readonly tier: Tier,
    private readonly isLate: boolean,
    private readonly scratch: Block,
  ) {
    this.firstTriples = tier.first.triples;
    this.shift = tier.changed.ones - this.firstTriples;
  }

  verdict(id: number): number {
    const slot = slotOf(this.tier, id);
    return slot === NONE ? this.first.verdict(id) : this.slots.verdict(slot);
  }

  /** All matches in a block come from the same tier. */
  judge(block: Block): void {
    const { ids, verdicts, length } = block;
    const { changed } = this.tier;
    if (!this.first.judge || ids[0] >= this.firstTriples) {
      for (let row = 0; row < length; row++) verdicts[row] = this.verdict(ids[row]);
      return;
    }
    this.first.judge(block);
    for (let row = 0; this.isLate && row < length; row++) {
      if (changed.access(ids[row])) verdicts[row] = this.slots.verdict(changed.rank(ids[row]));
    }
  }

  count(start: number, end: number): number {
    const { first, slots, firstTriples, shift } = this;
    const { changed } = this.tier;
    let count =
      end > Math.max(start, firstTriples)
        ? slots.count(Math.max(start, firstTriples) + shift, end + shift)
        : 0;
    const stop = Math.min(end, firstTriples);
    if (start >= stop) return count;
    count += first.count(start, stop);
    for (
      let slot = changed.rank(start), last = this.isLate ? changed.rank(stop) : 0;
      slot < last;
      slot++
    ) {
      count += Math.sign(slots.verdict(slot)) - Math.sign(first.verdict(changed.select(slot)));
    }
    return count;
  }

  collect(start: number, end: number, block: Block, limit: number): number {
    const { first, firstTriples, shift, scratch } = this;
    const { changed } = this.tier;
    if (start >= firstTriples) {
      const next = this.slots.collect(start + shift, end + shift, block, limit);
      for (let row = 0; row < block.length; row++) block.ids[row] -= shift;
      return next - shift;
    }
    const stop = Math.min(end, firstTriples);
    let slot = this.isLate ? changed.rank(start) : changed.ones;
    if (slot === changed.ones || slot === changed.rank(stop)) {
      return first.collect(start, stop, block, limit);
    }
    const next = first.collect(start, stop, scratch, limit);
    block.length = 0;
    for (let row = 0, upcoming = changed.select(slot); ; ) {
      const id = Math.min(upcoming, row < scratch.length ? scratch.ids[row] : next);
      if (id >= next || block.length === limit) return Math.min(id, next);
      let verdict =
        row < scratch.length && id === scratch.ids[row] ? scratch.verdicts[row++] : REJECTED;
      if (id === upcoming) {
        verdict = this.slots.verdict(slot);
        upcoming = Math.max(id + 1, changed.select(++slot));
      }
      if (verdict !== REJECTED) block.add(id, verdict);
    }
  }
}
