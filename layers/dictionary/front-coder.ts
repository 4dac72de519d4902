import { ByteList, commonPrefix } from '../../succinct/buffers/byte-list.js';
import { END } from '../../succinct/phrases/phrase-book.js';
import { BUCKET_BYTES, COUNTS_DROPPED, HAS_TAIL } from './layout.js';

/** Pages are the unit of parallel encoding. */
const PAGE_BYTES = 2 ** 18;
/** Shorter common endings, such as language tags and datatypes, are cheaper as phrases. */
const MIN_TAIL = 48;
const SHORT_SHARE = 96;

/** Turns the ascending terms of one section into pages of entries, as `layout.ts` describes. */
export class FrontCoder {
  /** The bytes that terms share with their predecessors, beyond what a phrase is likely to cover. */
  longShares = 0;
  private readonly entries = new ByteList();
  private readonly previous = new ByteList();
  private terms = 0;
  private bucketBytes = 0;

  /** `onPage` must use or copy the entries before it returns. */
  constructor(
    private readonly bucketSize: number,
    private readonly onPage: (entries: Uint8Array, terms: number) => void,
  ) {}

  add(term: ByteList): void {
    const { entries, previous } = this;
    const shorter = Math.min(term.length, previous.length);
    const kept = commonPrefix(term.data, 0, previous.data, 0, shorter);
    const dropped = previous.length - kept;
    const tail = commonEnding(term, previous, shorter - kept);
    this.longShares += Math.max(0, kept + tail - SHORT_SHARE);
    const head = kept <= dropped ? 4 * kept : 4 * dropped + COUNTS_DROPPED;
    this.writeNumber(tail > 0 ? head + HAS_TAIL : head);
    if (tail > 0) this.writeNumber(tail);
    entries.copy(term, kept, term.length - kept - tail);
    entries.push(END);

    previous.length = kept;
    previous.copy(term, kept, term.length - kept);
    this.bucketBytes += term.length;
    const bucketEnds = ++this.terms % this.bucketSize === 0;
    if (this.bucketBytes > BUCKET_BYTES || (bucketEnds && entries.length >= PAGE_BYTES)) {
      this.endPage();
    } else if (bucketEnds) this.endBucket();
  }

  endPage(): void {
    if (this.terms > 0) this.onPage(this.entries.view(), this.terms);
    this.entries.length = 0;
    this.terms = 0;
    this.endBucket();
  }

  private endBucket(): void {
    this.previous.length = 0;
    this.bucketBytes = 0;
  }

  private writeNumber(value: number): void {
    let rest = value;
    for (; rest >= 128; rest >>>= 6) this.entries.push(128 | (rest & 63));
    this.entries.push(rest);
  }
}

function commonEnding(a: ByteList, b: ByteList, limit: number): number {
  if (limit < MIN_TAIL) return 0;
  let same = 0;
  while (same < limit && a.bytes[a.length - 1 - same] === b.bytes[b.length - 1 - same]) same++;
  return same < MIN_TAIL ? 0 : same;
}
