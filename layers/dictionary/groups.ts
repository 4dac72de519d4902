/** The dictionary's pages, cut into the groups of buckets that the kernel loads. */

import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { MAX_INT } from '../../succinct/buffers/words.js';
import { floorIndex } from '../../succinct/integers/int-sequence.js';
import { Offsets } from '../../succinct/integers/offsets.js';
import { MAX_BUCKET_SIZE, SECTION_COUNT } from './layout.js';
import { GROUP_BUCKETS } from './protocol.js';

/**
 * Where terms are long, a group has fewer buckets, so that reading one term never loads many pages of the
 * file.
 */
const GROUP_BYTES = 2 ** 14;

interface DictionaryPage {
  readonly pointers: Offsets;
  readonly stream: Int32Array;
}

/** Some buckets of a page, from `first` to before `end`. */
export interface Group extends DictionaryPage {
  readonly first: number;
  readonly end: number;
}

export class Groups {
  readonly bucketSize: number;
  /** The first key of each section, and then the number of terms. */
  readonly sectionKeys = [0];
  /** The first group of each section, and then the number of groups. */
  readonly sectionGroups = [0];
  /** The first key, the first group and the byte position of each page. */
  private readonly pageKeys = [0];
  private readonly pageGroups = [0];
  private readonly positions = [0];
  /** For each page, the number of buckets per group. */
  private readonly steps: number[] = [];
  private readonly opened: (DictionaryPage | undefined)[];

  /** Only the first `sections` sections are stored. The others are empty. */
  constructor(
    private readonly from: ByteReader,
    sections: number,
  ) {
    this.bucketSize = from.uint(MAX_BUCKET_SIZE);
    check(this.bucketSize > 0, 'buckets have no size');
    let keys = 0;
    let groups = 0;
    let position = 0;
    for (let section = 0; section < SECTION_COUNT; section++) {
      for (let pages = section < sections ? from.uint() : 0; pages > 0; pages--) {
        const terms = from.uint(MAX_INT - keys);
        const bytes = from.uint(from.length);
        check(terms > 0 && terms <= 8 * bytes, 'a page has the wrong number of terms');
        keys += terms;
        const buckets = Math.ceil(terms / this.bucketSize);
        const step = Math.min(GROUP_BUCKETS, Math.ceil((buckets * GROUP_BYTES) / bytes));
        this.steps.push(step);
        groups += Math.ceil(buckets / step);
        position += bytes;
        this.pageKeys.push(keys);
        this.pageGroups.push(groups);
        this.positions.push(position);
      }
      this.sectionKeys.push(keys);
      this.sectionGroups.push(groups);
    }
    from.align();
    check(from.position + position === from.length, 'the pages do not fill the dictionary');
    this.opened = new Array(this.pageKeys.length).fill(undefined);
  }

  get count(): number {
    return this.sectionGroups[SECTION_COUNT];
  }

  get terms(): number {
    return this.sectionKeys[SECTION_COUNT];
  }

  get bytes(): number {
    return this.from.length;
  }

  /** Writes the first key of each group, and then the number of terms. */
  listFirstKeys(out: Int32Array): void {
    const { pageKeys } = this;
    let group = 0;
    for (let page = 0; page + 1 < pageKeys.length; page++) {
      const step = this.bucketSize * this.steps[page];
      for (let key = pageKeys[page]; key < pageKeys[page + 1]; key += step) out[group++] = key;
    }
    out[group] = this.terms;
  }

  at(group: number): Group {
    const index = floorIndex(this.pageGroups, group);
    const { pointers, stream } = this.opened[index] ?? this.open(index);
    const step = this.steps[index];
    const first = (group - this.pageGroups[index]) * step;
    return { pointers, stream, first, end: Math.min(pointers.length, first + step) };
  }

  private open(index: number): DictionaryPage {
    const { from, positions, pageKeys } = this;
    const part = from.part(
      from.position + positions[index],
      positions[index + 1] - positions[index],
    );
    const page = { pointers: new Offsets(part), stream: part.lazyArray(Int32Array) };
    const buckets = Math.ceil((pageKeys[index + 1] - pageKeys[index]) / this.bucketSize);
    check(page.pointers.length === buckets, 'a page has the wrong number of buckets');
    this.opened[index] = page;
    return page;
  }
}
