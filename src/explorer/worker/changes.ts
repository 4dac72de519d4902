/** The pages of a diff, and of a term's log. */

import { type Archive, QUERIES } from '../../api/archive.js';
import type { Changes } from '../../history/changes/types.js';
import { describeChanges } from '../../history/diff.js';
import { type LogEntry, log } from '../../history/log.js';
import { hiddenText, movesOf } from '../../history/notes/overview.js';
import {
  CardWriter,
  type ChangeCard,
  type ChangeFilter,
  countKinds,
  type KindCounts,
  ofChosenKind,
} from './change-cards.js';

export interface DiffPage {
  readonly cards: readonly ChangeCard[];
  readonly hasMore: boolean;
  /** Undefined if the diff is too large to be read whole. Its pages are then exact, and not filtered. */
  readonly kinds: KindCounts | undefined;
  /** What was renamed, and what is hidden. */
  readonly notes: readonly string[];
}

export interface LogPage {
  readonly entries: readonly (Pick<LogEntry, 'index' | 'added' | 'removed'> & {
    readonly cards: readonly ChangeCard[];
    readonly notes: readonly string[];
  })[];
  readonly hasMore: boolean;
}

/** A diff of up to so many triples is read whole. */
const WHOLE_TRIPLES = 50_000;
/** Of a remote archive that is larger than this, only a diff of one page is, as its reads are scattered. */
const SMALL_BYTES = 2 ** 25;
const PAGE_TRIPLES = 200;
const PAGE_SUBJECTS = 50;
const [LOG_VERSIONS, LOG_TRIPLES] = [20, 100];
const SHOWN_MOVES = 5;

export class ChangePages {
  /** The last diff that was read whole, as each page and filter needs it again. */
  private last:
    | { readonly from: number; readonly to: number; readonly changes: Changes }
    | undefined;

  constructor(
    private readonly archive: Archive,
    private readonly isRemote: boolean,
  ) {}

  /** Undefined if the diff is too large. */
  whole(from: number, to: number): Changes | undefined {
    if (this.last?.from === from && this.last.to === to) return this.last.changes;
    const isFar =
      this.isRemote && this.archive[QUERIES].store.container.file.byteLength > SMALL_BYTES;
    if (this.goesPast(from, to, isFar ? PAGE_TRIPLES : WHOLE_TRIPLES)) return undefined;
    this.last = { from, to, changes: describeChanges(this.archive, from, to) };
    return this.last.changes;
  }

  /** `page` counts from 0. */
  diff(from: number, to: number, page: number, filter: ChangeFilter): DiffPage {
    const writer = new CardWriter(this.archive[QUERIES].store);
    const changes = this.whole(from, to);
    if (!changes) {
      const offset = page * PAGE_TRIPLES;
      const { subjects } = describeChanges(this.archive, from, to, {
        offset,
        limit: PAGE_TRIPLES,
        exact: true,
      });
      const cards = ofChosenKind(subjects, {}).map((own) => writer.cardOf(own));
      return {
        cards,
        hasMore: this.goesPast(from, to, offset + PAGE_TRIPLES),
        kinds: undefined,
        notes: [],
      };
    }
    const matching = writer.withText(changes.subjects, filter);
    const chosen = ofChosenKind(matching, filter);
    const end = (page + 1) * PAGE_SUBJECTS;
    const moves = movesOf(changes.subjects).slice(0, SHOWN_MOVES);
    return {
      cards: chosen.slice(end - PAGE_SUBJECTS, end).map((own) => writer.cardOf(own)),
      hasMore: end < chosen.length,
      kinds: countKinds(matching),
      notes: [...moves.map(({ text }) => text), hiddenText(changes) ?? []].flat(),
    };
  }

  log(term: string, page: number, filter: ChangeFilter): LogPage {
    const writer = new CardWriter(this.archive[QUERIES].store);
    const end = (page + 1) * LOG_VERSIONS;
    const limit = filter.kind || filter.text ? undefined : end + 1;
    // To follow a rename is to read the diffs of whole versions.
    const entries = log(this.archive, term, { limit, rows: LOG_TRIPLES, exact: this.isRemote })
      .map((entry) => ({
        entry,
        chosen: ofChosenKind(writer.withText(entry.subjects, filter), filter),
      }))
      .filter(({ chosen }) => chosen.length > 0);
    return {
      entries: entries.slice(end - LOG_VERSIONS, end).map(({ entry, chosen }) => {
        const { index, added, removed, shown, hidden } = entry;
        const read = Object.values(hidden).reduce((sum, count) => sum + count, shown);
        const isCut = added + removed > Math.max(LOG_TRIPLES, read);
        const notes = [
          hiddenText(entry) ?? [],
          isCut ? 'Only the first changes are shown.' : [],
        ].flat();
        return { index, added, removed, cards: chosen.map((own) => writer.cardOf(own)), notes };
      }),
      hasMore: entries.length > end,
    };
  }

  private goesPast(from: number, to: number, offset: number): boolean {
    return [...this.archive.diff(null, from, to, { offset, limit: 1 })].length > 0;
  }
}
