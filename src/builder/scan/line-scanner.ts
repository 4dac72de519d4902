/** Feeds lines of N-Triples or N-Quads to the kernel, and deals with whatever it hands back. */

import { isUtf8 } from 'node:buffer';
import type { BlankNodes } from '../../input/document/blank-nodes/blank-nodes.js';
import type { Chunks } from '../../input/document/bytes/chunks.js';
import type { FaultLog } from '../../input/document/fault-log.js';
import { SyntaxFault } from '../../terms/canonical.js';
import { readTerm, TermReader } from '../../terms/term-reader.js';
import { type Collector, LineTooLong, type Target } from './collector.js';
import {
  DONE,
  END,
  FULL,
  GRAPH,
  LINES,
  NEW_SPELLING,
  OBJECT,
  ODD_LINE,
  POSITION,
  PREDICATE,
  START,
  STATEMENT,
  SUBJECT,
} from './protocol.js';

const LF = 0x0a;
const CR = 0x0d;
const CACHED_GRAPHS = 1 << 14;

export interface LineRules {
  /** The target of all triples. For BEAR's TB file, a function that finds the target from a triple's graph. */
  readonly target: Target | ((graph: string | undefined, line: number) => Target);
  readonly keepsGraphs: boolean;
  readonly blanks: BlankNodes;
}

export class LineScanner {
  /** Bytes in the kernel's input, and how many of them are known to hold no line end. */
  private filled = 0;
  private searched = 0;
  /** Keyed by the spelling number of a graph, so it is valid only until the next spill. */
  private readonly graphTargets = new Map<number, Target>();
  private graphTargetsRun = 0;
  private lastLineIsOpen = false;

  constructor(
    private readonly collector: Collector,
    private readonly rules: LineRules,
    private readonly faults: FaultLog,
  ) {}

  async read(chunks: Chunks): Promise<void> {
    const { target, blanks, keepsGraphs } = this.rules;
    this.collector.setTarget(
      typeof target === 'function' ? undefined : target,
      blanks.changesLabels,
      keepsGraphs,
    );
    this.collector.kernel.report[LINES] = 0;
    try {
      for await (const chunk of chunks) this.push(chunk);
      this.finish();
    } catch (error) {
      if (!(error instanceof LineTooLong)) throw error;
      throw this.faults.refusal(this.collector.kernel.report[LINES] + 1, error.message, 'LIMIT');
    }
  }

  private push(chunk: Uint8Array): void {
    for (let rest = chunk; rest.length > 0; ) {
      if (this.filled === this.collector.kernel.lineBytes) this.collector.makeRoom(this.filled + 1);
      const { bytes, input, lineBytes } = this.collector.kernel;
      const part = rest.subarray(0, lineBytes - this.filled);
      bytes.set(part, input + this.filled);
      this.filled += part.length;
      rest = rest.subarray(part.length);
      // A CR at the very end is held back, as it may be the first half of a CRLF.
      let end = bytes[input + this.filled - 1] === CR ? this.filled - 1 : this.filled;
      const searched = end;
      while (
        end > this.searched &&
        bytes[input + end - 1] !== LF &&
        bytes[input + end - 1] !== CR
      ) {
        end--;
      }
      if (end === this.searched) end = 0;
      this.scan(end);
      this.searched = searched - end;
    }
  }

  private finish(): void {
    if (this.filled === 0) return;
    const { bytes, input } = this.collector.kernel;
    this.lastLineIsOpen = bytes[input + this.filled - 1] !== CR;
    this.push(Uint8Array.of(LF));
  }

  /** Reads the lines in the first `length` bytes, and moves the rest to the front. */
  private scan(length: number): void {
    if (length === 0) return;
    const { collector } = this;
    collector.kernel.report[POSITION] = collector.kernel.input;
    for (;;) {
      const { calls, input, bytes } = collector.kernel;
      const status = calls.scan(input + length);
      if (status === DONE) {
        bytes.copyWithin(input, input + length, input + this.filled);
        this.filled -= length;
        return;
      }
      if (status === FULL) collector.spill();
      else if (status === ODD_LINE) this.readOddLine();
      else if (status === STATEMENT) this.recordStatement();
      else if (status === NEW_SPELLING && !this.learnSpelling()) this.readOddLine();
    }
  }

  /**
   * Links a new spelling to its canonical form. Returns false if that fails. Each line with the spelling is
   * then parsed in full, so that the fault is reported on every line.
   */
  private learnSpelling(): boolean {
    const { bytes, report, calls, lineBytes } = this.collector.kernel;
    const spelling = bytes.subarray(report[START], report[END]);
    if (!isUtf8(spelling)) return false;
    let canonical: string;
    try {
      canonical = readTerm(spelling.toString());
    } catch (error) {
      if (error instanceof SyntaxFault) return false;
      throw error;
    }
    if (3 * canonical.length > lineBytes) return false;
    calls.intern(report[START], spelling.length, this.collector.intern(canonical));
    return true;
  }

  private readOddLine(): void {
    const { bytes, report, calls } = this.collector.kernel;
    calls.takeLine();
    const line = report[LINES];
    const text = bytes.subarray(report[START], report[END]);
    if (!isUtf8(text)) throw this.faults.notUtf8(line);
    const { blanks, target, keepsGraphs } = this.rules;
    this.faults.readLine(line, this.lastLineIsOpen, (onRepair) => {
      // Files that were joined end to end have a byte order mark where each began.
      const reader = new TermReader(text.toString().replace(/^\ufeff/, ''), {
        onRepair,
        blank: blanks.labelled,
      });
      if (reader.atEnd()) return;
      const read = reader.statement();
      const versions = typeof target === 'function' ? target(read.graph, line) : target;
      const statement = keepsGraphs ? read : { ...read, graph: undefined };
      if (!blanks.holds(statement)) this.collector.add(statement, versions);
    });
  }

  private recordStatement(): void {
    const { collector } = this;
    const { kernel } = collector;
    const { report } = kernel;
    const target = this.targetOfSpelling(report[GRAPH]);
    const graph = this.rules.keepsGraphs ? report[GRAPH] : 0;
    if (collector.hasRoomFor(target)) {
      collector.record(report[SUBJECT], report[PREDICATE], report[OBJECT], graph, target);
    } else {
      const [subject, predicate, object] = [SUBJECT, PREDICATE, OBJECT].map((word) =>
        kernel.textOf(report[word]),
      );
      collector.add(
        { subject, predicate, object, graph: graph === 0 ? undefined : kernel.textOf(graph) },
        target,
      );
    }
  }

  /** Spelling 0 is the default graph. */
  private targetOfSpelling(graph: number): Target {
    const { graphTargets } = this;
    const { target: targetOf } = this.rules;
    if (typeof targetOf !== 'function') return targetOf;
    const { kernel, runs } = this.collector;
    if (this.graphTargetsRun !== runs.length || graphTargets.size === CACHED_GRAPHS) {
      graphTargets.clear();
    }
    this.graphTargetsRun = runs.length;
    let target = graphTargets.get(graph);
    if (!target) {
      target = targetOf(graph === 0 ? undefined : kernel.textOf(graph), kernel.report[LINES]);
      graphTargets.set(graph, target);
    }
    return target;
  }
}
