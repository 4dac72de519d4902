/** Seeded randomness that gives the same numbers on every machine. */

/** A well-mixed 32-bit hash of two integers. */
export function hash(a: number, b: number): number {
  let value = Math.imul(a ^ 0x68e31da4, 0x9e3779b1) ^ Math.imul(b + 0x1b56c4e9, 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return (value ^ (value >>> 16)) >>> 0;
}

export class Random {
  private step = 0;

  constructor(private readonly seed: number) {}

  /** From 0 up to, but not including, 1. */
  next(): number {
    return hash(this.seed, this.step++) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
