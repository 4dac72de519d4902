/**
 * Reads Turtle or RDF/XML a statement at a time, each in the fastest way that is sure to agree with the
 * parser: from the memo if the same bytes were read before, by the kernel if it is common Turtle, and
 * otherwise by the parser. After the parser has had some text, it gets all that follows until it says that
 * it stands between two statements. So a wrong guess of where one ends costs time, and never a triple.
 */

import { isUtf8 } from 'node:buffer';
import type { BlankNodes } from '../../../input/document/blank-nodes/blank-nodes.js';
import type { Chunks } from '../../../input/document/bytes/chunks.js';
import type { FaultLog } from '../../../input/document/fault-log.js';
import {
  endOfWholeCharacters,
  firstLineNotUtf8,
  type StatementParser,
} from '../../../input/document/syntax/reading.js';
import type { Collector, Target } from '../collector.js';
import { KernelTurtle } from './kernel-turtle.js';
import type { CachedStatement, Extras, StatementMemo } from './memo.js';
import type { Recorder } from './recorder.js';

/** A statement is sure to be whole in the window only if it is at most this long. */
const LOOKAHEAD = 1 << 17;
const MAX_KEY_BYTES = 512;

export interface StatementJob {
  readonly collector: Collector;
  readonly memo: StatementMemo | undefined;
  readonly blanks: BlankNodes;
  readonly target: Target;
  readonly faults: FaultLog;
}

export class StatementReader {
  private readonly turtle: KernelTurtle | undefined;
  /** The buffered text, which is the start of the kernel's input, and the offset of its next unread byte. */
  private window: Buffer = Buffer.alloc(0);
  private at = 0;
  /** The number of the line that `counted` is in. */
  private line = 1;
  private counted = 0;
  private skipped = 0;
  private context: number;
  private declarations = 0;

  constructor(
    private readonly job: StatementJob,
    private readonly parser: StatementParser,
    private readonly recorder: Recorder,
  ) {
    const { collector, memo, blanks } = job;
    this.turtle =
      parser.syntax === 'turtle' ? new KernelTurtle(collector, blanks.changesLabels) : undefined;
    memo?.startDocument();
    this.context = memo?.contextAfter(0, `${parser.syntax} ${blanks.changesLabels}`) ?? 0;
  }

  async read(chunks: Chunks): Promise<void> {
    for await (const chunk of chunks) {
      for (let rest = chunk; rest.length > 0; ) {
        const part = rest.subarray(0, 2 * LOOKAHEAD - this.window.length);
        rest = rest.subarray(part.length);
        this.append(part);
        if (this.window.length < 2 * LOOKAHEAD) continue;
        while (this.at <= LOOKAHEAD) this.step(false);
        this.slide();
      }
    }
    while (this.at < this.window.length) this.step(true);
    this.catchUp();
    this.parser.end();
  }

  private append(part: Uint8Array): void {
    const { bytes, input } = this.job.collector.kernel;
    bytes.set(part, input + this.window.length);
    this.setWindow(this.window.length + part.length);
  }

  private slide(): void {
    this.countLines();
    this.window.copyWithin(0, this.at);
    this.setWindow(this.window.length - this.at);
    this.at = this.counted = 0;
  }

  private setWindow(length: number): void {
    const { bytes, input } = this.job.collector.kernel;
    this.window = bytes.subarray(input, input + length);
    bytes[input + length] = 0;
  }

  private countLines(): void {
    const { calls, input } = this.job.collector.kernel;
    this.line += calls.countLines(input + this.counted, input + this.at);
    this.counted = this.at;
  }

  private step(isLast: boolean): void {
    const { memo, collector } = this.job;
    const { kernel } = collector;
    if (!this.parser.isBetween || !(memo || this.turtle)) {
      this.feed(isLast, this.parser.mayResume && Boolean(memo ?? this.turtle));
    } else {
      if (this.declarations < this.parser.declarations.length) this.noteDeclarations();
      if (!this.replay(memo?.predicted(this.context, this.window, this.at))) {
        this.readUnpredicted(isLast);
      }
    }
    // A very long term has moved the text to a larger kernel.
    if (kernel !== collector.kernel) this.setWindow(this.window.length);
  }

  private noteDeclarations(): void {
    for (const { text, prefix } of this.parser.declarations.slice(this.declarations)) {
      this.context = this.job.memo?.contextAfter(this.context, text) ?? 0;
      if (prefix) this.turtle?.declare(...prefix);
    }
    this.declarations = this.parser.declarations.length;
  }

  private readUnpredicted(isLast: boolean): void {
    const { memo, collector, target, faults } = this.job;
    const { turtle, parser, recorder, context, window, at: start } = this;
    const key = memo ? this.keyAt(start) : 0;
    if (this.replay(memo?.find(key, context, window, start))) return;
    const end = turtle?.read(start) ?? 0;
    if (turtle && end > 0 && this.hasRoomFor(turtle.terms.length)) {
      memo?.add(key, context, window.subarray(start, end), turtle.terms, turtle.extras);
      this.give(turtle.terms, 0, turtle.terms.length, turtle.extras, end - start);
      return;
    }
    collector.makeRoom(0, target);
    const faultsBefore = faults.count;
    if (memo) recorder.start();
    parser.takeEffects();
    do this.feed(isLast, true);
    while (!parser.isBetween && this.at < window.length - (isLast ? 0 : MAX_KEY_BYTES));
    const recorded = recorder.finish(parser.takeEffects());
    if (
      recorded &&
      parser.isBetween &&
      faults.count === faultsBefore &&
      this.declarations === parser.declarations.length
    ) {
      memo?.add(
        key,
        context,
        window.subarray(start, this.at),
        recorder.terms.view(),
        recorded.extras,
      );
    }
  }

  private keyAt(start: number): number {
    const { calls, input } = this.job.collector.kernel;
    const limit = Math.min(this.window.length, start + MAX_KEY_BYTES);
    const end = this.parser.guessEnd(this.window, start, limit) || limit;
    // Small enough for an integer that the engine does not box.
    return (calls.hashBytes(input + start, end - start) ^ this.context) >> 2;
  }

  private hasRoomFor(terms: number): boolean {
    return 3 * this.job.collector.roomFor(this.job.target) >= terms;
  }

  private replay(entry: CachedStatement | undefined): boolean {
    if (!entry || !this.hasRoomFor(entry.endTerm - entry.firstTerm)) return false;
    if (entry.extras?.effects && !this.parser.repeatEffects(entry.extras.effects)) return false;
    const memo = this.job.memo as StatementMemo;
    memo.follow(entry);
    this.give(memo.terms.items, entry.firstTerm, entry.endTerm, entry.extras, entry.bytes);
    return true;
  }

  private give(
    terms: Int32Array,
    start: number,
    end: number,
    extras: Extras | undefined,
    bytes: number,
  ): void {
    const { collector, target } = this.job;
    for (let at = start; at < end; at += 3) {
      collector.record(terms[at], terms[at + 1], terms[at + 2], 0, target);
    }
    if (extras) this.giveExtras(extras);
    this.at += bytes;
    this.skipped += bytes;
  }

  private giveExtras({ labels, terms, ownLabels }: Extras): void {
    const { collector, blanks, target } = this.job;
    if (ownLabels) blanks.reserve(ownLabels);
    if (labels.length === 0) return;
    const nodes = labels.map((label) =>
      label === undefined ? blanks.anonymous() : blanks.labelled(label),
    );
    const spell = (term: string | number): string =>
      typeof term === 'string' ? term : nodes[term];
    for (let at = 0; at < terms.length; at += 3) {
      const statement = {
        subject: spell(terms[at]),
        predicate: spell(terms[at + 1]),
        object: spell(terms[at + 2]),
        graph: undefined,
      };
      if (!blanks.holds(statement)) collector.add(statement, target);
    }
  }

  /** Tells the parser how much text was read without it. */
  private catchUp(): void {
    if (this.skipped === 0) return;
    this.countLines();
    this.parser.skip(this.skipped, this.line);
    this.skipped = 0;
  }

  /**
   * Gives the parser the text up to the next place where a statement may end. Without `stops`, gives it all
   * the buffered text.
   */
  private feed(isLast: boolean, stops: boolean): void {
    const { window, at, parser } = this;
    this.catchUp();
    const end =
      (stops && parser.guessEnd(window, at, window.length)) ||
      (isLast ? window.length : endOfWholeCharacters(window));
    const bytes = window.subarray(at, end);
    if (!isUtf8(bytes)) {
      this.countLines();
      throw this.job.faults.notUtf8(this.line + firstLineNotUtf8(bytes));
    }
    this.at = end;
    parser.write(bytes.toString());
  }
}
