/** The most rows that a query asks for at a time. */
export const BLOCK_ROWS = 1024;
/** A scan may exceed its limit, to finish the row or column of a k²-tree's leaf that it has begun. */
export const MAX_ROWS = BLOCK_ROWS + 8;

/** A batch of triples, column by column. Queries refill one block, and allocate nothing per row. */
export class Block {
  /** All columns share one buffer, since each buffer takes microseconds to allocate and to free. */
  private readonly buffer = new ArrayBuffer(21 * MAX_ROWS);
  readonly ids = new Int32Array(this.buffer, 0, MAX_ROWS);
  readonly subjects = new Int32Array(this.buffer, 4 * MAX_ROWS, MAX_ROWS);
  readonly predicates = new Int32Array(this.buffer, 8 * MAX_ROWS, MAX_ROWS);
  readonly objects = new Int32Array(this.buffer, 12 * MAX_ROWS, MAX_ROWS);
  /** In an archive without named graphs, every row has 0, the default graph. */
  readonly graphs = new Int32Array(this.buffer, 16 * MAX_ROWS, MAX_ROWS);
  /** The version filter's verdict on each row. */
  readonly verdicts = new Uint8Array(this.buffer, 20 * MAX_ROWS);
  /** The columns of term IDs, indexed by place. */
  readonly columns = [this.subjects, this.predicates, this.objects, this.graphs] as const;
  length = 0;

  add(id: number, verdict: number): void {
    this.ids[this.length] = id;
    this.verdicts[this.length++] = verdict;
  }

  /** Keeps the rows that have `value` in one of the block's columns. */
  keepWhere(column: Int32Array, value: number): void {
    let kept = 0;
    for (let row = 0; row < this.length; row++) if (column[row] === value) this.move(row, kept++);
    this.length = kept;
  }

  move(from: number, to: number): void {
    this.ids[to] = this.ids[from];
    this.subjects[to] = this.subjects[from];
    this.predicates[to] = this.predicates[from];
    this.objects[to] = this.objects[from];
    this.graphs[to] = this.graphs[from];
    this.verdicts[to] = this.verdicts[from];
  }
}
