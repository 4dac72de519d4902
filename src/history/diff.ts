/** What changed between two versions, as people read it. `changes/` does the work. */

import type { Archive } from '../api/archive.js';
import { badOption } from '../common/errors.js';
import { ALL_TRIPLES, type IdPattern } from '../query/id-pattern.js';
import type { Pattern } from '../query/pattern-resolver.js';
import { checkPage } from '../query/results.js';
import type { Page } from '../query/selection.js';
import type { Selector } from '../query/selectors.js';
import { LANGUAGE } from '../terms/canonical.js';
import { compare } from './changes/compare.js';
import { describe } from './changes/describe.js';
import { TermTable } from './changes/terms.js';
import type { Changes, SubjectChange } from './changes/types.js';
import { VersionPair } from './changes/version-pair.js';
import { matchesWithWrittenLabels } from './changes/written-labels.js';
import { withQueries } from './reading.js';

export interface ReadingOptions {
  /** Compare triples as they are stored: hide nothing, and use no phrases. */
  readonly exact?: boolean | undefined;
  /** The language tag of the labels to prefer. */
  readonly language?: string | undefined;
}

export interface DiffOptions extends Page, ReadingOptions {
  readonly pattern?: Pattern | null | undefined;
  /** Namespaces. Only the terms whose IRIs start with one of them are described. */
  readonly only?: readonly string[] | undefined;
}

export function checkReading({ language }: ReadingOptions): void {
  if (language === undefined) return;
  if (typeof language !== 'string' || !LANGUAGE.test(language)) {
    throw badOption('language', language, 'a language tag, such as de or pt-BR');
  }
}

export function matchesAll(pattern: IdPattern): boolean {
  return Object.entries(ALL_TRIPLES).every(
    ([name, value]) => pattern[name as keyof IdPattern] === value,
  );
}

/**
 * The changes by subject, and how many triples each rule has hidden. A pattern and a page pick rows of
 * `Archive.diff`, and each change that has one of those rows is described whole.
 */
export function describeChanges(
  archive: Archive,
  from: Selector,
  to?: Selector,
  { pattern, exact, language, only, ...page }: DiffOptions = {},
): Changes {
  const [first, last] = [archive.indexOf(from), archive.indexOf(to)];
  const { offset, limit } = checkPage(page);
  checkReading({ language });
  if (
    only !== undefined &&
    !(Array.isArray(only) && only.every((iri) => typeof iri === 'string'))
  ) {
    throw badOption('only', only, 'an array of namespaces');
  }
  return withQueries(archive, (queries) => {
    const pair = new VersionPair(new TermTable(queries), first, last);
    const resolved = queries.patterns.resolve(pattern);
    const rows = pair.rows(resolved, { offset, limit });
    const isPaged = Boolean(offset) || rows.length === limit;
    const isPartial = isPaged || !matchesAll(resolved);
    const matches =
      isPartial && !isPaged && !exact ? matchesWithWrittenLabels(pair.terms, resolved) : [];
    const context = matches.flatMap(({ match }) => pair.kept(match));
    return describe(pair, compare(pair, { rows, context, isPartial, exact, only }), language);
  });
}

/** The `subjects` of `describeChanges`. */
export function describeDiff(
  archive: Archive,
  from: Selector,
  to?: Selector,
  options?: DiffOptions,
): SubjectChange[] {
  return [...describeChanges(archive, from, to, options).subjects];
}
