/** Prints the forms of `diff` that are for people, and decides its checks. */

import { badOption } from '../common/errors.js';
import { counted, formatCount } from '../common/units.js';
import type { ChangeKind, Changes } from '../history/changes/types.js';
import { describeChanges } from '../history/diff.js';
import { countTriples, diffStat } from '../history/diff-stat.js';
import { countOf, ofKind } from '../history/notes/overview.js';
import { countsText, titleOfVersion } from '../history/version-names.js';
import { prefixesFor } from '../query/prefixes.js';
import type { Page } from '../query/selection.js';
import type { Store } from '../query/store.js';
import { hasTermStartingWith } from '../query/term-order.js';
import { unreadableWarning } from '../query/unreadable.js';
import { faultyRows, rowAt } from '../query/version-lookup.js';
import type { TextPattern } from '../terms/pattern-text.js';
import { markdownNotes } from './formats/changes-markdown.js';
import { subjectName, textNotes } from './formats/changes-text.js';
import { textOf } from './formats/notes.js';
import { formatTable } from './formats/table.js';
import { type HistoryView, patternOf, readingOf } from './history-command.js';
import { note, warn } from './messages.js';
import type { Prefixes } from './options.js';

export interface ViewFlags extends Page {
  readonly json?: boolean;
  readonly prefix?: Prefixes;
  readonly exact?: boolean;
  readonly language?: string;
  readonly only?: readonly string[];
  readonly maxSize?: number;
}

const NAMED_TERMS = 5;

/** `text` is a prefix, with or without its colon, or the start of an IRI. */
function namespaceOf(store: Store, text: string, given: Prefixes | undefined): string {
  const name = text.replace(/:$/, '');
  const iri = /^<?([a-z][\w+.-]*:[^<>\s]+)>?$/i.exec(text)?.[1];
  const prefixes = prefixesFor(store, `${name}:`, given);
  const [, prefix, local] = /^([\w.-]*):(?!\/\/)(.+)$/.exec(text) ?? [];
  const namespace =
    prefixes.get(name) ?? (prefixes.has(prefix) ? prefixes.get(prefix) + local : iri);
  if (namespace === undefined) {
    throw badOption('--only', text, 'a known prefix, or the start of an IRI');
  }
  if (!hasTermStartingWith(store, `<${namespace}`)) {
    warn(`no term of any version starts with <${namespace}>.`);
  }
  return namespace;
}

export class DiffView {
  private readonly view: HistoryView;
  private readonly title: string;
  private described: Changes | undefined;

  constructor(
    private readonly store: Store,
    private readonly pattern: TextPattern,
    private readonly versions: readonly [from: number, to: number],
    private readonly flags: ViewFlags,
  ) {
    this.view = readingOf(store, flags);
    const [from, to] = versions.map((index) => titleOfVersion(rowAt(store.versions, index)));
    this.title = `Changes from ${from} to ${to}`;
  }

  get changes(): Changes {
    const { exact, language, offset, limit, only, prefix } = this.flags;
    return (this.described ??= describeChanges(this.view.archive, ...this.versions, {
      pattern: patternOf(this.pattern),
      only: only?.map((text) => namespaceOf(this.store, text, prefix)),
      exact,
      language,
      offset,
      limit,
    }));
  }

  /** Says which changes of those kinds there are; undefined if there are none. */
  complaintAbout(kinds: readonly ChangeKind[]): string | undefined {
    const renamed = countOf(ofKind(this.changes.subjects, 'renamed'));
    if (renamed > 0 && kinds.includes('removed') && !kinds.includes('renamed')) {
      warn(
        `the IRIs of ${counted(renamed, 'term')} are gone, but count as renamed. To fail on those too, give --fail-on removed,renamed.`,
      );
    }
    const parts = kinds.flatMap((kind) => {
      const found = ofKind(this.changes.subjects, kind).filter(
        ({ wasDeprecated }) => !wasDeprecated,
      );
      if (found.length === 0) return [];
      const names = found.slice(0, NAMED_TERMS).map((own) => subjectName(own, this.view.style));
      const how = kind === 'removed' ? 'removed without being deprecated first' : kind;
      return `${counted(countOf(found), 'term')} ${how}: ${names.join(', ')}${found.length > NAMED_TERMS ? ', …' : ''}`;
    });
    return parts.length > 0 ? parts.join('\n') : undefined;
  }

  showStat(): void {
    const { archive, style, show } = this.view;
    const stat = diffStat(archive, ...this.versions, {
      pattern: patternOf(this.pattern),
      exact: this.flags.exact,
    });
    const { added, removed, changed } = stat.subjects;
    const rows = stat.predicates.map((row) => [row.added, row.removed, style.term(row.term)]);
    show(stat, () => [
      `${this.title}: ${countsText(stat)}\n${counted(added, 'term')} added, ${formatCount(removed)} removed, ${formatCount(changed)} changed\n`,
      rows.length > 0 ? `\n${formatTable(['added', 'removed', 'predicate'], rows)}` : '',
    ]);
  }

  showNotes(format: string): void {
    const { title, changes, flags, versions } = this;
    const { archive, style, show } = this.view;
    const triples = countTriples(archive, ...versions, patternOf(this.pattern));
    show(changes.subjects, () => {
      // The readers of release notes never see the warning on the terminal.
      const warning = unreadableWarning(faultyRows(this.store.versions), versions);
      const head = { title, counts: countsText(triples), warning };
      return textOf(
        (format === 'markdown' ? markdownNotes : textNotes)(head, changes, style),
        flags.maxSize,
      );
    });
    if (
      flags.offset ||
      (flags.limit ?? Number.POSITIVE_INFINITY) < triples.added + triples.removed
    ) {
      note(
        'only some of the changes are shown. --offset and --limit count triples, so a term may be incomplete.',
      );
    }
  }
}
