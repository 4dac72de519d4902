/**
 * The versions of each graph in BEAR's TB file. There may be millions of graphs, so everything is in typed
 * arrays that the threads share.
 */

import { ByteList } from '../../succinct/buffers/byte-list.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import { type IntLists, ListInterner } from '../../succinct/buffers/list-interner.js';
import { gather, groupStarts, sortedOrder } from '../../succinct/sorting/counting-sort.js';

export interface GraphVersions {
  /** Each name as its bytes, padded to whole words. */
  readonly names: IntLists;
  /** For each graph: first, last, first, last... */
  readonly ranges: IntLists;
}

/** Numbers the names of graphs. */
export class GraphNames {
  readonly interner = new ListInterner();
  private readonly bytes = new ByteList();

  constructor(known?: IntLists) {
    for (let graph = 1; known && graph < known.starts.length; graph++) {
      this.interner.intern(known.items, known.starts[graph - 1], known.starts[graph]);
    }
  }

  numberOf(name: string): number {
    const { bytes } = this;
    bytes.setText(name);
    while (bytes.length % 4 !== 0) bytes.push(0);
    return this.interner.intern(
      new Int32Array(bytes.bytes.buffer, 0, bytes.length / 4),
      0,
      bytes.length / 4,
    );
  }
}

function shared({ items, starts }: IntLists): IntLists {
  const [sharedItems, sharedStarts] = [items, starts].map((array) => {
    const copy = new Int32Array(new SharedArrayBuffer(array.byteLength));
    copy.set(array);
    return copy;
  });
  return { items: sharedItems, starts: sharedStarts };
}

/** Graph `graphs[i]` holds in version `versions[i]`. */
export function graphVersions(
  names: GraphNames,
  graphs: Int32Array,
  versions: Int32Array,
): GraphVersions {
  const groups = groupStarts(graphs, names.interner.size);
  const sorted = gather(versions, sortedOrder(graphs, groups));
  const ranges = new IntList();
  const starts = new Int32Array(groups.length);
  for (let graph = 1; graph < groups.length; graph++) {
    for (const version of sorted.subarray(groups[graph - 1], groups[graph]).sort()) {
      if (ranges.length > starts[graph - 1] && ranges.items[ranges.length - 1] >= version - 1) {
        ranges.length--;
      } else ranges.push(version);
      ranges.push(version);
    }
    starts[graph] = ranges.length;
  }
  return { names: shared(names.interner.view()), ranges: shared({ items: ranges.view(), starts }) };
}

/** Gives the ranges of a graph; undefined for an unknown one. */
export function rangeFinder({
  names,
  ranges,
}: GraphVersions): (graph: string) => Int32Array | undefined {
  const numbers = new GraphNames(names);
  return (name) => {
    const graph = numbers.numberOf(name);
    const found = ranges.items.subarray(ranges.starts[graph] ?? 0, ranges.starts[graph + 1] ?? 0);
    return found.length > 0 ? found : undefined;
  };
}
