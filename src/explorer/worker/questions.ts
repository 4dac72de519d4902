/** What each view of the explorer asks of the archive. */
import type * as RDF from '@rdfjs/types';
import { type Archive, QUERIES } from '../../api/archive.js';
import { VrdfError } from '../../common/vrdf-error.js';
import type { VersionInfo } from '../../format/version-table.js';
import type { SubjectChange } from '../../history/changes/types.js';
import { describeDiff } from '../../history/diff.js';
import { type DiffStat, diffStat } from '../../history/diff-stat.js';
import { type LogEntry, type LogOptions, log } from '../../history/log.js';
import { labelOf, usesOf, withQueries } from '../../history/reading.js';
import { type SearchOptions, type SearchResult, search } from '../../history/search.js';
import { type Summary, summary } from '../../history/summary.js';
import type { Pattern } from '../../query/pattern-resolver.js';
import { prefixesOf, withIdSpaces } from '../../query/prefixes.js';
import type { VersionRange } from '../../query/ranges.js';
import type { Page } from '../../query/selection.js';
import { RDF as RDF_NAMESPACE } from '../../terms/canonical.js';
import { parseTermOrPattern } from '../../terms/pattern-text.js';
import { toRdfjs } from '../../terms/to-rdfjs.js';

export interface ArchiveOverview {
  readonly versions: readonly VersionInfo[];
  readonly triples: number;
  readonly bytes: number;
  /** What a search would have to fetch. */
  readonly searchBytes: number;
  readonly isRemote: boolean;
}

export interface StatementRow {
  readonly subject: RDF.Term;
  readonly predicate: RDF.Term;
  readonly object: RDF.Term;
  readonly graph: RDF.Term;
  readonly versions: readonly VersionRange[];
  /** The label of the term at the other end of the statement. */
  readonly label: string | undefined;
}

export interface Statements {
  readonly count: number;
  readonly rows: readonly StatementRow[];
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
    const searchBytes =
      isRemote && container.pager ? (container.find('dictionary')?.bytes ?? 0) : 0;
    return {
      versions: archive.versions,
      triples: versions.triples,
      bytes: container.file.byteLength,
      searchBytes,
      isRemote,
    };
  }

  indexOf(selector: string | undefined): number {
    return this.archive.indexOf(selector);
  }

  /** Returns the term that the text stands for, if the archive has it. An IRI may lack its brackets. */
  find(text: string): { term: RDF.Term; label: string | undefined } | null {
    return withQueries(this.archive, (queries) => {
      for (const form of [text, `<${text}>`]) {
        let part: ReturnType<typeof parseTermOrPattern>;
        try {
          part = parseTermOrPattern(
            form,
            withIdSpaces(queries.store, form, prefixesOf(queries.store)),
          );
        } catch (error) {
          if (error instanceof VrdfError && error.code === 'BAD_PATTERN') continue;
          throw error;
        }
        if (typeof part !== 'string' || usesOf(queries, part).length === 0) continue;
        const term = toRdfjs(part);
        return { term, label: labelOf(queries, term) };
      }
      return null;
    });
  }

  /** The statements, from all versions, that have a term in a given place. */
  statements(place: keyof Pattern, term: string, page: Page): Statements {
    return withQueries(this.archive, (queries) => {
      const found = queries.ver({ [place]: term }, undefined, page);
      const rows = Array.from(
        found,
        ({ quad: { subject, predicate, object, graph }, versions }) => {
          // In a remote archive, each label would cost several requests.
          const label = this.isRemote
            ? undefined
            : labelOf(queries, place === 'subject' ? object : subject);
          return { subject, predicate, object, graph, versions, label };
        },
      );
      const keyOf = ({ predicate: { value } }: StatementRow): string =>
        value === `${RDF_NAMESPACE}type` ? '' : value;
      return {
        count: found.count(),
        rows: rows.sort(
          (a, b) => keyOf(a).localeCompare(keyOf(b)) || a.versions[0][0] - b.versions[0][0],
        ),
      };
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
}
