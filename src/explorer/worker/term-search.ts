/** Finds terms by a part of their IRI, or of a text that is said of them. Each term is one hit. */

import type * as RDF from '@rdfjs/types';
import { isNamed, type KeyedTerm } from '../../history/changes/terms.js';
import type { LabelledTerm } from '../../history/changes/types.js';
import { AFTER } from '../../history/changes/version-pair.js';
import { keysContaining } from '../../history/search.js';
import { spell } from '../../terms/from-rdfjs.js';
import type { TermReader } from './term-reader.js';

export interface TermHit extends LabelledTerm {
  /** Set if it was found by a text other than its label: that text around the match, and its predicate. */
  readonly match?: { readonly predicate: LabelledTerm; readonly text: string } | undefined;
  /** Set if the version searched, or else the latest, does not use it. */
  readonly isGone: boolean;
}

interface Candidate {
  readonly node: KeyedTerm;
  /** A version in which it was found. */
  readonly version: number;
  readonly via?: { readonly predicate: KeyedTerm; readonly text: string };
}

const CONTEXT_CHARS = 80;

function around(text: string, sought: string): string {
  const start = Math.max(0, text.toLowerCase().indexOf(sought.toLowerCase()) - CONTEXT_CHARS);
  const end = start + sought.length + 2 * CONTEXT_CHARS;
  return `${start > 0 ? '…' : ''}${text.slice(start, end).toWellFormed()}${end < text.length ? '…' : ''}`;
}

/** The terms that a match stands for: an IRI for itself, and a literal for its subjects. */
function candidatesFor(
  reader: TermReader,
  match: KeyedTerm,
  at: number | undefined,
  limit: number,
): Candidate[] {
  const { queries, terms } = reader;
  const { term } = match;
  const rowsWith = (place: string, most: number): { quad: RDF.Quad; version: number }[] =>
    Array.from(
      queries.ver({ [place]: term }, at === undefined ? undefined : [at, at], { limit: most }),
      ({ quad, versions }) => ({ quad, version: versions[versions.length - 1][1] }),
    );
  if (isNamed(match)) {
    for (const place of ['subject', 'predicate', 'object', 'graph']) {
      const row = rowsWith(place, 1).at(0);
      if (row) return [{ node: match, version: row.version }];
    }
    return [];
  }
  return rowsWith('object', limit).flatMap(({ quad, version }) => {
    const [subject, predicate] = [quad.subject, quad.predicate].map(
      (own) => terms.find(spell(own)) as KeyedTerm,
    );
    const node = (subject.isBlank && reader.ownerOf(subject, version)?.subject) || subject;
    return { node, version, via: { predicate, text: term.value } };
  });
}

/** The best `limit` hits. Without `scans`, only a whole IRI or prefixed name is found, which reads little. */
export function searchTerms(
  reader: TermReader,
  text: string,
  at: number | undefined,
  limit: number,
  scans: boolean,
): TermHit[] {
  const {
    queries: { store },
    terms,
  } = reader;
  const shown = at ?? store.versions.count - 1;
  const found = new Map<KeyedTerm, Candidate>();
  const take = (match: KeyedTerm | undefined): void => {
    for (const own of match ? candidatesFor(reader, match, at, limit) : []) {
      if (!found.has(own.node)) found.set(own.node, own);
    }
  };
  take(reader.find(text));
  for (const key of scans ? keysContaining(store, text) : []) {
    if (found.size >= limit) break;
    take(terms.find(store.textOf(key)));
  }
  return reader.all([...found.values()].slice(0, limit), ({ node, version, via }) => {
    const isGone = at === undefined && !reader.pairAt(shown).uses(AFTER, node);
    const labelled = reader.labelled(node, isGone ? version : shown);
    const isPlain = !via || labelled.label?.toLowerCase().includes(text.toLowerCase());
    const match = isPlain
      ? undefined
      : { predicate: reader.labelled(via.predicate, version), text: around(via.text, text) };
    return { ...labelled, match, isGone };
  });
}
