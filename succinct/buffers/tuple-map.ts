/**
 * Numbers distinct tuples of integers in order of first sight. All tuples have one width, so it is smaller
 * and faster than `ListInterner`. Space: 4 bytes for each integer, and 8 to 16 for each tuple.
 */
export class TupleMap {
  /** The tuple that `add` and `find` work on. The caller fills it in. */
  readonly key: Int32Array;
  size = 0;
  /** Tuple i starts at `i * width`. */
  tuples: Int32Array;
  /** Open addressing; a slot holds a tuple's number + 1. At most half of the slots are in use. */
  private slots = new Int32Array(16);
  private shift = 28;

  constructor(readonly width: number) {
    this.key = new Int32Array(width);
    this.tuples = new Int32Array(8 * width);
  }

  /** Returns the number of `key`, or -1 if it has not been added. */
  find(): number {
    return this.slots[this.slotOf(this.key, 0)] - 1;
  }

  /** Returns the number of `key`. That is the old `size` if it is new. */
  add(): number {
    const { key, width } = this;
    const slot = this.slotOf(key, 0);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    for (let i = 0; i < width; i++) this.tuples[this.size * width + i] = key[i];
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** Adds each of the first `count` rows of the columns, and writes its number to `numbers`. */
  addRows(columns: readonly Int32Array[], count: number, numbers: Int32Array): void {
    const { key, width } = this;
    for (let row = 0, number = -1; row < count; row++) {
      // Neighbouring rows are often equal.
      let isSame = number >= 0;
      for (let i = 0; i < width; i++) {
        const item = columns[i][row];
        if (key[i] !== item) isSame = false;
        key[i] = item;
      }
      if (!isSame) number = this.add();
      numbers[row] = number;
    }
  }

  /** Returns the slot that holds the tuple at `start` of `source`, or the free slot where it belongs. */
  private slotOf(source: Int32Array, start: number): number {
    const { slots, tuples, width } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul((hash ^ (hash >>> 15)) + source[start + i], 0x9e3779b1);
    }
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const stored = (slots[slot] - 1) * width;
      let i = 0;
      while (i < width && tuples[stored + i] === source[start + i]) i++;
      if (i === width) return slot;
    }
  }

  private grow(): void {
    const tuples = new Int32Array(2 * this.tuples.length);
    tuples.set(this.tuples);
    this.tuples = tuples;
    this.slots = new Int32Array(2 * this.slots.length);
    this.shift--;
    for (let tuple = 0; tuple < this.size; tuple++) {
      this.slots[this.slotOf(tuples, tuple * this.width)] = tuple + 1;
    }
  }
}
