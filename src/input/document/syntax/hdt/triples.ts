/** The triples of an HDT file are a tree of three levels. The first has every ID in turn, and is not stored. */
import { PREDICATE, ROLES, type Role } from '../../../../../layers/dictionary/dictionary.js';
import { check } from '../../../../../succinct/buffers/bytes.js';
import type { HdtOutline, PackedPart } from './outline.js';
import { PackedCursor, type PackedReader } from './packed.js';

/** A part of the triples, in fractions of their number. */
export type Share = readonly [start: number, end: number];

export class TripleCursor {
  /** How many of the share's triples are still to be read. */
  left: number;
  private readonly order: readonly Role[];
  private readonly seconds: PackedCursor;
  private readonly lastSeconds: PackedCursor;
  private readonly thirds: PackedCursor;
  private readonly lastThirds: PackedCursor;
  private first: number;
  /** 0 where a new pair of the first two levels starts. */
  private second = 0;

  /** `firstTerms` is as in `HdtFile`. */
  constructor(
    { order, levels: [middle, bottom] }: HdtOutline,
    private readonly firstTerms: readonly number[],
    open: (part: PackedPart) => PackedReader,
    share: Share,
  ) {
    const [start, end] = share.map((fraction) => Math.floor(fraction * bottom.ids.count));
    this.left = end - start;
    this.order = order;
    this.lastThirds = new PackedCursor(open(bottom.lasts), 0);
    this.lastSeconds = new PackedCursor(open(middle.lasts), 0);
    const pairs = this.lastThirds.skip(start);
    this.first = 1 + this.lastSeconds.skip(pairs);
    this.seconds = new PackedCursor(open(middle.ids), pairs);
    this.thirds = new PackedCursor(open(bottom.ids), start);
  }

  /** Fills `out` with the terms of as many triples as fit or are left, and returns that part of it. */
  read(out: Int32Array): Int32Array {
    const count = Math.min(this.left, out.length / 3) | 0;
    const { seconds, lastSeconds, thirds, lastThirds } = this;
    const [top, middle, bottom] = this.order;
    let { first, second } = this;
    for (let at = 0; at < 3 * count; at += 3) {
      if (second === 0) second = seconds.next();
      out[at + top] = first;
      out[at + middle] = second;
      out[at + bottom] = thirds.next();
      if (lastThirds.next() === 0) continue;
      second = 0;
      first += lastSeconds.next();
    }
    [this.first, this.second] = [first, second];
    this.left -= count;
    const triples = out.subarray(0, 3 * count);
    for (const role of ROLES) this.renumber(triples, role);
    return triples;
  }

  /** IDs count from 1, and those of subjects and of objects start with the shared terms. */
  private renumber(triples: Int32Array, role: Role): void {
    const shared = role === PREDICATE ? 0 : this.firstTerms[1];
    const [first, end] = this.firstTerms.slice(role + 1);
    for (let at = role; at < triples.length; at += 3) {
      const id = triples[at];
      check(id > 0 && id - shared <= end - first, 'a triple names an unknown term');
      triples[at] = id <= shared ? id - 1 : first + id - shared - 1;
    }
  }
}
