/** A growing Int32Array. Unlike mnemonist's Vector, it exposes its array so that hot loops can read it. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.items = new Int32Array(capacity);
  }

  push(item: number): void {
    if (this.length === this.items.length) this.grow(16);
    this.items[this.length++] = item;
  }

  /** Appends the first `count` items of `source`. */
  append(source: Int32Array, count: number): void {
    if (this.length + count > this.items.length) this.grow(count);
    const { items, length } = this;
    for (let i = 0; i < count; i++) items[length + i] = source[i];
    this.length += count;
  }

  reverseFrom(start: number): void {
    const { items } = this;
    for (let i = start, j = this.length - 1; i < j; i++, j--) {
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
  }

  /** Returns a view that is valid until the next push. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  private grow(count: number): void {
    const items = new Int32Array(this.length + (this.length >> 1) + count);
    items.set(this.view());
    this.items = items;
  }
}
