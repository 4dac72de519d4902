declare module 'fast-bitset' {
  /** Searches return -1 if they find nothing, or start past the end. */
  export default class BitSet {
    constructor(length: number);
    get(index: number): boolean;
    toggle(index: number): boolean;
    nextSetBit(index: number): number;
    nextUnsetBit(index: number): number;
  }
}
