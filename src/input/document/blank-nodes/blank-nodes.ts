/** Gives the blank nodes of one document their labels. */

import { IntList } from '../../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../../succinct/buffers/list-interner.js';
import { legalLabel } from '../../../terms/canonical.js';
import type { Statement } from '../../../terms/term-reader.js';
import { BlankPart } from './blank-part.js';
import { HeldLines, lineOf } from './held-lines.js';
import { hasUnlabelledNode, unlabelledNode, WaitingTriples } from './waiting-triples.js';

const OWN_LABEL = /^b([0-9a-f]{8})([0-9a-f]{8})$/;

/** The blank nodes of one document, and the statements that wait for their labels. */
export class BlankNodes {
  private readonly waiting = new WaitingTriples();
  private readonly taken = new ListInterner();
  /** Where written labels wait too: those labels, and the node of each. */
  private readonly oldLabels = new ListInterner();
  private readonly nodeOfLabel = new IntList();
  /** For a part of a version: each node's written label, or nothing. */
  private readonly written = new HeldLines();
  private readonly scratch = new IntList();

  /**
   * `scope` is appended to every label. With `relabel`, labelled nodes count as anonymous. If the
   * document `isPart` of a version, all its nodes wait for the other parts.
   */
  constructor(
    private readonly scope: string,
    private readonly relabel: boolean,
    private readonly isPart = false,
  ) {}

  /** Whether labelled nodes are spelled otherwise than in the document. */
  get changesLabels(): boolean {
    return this.relabel || this.isPart || this.scope !== '';
  }

  anonymous(): string {
    return unlabelledNode(this.newNode(''));
  }

  readonly labelled = (label: string): string => {
    const { scratch } = this;
    if (!this.relabel && !this.isPart) {
      // A file that was exported from an archive has such labels, and may since have gained nodes.
      const own = OWN_LABEL.exec(label);
      if (own) {
        this.reserve(Int32Array.of(Number.parseInt(own[1], 16), Number.parseInt(own[2], 16)));
      }
      return `_:${legalLabel(label)}${this.scope}`;
    }
    scratch.length = 0;
    for (let i = 0; i < label.length; i++) scratch.push(label.charCodeAt(i));
    const known = this.oldLabels.intern(scratch.items, 0, scratch.length);
    if (known === this.nodeOfLabel.length) {
      this.nodeOfLabel.push(this.newNode(this.relabel ? '' : legalLabel(label)));
    }
    return unlabelledNode(this.nodeOfLabel.items[known]);
  };

  /** Keeps the triple, and returns true, if it has a node without a label. */
  holds(statement: Statement): boolean {
    const { subject, object, graph = '' } = statement;
    const waits =
      this.waiting.nodes > 0 &&
      (hasUnlabelledNode(subject) ||
        hasUnlabelledNode(graph) ||
        (object[0] !== '"' && hasUnlabelledNode(object)));
    if (waits) this.waiting.push(lineOf(statement));
    return waits;
  }

  /** Visits the triples that were kept, with their labels; or, for a part, returns them. */
  release(visit: (line: string) => void): BlankPart | undefined {
    if (this.isPart) {
      return this.waiting.length > 0 ? BlankPart.of(this.waiting, this.written) : undefined;
    }
    this.waiting.release(visit, this.taken, this.scope);
    return undefined;
  }

  private newNode(label: string): number {
    if (this.isPart) this.written.push(label);
    return this.waiting.nodes++;
  }

  /** However often a label is met, it counts once: the count shapes the labels that avoid it. */
  private reserve(label: Int32Array): void {
    const known = this.taken.intern(label, 0, 2);
    this.taken.uses.items[known] = 1;
  }
}
