/**
 * The blank nodes of one file among several that make a version. Their labels must not depend on
 * the file's name or on the other files, and yet must differ from those of the other files.
 *
 * So a label comes from the node's **group**: all the nodes that triples connect it with. Anonymous
 * nodes are labelled as if all the files were one. A written label gains a suffix made from its
 * group's **anchor**, the first of its triples, which most edits leave alone. Groups with the same
 * **key** (their anchor, or their shape if they have no written label) would get the same labels,
 * so each gets a **rank** among them. Only the whole version can tell the ranks.
 */

import { ByteList } from '../../../../succinct/buffers/byte-list.js';
import type { ByteReader, ByteWriter } from '../../../../succinct/buffers/bytes.js';
import { ListInterner } from '../../../../succinct/buffers/list-interner.js';
import { Hash64 } from '../../../../succinct/codes/hash64.js';
import { HeldLines } from './held-lines.js';
import { Labeller } from './labeller.js';
import {
  firstNodeIn,
  hasUnlabelledNode,
  hex,
  type LineVisitor,
  unlabelledNode,
  WaitingTriples,
  withNodes,
} from './waiting-triples.js';

/** The rank of a group that is left out, because the same document in another syntax has it too. */
export const LEFT_OUT = -1;

/** What is known of each group; a pair of integers for each hash. */
export interface BlankGroups {
  /** The same for groups that differ only in their labels. */
  readonly shapes: Int32Array;
  readonly keys: Int32Array;
  readonly writtenLabels: number;
}

/** The ranks of a group's triples. They shape the labels in users' archives, so they must never change. */
const [FROM_IRI, TO_IRI, OTHER_TRIPLE] = [0, 1, 2];

/**
 * Puts first the triples that are most likely to survive edits. A link to the group outlasts the edits inside
 * it, and an IRI, such as a class, outlasts a literal.
 */
function sortKeyOf(line: string): string {
  if (line[0] === '<') return FROM_IRI + line;
  if (line.endsWith('>') && !line.includes('"')) return TO_IRI + line;
  return OTHER_TRIPLE + line;
}

export class BlankPart {
  /** `labels` has the written label of each node, or nothing; `groupOf` has the group of each triple. */
  private constructor(
    private readonly triples: WaitingTriples,
    private readonly labels: HeldLines,
    private readonly groupOf: Int32Array,
    readonly groups: BlankGroups,
  ) {}

  static of(triples: WaitingTriples, labels: HeldLines): BlankPart {
    const labeller = new Labeller(triples.graph(), new ListInterner());
    labeller.run();
    const centres = new ListInterner();
    const groupOf = Int32Array.from({ length: triples.length }, (_, i) => {
      const node = firstNodeIn(triples.at(i));
      return centres.intern(labeller.centres, node, node + 1);
    });
    const shapes = Int32Array.from(
      { length: 2 * centres.size },
      (_, i) => labeller.shapes[2 * centres.items.items[i >> 1] + (i & 1)],
    );
    const anchors = new Map<number, string>();
    let writtenLabels = 0;
    for (let i = 0; i < triples.length; i++) {
      const before = writtenLabels;
      const line = withNodes(triples.at(i), (node) =>
        labels.at(node) && ++writtenLabels ? `_:${labels.at(node)}` : '[]',
      );
      if (writtenLabels === before) continue;
      const key = sortKeyOf(line);
      if (key <= (anchors.get(groupOf[i]) ?? key)) anchors.set(groupOf[i], key);
    }
    const keys = shapes.slice();
    const hash = new Hash64();
    for (const [group, anchor] of anchors) {
      hash.reset();
      for (let char = 0; char < anchor.length; char++) hash.add(anchor.charCodeAt(char));
      hash.storeIn(keys, group);
    }
    return new BlankPart(triples, labels, groupOf, { shapes, keys, writtenLabels });
  }

  static loadGroups(from: ByteReader): BlankGroups {
    return {
      shapes: from.array(Int32Array),
      keys: from.array(Int32Array),
      writtenLabels: from.uint(),
    };
  }

  static load(from: ByteReader, groups: BlankGroups): BlankPart {
    const [triples, labels] = [new WaitingTriples(), new HeldLines()];
    for (const lines of [triples, labels]) lines.load(from);
    triples.nodes = labels.length;
    return new BlankPart(triples, labels, from.array(Int32Array), groups);
  }

  saveGroups(out: ByteWriter): void {
    out.array(this.groups.shapes);
    out.array(this.groups.keys);
    out.uint(this.groups.writtenLabels);
  }

  save(out: ByteWriter): void {
    for (const lines of [this.triples, this.labels]) lines.save(out);
    out.array(this.groupOf);
  }

  /** For each group, its triples as one text that does not depend on their order. */
  texts(): string[] {
    const lines = Array.from({ length: this.groups.keys.length / 2 }, (): string[] => []);
    this.groupOf.forEach((group, i) =>
      lines[group].push(withNodes(this.triples.at(i), (node) => `_:${this.labels.at(node)}`)),
    );
    return lines.map((list) => list.sort().join('\n'));
  }

  /** Visits the triples with their final labels. Those of the `main` file stay as they are written. */
  release(ranks: Int32Array, main: boolean, visit: LineVisitor): void {
    const { triples, labels, groupOf } = this;
    const { keys, shapes } = this.groups;
    const anonymous = new WaitingTriples();
    anonymous.nodes = triples.nodes;
    const bytes = new ByteList();
    const copies = new Int32Array(triples.nodes);
    for (let i = 0; i < triples.length; i++) {
      const group = groupOf[i];
      const rank = ranks[group];
      if (rank === LEFT_OUT) continue;
      const anchored =
        keys[2 * group] !== shapes[2 * group] || keys[2 * group + 1] !== shapes[2 * group + 1];
      const suffix = main
        ? ''
        : `_${hex(keys[2 * group])}${hex(keys[2 * group + 1]).slice(4)}${rank > 0 ? `_${rank}` : ''}`;
      const line = withNodes(triples.at(i), (node) => {
        const label = labels.at(node);
        if (!anchored) copies[node] = rank;
        return label ? `_:${label}${suffix}` : unlabelledNode(node);
      });
      if (hasUnlabelledNode(line)) anonymous.push(line);
      else {
        bytes.setText(line);
        visit(bytes);
      }
    }
    anonymous.release(visit, new ListInterner(), '', copies);
  }
}
