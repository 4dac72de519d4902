/** The rules of all vocabularies together. A new vocabulary is a file and a line here. */

import type * as RDF from '@rdfjs/types';
import type { Reading, Statement } from '../changes/statements.js';
import { metadata } from './metadata.js';
import { obo } from './obo.js';
import { owl } from './owl.js';
import { RDFS, rdf } from './rdf.js';
import { shacl } from './shacl.js';
import { skos } from './skos.js';
import { swrl } from './swrl.js';
import type { Axiom, ListRule, Vocabulary } from './vocabulary.js';

export class Rules {
  readonly labels = this.listed((own) => own.labels);
  readonly knownLabels = new Map(this.listed((own) => Object.entries(own.knownLabels ?? {})));
  /** A comment comes last, as it is the least specific. */
  readonly definitions = [...this.listed((own) => own.definitions), `${RDFS}comment`];
  readonly parents = new Set(this.listed((own) => own.parents));
  readonly symmetric = new Set(this.listed((own) => own.symmetric));
  readonly inverses = new Map(this.listed((own) => Object.entries(own.inverses ?? {})));
  readonly axiomPredicates = new Set(this.listed((own) => own.axiomPredicates));
  readonly lists: ReadonlyMap<string, ListRule> = new Map(
    this.listed((own) => Object.entries(own.lists ?? {})),
  );
  readonly cellTypes = new Set(this.listed((own) => own.cellTypes));
  readonly reifications = this.listed((own) => own.reifications);
  readonly identifiers = new Set(this.listed((own) => own.identifiers));

  constructor(private readonly vocabularies: readonly Vocabulary[]) {}

  /** Without rules, two statements are the same only if their triples are. */
  get isExact(): boolean {
    return this.vocabularies.length === 0;
  }

  deprecates(predicate: string, value: RDF.Term): boolean {
    return this.vocabularies.some((own) => own.deprecates?.(predicate, value));
  }

  namesReplacement(predicate: string): boolean {
    return this.vocabularies.some((own) => own.namesReplacement?.(predicate));
  }

  readExpression(statements: readonly Statement[]): Reading | undefined {
    return this.first((own) => own.readExpression?.(statements));
  }

  readAxiom(statements: readonly Statement[]): Axiom | undefined {
    return this.first((own) => own.readAxiom?.(statements));
  }

  private listed<Item>(itemsOf: (own: Vocabulary) => readonly Item[] | undefined): Item[] {
    return this.vocabularies.flatMap((own) => itemsOf(own) ?? []);
  }

  private first<Result>(read: (own: Vocabulary) => Result | undefined): Result | undefined {
    for (const own of this.vocabularies) {
      const result = read(own);
      if (result) return result;
    }
    return undefined;
  }
}

/** The order is that in which labels are preferred. */
export const RULES = new Rules([rdf, skos, metadata, shacl, owl, swrl, obo]);
export const NO_RULES = new Rules([]);
