/** Reads the header `Range` (RFC 9110, section 14). */

/** Both ends are included. */
export interface ByteRange {
  readonly first: number;
  last: number;
}

/**
 * The ranges that lie in the file, in order, and joined where they touch. Undefined if the header is to be
 * ignored, as it is malformed or has another unit.
 */
export function rangesIn(header: string, size: number): ByteRange[] | undefined {
  if (!/^bytes=/i.test(header)) return undefined;
  const ranges: ByteRange[] = [];
  for (const item of header.slice('bytes='.length).split(',')) {
    const [, from, to] = /^(\d*)-(\d*)$/.exec(item.trim()) ?? [];
    if (!from && !to) return undefined;
    const first = from ? Number(from) : Math.max(0, size - Number(to));
    const last = from && to ? Math.min(Number(to), size - 1) : size - 1;
    if (first <= last) ranges.push({ first, last });
  }
  const joined: ByteRange[] = [];
  for (const range of ranges.sort((a, b) => a.first - b.first)) {
    const before = joined.at(-1);
    if (before && range.first <= before.last + 1) before.last = Math.max(before.last, range.last);
    else joined.push(range);
  }
  return joined;
}
