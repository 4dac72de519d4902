/**
 * Finds phrases by Re-Pair (Larsson and Moffat, 2000): give a frequent pair of neighbouring symbols
 * a new symbol, and repeat. The paper replaces one pair at a time through linked lists. Here a
 * round replaces every pair above a falling threshold in one pass over an array, and where two
 * overlap the more frequent wins. About 20 rounds over a shrinking array do it.
 */
import { ByteList } from '../buffers/byte-list.js';
import { IntList } from '../buffers/int-list.js';
import { bitLength } from '../buffers/words.js';
import { END, MAX_PHRASE_BYTES } from './phrase-book.js';
import { BYTE_PHRASES, idealBits, OPENING_BYTE, type PhraseSet, subsetOf } from './phrase-set.js';

/** The fields of a slot of the pair table. Slot 0 stands for all pairs that will never be joined. */
const LEFT = 0;
const RIGHT = 1;
const COUNT = 2;
const SYMBOL = 3;
const SLOT = 4;

const THRESHOLD_DECAY = 0.4;
/** Rounds end when one shrinks the sample by less than this share. */
const LEAST_GAIN = 0.01;
/** Keeps a parser's trie below 2^22 nodes. */
const MAX_TEXT_BYTES = 4_000_000;

class PairGrammar {
  readonly lefts = new IntList();
  readonly rights = new IntList();
  readonly lengths = new IntList();
  readonly opens = new IntList();
  readonly symbols: Int32Array;
  length: number;
  /**
   * For each position, the slot of the pair that starts there. Before a count, it only matters whether it
   * is 0.
   */
  private readonly slotAt: Int32Array;
  private table = new Int32Array(0);
  private distinctPairs = 1 << 14;

  constructor(
    sample: Uint8Array,
    private readonly minUses: number,
  ) {
    for (let byte = 0; byte < BYTE_PHRASES; byte++) this.add(-1, -1, 1, byte >> 8);
    this.length = sample.length;
    this.symbols = new Int32Array(sample.length);
    this.slotAt = new Int32Array(sample.length + 1);
    for (let i = 0; i < sample.length; i++) {
      this.symbols[i] = i === 0 || sample[i - 1] === END ? OPENING_BYTE + sample[i] : sample[i];
      this.slotAt[i] = sample[i] === END ? 0 : SLOT;
    }
  }

  /** Counts all pairs, and returns the highest count. */
  countPairs(): number {
    for (;;) {
      const shift = 32 - bitLength(Math.min(2 * this.distinctPairs, this.length) * 1.5 + 8);
      const size = SLOT << (32 - shift);
      if (this.table.length < size) this.table = new Int32Array(size);
      else this.table.fill(0, 0, size);
      const highest = this.countInto(this.table, shift);
      if (highest >= 0) return highest;
    }
  }

  /** Returns -1 if the table fills up. */
  private countInto(table: Int32Array, shift: number): number {
    const { symbols, slotAt, length } = this;
    const mask = (SLOT << (32 - shift)) - 1;
    const room = (mask / SLOT) * 0.8;
    let distinct = 0;
    let highest = 0;
    for (let i = 0; i + 1 < length; i++) {
      if (slotAt[i] === 0) continue;
      const left = symbols[i];
      const right = symbols[i + 1];
      let slot = (Math.imul(Math.imul(left, 0x2c1b3c6d) ^ right, 0x9e3779b1) >>> shift) * SLOT;
      for (slot ||= SLOT; table[slot + COUNT] !== 0; slot = (slot + SLOT) & mask || SLOT) {
        if (table[slot + LEFT] === left && table[slot + RIGHT] === right) break;
      }
      const count = ++table[slot + COUNT];
      if (count === 1) {
        table[slot + LEFT] = left;
        table[slot + RIGHT] = right;
        if (++distinct > room) highest = -1;
        if (highest < 0) break;
      }
      if (count > highest) highest = count;
      slotAt[i] = slot;
    }
    this.distinctPairs = distinct;
    return highest;
  }

  /**
   * Replaces the frequent pairs. A pair that is too rare is not counted again until one of its symbols
   * changes.
   */
  replacePairs(threshold: number): void {
    const { symbols, slotAt, table, length, minUses } = this;
    const opens = this.opens.items;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const slot = slotAt[i];
      const count = table[slot + COUNT];
      const joined =
        count >= threshold && !this.yieldsTo(slot, slotAt[i + 1])
          ? table[slot + SYMBOL] || this.join(slot)
          : 0;
      if (joined > 0) {
        if (kept > 0 && opens[symbols[i]] === 0) slotAt[kept - 1] = SLOT;
        i++;
        slotAt[kept] = i + 1 < length && opens[symbols[i + 1]] === 0 ? SLOT : 0;
        symbols[kept++] = joined;
      } else {
        slotAt[kept] = count >= minUses && joined === 0 ? SLOT : 0;
        symbols[kept++] = symbols[i];
      }
    }
    this.length = kept;
  }

  /** Ties are broken by slot, so that a repeated string is split the same way wherever it starts. */
  private yieldsTo(slot: number, next: number): boolean {
    const difference = this.table[next + COUNT] - this.table[slot + COUNT];
    return difference > 0 || (difference === 0 && next > slot);
  }

  private join(slot: number): number {
    const left = this.table[slot + LEFT];
    const right = this.table[slot + RIGHT];
    const length = this.lengths.items[left] + this.lengths.items[right];
    const fits = length <= MAX_PHRASE_BYTES;
    this.table[slot + SYMBOL] = fits ? this.add(left, right, length, this.opens.items[left]) : -1;
    return this.table[slot + SYMBOL];
  }

  private add(left: number, right: number, length: number, opens: number): number {
    this.lefts.push(left);
    this.rights.push(right);
    this.lengths.push(length);
    this.opens.push(opens);
    return this.opens.length - 1;
  }
}

/** The phrases of `sample`, a list of entries, that are used `minUses` times or more. */
export function findPhrases(sample: Uint8Array, minUses: number): PhraseSet {
  const grammar = new PairGrammar(sample, minUses);
  for (let threshold = Number.POSITIVE_INFINITY; ; ) {
    const before = grammar.length;
    threshold = Math.min(threshold, grammar.countPairs() / 4) * THRESHOLD_DECAY;
    grammar.replacePairs(Math.max(minUses, Math.floor(threshold)));
    if (threshold <= minUses && before - grammar.length <= before * LEAST_GAIN) break;
  }
  for (let least = minUses; ; least++) {
    const phrases = frequentPhrases(grammar, least);
    if (phrases.text.length <= MAX_TEXT_BYTES) return phrases;
  }
}

function frequentPhrases(grammar: PairGrammar, minUses: number): PhraseSet {
  const count = grammar.opens.length;
  const uses = new Int32Array(count);
  for (let i = 0; i < grammar.length; i++) uses[grammar.symbols[i]]++;
  for (let rule = count - 1; rule >= BYTE_PHRASES; rule--) {
    // A rule that is kept uses each of its parts once. A rule that is dropped passes all its uses to its
    // parts.
    const handed = uses[rule] >= minUses ? 1 : uses[rule];
    uses[grammar.lefts.items[rule]] += handed;
    uses[grammar.rights.items[rule]] += handed;
  }
  const text = new ByteList();
  const starts = new Int32Array(count + 1);
  const append = (part: number): void => text.copy(text, starts[part], grammar.lengths.items[part]);
  for (let rule = 0; rule < count; rule++) {
    if (rule < BYTE_PHRASES) text.push(rule & 255);
    else {
      append(grammar.lefts.items[rule]);
      append(grammar.rights.items[rule]);
    }
    starts[rule + 1] = text.length;
  }
  const opens = Uint8Array.from(grammar.opens.view());
  const all = { text: text.view(), starts, opens, bits: idealBits(uses, opens) };
  return subsetOf(all, (rule) => uses[rule] >= minUses);
}
