import { IntList } from '../../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../../succinct/buffers/list-interner.js';
import { Hash64 } from '../../../../succinct/codes/hash64.js';
import { HeldLines } from './held-lines.js';
import { Labeller, type NodeGraph } from './labeller.js';

/**
 * Until it has a label, a node is spelled `_`, MARK, its number, MARK. No canonical term holds a
 * MARK.
 */
const MARK = '\u0001';

export function unlabelledNode(node: number): string {
  return `_${MARK}${node}${MARK}`;
}

export function hasUnlabelledNode(text: string): boolean {
  return text.includes(MARK);
}

export function firstNodeIn(line: string): number {
  return Number.parseInt(line.slice(line.indexOf(MARK) + 1), 10);
}

/** The line with each node as `spell` has it. */
export function withNodes(line: string, spell: (node: number) => string): string {
  return line
    .split(MARK)
    .map((part, at, parts) =>
      at % 2 === 1 ? spell(+part) : at + 1 < parts.length ? part.slice(0, -1) : part,
    )
    .join('');
}

export function hex(value: number): string {
  return (value >>> 0).toString(16).padStart(8, '0');
}

/** Triples, as `lineOf` spells them, that wait for the labels of their nodes. */
export class WaitingTriples extends HeldLines {
  nodes = 0;

  /** Labels the nodes, and visits the triples. `scope` is appended to every label. */
  release(
    visit: (line: string) => void,
    taken: ListInterner,
    scope: string,
    copies?: Int32Array,
  ): void {
    if (this.length === 0) return;
    const labels = new Labeller(this.graph(), taken, copies).run();
    const label = (node: number): string =>
      `_:b${hex(labels[2 * node])}${hex(labels[2 * node + 1])}${scope}`;
    for (let i = 0; i < this.length; i++) visit(withNodes(this.at(i), label));
  }

  graph(): NodeGraph {
    const hashes = new Int32Array(2 * (this.nodes + this.length));
    const [ends, places, key] = [new IntList(), new IntList(), new IntList()];
    const distinct = new ListInterner();
    const hash = new Hash64();
    let vertices = this.nodes;
    for (let i = 0; i < this.length; i++) {
      // Text stands at the even places, and nodes at the odd ones.
      const parts = this.at(i).split(MARK);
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
