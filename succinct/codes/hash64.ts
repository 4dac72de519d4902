/**
 * 64-bit hashes, as pairs of integers. Users' archives hold labels and digests made with these hashes, so
 * the function must never change.
 */
export class Hash64 {
  low = 0;
  high = 0;

  reset(): this {
    this.low = 0x243f6a88;
    this.high = 0x13198a2e;
    return this;
  }

  add(value: number): this {
    const low = Math.imul(this.low ^ value, 0x9e3779b1);
    const high = Math.imul(this.high + (low ^ (low >>> 15)), 0x85ebca6b);
    this.high = high ^ (high >>> 13);
    this.low = ((low << 13) | (low >>> 19)) ^ Math.imul(this.high, 0xc2b2ae35);
    return this;
  }

  /** Adds hash `index` of a list of pairs. */
  addFrom(hashes: Int32Array, index: number): this {
    return this.add(hashes[2 * index]).add(hashes[2 * index + 1]);
  }

  storeIn(hashes: Int32Array, index: number): void {
    this.add(0);
    hashes[2 * index] = this.low;
    hashes[2 * index + 1] = this.high;
  }

  /** Adds this hash to pair `index` of `hashes`. A sum does not depend on the order of its terms. */
  sumInto(hashes: Int32Array, index: number): void {
    this.add(0);
    hashes[2 * index] += this.low;
    hashes[2 * index + 1] += this.high;
  }
}

export function compareHashes(hashes: Int32Array, a: number, b: number): number {
  return hashes[2 * a] - hashes[2 * b] || hashes[2 * a + 1] - hashes[2 * b + 1];
}
