/** Gives the blank nodes of one document their labels. */

import type { ByteReader, ByteWriter } from '../../../../succinct/buffers/bytes.js';
import { IntList } from '../../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../../succinct/buffers/list-interner.js';
import { legalLabel } from '../../../terms/canonical.js';
import type { Statement } from '../../../terms/term-reader.js';
import { BlankPart } from './blank-part.js';
import { HeldLines, lineOf } from './held-lines.js';
import {
  hasUnlabelledNode,
  type LineVisitor,
  unlabelledNode,
  WaitingTriples,
  withNodes,
} from './waiting-triples.js';

const OWN_LABEL = /^b([0-9a-f]{8})([0-9a-f]{8})$/;

/** The blank nodes of one document, and the statements that wait for their labels. */
export class BlankNodes {
  private readonly waiting = new WaitingTriples();
  /** The written labels that look like generated ones, each as a pair of integers. */
  private readonly reserved = new IntList();
  /** Used if nodes with written labels also wait for new labels: the written labels, and the node of each. */
  private readonly oldLabels = new ListInterner();
  private readonly nodeOfLabel = new IntList();
  /** For a part of a version: each node's written label, or nothing. */
  private readonly written = new HeldLines();
  private readonly scratch = new IntList();

  /**
   * `scope` is appended to every label. With `relabel`, labelled nodes count as anonymous. With `isPart`,
   * the document is one of several files of a version, and no node is labelled until the other files have
   * been read.
   */
  constructor(
    private readonly scope: string,
    private readonly relabel: boolean,
    private readonly isPart = false,
  ) {}

  /** Whether labelled nodes get other labels than they have in the document. */
  get changesLabels(): boolean {
    return this.relabel || this.isPart || this.scope !== '';
  }

  /** Returns a fresh instance for a trial reading of the same document. */
  another(): BlankNodes {
    return new BlankNodes(this.scope, this.relabel, this.isPart);
  }

  get isWaiting(): boolean {
    return this.waiting.length > 0;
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

  /**
   * Labels the nodes and visits the triples that were kept. For a part of a version, returns the triples
   * instead.
   */
  release(visit: LineVisitor): BlankPart | undefined {
    if (this.isPart) {
      return this.waiting.length > 0 ? BlankPart.of(this.waiting, this.written) : undefined;
    }
    if (!this.isWaiting) return undefined;
    const taken = new ListInterner();
    // Each label counts once however often it occurs, because the count affects the labels generated to
    // avoid it.
    for (let at = 0; at < this.reserved.length; at += 2) {
      const label = taken.intern(this.reserved.items, at, at + 2);
      taken.uses.items[label] = 1;
    }
    this.waiting.release(visit, taken, this.scope);
    return undefined;
  }

  /** Keeps anonymous nodes from getting these labels, a pair of integers for each. */
  reserve(labels: Int32Array): void {
    this.reserved.append(labels, labels.length);
  }

  /**
   * Saves the state of a worker that has read only a slice of the document. Written labels must not be
   * waiting.
   */
  save(out: ByteWriter): void {
    out.array(this.reserved.view());
    out.uint(this.waiting.nodes);
    this.waiting.save(out);
  }

  /** Adds what `save` wrote for the next slice. */
  load(from: ByteReader): void {
    this.reserve(from.array(Int32Array));
    const { waiting } = this;
    const before = waiting.nodes;
    waiting.nodes += from.uint();
    const lines = before === 0 ? waiting : new HeldLines();
    lines.load(from);
    for (let i = 0; before > 0 && i < lines.length; i++) {
      waiting.push(withNodes(lines.at(i), (node) => unlabelledNode(before + node)));
    }
  }

  private newNode(label: string): number {
    if (this.isPart) this.written.push(label);
    return this.waiting.nodes++;
  }
}
