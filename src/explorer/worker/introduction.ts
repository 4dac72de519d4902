/** What a term's page starts with. */

import type * as RDF from '@rdfjs/types';
import { rankOfLanguage } from '../../history/changes/labels.js';
import { Renames } from '../../history/changes/renames.js';
import { isNamed, type KeyedTerm } from '../../history/changes/terms.js';
import type { LabelledTerm } from '../../history/changes/types.js';
import { type Triple, VersionPair } from '../../history/changes/version-pair.js';
import { RULES } from '../../history/vocabularies/rules.js';
import { TREE_TYPES } from './hierarchy.js';
import { parentLinks } from './parent-links.js';
import type { TermReader } from './term-reader.js';

export interface Introduction extends LabelledTerm {
  readonly definition: string | undefined;
  readonly parents: readonly LabelledTerm[];
  readonly isInTree: boolean;
  readonly isDeprecated: boolean;
  readonly replacements: readonly LabelledTerm[];
  /** Set if only other versions say something about it: the last of them. */
  readonly describedAt: number | undefined;
  /** The IRI that it got in the version after that. */
  readonly renamedTo: LabelledTerm | undefined;
}

/** No look-up reads more triples than this. */
const [MAX_TRIPLES, MAX_REMOTE_TRIPLES] = [2000, 100];
const MAX_PARENTS = 30;

function bestText(triples: readonly Triple[]): string | undefined {
  return triples
    .map(({ object }) => object.term)
    .filter((term): term is RDF.Literal => term.termType === 'Literal')
    .sort((a, b) => rankOfLanguage(b.language) - rankOfLanguage(a.language))
    .at(0)?.value;
}

function lastVersionOf(
  { queries }: TermReader,
  { term }: KeyedTerm,
  limit: number,
): number | undefined {
  if (term.termType !== 'NamedNode' && term.termType !== 'BlankNode') return undefined;
  const ends = Array.from(
    queries.ver({ subject: term }, undefined, { limit }),
    ({ versions }) => versions[versions.length - 1][1],
  );
  return ends.length > 0 ? Math.max(...ends) : undefined;
}

/** To find a rename is to read the whole diff, which is too much for a remote archive. */
function successorOf(
  reader: TermReader,
  subject: KeyedTerm,
  last: number,
): LabelledTerm | undefined {
  if (reader.isRemote) return undefined;
  const rename = Renames.between(new VersionPair(reader.terms, last, last + 1)).of(subject);
  return rename && reader.labelled(rename.to, last + 1);
}

export function introduce(reader: TermReader, text: string, at: number): Introduction | null {
  const subject = reader.find(text);
  if (!subject) return null;
  const limit = reader.isRemote ? MAX_REMOTE_TRIPLES : MAX_TRIPLES;
  const readFacts = (): Triple[] => reader.triples(at, { subject }, limit);
  const readDefinitions = (): Triple[][] =>
    reader.all(RULES.definitions, (iri) => reader.withPredicate(at, iri, { subject }, limit));
  const readLinks = (): KeyedTerm[] =>
    parentLinks(reader, at, subject, limit).map(([, parent]) => parent);
  reader.queries.store.rehearse?.([readFacts, readDefinitions, readLinks], (read) => read());
  const [facts, definitions, linked] = [readFacts(), readDefinitions(), readLinks()];
  // Properties have parents too, though they are not in the tree.
  const stated = facts.filter(({ predicate }) => RULES.parents.has(predicate.term.value));
  const parents = [...linked, ...stated.map(({ object }) => object)];
  const replacements = facts
    .filter(
      ({ predicate, object }) => !object.isBlank && RULES.namesReplacement(predicate.term.value),
    )
    .map(({ object }) => object);
  const describedAt = facts.length > 0 ? undefined : lastVersionOf(reader, subject, limit);
  const [[own], ...others] = reader.all(
    [[subject], parents.filter(isNamed), replacements],
    (nodes) =>
      reader.all([...new Set(nodes)].slice(0, MAX_PARENTS), (node) =>
        reader.labelled(node, describedAt ?? at),
      ),
  );
  return {
    ...own,
    definition: definitions.map(bestText).find(Boolean),
    parents: others[0],
    isInTree:
      linked.length > 0 || facts.some(({ object }) => TREE_TYPES.includes(object.term.value)),
    isDeprecated: facts.some(({ predicate, object }) =>
      RULES.deprecates(predicate.term.value, object.term),
    ),
    replacements: others[1],
    describedAt,
    renamedTo:
      describedAt !== undefined && describedAt < at
        ? successorOf(reader, subject, describedAt)
        : undefined,
  };
}
