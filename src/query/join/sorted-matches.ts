import type { Block } from '../../../layers/block.js';
import type { Place } from '../../../layers/dictionary/dictionary.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { gather } from '../../../succinct/sorting/counting-sort.js';
import type { Selection } from '../selection.js';

/** A row's number and its key share one float while they are sorted. */
export const MAX_SORTED_ROWS = 2 ** 21;

/** All the matches of a pattern, in the order of one role: the inner side of a merge join. */
export class SortedMatches {
  readonly ids: Int32Array;
  readonly columns: readonly Int32Array[];
  /** The rows that `seek` found. */
  start = 0;
  end = 0;
  private readonly keys: Int32Array;

  constructor(selection: Selection, block: Block, role: Place) {
    const sources = [block.ids, ...block.columns];
    const lists = sources.map(() => new IntList());
    while (selection.next(block)) {
      lists.forEach((list, i) => {
        for (let row = 0; row < block.length; row++) list.push(sources[i][row]);
      });
    }
    const order = orderOf(lists[1 + role].view());
    [this.ids, ...this.columns] = lists.map((list) =>
      order ? gather(list.items, order) : list.view(),
    );
    this.keys = this.columns[role];
  }

  /** Gallops on from the last find, so keys that come in order cost what a merge does. */
  seek(key: number): void {
    const { keys } = this;
    let low = this.start;
    let high = keys.length;
    if (low > 0 && keys[low - 1] >= key) [low, high] = [0, low];
    else {
      let step = 1;
      for (; low + step < high && keys[low + step] < key; step *= 2) low += step;
      high = Math.min(high, low + step);
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      if (keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    while (high < keys.length && keys[high] === key) high++;
    this.start = low;
    this.end = high;
  }
}

/** Undefined if the keys ascend already, as they often do. */
function orderOf(keys: Int32Array): Int32Array | undefined {
  if (keys.every((key, row) => row === 0 || keys[row - 1] <= key)) return undefined;
  const packed = new Float64Array(keys.length);
  for (let row = 0; row < keys.length; row++) packed[row] = keys[row] * MAX_SORTED_ROWS + row;
  packed.sort();
  const order = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) order[row] = packed[row] & (MAX_SORTED_ROWS - 1);
  return order;
}
