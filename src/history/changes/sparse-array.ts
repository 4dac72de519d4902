const PAGE_BITS = 6;
const PAGE_MASK = 2 ** PAGE_BITS - 1;

/** A map from whole numbers that come in clusters, such as IDs. With many entries it is several times as fast as a `Map`. */
export class SparseArray<Item> {
  private readonly pages = new Map<number, (Item | undefined)[]>();

  get(index: number): Item | undefined {
    return this.pages.get(index >> PAGE_BITS)?.[index & PAGE_MASK];
  }

  set(index: number, item: Item): void {
    let page = this.pages.get(index >> PAGE_BITS);
    if (!page) this.pages.set(index >> PAGE_BITS, (page = new Array(PAGE_MASK + 1)));
    page[index & PAGE_MASK] = item;
  }
}
