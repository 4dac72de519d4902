/**
 * A file that is read by range requests. Its cost is the number of round trips, so independent reads can be
 * **rehearsed** together: each runs until it misses, and then all that they have missed is fetched at once.
 */

import { PAGE_BYTES } from '../../succinct/buffers/lazy.js';
import type { OpenFile } from '../format/pages.js';
import type { ByteRange } from '../format/signposts.js';
import type { Piece, RemoteAddress } from './requests.js';

/** A request has at least this many pages, and two are joined across a gap of at most as many. */
const LEAST_PAGES = 2;
/** A round trip of few requests brings about this many pages, as the next reads are often nearby. */
const ROUND_PAGES = 16;
/** A scan fetches twice as much each time, up to this. Larger ranges are cut, so a failure loses little. */
const MOST_PAGES = 2 ** 10;
/** Once waiting has taken as long as the rest of the file would at this rate, the rest is fetched. */
const BYTES_PER_MILLISECOND = 8000;

/** Ends a rehearsal's read. It is no Error, as a stack trace would cost more than the read. */
const MISSED = Symbol('missed');

/** Fetches ranges, and hands them to `RemoteFile.take`. It may also throw, if the caller can start again. */
export type Transport = (ranges: readonly ByteRange[]) => void;

export class RemoteFile implements OpenFile {
  readonly size: number;
  /** The rest of the file is fetched unasked only if it is at most this large. */
  mostRest = 2 ** 29;
  /** Whether the host has named different files for this address. */
  hasChanged = false;
  /** By number. They are not checked yet. */
  private readonly pages = new Map<number, Uint8Array>();
  private readonly pageCount: number;
  /** By the page at which a request ended: its number of pages. */
  private readonly ends = new Map<number, number>();
  /** During a rehearsal: the pages that have been missed. */
  private missed: Set<number> | undefined = undefined;
  private stamp: string | null | undefined = undefined;
  private waited = 0;

  constructor(
    readonly address: RemoteAddress,
    private readonly transport: Transport,
    private readonly onClose?: () => void,
  ) {
    this.size = address.size;
    this.pageCount = Math.ceil(this.size / PAGE_BYTES);
  }

  get missingBytes(): number {
    return (this.pageCount - this.pages.size) * PAGE_BYTES;
  }

  /** A piece starts at the start of a page. */
  take(pieces: readonly Piece[], milliseconds: number): void {
    this.waited += milliseconds;
    for (const { start, bytes, stamp } of pieces) {
      this.hasChanged ||= stamp !== (this.stamp ??= stamp);
      for (let at = 0; at < bytes.length; at += PAGE_BYTES) {
        this.pages.set((start + at) / PAGE_BYTES, bytes.subarray(at, at + PAGE_BYTES));
      }
      this.ends.set(
        Math.ceil((start + bytes.length) / PAGE_BYTES),
        Math.ceil(bytes.length / PAGE_BYTES),
      );
    }
  }

  read(into: Uint8Array, position: number): number {
    const end = Math.min(this.size, position + into.length);
    this.need([position, end]);
    for (let at = position; at < end; ) {
      const skipped = at % PAGE_BYTES;
      const page = this.pages.get((at - skipped) / PAGE_BYTES) as Uint8Array;
      const part = page.subarray(skipped, skipped + end - at);
      into.set(part, at - position);
      at += part.length;
    }
    return end - position;
  }

  /** The requests for what is missing of the ranges, with nothing added for later reads. */
  requestsFor(ranges: readonly ByteRange[]): ByteRange[] {
    return this.joined(this.missingPagesOf(ranges), () => 1);
  }

  /**
   * Fetches what `count` independent tasks read, in as many round trips as the longest of them needs. A task
   * is broken off and started again, so it must have no effect. A rehearsal may be part of another's task.
   */
  rehearse(count: number, task: (index: number) => unknown): void {
    const outer = this.missed;
    let left = this.missingBytes > 0 ? Array.from({ length: count }, (_, index) => index) : [];
    while (left.length > 0) {
      const missed = (this.missed = outer ?? new Set());
      try {
        left = left.filter((index) => misses(task, index));
      } finally {
        this.missed = outer;
      }
      if (left.length > 0 && outer) throw MISSED;
      if (left.length > 0) this.fetch([...missed]);
    }
  }

  close(): void {
    this.pages.clear();
    this.onClose?.();
  }

  /** Fetches what is missing of the range; or, during a rehearsal, notes it and breaks the read off. */
  private need(range: ByteRange): void {
    const wanted = this.missingPagesOf([range]);
    if (wanted.length === 0) return;
    if (!this.missed) return this.fetch(wanted);
    for (const page of wanted) this.missed.add(page);
    throw MISSED;
  }

  private missingPagesOf(ranges: readonly ByteRange[]): number[] {
    const wanted: number[] = [];
    for (const [start, end] of ranges) {
      for (
        let page = Math.floor(start / PAGE_BYTES);
        page * PAGE_BYTES < Math.min(end, this.size);
        page++
      ) {
        if (!this.pages.has(page)) wanted.push(page);
      }
    }
    return wanted;
  }

  private fetch(wanted: number[]): void {
    const rest = this.missingBytes;
    const takesRest = rest <= Math.min(this.mostRest, this.waited * BYTES_PER_MILLISECOND);
    if (takesRest) {
      return this.transport(
        this.joined(this.missingPagesOf([[0, this.size]]), () => 1, MOST_PAGES),
      );
    }
    const around = Math.floor(ROUND_PAGES / 2 / this.joined(wanted, () => LEAST_PAGES).length);
    const nearby = this.missingPagesOf(
      wanted.map((page) => [Math.max(0, page - around) * PAGE_BYTES, (page + 1) * PAGE_BYTES]),
    );
    const isWanted = new Set(wanted);
    const lengthAt = (page: number): number =>
      isWanted.has(page) ? Math.max(LEAST_PAGES, around, 2 * (this.ends.get(page) ?? 0)) : 1;
    this.transport(this.joined(nearby, lengthAt));
  }

  /** `lengthAt` says how many pages to fetch from a wanted one on, as far as they are missing. */
  private joined(
    wanted: number[],
    lengthAt: (page: number) => number,
    gap = LEAST_PAGES,
  ): ByteRange[] {
    const runs: [first: number, end: number][] = [];
    for (const page of wanted.sort((a, b) => a - b)) {
      const last = runs.at(-1);
      if (last && page < last[1]) continue;
      const limit = Math.min(this.pageCount, page + Math.min(MOST_PAGES, lengthAt(page)));
      let end = page + 1;
      while (end < limit && !this.pages.has(end)) end++;
      if (last && page - last[1] <= gap && end - last[0] <= MOST_PAGES) last[1] = end;
      else runs.push([page, end]);
    }
    return runs.map(([first, end]) => [first * PAGE_BYTES, Math.min(this.size, end * PAGE_BYTES)]);
  }
}

function misses(task: (index: number) => unknown, index: number): boolean {
  try {
    task(index);
    return false;
  } catch (error) {
    if (error === MISSED) return true;
    throw error;
  }
}
