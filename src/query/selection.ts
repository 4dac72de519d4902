/** Walks the matches of one pattern through both layers. */
import { BLOCK_ROWS, type Block } from '../../layers/block.js';
import { type Matches, NO_MATCHES, type Scan } from '../../layers/rdf/rdf-layer.js';
import { EVERY_TRIPLE, REJECTED, type VersionFilter } from '../../layers/ver/ver-layer.js';
import { type IdPattern, SAME_PAIRS } from './id-pattern.js';
import type { Store } from './store.js';

export interface Page {
  /** How many matches to skip. */
  readonly offset?: number | undefined;
  /** The most matches to return. */
  readonly limit?: number | undefined;
}

/** A short limit must not make a scan crawl through rejected triples a few at a time. */
const MIN_SCAN_ROWS = 64;

function sizeOf(matches: Matches): number | undefined {
  return matches.contiguous ? matches.end - matches.start : matches.size;
}

const FIRST_REMOTE_ROWS = 32;

/**
 * Joins the two layers: the matches of a pattern that pass a version filter, a block at a time and
 * all in IDs. Mat, Diff and Ver differ only in the filter. A selection is walked once.
 */
export class Selection {
  private matches: Matches;
  /** The matches of the second tier, until those of the first tier are used up. */
  private more: Matches | undefined;
  private readonly same: number;
  /** In a span, the next tripleID to look at. */
  private position: number;
  private blocks = 0;
  private toSkip = 0;
  private toGive = -1;

  constructor(
    private readonly store: Store,
    pattern: IdPattern,
    private readonly filter: VersionFilter,
  ) {
    const { subject, predicate, object, graph } = pattern;
    const matches = pattern.possible ? store.match(subject, predicate, object, graph) : NO_MATCHES;
    this.matches = matches;
    this.more = pattern.possible
      ? store.tier?.triples.match(subject, predicate, object, graph)
      : undefined;
    this.same = pattern.same;
    this.position = matches.contiguous ? matches.start : 0;
  }

  /** The matches of the pattern in any version, if the rdf-layer knows that without a walk. */
  get candidates(): number | undefined {
    const [size, more] = [sizeOf(this.matches), this.more ? sizeOf(this.more) : 0];
    return size === undefined || more === undefined ? undefined : size + more;
  }

  /** Whether an offset costs no walk, if the filter lets every triple pass. */
  get skipsAtOnce(): boolean {
    return (
      this.same === 0 && !this.more && (this.matches.contiguous || this.matches.skip !== undefined)
    );
  }

  page({ offset = 0, limit = Number.POSITIVE_INFINITY }: Page): this {
    this.toSkip = offset;
    this.toGive = limit < 2 ** 31 ? limit : -1;
    const { matches } = this;
    if (offset > 0 && this.filter === EVERY_TRIPLE && this.skipsAtOnce) {
      if (matches.contiguous) this.position = Math.min(matches.end, this.position + offset);
      else matches.skip?.(offset);
      this.toSkip = 0;
    } else if (matches.contiguous && this.same === 0) {
      // The next n tripleIDs hold at most n matches, so counting them never overshoots.
      while (this.toSkip >= BLOCK_ROWS && this.position < matches.end) {
        const end = Math.min(matches.end, this.position + this.toSkip);
        this.toSkip -= this.filter.count(this.position, end);
        this.position = end;
      }
    }
    return this;
  }

  /** Refills the block with the next rows; false at the end. `places` is as in `Span.complete`. */
  next(block: Block, places?: number): boolean {
    if (!this.nextIds(block)) return false;
    if (this.same === 0) this.matches.complete(block, places);
    return true;
  }

  /** Like `next`, for callers that need only the `ids` and `verdicts`. */
  nextIds(block: Block): boolean {
    while (this.toGive !== 0) {
      const wanted = this.rowsWanted();
      if (!this.fill(block, wanted) && !(this.moveToSecondTier() && this.fill(block, wanted))) {
        break;
      }
      if (this.toSkip > 0) this.skipRows(block);
      if (this.toGive > 0) {
        block.length = Math.min(block.length, this.toGive);
        this.toGive -= block.length;
      }
      if (block.length > 0) return true;
    }
    return false;
  }

  /** The number of all matches, for a selection that has no page. */
  count(block: Block): number {
    let count = 0;
    do count += this.countInTier(block);
    while (this.moveToSecondTier());
    return count;
  }

  private rowsWanted(): number {
    const { batchRows, rehearse } = this.store;
    if (this.toGive >= 0) return Math.min(batchRows, this.toSkip + this.toGive);
    // Each row of a remote archive may cost requests, and a caller without a page may want only a few.
    return rehearse ? Math.min(batchRows, FIRST_REMOTE_ROWS * 4 ** this.blocks++) : batchRows;
  }

  private countInTier(block: Block): number {
    const { matches, filter } = this;
    if (this.same === 0) {
      if (matches.contiguous) return filter.count(matches.start, matches.end);
      if (filter === EVERY_TRIPLE && matches.size !== undefined) return matches.size;
    }
    let count = 0;
    while (this.fill(block, BLOCK_ROWS)) count += block.length;
    return count;
  }

  /** Moves on to the matches of the second tier. Returns false if there are none left. */
  private moveToSecondTier(): boolean {
    const { more } = this;
    if (more === undefined) return false;
    this.matches = more;
    this.more = undefined;
    this.position = more.contiguous ? more.start : 0;
    return true;
  }

  /** Returns false if no candidates were left. Otherwise the block may still be empty, if all were rejected. */
  private fill(block: Block, wanted: number): boolean {
    const { matches } = this;
    if (matches.contiguous) {
      if (!(this.position < matches.end)) return false;
      this.position = this.filter.collect(this.position, matches.end, block, wanted);
    } else if (!this.scan(matches, block, wanted)) return false;
    if (this.same !== 0 && block.length > 0) {
      matches.complete(block);
      this.keepSame(block);
    }
    return true;
  }

  private scan(matches: Scan, block: Block, wanted: number): boolean {
    matches.advance(block, Math.max(Math.min(MIN_SCAN_ROWS, this.store.batchRows), wanted));
    const { ids, verdicts, length } = block;
    const { filter } = this;
    if (filter.judge) filter.judge(block);
    else for (let row = 0; row < length; row++) verdicts[row] = filter.verdict(ids[row]);
    let kept = 0;
    for (let row = 0; row < length; row++) {
      if (verdicts[row] === REJECTED) continue;
      if (kept < row) block.move(row, kept);
      kept++;
    }
    block.length = kept;
    return length > 0;
  }

  private keepSame(block: Block): void {
    const { store } = this;
    SAME_PAIRS.forEach(([a, b], pair) => {
      if ((this.same & (1 << pair)) === 0) return;
      let kept = 0;
      for (let row = 0; row < block.length; row++) {
        const first = store.identityOf(a, block.columns[a][row]);
        if (first === store.identityOf(b, block.columns[b][row])) block.move(row, kept++);
      }
      block.length = kept;
    });
  }

  private skipRows(block: Block): void {
    const skipped = Math.min(this.toSkip, block.length);
    for (let row = skipped; row < block.length; row++) block.move(row, row - skipped);
    block.length -= skipped;
    this.toSkip -= skipped;
  }
}
