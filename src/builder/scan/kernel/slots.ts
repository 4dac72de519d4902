// A hash index with open addressing. A slot is a hash and an item's number; 0 marks a free one.
// An index grows into the other half of its memory, so that a small input touches few pages.

const FIRST_SLOTS: u32 = 1024;

export class Slots {
  start: u32;
  other: u32;
  mask: u32;
  used: u32;

  /**
   * Reserves two regions, for `maxSlots` slots and for half as many. The last doubling ends up in the
   * larger one.
   */
  place(start: u32, maxSlots: u32): u32 {
    const second = start + maxSlots * 8;
    const evenDoublings = ((ctz(maxSlots) - ctz(FIRST_SLOTS)) & 1) === 0;
    this.start = evenDoublings ? start : second;
    this.other = evenDoublings ? second : start;
    this.mask = FIRST_SLOTS - 1;
    return second + maxSlots * 4;
  }

  clear(): void {
    memory.fill(this.start, 0, (this.mask + 1) * 8);
    this.used = 0;
  }

  at(hash: u32): u32 {
    return this.start + ((hash & this.mask) << 3);
  }

  /** `slot` is the free one at which a search for `hash` ended. */
  fill(slot: u32, hash: u32, item: u32): void {
    store<u32>(slot, hash);
    store<u32>(slot, item, 4);
    if (++this.used * 2 > this.mask + 1) this.grow();
  }

  private grow(): void {
    const old = this.start;
    const end = old + (this.mask + 1) * 8;
    this.start = this.other;
    this.other = old;
    this.mask = this.mask * 2 + 1;
    memory.fill(this.start, 0, (this.mask + 1) * 8);
    for (let slot = old; slot < end; slot += 8) {
      if (itemIn(slot) === 0) continue;
      let probe = hashIn(slot);
      while (itemIn(this.at(probe)) !== 0) probe++;
      store<u64>(this.at(probe), load<u64>(slot));
    }
  }
}

export function hashIn(slot: u32): u32 {
  return load<u32>(slot);
}

export function itemIn(slot: u32): u32 {
  return load<u32>(slot, 4);
}
