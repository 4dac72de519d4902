/**
 * Arrays whose bytes may not have been read yet. What is absent reads as zero, so only a zero needs a
 * second look. An ordinary array has no pager, and the engine drops the test for one altogether.
 */

export interface Pager {
  /** Makes sure that a range of the buffer has been read. */
  need(start: number, end: number): void;
}

/** A symbol, as the engine does not optimise the look-up of an absent name on a typed array. */
export const PAGER = Symbol('pager');

export type Lazy<View> = View & { readonly [PAGER]?: Pager };

/* One function for each type of array, so that each stays monomorphic. */

export function intAt(items: Lazy<Int32Array>, index: number): number {
  if (items[PAGER] !== undefined && items[index] === 0) needItems(items, index, index + 1);
  return items[index];
}

export function shortAt(items: Lazy<Uint16Array>, index: number): number {
  if (items[PAGER] !== undefined && items[index] === 0) {
    const start = items.byteOffset + 2 * index;
    items[PAGER].need(start, start + 2);
  }
  return items[index];
}

export function floatAt(items: Lazy<Float64Array>, index: number): number {
  if (items[PAGER] !== undefined && items[index] === 0) {
    const start = items.byteOffset + 8 * index;
    items[PAGER].need(start, start + 8);
  }
  return items[index];
}

export function needItems(items: Lazy<Int32Array>, start: number, end: number): void {
  items[PAGER]?.need(items.byteOffset + 4 * start, items.byteOffset + 4 * end);
}
