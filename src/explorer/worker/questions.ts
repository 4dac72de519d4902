/** What each view of the explorer asks of the archive. */
import { type Archive, QUERIES } from '../../api/archive.js';
import type { VersionInfo } from '../../format/version-table.js';
import { branchOf } from '../../history/branches.js';
import { type DiffStat, diffStat } from '../../history/diff-stat.js';
import { withQueries } from '../../history/reading.js';
import { type Summary, summary } from '../../history/summary.js';
import { faultyRows } from '../../query/version-lookup.js';
import { ROLES } from '../roles.js';
import type { ChangeFilter } from './change-cards.js';
import { ChangePages, type DiffPage, type LogPage } from './changes.js';
import { type Introduction, introduce } from './introduction.js';
import { type Statements, statementsWith } from './statements.js';
import { TermReader } from './term-reader.js';
import { searchTerms, type TermHit } from './term-search.js';
import { type LevelRequest, Tree, type TreeLevel } from './tree.js';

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

const SUGGESTIONS = 8;
/** Suggestions do not scan a dictionary of more bytes than this. */
const MAX_SUGGESTING_BYTES = 2 ** 24;

export class Questions {
  private readonly changes: ChangePages;
  private lastTree:
    | { readonly at: number; readonly since: number | undefined; readonly tree: Tree }
    | undefined;
  /** Whether a scan of all terms would fetch nothing. */
  private hasAllTerms: boolean;

  constructor(
    private readonly archive: Archive,
    private readonly isRemote: boolean,
  ) {
    this.changes = new ChangePages(archive, isRemote);
    this.hasAllTerms = !isRemote;
  }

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
      reader.queries.store.rehearse?.([readIntroduction, readParts], (read) => read());
      return { introduction: readIntroduction(), parts: readParts() };
    });
  }

  /** The best `limit` hits, in one version or in all. */
  search(text: string, at: number | undefined, limit: number): TermHit[] {
    const hits = this.searchIn(text, at, limit, true);
    this.hasAllTerms = true;
    return hits;
  }

  suggest(text: string, selector: string | undefined): TermHit[] {
    const bytes = this.archive[QUERIES].store.container.find('dictionary')?.bytes ?? 0;
    const at = selector === undefined ? undefined : this.indexOf(selector);
    return this.searchIn(text, at, SUGGESTIONS, this.hasAllTerms && bytes <= MAX_SUGGESTING_BYTES);
  }

  treeLevel(at: number, since: number | undefined, request: LevelRequest): TreeLevel {
    return this.read((reader) => this.treeOf(reader, at, since).level(reader, request));
  }

  /** The keys of the nodes from the top down to a term. */
  treePath(at: number, since: number | undefined, text: string): number[] {
    return this.read((reader) => {
      const node = reader.find(text);
      return node ? this.treeOf(reader, at, since).pathTo(node.key) : [];
    });
  }

  summary(at: number): Summary {
    return summary(this.archive, { at });
  }

  log(term: string, page: number, filter: ChangeFilter): LogPage {
    return this.changes.log(term, page, filter);
  }

  diff(from: number, to: number, page: number, filter: ChangeFilter): DiffPage {
    return this.changes.diff(from, to, page, filter);
  }

  diffStat(from: number, to: number): DiffStat {
    return diffStat(this.archive, from, to, { exact: true });
  }

  private searchIn(text: string, at: number | undefined, limit: number, scans: boolean): TermHit[] {
    const [view, version] = at === undefined ? [this.archive] : branchOf(this.archive, at);
    return withQueries(view, (queries) =>
      searchTerms(
        new TermReader(queries, this.isRemote),
        text.toWellFormed(),
        version,
        limit,
        scans,
      ),
    );
  }

  private treeOf(reader: TermReader, at: number, since: number | undefined): Tree {
    if (this.lastTree?.at !== at || this.lastTree.since !== since) {
      const changes = since === undefined ? undefined : this.changes.whole(since, at);
      this.lastTree = { at, since, tree: new Tree(reader, at, since, changes) };
    }
    return this.lastTree.tree;
  }

  private read<Answer>(question: (reader: TermReader) => Answer): Answer {
    return withQueries(this.archive, (queries) => question(new TermReader(queries, this.isRemote)));
  }
}
