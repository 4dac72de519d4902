/**
 * Cuts text into the cheapest list of phrases that it finds: a shortest path over the matches that
 * a trie gives. From each position reached it tries the `breadth` longest matches, so a breadth of
 * 1 is greedy and a large one is optimal, at several times the cost.
 */
import type { IntList } from '../buffers/int-list.js';
import { bitLength } from '../buffers/words.js';
import { MAX_PHRASE_BYTES } from './phrase-book.js';
import type { PhraseSet } from './phrase-set.js';

/**
 * A trie node is one integer with three fields: the byte that leads to the next node in the array (if
 * CHAINED is set), a flag for further children, which are in a hash table, and 1 + the phrase that ends
 * here. Most nodes have one child, so most steps read neighbouring memory.
 */
const CHAINED = 256;
const BRANCHES = 512;
const PHRASE_SHIFT = 10;

/** A match this long is taken as it is, which bounds the work on repetitive text. */
const LONG_MATCH = 64;
/** Longer entries are parsed in pieces. */
const WINDOW = 1 << 14;
const UNREACHED = 1e30;

export class PhraseParser {
  /** Nodes 0 and 1 are the roots of the following and of the opening phrases. */
  private readonly nodes: Int32Array;
  /** Pairs of (node × 256 + byte + 1, child). */
  private readonly edges: Int32Array;
  private readonly edgeShift: number;
  private nodeCount = 2;
  private readonly costs = new Float64Array(WINDOW + 1);
  private readonly arrivals = new Int32Array(WINDOW + 1);
  private readonly matches = new Int32Array(MAX_PHRASE_BYTES);

  constructor(private readonly phrases: PhraseSet) {
    this.nodes = new Int32Array(phrases.text.length + 2);
    this.edgeShift = 32 - bitLength(2 * phrases.opens.length);
    this.edges = new Int32Array(2 << (32 - this.edgeShift));
    for (let phrase = 0; phrase < phrases.opens.length; phrase++) this.insert(phrase);
  }

  /** Appends the phrases of one entry to `out`. */
  parseEntry(text: Uint8Array, start: number, end: number, breadth: number, out: IntList): void {
    if (breadth === 1) {
      for (let at = start; at < end; ) {
        const found = this.match(
          text,
          at,
          Math.min(MAX_PHRASE_BYTES, end - at),
          at === start ? 1 : 0,
        );
        out.push(this.matches[found - 1] >>> 8);
        at += this.matches[found - 1] & 255;
      }
      return;
    }
    for (let from = start; from < end; from += WINDOW) {
      const length = Math.min(WINDOW, end - from);
      this.parse(text, from, length, from === start ? 1 : 0, length, breadth, out);
    }
  }

  /** Appends the shorter phrases that define `phrase` to `out`. */
  parseDefinition(phrase: number, out: IntList): void {
    const { text, starts, opens } = this.phrases;
    const length = starts[phrase + 1] - starts[phrase];
    this.parse(text, starts[phrase], length, opens[phrase], length - 1, MAX_PHRASE_BYTES, out);
  }

  private parse(
    text: Uint8Array,
    start: number,
    length: number,
    firstRoot: number,
    longest: number,
    breadth: number,
    out: IntList,
  ): void {
    const { costs, arrivals, matches } = this;
    const { bits, starts } = this.phrases;
    costs[0] = 0;
    for (let i = 1; i <= length; i++) costs[i] = UNREACHED;
    for (let at = 0; at < length; at++) {
      if (costs[at] === UNREACHED) continue;
      const limit = Math.min(longest, length - at);
      const found = this.match(text, start + at, limit, at === 0 ? firstRoot : 0);
      const from = at;
      for (let i = found - 1; i >= 0 && i >= found - breadth; i--) {
        const phrase = matches[i] >>> 8;
        const to = from + (matches[i] & 255);
        const cost = costs[from] + bits[phrase];
        if (cost < costs[to]) {
          costs[to] = cost;
          arrivals[to] = phrase;
        }
        if (to - from >= LONG_MATCH) {
          at = to - 1;
          break;
        }
      }
    }
    const first = out.length;
    for (let at = length; at > 0; at -= starts[arrivals[at] + 1] - starts[arrivals[at]]) {
      out.push(arrivals[at]);
    }
    out.reverseFrom(first);
  }

  /** Puts phrase × 256 + length of each match in `matches`, shortest first, and counts them. */
  private match(text: Uint8Array, start: number, limit: number, root: number): number {
    const { nodes, matches } = this;
    let found = 0;
    for (let length = 1, node = root; length <= limit; length++) {
      node = this.child(node, text[start + length - 1]);
      if (node === 0) break;
      const phrase = (nodes[node] >>> PHRASE_SHIFT) - 1;
      if (phrase >= 0) matches[found++] = (phrase << 8) | length;
    }
    return found;
  }

  /** Returns the child of `node` for `byte`, or 0 if there is none. */
  private child(node: number, byte: number): number {
    const info = this.nodes[node];
    if ((info & (CHAINED | 255)) === (CHAINED | byte)) return node + 1;
    return info & BRANCHES ? this.edges[this.edgeSlot(node, byte) + 1] : 0;
  }

  private edgeSlot(node: number, byte: number): number {
    const { edges } = this;
    const key = ((node << 8) | byte) + 1;
    let slot = (Math.imul(key, 0x9e3779b1) >>> this.edgeShift) << 1;
    while (edges[slot] !== key && edges[slot] !== 0) slot = (slot + 2) & (edges.length - 1);
    return slot;
  }

  private insert(phrase: number): void {
    const { text, starts, opens } = this.phrases;
    let node = opens[phrase];
    for (let i = starts[phrase]; i < starts[phrase + 1]; i++) {
      node = this.child(node, text[i]) || this.addChild(node, text[i]);
    }
    // Re-Pair can build the same string in two ways. The first such phrase is used for both.
    if (this.nodes[node] >>> PHRASE_SHIFT === 0) this.nodes[node] |= (phrase + 1) << PHRASE_SHIFT;
  }

  private addChild(node: number, byte: number): number {
    const child = this.nodeCount++;
    if (child === node + 1) this.nodes[node] |= CHAINED | byte;
    else {
      const slot = this.edgeSlot(node, byte);
      this.edges[slot] = ((node << 8) | byte) + 1;
      this.edges[slot + 1] = child;
      this.nodes[node] |= BRANCHES;
    }
    return child;
  }
}
