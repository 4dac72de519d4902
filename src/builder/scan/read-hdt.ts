/** Reads an HDT file as a dump. Each term is interned once, and the triples are then copied as numbers. */

import { copyBytes } from '../../../succinct/buffers/byte-list.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { bitLength } from '../../../succinct/buffers/words.js';
import type { BlankNodes } from '../../input/document/blank-nodes/blank-nodes.js';
import type { FaultLog } from '../../input/document/fault-log.js';
import type { HdtFile, StoredBlock } from '../../input/document/syntax/hdt/hdt-file.js';
import { canonicalOfHdt } from '../../input/document/syntax/hdt/terms.js';
import type { Share } from '../../input/document/syntax/hdt/triples.js';
import { checkPositions, legalLabel, SyntaxFault } from '../../terms/canonical.js';
import type { Collector, Target } from './collector.js';
import { BLOCK_TERMS } from './protocol.js';

/** Used instead of a spelling number if the term is faulty, or is a blank node that must be relabelled. */
const ODD = -1;
/** The cache may take this share of the tables' budget, on top of that budget. */
const CACHE_SHARE = 1 / 16;
/**
 * Triples per batch for each byte of the budget. It is small enough that empty tables can hold a batch's
 * terms.
 */
const BATCH_SHARE = 1 / 1024;

export class HdtCopier {
  /**
   * A direct-mapped cache. A slot is two integers: term + 1, and its spelling or 0. A spill invalidates all
   * slots.
   */
  private readonly cache: Int32Array;
  private readonly mask: number;
  private readonly needed = new IntList();
  private run: number;

  constructor(
    private readonly file: HdtFile,
    private readonly collector: Collector,
    private readonly blanks: BlankNodes,
    private readonly faults: FaultLog,
    private readonly absolute: (iri: string) => string,
  ) {
    const slotBits = Math.min(
      bitLength(file.terms),
      bitLength((collector.budget * CACHE_SHARE) / 8) - 1,
    );
    this.mask = (1 << slotBits) - 1;
    this.cache = new Int32Array(2 << slotBits);
    this.run = collector.runs.length;
  }

  copy(target: Target, share: Share = [0, 1]): void {
    const { collector } = this;
    const cursor = this.file.triples(share);
    const batch = new Int32Array(
      3 * Math.min(cursor.left, Math.floor(collector.budget * BATCH_SHARE)),
    );
    while (cursor.left > 0) {
      const triples = cursor.read(batch);
      if (3 * collector.roomFor(target) < triples.length || !this.internInOrder(triples)) {
        collector.spill();
        this.internInOrder(triples);
      }
      for (let at = this.recordCached(triples, 0, target); at < triples.length; ) {
        at = this.recordCached(triples, this.record(triples, at, target) ? at + 3 : at, target);
      }
    }
  }

  /**
   * Interns a batch's terms in dictionary order, where each takes one step to decode instead of half a
   * block. Returns false if the tables fill up.
   */
  private internInOrder(triples: Int32Array): boolean {
    const { file, collector, cache, mask, needed } = this;
    this.dropStale();
    needed.length = 0;
    for (let i = 0; i < triples.length; i++) {
      if (cache[2 * (triples[i] & mask)] === triples[i] + 1) continue;
      this.keep(triples[i], 0);
      needed.push(triples[i]);
    }
    const terms = needed.view().sort();
    for (let i = 0; i < terms.length; ) {
      if (collector.kernel.calls.isFull()) return false;
      const block = file.blockOf(terms[i], collector.kernel.lineBytes - 2);
      let wanted = 0;
      for (; i < terms.length && terms[i] < block.first + block.terms; i++) {
        wanted |= 1 << (terms[i] - block.first);
      }
      this.internBlock(block, wanted);
    }
    return true;
  }

  /** Caches those of the `wanted` terms that the kernel can take as they are. */
  private internBlock({ first, terms, views, at, bytes }: StoredBlock, wanted: number): void {
    if (terms > BLOCK_TERMS) return;
    const { kernel } = this.collector;
    const { calls, input, staging, blockSpellings } = kernel;
    copyBytes(views, at, kernel, input, bytes);
    calls.internHdtBlock(
      input,
      input + bytes,
      wanted,
      staging,
      this.isObject(first),
      this.takesBlank(first),
    );
    for (let i = 0; i < terms; i++) {
      if (blockSpellings[i] !== 0) this.keep(first + i, blockSpellings[i]);
    }
  }

  /**
   * Records triples from `start` on, until a term is not cached or the tables are full. Returns where it
   * stopped.
   */
  private recordCached(triples: Int32Array, start: number, target: Target): number {
    const { collector, cache, mask } = this;
    this.dropStale();
    const end = Math.min(triples.length, start + 3 * collector.roomFor(target));
    let at = start;
    for (; at < end; at += 3) {
      const s = 2 * (triples[at] & mask);
      const p = 2 * (triples[at + 1] & mask);
      const o = 2 * (triples[at + 2] & mask);
      const differ =
        (cache[s] ^ (triples[at] + 1)) |
        (cache[p] ^ (triples[at + 1] + 1)) |
        (cache[o] ^ (triples[at + 2] + 1));
      if (differ !== 0 || Math.min(cache[s + 1], cache[p + 1], cache[o + 1]) <= 0) break;
      collector.record(cache[s + 1], cache[p + 1], cache[o + 1], 0, target);
    }
    return at;
  }

  /** Records one triple. Returns false, for a retry, if a spill has invalidated one of its spellings. */
  private record(triples: Int32Array, at: number, target: Target): boolean {
    const { collector } = this;
    collector.makeRoom(0, target);
    const run = this.dropStale();
    const subject = this.spellingOf(triples[at]);
    const predicate = this.spellingOf(triples[at + 1]);
    const object = this.spellingOf(triples[at + 2]);
    if (run !== this.run) return false;
    if ((subject | predicate | object) < 0) this.addOdd([...triples.subarray(at, at + 3)], target);
    else collector.record(subject, predicate, object, 0, target);
    return true;
  }

  private dropStale(): number {
    if (this.run !== this.collector.runs.length) this.cache.fill(0);
    this.run = this.collector.runs.length;
    return this.run;
  }

  private keep(term: number, spelling: number): void {
    this.cache[2 * (term & this.mask)] = term + 1;
    this.cache[2 * (term & this.mask) + 1] = spelling;
  }

  private spellingOf(term: number): number {
    const { cache } = this;
    const slot = 2 * (term & this.mask);
    if (cache[slot] !== term + 1 || cache[slot + 1] === 0) this.keep(term, this.intern(term));
    return cache[slot + 1];
  }

  private isObject(term: number): boolean {
    return term >= this.file.firstTerms[3];
  }

  private takesBlank(term: number): boolean {
    return !this.blanks.changesLabels && (term < this.file.firstTerms[2] || this.isObject(term));
  }

  private intern(term: number): number {
    let canonical: string;
    try {
      canonical = canonicalOfHdt(
        this.file.bytesOf(term).view(),
        (label) => `_:${legalLabel(label)}`,
        this.absolute,
      );
    } catch (error) {
      if (error instanceof SyntaxFault) return ODD;
      throw error;
    }
    if (
      canonical[0] === '"' ? !this.isObject(term) : canonical[0] === '_' && !this.takesBlank(term)
    ) {
      return ODD;
    }
    this.collector.makeRoom(Buffer.byteLength(canonical));
    this.dropStale();
    return this.collector.intern(canonical);
  }

  private addOdd(terms: readonly number[], target: Target): void {
    const { file, blanks } = this;
    this.faults.readLine(undefined, false, (onRepair) => {
      const [subject, predicate, object] = terms.map((term) =>
        canonicalOfHdt(file.bytesOf(term).view(), blanks.labelled, this.absolute, onRepair),
      );
      checkPositions(subject, predicate);
      const statement = { subject, predicate, object, graph: undefined };
      if (!blanks.holds(statement)) this.collector.add(statement, target);
    });
  }
}
