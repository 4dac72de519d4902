import { IntList } from '../../../../succinct/buffers/int-list.js';
import type { BlankNodes } from '../../../input/document/blank-nodes/blank-nodes.js';
import type { Statement } from '../../../terms/term-reader.js';
import type { Collector, Target } from '../collector.js';
import type { Extras } from './memo.js';

/** Passes on a parser's output, and records it for one statement so that the memo can replay it. */
export class Recorder {
  readonly terms = new IntList();
  private labels: (string | undefined)[] = [];
  private blankTerms: (string | number)[] = [];
  /** The index of each node, by its spelling. */
  private readonly nodes = new Map<string, number>();
  /** False if no statement is being recorded, or if the statement cannot be replayed. */
  private isReplayable = false;

  constructor(
    private readonly collector: Collector,
    private readonly blanks: BlankNodes,
    private readonly target: Target,
  ) {}

  start(): void {
    this.terms.length = 0;
    [this.labels, this.blankTerms, this.isReplayable] = [[], [], true];
    this.nodes.clear();
  }

  /** Returns undefined if the statement cannot be replayed. */
  finish(effects: unknown): { extras: Extras | undefined } | undefined {
    const { labels, blankTerms: terms, isReplayable } = this;
    this.isReplayable = false;
    return isReplayable
      ? { extras: labels.length > 0 || effects ? { labels, terms, effects } : undefined }
      : undefined;
  }

  anonymous(): string {
    return this.noteNode(this.blanks.anonymous(), undefined);
  }

  readonly labelled = (label: string): string => this.noteNode(this.blanks.labelled(label), label);

  readonly add = (statement: Statement): void => {
    const { collector, nodes } = this;
    const { subject, predicate, object } = statement;
    if (nodes.size > 0 && object.startsWith('<<')) this.isReplayable = false;
    const hasNode = this.isReplayable && (nodes.has(subject) || nodes.has(object));
    if (hasNode) {
      this.blankTerms.push(nodes.get(subject) ?? subject, predicate, nodes.get(object) ?? object);
    }
    if (this.blanks.holds(statement)) return;
    collector.add(statement, this.target);
    if (this.isReplayable && !hasNode) this.terms.append(collector.added, 3);
  };

  private noteNode(spelling: string, label: string | undefined): string {
    if (this.isReplayable && !this.nodes.has(spelling)) {
      this.nodes.set(spelling, this.labels.push(label) - 1);
    }
    return spelling;
  }
}
