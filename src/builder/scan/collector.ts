/** Adds triples from any source to the scan kernel's tables. */

import { MAX_TERM_BYTES } from '../../../layers/dictionary/layout.js';
import { type ByteList, copyBytes } from '../../../succinct/buffers/byte-list.js';
import { VrdfError } from '../../common/errors.js';
import { formatBytes } from '../../common/units.js';
import type { Statement } from '../../terms/term-reader.js';
import type { SortedRun } from '../spool/run.js';
import type { SpoolWriter } from '../spool/spool.js';
import { ScanKernel } from './kernel-host.js';
import { CHANGE, HAND_OVER, HOLD, POSITION } from './protocol.js';
import { spillRun } from './spill.js';

/** The versions in which a triple holds or changes, as events. See `spool/run.ts`. */
export interface Target {
  /** Whether the events are ranges of versions that the next dump is likely to extend. */
  readonly holds: boolean;
  /** The version and the detail of each of its events, end to end. */
  readonly events: ArrayLike<number>;
  /** How many items of `events` are used; all by default. */
  readonly length?: number;
}

const [TAB, SPACE, QUOTE] = [0x09, 0x20, 0x22];
const FIRST_LINE_BYTES = 1 << 18;

/** Thrown when a line is too long. The scanner adds the file and the line number. */
export class LineTooLong extends VrdfError {
  constructor() {
    super('LIMIT', `a statement is longer than the limit of ${formatBytes(MAX_TERM_BYTES)}`);
  }
}

/**
 * Takes triples from the kernel and from parsers, and spills a run whenever the tables are full.
 */
export class Collector {
  readonly runs: SortedRun[] = [];
  /** Replaced by `makeRoom` when a line does not fit. */
  kernel: ScanKernel;
  /** The spellings of the triple that `add` was last given. */
  readonly added = new Int32Array(3);
  private minEvents = 0;
  private mode: Parameters<ScanKernel['calls']['begin']> = [HAND_OVER, 0, 0, false, false];

  constructor(
    private readonly spool: SpoolWriter,
    readonly budget: number,
  ) {
    this.kernel = new ScanKernel(budget, FIRST_LINE_BYTES);
  }

  /** Lets the kernel record plain triples itself, if the target has just one event for each triple. */
  setTarget(target: Target | undefined, scoped: boolean, keepsGraphs: boolean): void {
    this.mode =
      target?.events.length === 2
        ? [target.holds ? HOLD : CHANGE, target.events[0], target.events[1], scoped, keepsGraphs]
        : [HAND_OVER, 0, 0, scoped, keepsGraphs];
    this.kernel.calls.begin(...this.mode);
  }

  /** Records a statement of canonical terms. */
  add({ subject, predicate, object, graph = '' }: Statement, target: Target): void {
    const chars = subject.length + predicate.length + object.length + graph.length;
    const fits = 3 * chars <= this.kernel.lineBytes;
    this.makeRoom(fits ? 0 : Buffer.byteLength(subject + predicate + object + graph), target);
    const { added } = this;
    added[0] = this.intern(subject);
    added[1] = this.intern(predicate);
    added[2] = this.intern(object);
    this.record(added[0], added[1], added[2], graph ? this.intern(graph) : 0, target);
  }

  /** Records a statement in the form that `lineOf` writes. */
  addLine(line: ByteList, target: Target): void {
    this.makeRoom(line.length, target);
    const { kernel } = this;
    const { calls, staging } = kernel;
    const { bytes, length } = line;
    copyBytes(line, 0, kernel, staging, length);
    let [predicate, end] = [0, length];
    while (bytes[predicate++] !== SPACE);
    let object = predicate;
    while (bytes[object++] !== SPACE);
    // A graph's name has no space, and no quote.
    while (bytes[--end] > SPACE && bytes[end] !== QUOTE);
    if (bytes[end] !== TAB) end = length;
    this.record(
      calls.intern(staging, predicate - 1, 0),
      calls.intern(staging + predicate, object - predicate - 1, 0),
      calls.intern(staging + object, end - object, 0),
      end < length ? calls.intern(staging + end + 1, length - end - 1, 0) : 0,
      target,
    );
  }

  /**
   * Ensures room for one more triple of `bytes` bytes. This may spill, which invalidates all spelling
   * numbers.
   */
  makeRoom(bytes: number, target?: Target): void {
    if (bytes > this.kernel.lineBytes) this.replaceKernel(bytes);
    if (!this.kernel.calls.isFull() && (!target || this.hasRoomFor(target))) return;
    this.spill();
    if (!target || this.hasRoomFor(target)) return;
    this.minEvents = target.length ?? target.events.length;
    this.replaceKernel(0);
  }

  hasRoomFor(target: Target): boolean {
    return this.kernel.calls.roomForEvents() > (target.length ?? target.events.length) / 2;
  }

  /** Returns how many more triples fit, provided that their terms are already interned. */
  roomFor({ holds, events, length = events.length }: Target): number {
    const { calls } = this.kernel;
    const room = Math.floor((calls.roomForEvents() - 1) / Math.max(1, length / 2));
    return holds ? Math.min(room, calls.roomForTriples()) : room;
  }

  /** Returns the spelling number of a canonical term. The caller must have made room for it. */
  intern(term: string): number {
    const { bytes, staging, calls } = this.kernel;
    return calls.intern(staging, bytes.write(term, staging), 0);
  }

  /** Spelling 0 is the default graph. */
  record(
    subject: number,
    predicate: number,
    object: number,
    graph: number,
    { holds, events, length = events.length }: Target,
  ): void {
    const { calls } = this.kernel;
    if (holds && length === 2) calls.hold(subject, predicate, object, graph, events[0], events[1]);
    else {
      for (let i = 0; i < length; i += 2) {
        calls.addEvent(subject, predicate, object, graph, events[i], events[i + 1]);
      }
    }
  }

  spill(): void {
    if (this.kernel.calls.spellingCount.value > 0) {
      this.runs.push(spillRun(this.kernel, this.spool));
    }
  }

  /** Starts a larger kernel, and copies into it the lines that the old one was reading. */
  private replaceKernel(bytes: number): void {
    if (bytes > MAX_TERM_BYTES) throw new LineTooLong();
    this.spill();
    const old = this.kernel;
    const lineBytes = bytes > 0 ? Math.min(MAX_TERM_BYTES, 2 * bytes) : old.lineBytes;
    const kernel = new ScanKernel(this.budget, lineBytes, this.minEvents);
    old.bytes.copy(kernel.bytes, kernel.input, old.input, old.input + old.lineBytes);
    kernel.report.set(old.report);
    kernel.report[POSITION] += kernel.input - old.input;
    kernel.calls.begin(...this.mode);
    this.kernel = kernel;
  }
}
