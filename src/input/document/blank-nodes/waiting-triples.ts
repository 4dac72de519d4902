import { ByteList } from '../../../../succinct/buffers/byte-list.js';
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
const MARK_BYTE = 1;
const DIGITS = Buffer.from('0123456789abcdef');

/** Receives a line in the form that `lineOf` writes. The list is reused for the next line. */
export type LineVisitor = (line: ByteList) => void;

export function unlabelledNode(node: number): string {
  return `_${MARK}${node}${MARK}`;
}

export function hasUnlabelledNode(text: string): boolean {
  return text.includes(MARK);
}

export function firstNodeIn(line: string): number {
  return Number.parseInt(line.slice(line.indexOf(MARK) + 1), 10);
}

/** Returns the line with each node replaced by the result of `spell`. */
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

/** Writes the part of a label that follows the underscore. */
function writeLabel(line: ByteList, labels: Int32Array, node: number): void {
  line.push(0x3a);
  line.push(DIGITS[11]);
  for (let digit = 0; digit < 16; digit++) {
    line.push(DIGITS[(labels[2 * node + (digit >> 3)] >>> (28 - 4 * (digit & 7))) & 15]);
  }
}

/** Triples, as `lineOf` spells them, that wait for the labels of their nodes. */
export class WaitingTriples extends HeldLines {
  nodes = 0;

  /** Labels the nodes, and visits the triples. `scope` is appended to every label. */
  release(visit: LineVisitor, taken: ListInterner, scope: string, copies?: Int32Array): void {
    if (this.length === 0) return;
    const labels = new Labeller(this.graph(), taken, copies).run();
    const [line, ending] = [new ByteList(), Buffer.from(scope)];
    for (let i = 0; i < this.length; i++) {
      const page = this.pageOf(i);
      line.length = 0;
      for (let at = this.startOf(i), end = this.endOf(i); at < end; at++) {
        if (page[at] !== MARK_BYTE) line.push(page[at]);
        else {
          let node = 0;
          while (page[++at] !== MARK_BYTE) node = 10 * node + page[at] - DIGITS[0];
          writeLabel(line, labels, node);
          if (scope) line.append(ending);
        }
      }
      visit(line);
    }
  }

  /** Hashes a line's text as UTF-16, with -1 on both sides of each node and at its end; and lists the nodes. */
  private hashLine(index: number, hash: Hash64, nodes: IntList): void {
    const page = this.pageOf(index);
    hash.reset();
    nodes.length = 0;
    for (let at = this.startOf(index), end = this.endOf(index); at < end; at++) {
      let code = page[at];
      if (code === MARK_BYTE) {
        let node = 0;
        while (page[++at] !== MARK_BYTE) node = 10 * node + page[at] - DIGITS[0];
        nodes.push(node);
        hash.add(-1).add(-1);
        continue;
      }
      if (code >= 0x80) {
        let more = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
        for (code &= 0x3f >> more; more > 0; more--) code = (code << 6) | (page[++at] & 0x3f);
      }
      if (code > 0xffff) hash.add(0xd7c0 + (code >> 10)).add(0xdc00 + (code & 0x3ff));
      else hash.add(code);
    }
    hash.add(-1);
  }

  graph(): NodeGraph {
    const hashes = new Int32Array(2 * (this.nodes + this.length));
    const [ends, places, key] = [new IntList(), new IntList(), new IntList()];
    const distinct = new ListInterner();
    const hash = new Hash64();
    let vertices = this.nodes;
    for (let i = 0; i < this.length; i++) {
      this.hashLine(i, hash, key);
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
