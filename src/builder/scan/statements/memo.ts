/**
 * A cache of the statements that a worker has read, keyed by their bytes and their context: the prefixes,
 * base and entities in force. Most of a revision repeats the one before, in the same order, so each
 * statement remembers the one that followed it. Hashes only suggest where to look; the bytes decide.
 */

import { ByteList } from '../../../../succinct/buffers/byte-list.js';
import { IntList } from '../../../../succinct/buffers/int-list.js';
import type { Collector } from '../collector.js';

/** What a statement gives besides triples of plain terms. */
export interface Extras {
  /** Its blank nodes: a label, or undefined for an anonymous one. */
  readonly labels: readonly (string | undefined)[];
  /** The triples with those nodes, end to end. A number is a node's index. */
  readonly terms: readonly (string | number)[];
  /** See `BlankNodes.reserve`. */
  readonly ownLabels?: Int32Array | undefined;
  /** See `StatementParser.takeEffects`. */
  readonly effects?: unknown;
}

export interface CachedStatement {
  readonly context: number;
  /** Where its bytes are in the memo, and the spellings of its triples. */
  readonly start: number;
  readonly bytes: number;
  readonly firstTerm: number;
  readonly endTerm: number;
  readonly extras: Extras | undefined;
  readonly sameKey: CachedStatement | undefined;
  successor: CachedStatement | undefined;
}

const ENTRY_BYTES = 150;
const MAX_SAME_KEY = 16;
const MAX_CONTEXTS = 1 << 16;

export class StatementMemo {
  readonly terms = new IntList();
  private readonly text = new ByteList();
  private view = Buffer.from(this.text.bytes.buffer);
  private readonly byKey = new Map<number, CachedStatement>();
  private readonly contexts = new Map<string, number>();
  private contextsMade = 0;
  private last: CachedStatement | undefined = undefined;
  private used = 0;
  private run = 0;

  constructor(
    private readonly collector: Collector,
    private readonly budget: number,
  ) {}

  /** Returns the number of the context that results from a declaration in `context`. */
  contextAfter(context: number, declaration: string): number {
    const key = `${context} ${declaration}`;
    if (!this.contexts.has(key)) {
      if (this.contexts.size === MAX_CONTEXTS) this.contexts.clear();
      this.contexts.set(key, ++this.contextsMade);
      this.used += key.length;
    }
    return this.contexts.get(key) as number;
  }

  /** A full memo is emptied only between documents, as it is still useful to the document that filled it. */
  startDocument(): void {
    if (this.used > this.budget) {
      this.clear();
      this.contexts.clear();
    }
    this.last = undefined;
  }

  /** Returns the statement that followed the previous one last time, if the text at `at` matches it. */
  predicted(context: number, window: Buffer, at: number): CachedStatement | undefined {
    // A spill invalidates all spelling numbers.
    if (this.run !== this.collector.runs.length) this.clear();
    const entry = this.last?.successor;
    return entry && this.standsAt(entry, context, window, at) ? entry : undefined;
  }

  find(key: number, context: number, window: Buffer, at: number): CachedStatement | undefined {
    let entry = this.byKey.get(key);
    for (let tries = 0; entry && tries < MAX_SAME_KEY; tries++, entry = entry.sameKey) {
      if (this.standsAt(entry, context, window, at)) return entry;
    }
    return undefined;
  }

  follow(entry: CachedStatement): void {
    if (this.last) this.last.successor = entry;
    this.last = entry;
  }

  /** `terms` are spellings of the run in which `predicted` was last called. */
  add(
    key: number,
    context: number,
    bytes: Uint8Array,
    terms: Int32Array,
    extras: Extras | undefined,
  ): void {
    if (this.used > this.budget || this.run !== this.collector.runs.length) return;
    const entry = {
      context,
      start: this.text.length,
      bytes: bytes.length,
      firstTerm: this.terms.length,
      endTerm: this.terms.length + terms.length,
      extras,
      sameKey: this.byKey.get(key),
      successor: undefined,
    };
    this.text.append(bytes);
    if (this.view.buffer !== this.text.bytes.buffer) {
      this.view = Buffer.from(this.text.bytes.buffer);
    }
    this.terms.append(terms, terms.length);
    this.byKey.set(key, entry);
    this.follow(entry);
    // The factors allow for the spare capacity of the two growing lists.
    this.used += ENTRY_BYTES + 2 * bytes.length + 6 * terms.length;
    for (const term of extras?.terms ?? []) {
      this.used += typeof term === 'string' ? 32 + term.length : 8;
    }
  }

  private standsAt(
    { context, start, bytes }: CachedStatement,
    wanted: number,
    window: Buffer,
    at: number,
  ): boolean {
    return (
      context === wanted &&
      at + bytes <= window.length &&
      window.compare(this.view, start, start + bytes, at, at + bytes) === 0
    );
  }

  private clear(): void {
    this.byKey.clear();
    this.text.length = this.terms.length = this.used = 0;
    this.last = undefined;
    this.run = this.collector.runs.length;
  }
}
