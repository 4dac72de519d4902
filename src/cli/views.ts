/** Prints `log`, `blame`, `branches`, `search`, `summary`, and the form of `versions` that is for people. */

import { PLACES, type Place, SUBJECT } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { QUERIES } from '../api/archive.js';
import { printable, quote } from '../common/errors.js';
import { counted, formatCount } from '../common/units.js';
import type { VersionInfo } from '../format/version-table.js';
import { type BlameOptions, blame } from '../history/blame.js';
import { branchOf, listBranches } from '../history/branches.js';
import { type LogOptions, logEntries } from '../history/log.js';
import { nearTerms } from '../history/near-terms.js';
import { hiddenText } from '../history/notes/overview.js';
import { cut, ValueWriter } from '../history/notes/value-text.js';
import { search } from '../history/search.js';
import { type Containment, findVersions, summary, type TermCount } from '../history/summary.js';
import {
  countsText,
  creditOf,
  describeRanges,
  nameOfVersion,
  titleOfVersion,
} from '../history/version-names.js';
import { PLACE_NAMES } from '../query/id-pattern.js';
import type { VersionRange } from '../query/ranges.js';
import type { Store } from '../query/store.js';
import { EVERY_VERSION } from '../query/unreadable.js';
import { faultyRows, rowAt } from '../query/version-lookup.js';
import type { TextPattern } from '../terms/pattern-text.js';
import { escapeUnprintable } from '../terms/shorten.js';
import { toRdfjs } from '../terms/to-rdfjs.js';
import { ChangesText } from './formats/changes-text.js';
import { styleOf } from './formats/style.js';
import { formatTable } from './formats/table.js';
import { patternOf, readingOf } from './history-command.js';
import { note } from './messages.js';
import { warnAbout } from './open.js';
import type { Prefixes } from './options.js';

type Common = { json?: boolean; prefix?: Prefixes };

/** What to add after "no version has it". */
function otherBranches({ versions: { branch } }: Store): string {
  return branch ? ` That holds for the branch ${quote(branch.name)}; --branch picks another.` : '';
}

export function showLog(
  store: Store,
  about: TextPattern | string | undefined,
  options: Common & LogOptions,
): void {
  const { archive, style, show } = readingOf(store, options);
  const entries = logEntries(
    archive[QUERIES],
    typeof about === 'object' ? patternOf(about) : about,
    options,
  );
  warnAbout(store, EVERY_VERSION);
  const all = options.json ? [...entries] : undefined;
  let count = all?.length ?? 0;
  show(all, function* () {
    const writer = new ChangesText(style, '  ');
    for (const entry of entries) {
      yield `${count++ > 0 ? '\n' : ''}${style.paint('changed', titleOfVersion(entry))}: ${countsText(entry)}\n`;
      for (const credit of [creditOf(entry), printable(entry.link ?? '')]) {
        if (credit) yield `${style.paint('faint', credit)}\n`;
      }
      for (const { text } of writer.itemsOf(entry.subjects)) yield text;
      const described = Object.values(entry.hidden).reduce(
        (sum, count) => sum + count,
        entry.shown,
      );
      const hidden = hiddenText(entry);
      if (hidden) yield `  ${style.paint('faint', hidden)}\n`;
      if (described > 0 && described < entry.added + entry.removed) {
        yield style.paint(
          'faint',
          `  … only the first ${formatCount(described)} are shown; --rows shows more\n`,
        );
      }
    }
  });
  if (count === 0 && typeof about === 'object' && options.limit !== 0) {
    note(`no triple of any version matches the pattern.${otherBranches(store)}`);
  }
}

const MESSAGE_CHARS = 50;

export function showBlame(
  store: Store,
  term: string,
  options: Common & BlameOptions & { at?: string },
): void {
  const { archive, style, show, indexOf } = readingOf(store, options);
  const at = indexOf(options.at) ?? archive.indexOf();
  warnAbout(
    store,
    ...(faultyRows(store.versions).length > 0
      ? store.versions.rowsTo(at).map(({ index }) => index)
      : []),
  );
  const entries = blame(archive, term, { ...options, at });
  const values = new ValueWriter(style.term);
  const rows = entries.map(({ version, name, value, graph }) => [
    nameOfVersion(version),
    version.date?.slice(0, 10),
    version.author,
    version.message && cut(version.message, MESSAGE_CHARS),
    `${values.name(name)} ${values.text(value)}${graph.termType === 'DefaultGraph' ? '' : `  in ${style.term(graph)}`}`,
  ]);
  show(entries, () =>
    rows.length > 0
      ? [formatTable(['version', 'date', 'author', 'message', 'statement'], rows)]
      : [],
  );
  if (rows.length > 0) return;
  if (store.idOf(SUBJECT, term) === NONE) noteMissing(store, term, SUBJECT, options.prefix);
  else {
    note(
      `nothing is said of it in ${nameOfVersion(rowAt(store.versions, at))}. vrdf log shows when something was.`,
    );
  }
}

export function showBranches(
  store: Store,
  pattern: TextPattern | undefined,
  options: Common & { at?: string },
): void {
  const { archive, show } = readingOf(store, options);
  const branches = listBranches(archive, pattern && patternOf(pattern), options);
  if (pattern) {
    warnAbout(
      store,
      ...store.versions.lineage.branches.map(({ head }) => store.versions.indexOf(head)),
    );
  }
  const columns = [
    'name',
    'head',
    'date',
    'fork',
    'versions',
    'ahead',
    ...(pattern ? ['matches' as const] : []),
  ] as const;
  show(branches, () => [
    formatTable(
      columns,
      branches.map((branch) => columns.map((column) => branch[column])),
    ),
  ]);
}

const SHOWN_CHARS = 160;

/** A long text is cut down to the part around what was sought. */
function excerpt(text: string, sought: string): string {
  if (text.length <= SHOWN_CHARS) return text;
  const start = Math.max(
    0,
    Math.min(
      text.length - SHOWN_CHARS,
      text.toLowerCase().indexOf(sought.toLowerCase()) - SHOWN_CHARS / 3,
    ) | 0,
  );
  return `${start > 0 ? '…' : ''}${text.slice(start, start + SHOWN_CHARS).toWellFormed()}${start + SHOWN_CHARS < text.length ? '…' : ''}`;
}

export function showSearch(
  store: Store,
  text: string,
  options: Common & { at?: string; limit?: number },
): void {
  const { archive, style, show, indexOf } = readingOf(store, options);
  const at = indexOf(options.at);
  warnAbout(store, at ?? EVERY_VERSION);
  const result = search(archive, text, { at, limit: options.limit });
  const [{ versions: line }] = at === undefined ? [archive] : branchOf(archive, at);
  const when = (ranges: VersionRange[]): string =>
    style.paint('faint', describeRanges(line, ranges));
  show(result, function* () {
    for (const { term, label, versions, describes } of result.hits) {
      const name =
        term.termType === 'Literal'
          ? excerpt(style.term(term), text)
          : style.paint('strong', style.term(term));
      yield `${name}${label === undefined ? '' : `  ${escapeUnprintable(JSON.stringify(label))}`}${describes.length > 0 ? '' : `  ${when(versions)}`}\n`;
      for (const use of describes) {
        yield `    ${style.term(use.predicate)} of ${style.paint('strong', style.term(use.subject))}  ${when(use.versions)}\n`;
      }
    }
  });
  if (result.hasMore) note('more terms match. Raise --limit to see them.');
  else if (result.hits.length === 0) {
    note(
      `no term ${options.at === undefined ? 'of any version' : 'of that version'} contains ${quote(text)}.${options.at === undefined ? otherBranches(store) : ''}`,
    );
  }
}

export function showSummary(
  store: Store,
  options: Common & { at?: string; from?: string; to?: string },
): void {
  const { archive, style, show, indexOf } = readingOf(store, options);
  const [from, to = archive.indexOf()] = [indexOf(options.from), indexOf(options.to ?? options.at)];
  warnAbout(store, from ?? to, to);
  const result = summary(archive, { at: to, from });
  const version = rowAt(store.versions, to);
  const table = (heading: string, name: string, rows: readonly TermCount[]): string => {
    const cells = rows.map(({ term, count, before, added, removed }) => [
      ...(from === undefined ? [count] : [before, count, added, removed]),
      style.term(term),
    ]);
    return rows.length === 0
      ? ''
      : `\n${formatTable([...(from === undefined ? [heading] : ['before', 'after', 'added', 'removed']), name], cells)}`;
  };
  show(result, () => [
    from === undefined
      ? `${titleOfVersion(version)}: ${counted(version.triples, 'triple')}\n`
      : `From ${titleOfVersion(rowAt(store.versions, from))} to ${titleOfVersion(version)}: ${formatCount(rowAt(store.versions, from).triples)} → ${counted(version.triples, 'triple')}\n`,
    table('instances', 'class', result.classes),
    table('triples', 'predicate', result.predicates),
  ]);
}

export function versionsWhere(
  store: Store,
  conditions: Record<keyof Containment, string | undefined>,
): VersionInfo[] {
  const { archive, indexOf } = readingOf(store, {});
  return findVersions(archive, {
    equal: indexOf(conditions.equal),
    contains: indexOf(conditions.contains),
    containedIn: indexOf(conditions.containedIn),
  });
}

/** Reports that the archive never has a term in a given place, or in any place, and suggests similar terms. */
export function noteMissing(
  store: Store,
  text: string,
  place: Place | undefined,
  prefixes: Prefixes | undefined,
): void {
  const style = styleOf(store, prefixes);
  const show = (term: string): string => style.term(toRdfjs(term));
  const [other] = PLACES.filter((candidate) => store.idOf(candidate, text) !== NONE);
  if (other !== undefined && place !== undefined) {
    note(
      `no version has ${show(text)} as its ${PLACE_NAMES[place]}, though some triple has it as its ${PLACE_NAMES[other]}.`,
    );
  } else {
    const near = nearTerms(store, text).map(show);
    note(
      `no version has ${escapeUnprintable(text)}. ${near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'vrdf search finds a term by a part of it.'}`,
    );
  }
}
