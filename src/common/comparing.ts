/** By UTF-16 units, so the order is the same in every locale. */
export function byText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** It takes the time of the smaller set. */
export function countShared<Item>(a: ReadonlySet<Item>, b: ReadonlySet<Item>): number {
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  let count = 0;
  for (const item of smaller) if (larger.has(item)) count++;
  return count;
}
