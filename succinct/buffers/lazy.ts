/**
 * Arrays whose bytes may not have been read from the file yet. Unread bytes are zero, so the page needs to
 * be checked only when an item is zero. An ordinary array has no pages, and the JavaScript engine optimises
 * the check away.
 */

export const PAGE_BYTES = 4096;

export interface Pager {
  /** For each page of the buffer, 1 once it has been read. */
  readonly present: Uint8Array;
  /** Makes sure that a range of the buffer has been read. */
  need(start: number, end: number): void;
}

class ArrayPages {
  /** `present` starts at the array's first page. The array starts `skew` items into that page. */
  private readonly present: Uint8Array;
  private readonly skew: number;
  private readonly shift: number;

  constructor(
    private readonly pager: Pager,
    private readonly start: number,
    private readonly itemBytes: number,
  ) {
    this.present = pager.present.subarray(Math.floor(start / PAGE_BYTES));
    this.skew = ((start % PAGE_BYTES) / itemBytes) | 0;
    this.shift = Math.clz32(itemBytes) - Math.clz32(PAGE_BYTES);
  }

  needItem(index: number): void {
    if (this.present[(index + this.skew) >>> this.shift] === 0) this.need(index, index + 1);
  }

  need(first: number, end: number): void {
    this.pager.need(this.start + first * this.itemBytes, this.start + end * this.itemBytes);
  }
}

/**
 * The key is a symbol because the engine does not optimise the look-up of a missing string key on a typed
 * array.
 */
const PAGES = Symbol('pages');

type Items = Uint8Array | Uint16Array | Int32Array | Float64Array;
type Lazy<View> = View | (View & { readonly [PAGES]: ArrayPages });

export function makeLazy(items: Items, pager: Pager): void {
  Object.assign(items, {
    [PAGES]: new ArrayPages(pager, items.byteOffset, items.BYTES_PER_ELEMENT),
  });
}

/* One function for each type of array, so that each stays monomorphic. */

export function intAt(items: Lazy<Int32Array>, index: number): number {
  const value = items[index];
  return PAGES in items && value === 0 ? wordAt(items, index) : value;
}

/** For bitmaps. Zero words are too common there to signal an unread page, so the page is always checked. */
export function wordAt(items: Lazy<Int32Array>, index: number): number {
  if (PAGES in items) items[PAGES].needItem(index);
  return items[index];
}

export function shortAt(items: Lazy<Uint16Array>, index: number): number {
  if (PAGES in items && items[index] === 0) items[PAGES].needItem(index);
  return items[index];
}

export function floatAt(items: Lazy<Float64Array>, index: number): number {
  if (PAGES in items && items[index] === 0) items[PAGES].needItem(index);
  return items[index];
}

export function needItems(items: Lazy<Int32Array>, first: number, end: number): void {
  if (PAGES in items) items[PAGES].need(first, end);
}
