/** Maps a dictionary's keys to the texts of its terms, and back. The kernel does the work. */

import type { ByteList, ByteViews } from '../../succinct/buffers/byte-list.js';
import { check } from '../../succinct/buffers/bytes.js';
import type { PhraseBook } from '../../succinct/phrases/phrase-book.js';
import { BLOCK_ROWS } from '../block.js';
import type { Groups } from './groups.js';
import { Kernel, Outgrown } from './kernel-host.js';
import { MAX_TERM_BYTES, NONE } from './layout.js';
import {
  FIXED_BYTES,
  KEYS,
  LENGTH,
  MAX_KEYS,
  ROW_KEYS,
  SUFFIXES,
  VALUES,
  WIDE,
  WIDE_LENGTH,
} from './protocol.js';
import { hashOfTerm, type TermIndex } from './term-index.js';
import { decodeUtf8 } from './text-memory.js';

const FIRST_CAPACITY = 2 ** 16;
/** In a larger phrase book most phrases are rare, and expanding them all would treble the time to open. */
const MAX_PREPARED_PHRASES = 2 ** 16;
const MAX_CAPACITY = MAX_TERM_BYTES + 16;

export interface ValueSink {
  /**
   * `kind` is a kind from `protocol.ts`. For a literal it includes the number of the suffix. OTHER has no
   * value.
   */
  takeValue(index: number, kind: number, value: string): void;
}

export type GroupRange = readonly [first: number, end: number];

/** For a dictionary whose pages are slow to come. */
export interface TermGuide {
  /** Comes before the terms of the keys are decoded. Not all of them need be keys. */
  beforeKeys(keys: Int32Array, count: number): void;
  /** For each section, the groups that may have the term. It may load terms. */
  groupsOf(sought: Uint8Array, sections: readonly number[]): GroupRange[];
}

export type TermTexts = Omit<Terms, 'find' | 'index' | 'groups' | 'guide'>;

export class Terms {
  /** The input of `spellValues` and `writeRows`. */
  readonly keys = new Int32Array(MAX_KEYS);
  /** After `load`, the term is `text` from `start` to `end`, until the next look-up. */
  start = 0;
  end = 0;
  guide: TermGuide | undefined = undefined;
  private started: Kernel | undefined = undefined;

  constructor(
    readonly groups: Groups,
    private readonly book: PhraseBook,
    readonly index: TermIndex | undefined,
  ) {}

  get text(): ByteViews {
    return this.kernel;
  }

  private get kernel(): Kernel {
    return this.started ?? this.restart(FIRST_CAPACITY, true);
  }

  /** Does in advance the work that the first queries would do. It pays off for a reader that will run many. */
  prepare(): void {
    const { calls, holdsAll } = this.kernel;
    try {
      if (this.book.size <= MAX_PREPARED_PHRASES) calls.spellPhrases();
      if (holdsAll) calls.prepareGroups();
    } catch (error) {
      this.makeRoom(error);
      this.prepare();
    }
  }

  /** Lets go of the kernel's memory. */
  release(): void {
    this.started = undefined;
  }

  load(key: number): void {
    const { calls, ints } = this.kernel;
    try {
      this.start = calls.termAt(key, 0);
      this.end = this.start + ints[LENGTH >> 2];
    } catch (error) {
      this.makeRoom(error);
      this.load(key);
    }
  }

  textOf(key: number): string {
    this.load(key);
    return decodeUtf8(this.kernel.bytes.subarray(this.start, this.end));
  }

  /** The key of a term in one of two sections, or NONE. With `inBrackets`, the term is `<text>`. */
  find(text: string, inBrackets: boolean, section: number, otherSection: number): number {
    if (text.length > MAX_TERM_BYTES) return NONE;
    // The exchange area has over three bytes per byte of capacity, and UTF-8 needs at most three per
    // character.
    if (text.length > this.kernel.capacity) {
      this.restart(Math.min(MAX_CAPACITY, 2 * text.length), false);
    }
    const { bytes, exchange, text: memory } = this.kernel;
    let length = memory.write(text, inBrackets ? exchange + 1 : exchange);
    // A lone surrogate was written as a replacement character, and must not match one.
    if (length !== text.length && !text.isWellFormed()) return NONE;
    if (inBrackets) {
      bytes[exchange] = 0x3c;
      bytes[exchange + length + 1] = 0x3e;
      length += 2;
    }
    try {
      return this.index
        ? this.findByHash(this.index, length, section, otherSection)
        : this.bisect(length, section, otherSection);
    } catch (error) {
      this.makeRoom(error);
      return this.find(text, inBrackets, section, otherSection);
    }
  }

  /** Gives the sink the value of each of the first `count` keys. */
  spellValues(count: number, sink: ValueSink): void {
    for (let first = 0, kernel = this.withKeys(count); first < count; ) {
      const { calls, ints, text, exchange, wide } = kernel;
      let end: number;
      try {
        end = calls.spellValues(first, count, exchange, wide);
      } catch (error) {
        this.makeRoom(error);
        kernel = this.withKeys(count);
        continue;
      }
      const narrowText = text.ascii(exchange, exchange + ints[LENGTH >> 2]);
      const wideBytes = ints[WIDE_LENGTH >> 2];
      const wideText = wideBytes > 0 ? text.utf16(wide, wide + wideBytes) : '';
      for (let narrowAt = 0, wideAt = 0; first < end; first++) {
        const form = ints[(VALUES >> 2) + 2 * first];
        const stop = ints[(VALUES >> 2) + 2 * first + 1];
        const value =
          form & WIDE
            ? wideText.slice(wideAt, (wideAt = stop))
            : narrowText.slice(narrowAt, (narrowAt = stop));
        sink.takeValue(first, form >> 1, value);
      }
      if (kernel !== this.started) kernel = this.withKeys(count);
    }
  }

  /** Appends the first few of `count` rows of `keys`, and returns how many. */
  writeRows(out: ByteList, count: number, open: boolean): number {
    // A full block suggests that a long answer follows.
    if (!this.started) this.restart(FIRST_CAPACITY, count < BLOCK_ROWS);
    const kernel = this.withKeys(ROW_KEYS * count);
    try {
      const written = kernel.calls.writeRows(count, open, kernel.exchange);
      out.copy(kernel, kernel.exchange, kernel.ints[LENGTH >> 2]);
      return written;
    } catch (error) {
      this.makeRoom(error);
      return this.writeRows(out, count, open);
    }
  }

  private bisect(length: number, section: number, otherSection: number): number {
    const { calls, bytes, exchange } = this.kernel;
    const firsts = this.groups.sectionGroups;
    if (this.guide) {
      const [own, other] = this.guide.groupsOf(bytes.slice(exchange, exchange + length), [
        section,
        otherSection,
      ]);
      return calls.find(exchange, length, ...own, ...other);
    }
    const otherEnd = firsts[otherSection === section ? section : otherSection + 1];
    return calls.find(
      exchange,
      length,
      firsts[section],
      firsts[section + 1],
      firsts[otherSection],
      otherEnd,
    );
  }

  private findByHash(
    index: TermIndex,
    length: number,
    section: number,
    otherSection: number,
  ): number {
    const { calls, data, exchange } = this.kernel;
    const firsts = this.groups.sectionKeys;
    index.seek(hashOfTerm(data, exchange, length));
    for (let key = index.next(); key !== NONE; key = index.next()) {
      const fits =
        (key >= firsts[section] && key < firsts[section + 1]) ||
        (key >= firsts[otherSection] && key < firsts[otherSection + 1]);
      if (fits && calls.isTermAt(key, exchange, length)) return key;
    }
    return NONE;
  }

  private withKeys(count: number): Kernel {
    this.guide?.beforeKeys(this.keys, count);
    const { kernel, keys } = this;
    const { ints } = kernel;
    for (let i = 0; i < count; i++) ints[(KEYS >> 2) + i] = keys[i];
    return kernel;
  }

  private makeRoom(error: unknown): void {
    if (!(error instanceof Outgrown)) throw error;
    const { capacity } = this.kernel;
    check(!error.forLongerTerms || capacity < MAX_CAPACITY, 'a term is too long');
    this.restart(error.forLongerTerms ? Math.min(MAX_CAPACITY, 8 * capacity) : capacity, false);
  }

  private restart(capacity: number, isModest: boolean): Kernel {
    const kernel = new Kernel(this.groups, this.book, capacity, isModest);
    // Suffixes keep their numbers.
    if (this.started) {
      kernel.bytes.set(this.started.bytes.subarray(SUFFIXES, FIXED_BYTES), SUFFIXES);
    }
    this.started = kernel;
    return kernel;
  }
}
