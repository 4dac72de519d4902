import { SMALL_DIRECTORY, writePlainWords } from '../../../succinct/bits/plain.js';
import type { ByteWriter } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../succinct/buffers/list-interner.js';
import { BitWriter } from '../../../succinct/codes/bit-writer.js';
import { gather, groupStarts, sortedOrder } from '../../../succinct/sorting/counting-sort.js';
import type { TripleColumns } from '../rdf-layer.js';
import { childOf, LEAF_BITS, type Level, levelsFor } from './geometry.js';
import { writeLeaves } from './leaves.js';
import { writePredicateLists } from './predicate-lists.js';

export interface K2Options {
  /** How many levels have k = 4; the paper has 5. Fewer are smaller, and slower. */
  readonly wideLevels: number;
}

const LEAF: Level = { bits: LEAF_BITS, shift: 0 };
const SHORT_SORT = 12;

/** Sorts cells into leaf order, a level at a time, and writes each node as it is met. */
class TreeBuilder {
  readonly nodes: BitWriter[];
  readonly patterns = new ListInterner();
  readonly leaves = new IntList();
  private readonly pattern = new Int32Array(2);
  private readonly nextPlaces = new Int32Array(64);
  private readonly ends = new Int32Array(64);

  /** The three columns are moved together. */
  constructor(
    private readonly levels: readonly Level[],
    private readonly rows: Int32Array,
    private readonly columns: Int32Array,
    private readonly order: Int32Array,
  ) {
    this.nodes = levels.map(() => new BitWriter());
  }

  /** Depth first meets the nodes of each level from left to right, which is their order. */
  addNode(depth: number, start: number, end: number): void {
    const level = this.levels[depth] ?? LEAF;
    if (end - start > SHORT_SORT) this.distribute(level, start, end);
    else this.insertionSort(level, start, end);
    if (level === LEAF) {
      this.addLeaf(start, end);
      return;
    }
    const width = 1 << (2 * level.bits);
    let children = 0;
    for (let first = start, next = start; first < end; first = next) {
      const child = this.childAt(level, first);
      while (next < end && this.childAt(level, next) === child) next++;
      children |= 1 << (width - 1 - child);
      this.addNode(depth + 1, first, next);
    }
    this.nodes[depth].write(children, width);
  }

  private addLeaf(start: number, end: number): void {
    const { pattern } = this;
    pattern[0] = pattern[1] = 0;
    for (let i = start; i < end; i++) {
      const cell = this.childAt(LEAF, i);
      pattern[cell >> 5] |= 1 << ~cell;
    }
    this.leaves.push(this.patterns.intern(pattern, 0, 2));
  }

  /** An American flag sort: in place, by child. */
  private distribute(level: Level, start: number, end: number): void {
    const { nextPlaces, ends } = this;
    const children = 1 << (2 * level.bits);
    ends.fill(0, 0, children);
    for (let i = start; i < end; i++) ends[this.childAt(level, i)]++;
    for (let child = 0, place = start; child < children; child++) {
      nextPlaces[child] = place;
      place += ends[child];
      ends[child] = place;
    }
    for (let child = 0; child < children; child++) {
      while (nextPlaces[child] < ends[child]) {
        const place = nextPlaces[child];
        this.swap(place, nextPlaces[this.childAt(level, place)]++);
      }
    }
  }

  private insertionSort(level: Level, start: number, end: number): void {
    for (let i = start + 1; i < end; i++) {
      for (let j = i; j > start && this.childAt(level, j - 1) > this.childAt(level, j); j--) {
        this.swap(j - 1, j);
      }
    }
  }

  private childAt(level: Level, index: number): number {
    return childOf(level, this.rows[index], this.columns[index]);
  }

  private swap(a: number, b: number): void {
    swapItems(this.rows, a, b);
    swapItems(this.columns, a, b);
    swapItems(this.order, a, b);
  }
}

function swapItems(items: Int32Array, a: number, b: number): void {
  const item = items[a];
  items[a] = items[b];
  items[b] = item;
}

/** Returns, for each tripleID, the triple's index in the columns as they were given. */
export function writeK2Triples(
  out: ByteWriter,
  { counts, subjects, predicates, objects }: TripleColumns,
  { wideLevels }: K2Options,
): Int32Array {
  out.uint(wideLevels);
  writePredicateLists(out, groupStarts(subjects, counts.subjects), predicates);

  const trees = groupStarts(predicates, counts.predicates);
  const order = sortedOrder(predicates, trees);
  const rows = gather(subjects, order, predicates);
  const columns = gather(objects, order, subjects);
  const builder = new TreeBuilder(levelsFor(counts, wideLevels), rows, columns, order);
  for (let tree = 0; tree < counts.predicates; tree++) {
    builder.addNode(0, trees[tree], trees[tree + 1]);
  }
  for (const level of builder.nodes) {
    writePlainWords(out, level.finish(), level.length, SMALL_DIRECTORY);
  }
  writeLeaves(out, builder.patterns.view(), builder.leaves.view());

  for (let tree = 0; tree < counts.predicates; tree++) {
    rows.fill(tree, trees[tree], trees[tree + 1]);
  }
  const objectStarts = groupStarts(columns, counts.objects);
  const byObject = sortedOrder(columns, objectStarts, objects);
  writePredicateLists(out, objectStarts, gather(rows, byObject, byObject));
  return order;
}
