/** Gives the blank nodes of one document their labels. */
import { IntList } from '../../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../../succinct/buffers/list-interner.js';
import { Hash64 } from '../../../../succinct/codes/hash64.js';
import { legalLabel } from '../../../terms/canonical.js';
import { HeldLines } from './held-lines.js';
import { Labeller, type NodeGraph } from './labeller.js';

/**
 * Until it has a label, a node is spelled `_`, MARK, its number, MARK. No canonical term holds a
 * MARK.
 */
const MARK = '\u0001';
const OWN_LABEL = /^b([0-9a-f]{8})([0-9a-f]{8})$/;

function hex(value: number): string {
  return (value >>> 0).toString(16).padStart(8, '0');
}

/** The blank nodes of one document, and the statements that wait for their labels. */
export class BlankNodes {
  private count = 0;
  private readonly statements = new HeldLines();
  private readonly taken = new ListInterner();
  /** When relabelling: the old labels, and the node of each. */
  private readonly oldLabels = new ListInterner();
  private readonly nodeOfLabel = new IntList();
  private readonly scratch = new IntList();

  /** `scope` is appended to every label. With `relabel`, labelled nodes count as anonymous. */
  constructor(
    private readonly scope: string,
    private readonly relabel: boolean,
  ) {}

  /** Whether labelled nodes are spelled otherwise than in the document. */
  get changesLabels(): boolean {
    return this.relabel || this.scope !== '';
  }

  anonymous(): string {
    return `_${MARK}${this.count++}${MARK}`;
  }

  readonly labelled = (label: string): string => {
    const { scratch } = this;
    if (!this.relabel) {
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
    if (known === this.nodeOfLabel.length) this.nodeOfLabel.push(this.count++);
    return `_${MARK}${this.nodeOfLabel.items[known]}${MARK}`;
  };

  /** Keeps the triple, and returns true, if it has a node without a label. */
  holds(subject: string, predicate: string, object: string): boolean {
    const waits =
      this.count > 0 && (subject[1] === MARK || (object[0] !== '"' && object.includes(MARK)));
    if (waits) this.statements.push(`${subject} ${predicate} ${object}`);
    return waits;
  }

  /** Labels the nodes, and visits the triples that were kept, as `subject predicate object`. */
  release(visit: (line: string) => void): void {
    if (this.statements.length === 0) return;
    const labels = new Labeller(this.graph(), this.taken).run();
    const label = (node: number): string =>
      `:b${hex(labels[2 * node])}${hex(labels[2 * node + 1])}${this.scope}`;
    for (let i = 0; i < this.statements.length; i++) {
      visit(
        this.statements
          .at(i)
          .split(MARK)
          .map((part, at) => (at % 2 === 0 ? part : label(+part)))
          .join(''),
      );
    }
  }

  /** However often a label is met, it counts once: the count shapes the labels that avoid it. */
  private reserve(label: Int32Array): void {
    const known = this.taken.intern(label, 0, 2);
    this.taken.uses.items[known] = 1;
  }

  private graph(): NodeGraph {
    const hashes = new Int32Array(2 * (this.count + this.statements.length));
    const [ends, places, key] = [new IntList(), new IntList(), this.scratch];
    const distinct = new ListInterner();
    const hash = new Hash64();
    let vertices = this.count;
    for (let i = 0; i < this.statements.length; i++) {
      // Text stands at the even places, and nodes at the odd ones.
      const parts = this.statements.at(i).split(MARK);
      hash.reset();
      key.length = 0;
      parts.forEach((part, at) => {
        if (at % 2 === 1) key.push(+part);
        else for (let char = 0; char < part.length; char++) hash.add(part.charCodeAt(char));
        hash.add(-1);
      });
      const nodes = key.length;
      key.push(hash.low);
      key.push(hash.high);
      // A triple that the file repeats is still one triple.
      if (distinct.size !== distinct.intern(key.items, 0, key.length)) continue;
      if (nodes === 1) {
        hash.sumInto(hashes, key.items[0]);
        continue;
      }
      for (let place = 0; place < nodes; place++) {
        ends.push(vertices);
        ends.push(key.items[place]);
        places.push(place);
      }
      hash.storeIn(hashes, vertices++);
    }
    return { hashes: hashes.subarray(0, 2 * vertices), ends: ends.view(), places: places.view() };
  }
}
