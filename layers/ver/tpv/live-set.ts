// The bundles load this through scripts/fast-bitset.cjs, which removes the global that it sets.
import BitSet from 'fast-bitset';
import type { BitSource } from '../../../succinct/bits/bitsequence.js';

/** The tripleIDs that hold at the version being written. */
export class LiveSet implements BitSource {
  private readonly bits: BitSet;

  constructor(readonly length: number) {
    // One extra bit, which is never set, ends the last run. It also avoids a size of 0, which fast-bitset
    // reads as 31.
    this.bits = new BitSet(length + 1);
  }

  toggle(id: number): void {
    this.bits.toggle(id);
  }

  forEachRun(visit: (start: number, end: number) => void): void {
    for (let start = this.bits.nextSetBit(0); start >= 0; ) {
      const end = this.bits.nextUnsetBit(start);
      visit(start, end);
      start = this.bits.nextSetBit(end);
    }
  }
}
