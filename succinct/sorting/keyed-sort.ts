const SHORT_RANGE = 12;

/**
 * Sorts `keys` from `start` to `end`, and `items` with them. A quicksort that groups equal keys;
 * not stable.
 */
export function sortByKeys(
  keys: Float64Array,
  items: Int32Array,
  start: number,
  end: number,
): void {
  let low = start;
  while (end - low > SHORT_RANGE) {
    // A pseudo-random pivot keeps regular input from making the sort quadratic.
    const pivot = keys[low + ((Math.imul(low ^ (end << 11), 0x9e3779b1) >>> 1) % (end - low))];
    let less = low;
    let greater = end;
    for (let i = low; i < greater; ) {
      if (keys[i] > pivot) swap(keys, items, i, --greater);
      else if (keys[i] < pivot) swap(keys, items, i++, less++);
      else i++;
    }
    sortByKeys(keys, items, low, less);
    low = greater;
  }
  for (let i = low + 1; i < end; i++) {
    const key = keys[i];
    const item = items[i];
    let place = i;
    for (; place > low && keys[place - 1] > key; place--) {
      keys[place] = keys[place - 1];
      items[place] = items[place - 1];
    }
    keys[place] = key;
    items[place] = item;
  }
}

function swap(keys: Float64Array, items: Int32Array, a: number, b: number): void {
  const key = keys[a];
  keys[a] = keys[b];
  keys[b] = key;
  const item = items[a];
  items[a] = items[b];
  items[b] = item;
}
