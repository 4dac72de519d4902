// The reader uses only `get` and `set` of mnemonist's LRUMap, which with its helpers would add 2 kB to a
// page's download. This keeps two generations, and drops the older when the newer is full.
export class LRUMap {
  #newer = new Map();
  #older = new Map();
  #half;

  constructor(capacity) {
    this.#half = capacity / 2;
  }

  get(key) {
    let value = this.#newer.get(key);
    if (value === undefined && (value = this.#older.get(key)) !== undefined) this.set(key, value);
    return value;
  }

  set(key, value) {
    if (this.#newer.size >= this.#half) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(key, value);
  }
}
