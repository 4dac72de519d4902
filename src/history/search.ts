/** Finds terms by a part of their text. It reads the dictionary once, and makes terms only of the best hits. */

import type * as RDF from '@rdfjs/types';
import { BLANK, IRI, LITERAL, MAX_KEYS, OTHER } from '../../layers/dictionary/protocol.js';
import { atVersion } from '../../layers/ver/ver-layer.js';
import type { Archive } from '../api/archive.js';
import { badOption } from '../common/errors.js';
import type { IdPattern } from '../query/id-pattern.js';
import { prefixesFor } from '../query/prefixes.js';
import type { VersionRange } from '../query/ranges.js';
import { checkPage } from '../query/results.js';
import { Selection } from '../query/selection.js';
import type { Selector } from '../query/selectors.js';
import type { Store } from '../query/store.js';
import { toRdfjs } from '../terms/to-rdfjs.js';
import { branchOf } from './branches.js';
import { labelOf, lifeOf, localStartOf, usesOf, withQueries } from './reading.js';

export interface SearchOptions {
  /** Only the terms that this version uses. By default, those of all versions. */
  readonly at?: Selector | undefined;
  /** 20 by default. */
  readonly limit?: number | undefined;
}

export interface SearchHit {
  readonly term: RDF.Term;
  readonly label: string | undefined;
  /** The versions that use it. If `at` is on another branch, they count along that one. */
  readonly versions: VersionRange[];
  /** For a literal: the first few subjects that have it for a value. */
  readonly describes: readonly {
    subject: RDF.Term;
    predicate: RDF.Term;
    versions: VersionRange[];
  }[];
}

export interface SearchResult {
  readonly hits: readonly SearchHit[];
  readonly hasMore: boolean;
}

const DESCRIBED = 3;
const KEYS = 2 ** 31;
const LONGEST = 2 ** 12;

/** Visits the value of each key from `first` to before `end`: an IRI, a literal's text, or a blank node's label. */
export function forEachValue(
  { dictionary: { terms } }: Store,
  first: number,
  end: number,
  visit: (key: number, value: string, kind: number) => void,
): void {
  const takeValue = (index: number, kind: number, value: string): void => {
    const key = terms.keys[index];
    if (kind !== OTHER) visit(key, value, kind);
    else {
      const text = terms.textOf(key);
      visit(
        key,
        text.startsWith('<<') ? text : toRdfjs(text).value,
        text[0] === '"' ? LITERAL : text[0] === '_' ? BLANK : IRI,
      );
    }
  };
  for (let start = first; start < end; start += MAX_KEYS) {
    const count = Math.min(MAX_KEYS, end - start);
    for (let i = 0; i < count; i++) terms.keys[i] = start + i;
    terms.spellValues(count, { takeValue });
  }
}

const [WHOLE_NAME, START_OF_NAME, INSIDE_NAME, IN_NAMESPACE] = [0, 1, 2, 3];

/** How well a match from `first` to `end` fits a name from `nameStart` to `nameEnd`. Lower is better. */
function fitOf(first: number, end: number, nameStart: number, nameEnd: number): number {
  if (first > nameStart) return INSIDE_NAME;
  if (end <= nameStart) return IN_NAMESPACE;
  return end < nameEnd ? START_OF_NAME : WHOLE_NAME;
}

/** Best first: whole names and texts, then their starts, then the rest; IRIs before literals; short before long. */
export function keysContaining(store: Store, text: string): Float64Array {
  const [, prefix, local] = /^([\w.-]*):(\S*)$/.exec(text) ?? [];
  const namespace = prefixesFor(store, text).get(prefix);
  const forms = new Set([
    text.replace(/^<(.+)>$/, '$1'),
    text.normalize('NFC'),
    text.normalize('NFD'),
    ...(namespace ? [namespace + local] : []),
  ]);
  const pattern = new RegExp(
    [...forms].map((form) => form.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')).join('|'),
    'iu',
  );
  const scores: number[] = [];
  forEachValue(store, 0, store.dictionary.size, (key, value, kind) => {
    const match = kind === BLANK ? null : pattern.exec(value);
    if (!match) return;
    const start = kind === IRI ? localStartOf(value) : 0;
    const fit = fitOf(match.index, match.index + match[0].length, start, value.length);
    scores.push(
      ((2 * fit + (kind === IRI ? 0 : 1)) * LONGEST + Math.min(LONGEST - 1, value.length - start)) *
        KEYS +
        key,
    );
  });
  return Float64Array.from(scores)
    .sort()
    .map((score) => score % KEYS);
}

/** The terms that contain the text, whatever its case. */
export function search(
  archive: Archive,
  text: string,
  { at: selector, limit = 20 }: SearchOptions = {},
): SearchResult {
  if (typeof text !== 'string' || text === '') {
    throw badOption('text', text, 'some text to look for');
  }
  checkPage({ limit });
  const [view, version] =
    selector === undefined ? [archive] : branchOf(archive, archive.indexOf(selector));
  return withQueries(view, (queries) => {
    const { store, block } = queries;
    const hits: SearchHit[] = [];
    const seen = new Set<string>();
    const holds = (pattern: IdPattern): boolean =>
      new Selection(
        store,
        pattern,
        version === undefined ? store.everHeld() : store.ver.filter(atVersion(version)),
      )
        .page({ limit: 1 })
        .nextIds(block);
    for (const key of keysContaining(store, text.toWellFormed())) {
      const spelled = store.textOf(key);
      const uses = seen.has(spelled) ? [] : usesOf(queries, spelled);
      if (!uses.some(holds)) continue;
      if (hits.length === limit) return { hits, hasMore: true };
      seen.add(spelled);
      const term = toRdfjs(spelled);
      const rows =
        term.termType === 'Literal'
          ? [
              ...queries.ver(
                { object: term },
                version === undefined ? undefined : [version, version],
                { limit: DESCRIBED },
              ),
            ]
          : [];
      const describes = rows.map(({ quad: { subject, predicate, graph } }) => ({
        subject,
        predicate,
        versions: lifeOf(queries, [
          queries.patterns.resolve({ subject, predicate, object: term, graph }),
        ]),
      }));
      hits.push({
        term,
        label: labelOf(queries, term, version),
        versions: lifeOf(queries, uses),
        describes,
      });
    }
    return { hits, hasMore: false };
  });
}
