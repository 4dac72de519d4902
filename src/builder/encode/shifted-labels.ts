/**
 * Notices an exporter that numbers its blank nodes anew each time: a version then removes triples
 * and adds the same ones with other labels.
 */

import { NONE } from '../../../layers/dictionary/layout.js';
import type { ByteList } from '../../../succinct/buffers/byte-list.js';
import type { IntLists } from '../../../succinct/buffers/list-interner.js';
import { Hash64 } from '../../../succinct/codes/hash64.js';

/** A sample of this size is plenty. */
const MAX_CHANGES = 1 << 18;
const UNDERSCORE = 0x5f;
/** The length of a blank node label that vrdf generated. */
const MADE_LABEL = '_:b0123456789abcdef'.length;

export class ShiftDetector {
  private readonly hash = new Hash64();
  private readonly written: Uint8Array;
  private hasWritten = false;
  /**
   * How often a triple is removed and added in a version. The key hashes the version and the triple without
   * labels.
   */
  private readonly changes = new Map<number, [removed: number, added: number]>();

  /** `watched` is 1 for each version whose changes count. */
  constructor(
    terms: number,
    private readonly watched: Uint8Array,
  ) {
    this.written = new Uint8Array(terms);
  }

  noteTerm(rank: number, term: ByteList): void {
    if (term.bytes[0] !== UNDERSCORE) return;
    const isMade =
      term.length >= MADE_LABEL &&
      /^_:b[\da-f]{16}/.test(String.fromCharCode(...term.bytes.subarray(0, MADE_LABEL)));
    if (!isMade) this.written[rank] = 1;
    this.hasWritten ||= !isMade;
  }

  noteTriple(
    subject: number,
    predicate: number,
    object: number,
    graph: number,
    { items, starts }: IntLists,
    history: number,
  ): void {
    if (!this.hasWritten) return;
    const { written, changes, hash } = this;
    const inWritten = graph === NONE ? 0 : written[graph];
    if ((written[subject] | written[object] | inWritten) === 0) return;
    for (let i = starts[history]; i < starts[history + 1]; i++) {
      if (!this.watched[items[i]]) continue;
      hash
        .reset()
        .add(written[subject] ? -1 : subject)
        .add(predicate)
        .add(written[object] ? -1 : object)
        .add(inWritten ? -2 : graph)
        .add(items[i]);
      if (changes.size < MAX_CHANGES && !changes.has(hash.high)) changes.set(hash.high, [0, 0]);
      const counts = changes.get(hash.high);
      if (counts) counts[1 - ((i - starts[history]) & 1)]++;
    }
  }

  /**
   * Whether most removed triples with a label from the input were added in the same version with another
   * label.
   */
  get labelsShift(): boolean {
    let [removed, returned] = [0, 0];
    for (const counts of this.changes.values()) {
      removed += counts[0];
      returned += Math.min(...counts);
    }
    return 2 * returned > removed;
  }
}
