/** Recognises the blank nodes that annotate a statement: `owl:Axiom` and its like, and RDF 1.2's reifiers. */

import type * as RDF from '@rdfjs/types';
import { spell } from '../../terms/from-rdfjs.js';
import { REIFIES } from '../vocabularies/rdf.js';
import type { Rules } from '../vocabularies/rules.js';
import { RDF_TYPE, type Reification } from '../vocabularies/vocabulary.js';
import type { KeyedTerm, TermTable } from './terms.js';
import type { Triple } from './version-pair.js';

/** The triples that a blank node is in, on one side or on both. */
export interface Links {
  readonly outgoing: readonly Triple[];
  readonly incoming: readonly Triple[];
}

export interface AnnotationNode {
  readonly node: KeyedTerm;
  readonly source: KeyedTerm;
  readonly property: KeyedTerm;
  readonly target: KeyedTerm;
  /** The triples that tie it to its statement. The first one's predicate tells the forms apart. */
  readonly ties: readonly Triple[];
}

type Named = Omit<AnnotationNode, 'node'>;

function onlyWith(triples: readonly Triple[], iri: string): Triple | undefined {
  const found = triples.filter(({ predicate }) => predicate.term.value === iri);
  return found.length === 1 ? found[0] : undefined;
}

function readReification(outgoing: readonly Triple[], form: Reification): Named | undefined {
  const type = onlyWith(outgoing, RDF_TYPE);
  if (!type || !form.types.includes(type.object.term.value)) return undefined;
  const [source, property, target] = [form.source, form.property, form.target].map((iri) =>
    onlyWith(outgoing, iri),
  );
  if (!source || !property || !target) return undefined;
  return {
    source: source.object,
    property: property.object,
    target: target.object,
    ties: [source, property, target, type],
  };
}

function readReifier(outgoing: readonly Triple[], terms: TermTable): Named | undefined {
  const tie = onlyWith(outgoing, REIFIES);
  if (tie?.object.term.termType !== 'Quad') return undefined;
  const { subject, predicate, object } = tie.object.term as RDF.Quad;
  const [source, property, target] = [subject, predicate, object].map((own) =>
    terms.findOrMake(own),
  );
  return { source, property, target, ties: [tie] };
}

/** `links` are those of one side. Only the annotation of an annotation may refer to such a node. */
export function annotationNodeOf(
  node: KeyedTerm,
  { outgoing, incoming }: Links,
  rules: Rules,
  terms: TermTable,
): AnnotationNode | undefined {
  const isSourceLink = ({ subject, predicate }: Triple): boolean =>
    subject.isBlank && rules.reifications.some(({ source }) => source === predicate.term.value);
  if (rules.isExact || !incoming.every(isSourceLink)) return undefined;
  let named = readReifier(outgoing, terms);
  for (const form of rules.reifications) named ??= readReification(outgoing, form);
  if (!named || named.ties.length === outgoing.length || terms.isPinned(node)) return undefined;
  return outgoing.every(({ graph }) => graph === outgoing[0].graph)
    ? { node, ...named }
    : undefined;
}

/** The nodes that may annotate a statement about a term, as patterns with the node for their subject. */
export function annotationPatternsOf(
  subject: KeyedTerm,
  rules: Rules,
  terms: TermTable,
): { predicate: KeyedTerm; object: KeyedTerm }[] {
  const reifies = rules.isExact ? undefined : terms.named(REIFIES);
  return [
    ...rules.reifications
      .flatMap(({ source }) => terms.named(source) ?? [])
      .map((predicate) => ({ predicate, object: subject })),
    ...(reifies
      ? terms
          .tripleTermsAbout(spell(subject.term))
          .map((object) => ({ predicate: reifies, object }))
      : []),
  ];
}
