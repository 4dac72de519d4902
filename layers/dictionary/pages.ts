import { ByteList } from '../../succinct/buffers/byte-list.js';
import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { MAX_INT } from '../../succinct/buffers/words.js';
import { floorIndex } from '../../succinct/integers/int-sequence.js';
import { Offsets } from '../../succinct/integers/offsets.js';
import type { PhraseBook } from '../../succinct/phrases/phrase-book.js';
import {
  BUCKET_BYTES,
  COUNTS_DROPPED,
  HAS_TAIL,
  MAX_BUCKET_SIZE,
  MAX_TERM_BYTES,
  SECTION_COUNT,
} from './layout.js';

interface Page {
  readonly pointers: Offsets;
  readonly stream: Int32Array;
}

/** Finds buckets among the pages, and decodes their terms one after another. */
export class Pages {
  readonly bucketSize: number;
  /** The first key of each section, and then the number of terms. */
  readonly sectionKeys = [0];
  /** The first bucket of each section, and then the number of buckets. */
  readonly sectionBuckets = [0];
  /** The key of the term that `readTerm` reads next, and of the first past its bucket. */
  nextKey = 0;
  endKey = 0;

  private readonly firstKeys = [0];
  private readonly firstBuckets = [0];
  private readonly positions = [0];
  private readonly opened: (Page | undefined)[];
  private readonly entry = new ByteList();
  private entryAt = 0;
  private stream: Int32Array = new Int32Array(0);
  private position = 0;
  private previousLength = 0;
  private bucketBytes = 0;

  constructor(
    private readonly from: ByteReader,
    private readonly phrases: PhraseBook,
  ) {
    this.bucketSize = from.uint(MAX_BUCKET_SIZE);
    check(this.bucketSize > 0, 'buckets have no size');
    let keys = 0;
    let buckets = 0;
    let position = 0;
    for (let section = 0; section < SECTION_COUNT; section++) {
      for (let pages = from.uint(); pages > 0; pages--) {
        const terms = from.uint(MAX_INT - keys);
        const bytes = from.uint();
        check(terms > 0 && terms <= 8 * bytes, 'a page has the wrong number of terms');
        keys += terms;
        buckets += Math.ceil(terms / this.bucketSize);
        position += bytes;
        this.firstKeys.push(keys);
        this.firstBuckets.push(buckets);
        this.positions.push(position);
      }
      this.sectionKeys.push(keys);
      this.sectionBuckets.push(buckets);
    }
    from.align();
    check(from.position + position === from.length, 'the pages do not fill the dictionary');
    this.opened = new Array(this.firstKeys.length).fill(undefined);
  }

  seekBucket(bucket: number): void {
    const page = floorIndex(this.firstBuckets, bucket);
    this.seek(page, bucket - this.firstBuckets[page]);
  }

  /** Goes to the start of the bucket that holds `key`. */
  seekKey(key: number): void {
    const page = floorIndex(this.firstKeys, key);
    this.seek(page, ((key - this.firstKeys[page]) / this.bucketSize) | 0);
  }

  /** Appends the next term to `out`, which must end with the bucket's term before it. */
  readTerm(out: ByteList): void {
    const { entry, previousLength } = this;
    check(this.bucketBytes <= BUCKET_BYTES, 'a bucket is too large');
    entry.length = 0;
    this.entryAt = 0;
    this.position = this.phrases.decode(this.stream, this.position, entry, MAX_TERM_BYTES + 16);
    const head = this.readNumber();
    const tail = head & HAS_TAIL ? this.readNumber() : 0;
    const kept = head & COUNTS_DROPPED ? previousLength - (head >>> 2) : head >>> 2;
    const fresh = entry.length - 1 - this.entryAt;
    check((kept | tail | fresh) >= 0 && kept + tail <= previousLength, 'a term leans on nothing');

    const start = out.length;
    out.copy(out, start - previousLength, kept);
    out.copy(entry, this.entryAt, fresh);
    if (tail > 0) out.copy(out, start - tail, tail);
    this.previousLength = out.length - start;
    this.bucketBytes += this.previousLength;
    this.nextKey++;
  }

  private seek(index: number, bucket: number): void {
    const page = this.opened[index] ?? this.open(index);
    this.stream = page.stream;
    this.position = page.pointers.get(bucket);
    this.previousLength = 0;
    this.bucketBytes = 0;
    this.nextKey = this.firstKeys[index] + bucket * this.bucketSize;
    this.endKey = Math.min(this.nextKey + this.bucketSize, this.firstKeys[index + 1]);
  }

  private open(index: number): Page {
    const { from, positions } = this;
    const part = from.part(
      from.position + positions[index],
      positions[index + 1] - positions[index],
    );
    const page = { pointers: new Offsets(part), stream: part.array(Int32Array) };
    this.opened[index] = page;
    return page;
  }

  private readNumber(): number {
    const { bytes } = this.entry;
    let value = 0;
    let shift = 0;
    for (; bytes[this.entryAt] >= 128 && shift < 24; shift += 6) {
      value |= (bytes[this.entryAt++] & 63) << shift;
    }
    return value | (bytes[this.entryAt++] << shift);
  }
}
