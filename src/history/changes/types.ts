/** Changes as the library gives them. */

import type * as RDF from '@rdfjs/types';

export interface LabelledTerm {
  readonly term: RDF.Term;
  /** As of the version that has the term in this place. */
  readonly label?: string | undefined;
  /** Set if another term has the same label, so that the label alone does not say which is meant. */
  readonly sharesLabel?: boolean | undefined;
}

/** Words and terms, such as `[partOf, ' some (', wood, ' or ', park, ')']`. */
export type Phrase = readonly (string | LabelledTerm)[];

export interface Property {
  readonly predicate: RDF.Term;
  /** The predicate, with its label. */
  readonly name: LabelledTerm;
  readonly value: Described;
  readonly annotations?: readonly Property[] | undefined;
}

export interface Described extends LabelledTerm {
  /** For a blank node: what is said of it; or, if it is a list, its items. */
  readonly properties?: readonly Property[];
  readonly items?: readonly Described[];
  /** The same as a phrase, if it is an expression of OWL. */
  readonly phrase?: Phrase | undefined;
}

export const CHANGE_KINDS = [
  'added',
  'deprecated',
  'removed',
  'relabelled',
  'moved',
  'renamed',
  'changed',
] as const;

/** A term is `moved` if it has another parent, and `renamed` if it has another IRI. */
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** With both values, one has taken the place of the other. */
export interface PropertyChange {
  readonly predicate: RDF.Term;
  /** The predicate, with its label. */
  readonly name: LabelledTerm;
  readonly removed?: Described;
  readonly added?: Described;
  /** What this change makes of its term. Nested changes have none. */
  readonly kind?: ChangeKind;
  /** Set if the two values are the same, and only the annotations of the statement have changed. */
  readonly keepsValue?: boolean;
  readonly annotations?: readonly PropertyChange[];
  /** If both values are blank nodes: how they differ, and a property that they share and that tells which they are. */
  readonly inside?: readonly PropertyChange[];
  readonly knownBy?: Property;
  /** Set if the subject's `axiom` says this already. */
  readonly isInAxiom?: boolean;
}

/** Terms that went from one namespace to another, or to other IDs in the same one. */
export interface Move {
  readonly from: string;
  readonly to: string;
  /** What they have kept, and were paired by: their local names, or their labels. */
  readonly by: 'name' | 'label';
  readonly terms: number;
}

export interface SubjectChange {
  readonly subject: RDF.Term;
  readonly graph: RDF.Term;
  /** For a blank node: the term that leads to it, and the predicates on the way. */
  readonly via?: readonly RDF.Term[] | undefined;
  readonly label: string | undefined;
  /** It is `added` if nothing was said of it before, and `removed` if nothing is any more. */
  readonly status: 'added' | 'removed' | 'changed';
  readonly changes: readonly PropertyChange[];
  /** In the order of `CHANGE_KINDS`. */
  readonly kinds: readonly ChangeKind[];
  /** For a renamed term: its former IRI. */
  readonly renamed?: { readonly from: RDF.Term; readonly move: Move };
  /** For a deprecated term. */
  readonly replacements?: readonly LabelledTerm[];
  /** For a removed term. */
  readonly wasDeprecated?: boolean;
  /** For a blank node that nothing refers to, if it is an axiom: that axiom before and after. */
  readonly axiom?: { readonly removed?: Phrase; readonly added?: Phrase };
  /** For a blank node or a reifier that has changed: an unchanged property that tells which it is. */
  readonly knownBy?: Property;
  /** Set for a blank node that other changes name by its label, because several statements share it. */
  readonly isShared?: boolean;
}

/** Why a triple of the exact diff is not shown. */
export type HidingRule =
  'blankLabels' | 'order' | 'direction' | 'repeats' | 'renames' | 'inverses' | 'otherNamespaces';

export interface Changes {
  readonly subjects: readonly SubjectChange[];
  /** Each triple of the exact diff counts once: as part of a change that is shown, or under a rule that hides it. */
  readonly shown: number;
  readonly hidden: Readonly<Partial<Record<HidingRule, number>>>;
}
