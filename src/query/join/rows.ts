import { gather } from '../../../succinct/sorting/counting-sort.js';

/** In place of a term's key, where a variable has no value. */
export const UNBOUND = -2;
/** V8 makes typed arrays up to this length on its own heap, which is many times faster. */
export const FEW_ROWS = 16;

const ABSENT = new Int32Array(0);

/** A view costs as much to make as a few dozen items do to copy. */
export function copy(
  source: Int32Array,
  from: number,
  target: Int32Array,
  to: number,
  count: number,
): void {
  if (count > 64) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

/** Any number of rows in memory, column by column. */
export class Rows {
  length = 0;
  /** A column that is not kept is empty. */
  readonly columns: Int32Array[];
  weights: Float64Array | undefined;
  private room = FEW_ROWS;

  /** `kept` says for each column whether it is kept. */
  constructor(
    private readonly kept: readonly boolean[],
    hasWeights = false,
  ) {
    this.columns = kept.map((isKept) => (isKept ? new Int32Array(FEW_ROWS) : ABSENT));
    this.weights = hasWeights ? new Float64Array(FEW_ROWS) : undefined;
  }

  static ofWidth(width: number, hasWeights = false): Rows {
    return new Rows(new Array(width).fill(true), hasWeights);
  }

  get bytes(): number {
    return this.columns.reduce((sum, own) => sum + own.byteLength, this.weights?.byteLength ?? 0);
  }

  /** Makes room for `count` more rows. */
  reserve(count: number): void {
    if (this.length + count <= this.room) return;
    this.room = Math.max(this.length + count, this.room + (this.room >> 1));
    this.columns.forEach((old, i) => {
      if (this.kept[i]) (this.columns[i] = new Int32Array(this.room)).set(old);
    });
    const { weights } = this;
    if (weights) (this.weights = new Float64Array(this.room)).set(weights);
  }

  /** Appends the first `count` rows of `sources`, which has an entry for each column. */
  append(sources: readonly Int32Array[], count: number): void {
    this.reserve(count);
    const { columns, length } = this;
    for (let i = 0; i < columns.length; i++) {
      if (!this.kept[i]) continue;
      const source = sources[i];
      const column = columns[i];
      copy(source, 0, column, length, count);
    }
    this.length += count;
  }

  /** The rows that `order` lists, in that order. */
  select(order: Int32Array): Rows {
    const rows = new Rows(this.kept);
    rows.length = rows.room = order.length;
    this.columns.forEach((column, i) => {
      if (this.kept[i]) rows.columns[i] = gather(column, order);
    });
    const { weights } = this;
    if (weights) {
      const selected = (rows.weights = new Float64Array(order.length));
      for (let row = 0; row < order.length; row++) selected[row] = weights[order[row]];
    }
    return rows;
  }

  view(column: number): Int32Array {
    return this.columns[column].subarray(0, this.length);
  }
}

const NOTHING = Rows.ofWidth(0);

/** The rows that a search has at hand: those from `at` to before `end`. */
export class Found {
  rows = NOTHING;
  at = 0;
  end = 0;
  /** Whether `more` may find others. */
  hasMore = false;

  /** Points at all of `rows`. */
  show(rows: Rows, hasMore = false): void {
    this.rows = rows;
    this.at = 0;
    this.end = rows.length;
    this.hasMore = hasMore;
  }

  clear(hasMore = false): void {
    this.at = this.end = 0;
    this.hasMore = hasMore;
  }
}
