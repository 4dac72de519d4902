/**
 * GROUP BY and the aggregates. The rows of a group that have the same set of versions share one cell of each
 * aggregator. At the end, a group's cells are combined for each range of versions that the same cells
 * cover. So the work depends on the number of changes, not on the number of versions.
 */

import { NONE } from '../../../layers/dictionary/layout.js';
import { TupleMap } from '../../../succinct/buffers/tuple-map.js';
import { floorIndex } from '../../../succinct/integers/int-sequence.js';
import { groupStarts, sortedOrder } from '../../../succinct/sorting/counting-sort.js';
import { ALL_VERSIONS, NO_VERSION } from '../../query/join/version-sets.js';
import { BATCH_ROWS, Batch } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import type { Aggregation, Op } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { type Aggregator, aggregatorOf } from './aggregators.js';
import { Seen } from './distinct.js';
import { MemoryAccount } from './memory.js';

const BYTES_PER_CELL = 40;
/** For each row of a batch: its group, its cell, and its cell for an aggregate with DISTINCT. */
const [GROUPS, CELLS, OWN_CELLS] = [0, 1, 2].map(() => new Int32Array(BATCH_ROWS));
const ROW_COUNT: Aggregation = {
  name: 'count',
  argument: undefined,
  distinctBy: undefined,
  separator: '',
  variable: '',
};

export class GroupStep implements Step {
  private readonly output = new Batch();
  private readonly account: MemoryAccount;
  private readonly keys: readonly number[];
  private readonly setRegister: number;
  /** If groups keep their weights, a last one counts their rows. */
  private readonly aggregators: readonly Aggregator[];
  private readonly seen: readonly (Seen | undefined)[];
  private readonly banks: readonly number[];
  private groups: TupleMap;
  /** Numbers the pairs of a group and a set. Without a set register, a group's cell has its own number. */
  private cells: TupleMap | undefined = undefined;
  private cellCount = 0;
  /** Those of the output: its keys and aggregates, its sets and its weights. */
  private columns: readonly Int32Array[] = [];
  private sets: Int32Array | undefined = undefined;
  private weights: Float64Array | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly body: Step,
    private readonly op: Op<'group'>,
  ) {
    const { run, terms, registerOf } = around;
    const { aggregations } = op;
    this.account = new MemoryAccount(run, 'its groups');
    this.keys = op.keys.map(registerOf);
    this.setRegister = registerOf(op.set);
    this.aggregators = [...aggregations, ...(op.keepsWeights ? [ROW_COUNT] : [])].map((own) =>
      aggregatorOf(around, own, this.account),
    );
    this.seen = aggregations.map(({ distinctBy, ofVersions }) =>
      distinctBy && !ofVersions ? new Seen(run, 1 + distinctBy.length) : undefined,
    );
    this.banks = aggregations.map(() => terms.newBank());
    this.groups = new TupleMap(this.keys.length);
  }

  *run(input: Batch): Iterable<Batch> {
    this.start();
    for (const batch of this.body.run(input)) {
      if (batch.length === 0) yield batch;
      else this.take(batch);
    }
    const { output, groups, cells } = this;
    const { batchRows } = this.around.run.store;
    if (cells === undefined) {
      for (let group = 0; group < groups.size; yield output) {
        this.begin(input, Math.min(batchRows, groups.size - group));
        for (; group < groups.size && output.length < batchRows; group++) {
          this.give(group, group, ALL_VERSIONS);
        }
      }
      return;
    }
    const groupOf = Int32Array.from({ length: cells.size }, (_, cell) => cells.tuples[2 * cell]);
    const starts = groupStarts(groupOf, groups.size);
    const sorted = sortedOrder(groupOf, starts);
    this.begin(input, batchRows);
    for (let group = 0; group < groups.size; group++) {
      for (const [cell, set] of this.rangesOf(sorted.subarray(starts[group], starts[group + 1]))) {
        this.give(group, cell, set);
        if (output.length < batchRows) continue;
        yield output;
        this.begin(input, batchRows);
      }
    }
    yield output;
  }

  private start(): void {
    this.account.clear();
    for (const seen of this.seen) seen?.clear();
    if (this.groups.size > 0) this.groups = new TupleMap(this.keys.length);
    this.cells = this.setRegister === NONE ? undefined : new TupleMap(2);
    this.cellCount = 0;
    if (this.op.isImplicit) this.cellOf(this.groups.add(), ALL_VERSIONS);
    this.addCells();
  }

  private cellOf(group: number, set: number): number {
    const { cells } = this;
    if (cells === undefined) return group;
    cells.key[0] = group;
    cells.key[1] = set;
    return cells.add();
  }

  /** Has the aggregators make the cells that have been numbered since the last call. */
  private addCells(): void {
    const { size } = this.cells ?? this.groups;
    const bytes = BYTES_PER_CELL + 8 * (this.keys.length + this.aggregators.length);
    this.account.spend(bytes * (size - this.cellCount));
    for (const aggregator of this.aggregators) aggregator.reset(this.cellCount, size);
    this.cellCount = size;
  }

  private take(batch: Batch): void {
    const { length } = batch;
    const sets = batch.sets(this.setRegister);
    if (this.op.isImplicit) GROUPS.fill(0, 0, length);
    else {
      this.groups.addRows(
        this.keys.map((key) => this.around.identified(batch, key)),
        length,
        GROUPS,
      );
    }
    this.cells?.addRows([GROUPS, sets], length, CELLS);
    this.addCells();
    this.around.run.fuel -= length;
    this.aggregators.forEach((aggregator, i) => {
      const seen = this.seen[i];
      if (!seen) return aggregator.add(batch, this.cells ? CELLS : GROUPS, batch.weights());
      const registers = (this.op.aggregations[i].distinctBy ?? []).map(this.around.registerOf);
      const added = seen.add(
        [GROUPS, ...registers.map((own) => this.around.identified(batch, own))],
        sets,
        length,
      );
      for (let row = 0; row < length; row++) {
        OWN_CELLS[row] = added[row] === NO_VERSION ? NONE : this.cellOf(GROUPS[row], added[row]);
      }
      this.addCells();
      aggregator.add(batch, OWN_CELLS, undefined);
    });
  }

  /** Starts a batch of groups. */
  private begin(input: Batch, rows: number): void {
    const { output, op } = this;
    const variables = [...op.keys, ...op.aggregations.map(({ variable }) => variable)];
    output.start(input, rows).fill(0);
    this.columns = variables.map((name) => output.write(this.around.registerOf(name)));
    this.sets = this.cells && output.write(this.setRegister);
    this.weights = op.keepsWeights ? output.writeWeights() : undefined;
    this.around.run.fuel -= rows;
  }

  private give(group: number, cell: number, set: number): void {
    const { columns, aggregators, banks } = this;
    const { width, tuples } = this.groups;
    const row = this.output.length++;
    for (let i = 0; i < width; i++) columns[i][row] = tuples[group * width + i];
    for (let i = 0; i < banks.length; i++) {
      columns[width + i][row] = this.around.terms.fill(banks[i], row, aggregators[i].result(cell));
    }
    if (this.sets) this.sets[row] = set;
    if (this.weights) this.weights[row] = aggregators[banks.length].result(cell)?.number ?? 1;
  }

  /**
   * Combines the cells of a group into one for each range of versions. A segment tree, whose nodes are
   * cells for the time being, adds each range of a cell in O(log ranges) merges.
   */
  private rangesOf(own: Int32Array): [cell: number, set: number][] {
    const { run } = this.around;
    const { aggregators, cellCount } = this;
    const { tuples } = this.cells as TupleMap;
    if (own.length === 1) return [[own[0], tuples[2 * own[0] + 1]]];
    const turnLists = Array.from(own, (cell) => run.sets.turnsOf(tuples[2 * cell + 1]));
    const starts = Int32Array.from(new Set(turnLists.flatMap((turns) => [...turns]))).sort();
    const count = starts.length - 1;
    const isUsed = new Uint8Array(2 * count);
    for (const aggregator of aggregators) aggregator.reset(cellCount, cellCount + 2 * count);
    const mergeInto = (node: number, cell: number): void => {
      isUsed[node] = 1;
      for (const aggregator of aggregators) aggregator.merge(cellCount + node, cell);
    };
    turnLists.forEach((turns, i) => {
      for (let at = 0; at < turns.length; at += 2) {
        let low = count + floorIndex(starts, turns[at]);
        for (
          let high = count + floorIndex(starts, turns[at + 1]);
          low < high;
          low >>= 1, high >>= 1
        ) {
          if (low & 1) mergeInto(low++, own[i]);
          if (high & 1) mergeInto(--high, own[i]);
        }
      }
    });
    for (let node = 2; node < 2 * count; node++) {
      if (isUsed[node >> 1]) mergeInto(node, cellCount + (node >> 1));
    }
    const ranges: [number, number][] = [];
    for (let at = 0; at < count; at++) {
      if (isUsed[count + at]) {
        ranges.push([cellCount + count + at, run.sets.range(starts[at], starts[at + 1])]);
      }
    }
    run.fuel -= own.length + count;
    return ranges;
  }
}
