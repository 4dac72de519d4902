/** An HDT file as a dump. Each of its terms enters the kernel's tables once, and its triples as numbers. */

import { type ByteList, copyBytes } from '../../../succinct/buffers/byte-list.js';
import { bitLength } from '../../../succinct/buffers/words.js';
import type { BlankNodes } from '../../input/document/blank-nodes/blank-nodes.js';
import type { FaultLog } from '../../input/document/fault-log.js';
import type { HdtFile } from '../../input/document/syntax/hdt/hdt-file.js';
import { canonicalOfHdt } from '../../input/document/syntax/hdt/terms.js';
import { checkPositions, SyntaxFault } from '../../terms/canonical.js';
import type { Collector, Target } from './collector.js';

const [QUOTE, COLON, LESS, GREATER, UNDERSCORE] = [0x22, 0x3a, 0x3c, 0x3e, 0x5f];
/** In place of a spelling: the term is faulty, or is a blank node whose label is to change. */
const ODD = -1;
/** The share of the tables' budget that the cache may take besides. */
const CACHE_SHARE = 1 / 16;

export class HdtCopier {
  /** Direct-mapped, two integers to a slot: a term + 1, and its spelling. A spill makes all stale. */
  private readonly cache: Int32Array;
  private readonly mask: number;
  private run: number;

  constructor(
    private readonly file: HdtFile,
    private readonly collector: Collector,
    private readonly blanks: BlankNodes,
    private readonly faults: FaultLog,
  ) {
    const slotBits = Math.min(
      bitLength(file.terms),
      bitLength((collector.budget * CACHE_SHARE) / 8) - 1,
    );
    this.mask = (1 << slotBits) - 1;
    this.cache = new Int32Array(2 << slotBits);
    this.run = collector.runs.length;
  }

  copy(target: Target): void {
    const { file, collector } = this;
    // In order, a term takes one step to read; out of order, half a block.
    if (file.terms <= this.mask) {
      for (let term = 0, { run } = this; term < file.terms && run === this.run; term++)
        this.spellingOf(term);
    }
    file.forEachTriple((subject, predicate, object) => {
      for (;;) {
        collector.makeRoom(0, target);
        const run = this.dropStale();
        const s = this.spellingOf(subject);
        const p = this.spellingOf(predicate);
        const o = this.spellingOf(object);
        if (run !== this.run) continue;
        if ((s | p | o) < 0) this.addOdd([subject, predicate, object], target);
        else collector.record(s, p, o, 0, target);
        return;
      }
    });
  }

  private dropStale(): number {
    if (this.run !== this.collector.runs.length) this.cache.fill(0);
    this.run = this.collector.runs.length;
    return this.run;
  }

  private spellingOf(term: number): number {
    const { cache } = this;
    const slot = 2 * (term & this.mask);
    if (cache[slot] !== term + 1) {
      const spelling = this.intern(term);
      this.dropStale();
      cache[slot] = term + 1;
      cache[slot + 1] = spelling;
    }
    return cache[slot + 1];
  }

  private intern(term: number): number {
    const { collector, file } = this;
    const stored = file.bytesOf(term);
    const { bytes, length } = stored;
    const [, , firstPredicate, firstObject] = file.firstTerms;
    const isLiteral = length > 0 && bytes[0] === QUOTE;
    const isBlank = length > 1 && bytes[0] === UNDERSCORE && bytes[1] === COLON;
    const isPredicate = term >= firstPredicate && term < firstObject;
    if (
      (isLiteral && term < firstObject) ||
      (isBlank && (isPredicate || this.blanks.changesLabels))
    )
      return ODD;
    collector.makeRoom(length + 2);
    const { kernel } = collector;
    const brackets = isLiteral || isBlank ? 0 : 1;
    kernel.bytes[kernel.staging] = LESS;
    copyBytes(stored, 0, kernel, kernel.staging + brackets, length);
    kernel.bytes[kernel.staging + brackets + length] = GREATER;
    return (
      kernel.calls.internUnescaped(kernel.staging, length + 2 * brackets) ||
      this.internRespelled(stored)
    );
  }

  private internRespelled(stored: ByteList): number {
    let canonical: string;
    try {
      canonical = canonicalOfHdt(stored.view(), this.blanks.labelled);
    } catch (error) {
      if (error instanceof SyntaxFault) return ODD;
      throw error;
    }
    this.collector.makeRoom(Buffer.byteLength(canonical));
    return this.collector.intern(canonical);
  }

  private addOdd(terms: readonly number[], target: Target): void {
    const { file, blanks } = this;
    this.faults.readLine(undefined, false, (onRepair) => {
      const [subject, predicate, object] = terms.map((term) =>
        canonicalOfHdt(file.bytesOf(term).view(), blanks.labelled, onRepair),
      );
      checkPositions(subject, predicate);
      const statement = { subject, predicate, object, graph: undefined };
      if (!blanks.holds(statement)) this.collector.add(statement, target);
    });
  }
}
