/** What each view of the explorer asks of the archive. */
import { type Archive, QUERIES } from '../../api/archive.js';
import type { VersionInfo } from '../../format/version-table.js';
import { branchOf } from '../../history/branches.js';
import type { SubjectChange } from '../../history/changes/types.js';
import { describeDiff } from '../../history/diff.js';
import { type DiffStat, diffStat } from '../../history/diff-stat.js';
import { type LogEntry, type LogOptions, log } from '../../history/log.js';
import { withQueries } from '../../history/reading.js';
import { type SearchOptions, type SearchResult, search } from '../../history/search.js';
import { type Summary, summary } from '../../history/summary.js';
import { faultyRows } from '../../query/version-lookup.js';
import { rehearse } from '../../remote/remote-store.js';
import { ROLES } from '../roles.js';
import { type Introduction, introduce } from './introduction.js';
import { type Statements, statementsWith } from './statements.js';
import { TermReader } from './term-reader.js';

export interface ArchiveOverview {
  readonly versions: readonly VersionInfo[];
  /** The versions of any branch that have faults. */
  readonly faulty: readonly VersionInfo[];
  /** The main one comes first. */
  readonly branches: readonly string[];
  readonly triples: number;
  readonly bytes: number;
  readonly isRemote: boolean;
}

interface DiffPage {
  readonly changes: readonly SubjectChange[];
  readonly hasMore: boolean;
  readonly cutsSubjects: boolean;
}

const WHOLE_TRIPLES = 50_000;
const PAGE_TRIPLES = 200;
const PAGE_SUBJECTS = 50;

export class Questions {
  constructor(
    private readonly archive: Archive,
    private readonly isRemote: boolean,
  ) {}

  outline(): ArchiveOverview {
    const { archive, isRemote } = this;
    const { container, versions } = archive[QUERIES].store;
    return {
      versions: archive.versions,
      faulty: faultyRows(versions),
      branches: versions.lineage.branches.map(({ name }) => name),
      triples: versions.triples,
      bytes: container.file.byteLength,
      isRemote,
    };
  }

  indexOf(selector: string | undefined): number {
    return this.archive.indexOf(selector);
  }

  /** A branch that has the version, and its index there. */
  placeOf(index: number): { branch: string; index: number } {
    const [view, own] = branchOf(this.archive, index);
    const { branch, lineage } = view[QUERIES].store.versions;
    return { branch: (branch ?? lineage.branches[0]).name, index: own };
  }

  /** Null if no version has the term. */
  introduce(text: string, at: number): Introduction | null {
    return this.read((reader) => introduce(reader, text, at));
  }

  /** It is one question, so that its parts share their round trips. `pages` count from 0, in the order of `ROLES`. */
  term(
    text: string,
    at: number,
    pages: readonly number[],
  ): { introduction: Introduction | null; parts: Statements[] } {
    return this.read((reader) => {
      const readIntroduction = (): Introduction | null => introduce(reader, text, at);
      const readParts = (): Statements[] =>
        reader.all([...ROLES.entries()], ([i, role]) =>
          statementsWith(reader, role, text, at, pages[i]),
        );
      rehearse(reader.queries.store, [readIntroduction, readParts], (read) => read());
      return { introduction: readIntroduction(), parts: readParts() };
    });
  }

  search(text: string, options: SearchOptions): SearchResult {
    return search(this.archive, text, options);
  }

  summary(at: number): Summary {
    return summary(this.archive, { at });
  }

  log(term: string, options: LogOptions): LogEntry[] {
    return log(this.archive, term, { ...options, exact: true });
  }

  /** `page` counts from 0. Only a diff that is read whole can be paged by its subjects. */
  diff(from: number, to: number, page: number): DiffPage {
    const { archive } = this;
    const goesPast = (offset: number): boolean =>
      [...archive.diff(null, from, to, { offset, limit: 1 })].length > 0;
    if (goesPast(this.isRemote ? PAGE_TRIPLES : WHOLE_TRIPLES)) {
      const offset = page * PAGE_TRIPLES;
      return {
        changes: describeDiff(archive, from, to, { offset, limit: PAGE_TRIPLES, exact: true }),
        hasMore: goesPast(offset + PAGE_TRIPLES),
        cutsSubjects: true,
      };
    }
    const [all, end] = [
      describeDiff(archive, from, to, { exact: true }),
      (page + 1) * PAGE_SUBJECTS,
    ];
    return {
      changes: all.slice(end - PAGE_SUBJECTS, end),
      hasMore: end < all.length,
      cutsSubjects: false,
    };
  }

  diffStat(from: number, to: number): DiffStat {
    return diffStat(this.archive, from, to, { exact: true });
  }

  private read<Answer>(question: (reader: TermReader) => Answer): Answer {
    return withQueries(this.archive, (queries) => question(new TermReader(queries, this.isRemote)));
  }
}
