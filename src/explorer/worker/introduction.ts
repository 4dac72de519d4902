/** What a term's page starts with. */

import type * as RDF from '@rdfjs/types';
import { rankOfLanguage } from '../../history/changes/labels.js';
import { isNamed, type KeyedTerm } from '../../history/changes/terms.js';
import type { LabelledTerm } from '../../history/changes/types.js';
import type { Triple } from '../../history/changes/version-pair.js';
import { RULES } from '../../history/vocabularies/rules.js';
import { SKOS } from '../../history/vocabularies/skos.js';
import type { TermReader } from './term-reader.js';

export interface Introduction extends LabelledTerm {
  readonly definition: string | undefined;
  readonly parents: readonly LabelledTerm[];
  readonly isDeprecated: boolean;
  readonly replacements: readonly LabelledTerm[];
  /** Set if only other versions say something about it: the last of them. */
  readonly describedAt: number | undefined;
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

export function introduce(reader: TermReader, text: string, at: number): Introduction | null {
  const subject = reader.find(text);
  if (!subject) return null;
  const limit = reader.isRemote ? MAX_REMOTE_TRIPLES : MAX_TRIPLES;
  const withPredicate = (iri: string, place: 'subject' | 'object' = 'subject'): Triple[] => {
    const predicate = reader.terms.predicate(iri);
    return predicate ? reader.triples(at, { [place]: subject, predicate }, limit) : [];
  };
  const [all, definitions, upward, downward] = reader.all(
    [
      () => [reader.triples(at, { subject }, limit)],
      () => reader.all(RULES.definitions, withPredicate),
      () => reader.all([...RULES.parents], withPredicate),
      () => [withPredicate(`${SKOS}narrower`, 'object')],
    ],
    (read) => read(),
  );
  const facts = all.flat();
  const parents = [
    ...upward.flat().map((own) => own.object),
    ...downward.flat().map((own) => own.subject),
  ];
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
    isDeprecated: facts.some(({ predicate, object }) =>
      RULES.deprecates(predicate.term.value, object.term),
    ),
    replacements: others[1],
    describedAt,
  };
}
