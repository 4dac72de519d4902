const GOLDEN_RATIO = 0x9e3779b1;

/**
 * Numbers distinct tuples of integers in order of first sight. All tuples have one width, so it is smaller
 * and faster than `ListInterner`. Space, once it is large: 4 to 8 bytes for each integer, and 8 to 16 for each tuple.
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
    const slot = this.slotOf(this.key, 0);
    return this.slots[slot] === 0 ? this.addAt(slot) : this.slots[slot] - 1;
  }

  /** Adds each of the first `count` rows of the columns, and writes its number to `numbers`. */
  addRows(columns: readonly Int32Array[], count: number, numbers: Int32Array): void {
    if (this.width === 1) return this.numberKeys(columns[0], count, numbers, true);
    for (let row = 0; row < count; row++) {
      numbers[row] = this.load(columns, row) ? this.add() : numbers[row - 1];
    }
  }

  /** The same, but a row that has not been added gets -1. */
  findRows(columns: readonly Int32Array[], count: number, numbers: Int32Array): void {
    if (this.width === 1) return this.numberKeys(columns[0], count, numbers, false);
    for (let row = 0; row < count; row++) {
      numbers[row] = this.load(columns, row) ? this.find() : numbers[row - 1];
    }
  }

  /** Makes a row the key. Returns false if it equals the row before, as neighbours often do. */
  private load(columns: readonly Int32Array[], row: number): boolean {
    const { key } = this;
    let differs = row === 0;
    for (let i = 0; i < key.length; i++) {
      const item = columns[i][row];
      if (key[i] !== item) differs = true;
      key[i] = item;
    }
    return differs;
  }

  /** Most joins and groups have one key, and this loop takes a third of the time for them. */
  private numberKeys(keys: Int32Array, count: number, numbers: Int32Array, adds: boolean): void {
    for (let row = 0; row < count; row++) {
      const { slots, tuples } = this;
      const key = keys[row];
      let slot = Math.imul(key, GOLDEN_RATIO) >>> this.shift;
      while (slots[slot] !== 0 && tuples[slots[slot] - 1] !== key) {
        slot = (slot + 1) & (slots.length - 1);
      }
      numbers[row] = slots[slot] - 1;
      if (slots[slot] !== 0 || !adds) continue;
      this.key[0] = key;
      numbers[row] = this.addAt(slot);
    }
  }

  private addAt(slot: number): number {
    const { key, width } = this;
    for (let i = 0; i < width; i++) this.tuples[this.size * width + i] = key[i];
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** Returns the slot that holds the tuple at `start` of `source`, or the free slot where it belongs. */
  private slotOf(source: Int32Array, start: number): number {
    const { slots, tuples, width } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul((hash ^ (hash >>> 15)) + source[start + i], GOLDEN_RATIO);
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
    // Small tables grow faster, since placing the tuples anew costs more than the room does.
    const bits = this.slots.length < 1 << 16 ? 2 : 1;
    const tuples = new Int32Array(this.tuples.length << bits);
    tuples.set(this.tuples);
    this.tuples = tuples;
    this.slots = new Int32Array(this.slots.length << bits);
    this.shift -= bits;
    for (let tuple = 0; tuple < this.size; tuple++) {
      this.slots[this.slotOf(tuples, tuple * this.width)] = tuple + 1;
    }
  }
}
