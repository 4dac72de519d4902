/** Returns where each key's group starts once `keys` are sorted. A last entry holds the number of items. */
export function groupStarts(keys: Int32Array, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  return starts;
}

/**
 * The indexes of `keys` in a stable sort by key. `starts` comes from `groupStarts` and is left as
 * it was. `order` may be given to reuse its memory.
 */
export function sortedOrder(
  keys: Int32Array,
  starts: Int32Array,
  order: Int32Array = new Int32Array(keys.length),
): Int32Array {
  for (let i = 0; i < keys.length; i++) order[starts[keys[i]]++] = i;
  starts.copyWithin(1, 0);
  starts[0] = 0;
  return order;
}

/** `items` in the given order. `out` may be `order` itself. */
export function gather(
  items: Int32Array,
  order: Int32Array,
  out: Int32Array = new Int32Array(order.length),
): Int32Array {
  for (let i = 0; i < order.length; i++) out[i] = items[order[i]];
  return out;
}
