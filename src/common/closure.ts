/** The keys, and all that `next` leads to from them. */
export function closureOf(
  keys: Iterable<number>,
  next: (key: number) => Iterable<number>,
): Set<number> {
  const found = new Set(keys);
  for (const key of found) for (const other of next(key)) found.add(other);
  return found;
}
