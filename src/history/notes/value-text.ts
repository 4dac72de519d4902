/** Writes terms and values for people: by their labels, and as phrases. */

import type * as RDF from '@rdfjs/types';
import { escapeUnprintable } from '../../terms/shorten.js';
import type { Described, LabelledTerm, Phrase, Property } from '../changes/types.js';
import { KEYWORDS } from '../vocabularies/owl-expressions.js';
import { tokensOf } from './marked-words.js';

/** Writes a term with a prefixed name if it has one, and with control characters escaped. */
export type Shorten = (term: RDF.Term) => string;

/** Each tells apart two values that the one before writes alike. */
export const DETAILS = ['phrases', 'triples', 'blank labels'] as const;
type Detail = (typeof DETAILS)[number];

const BARE_LABEL = /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u;
const LONGEST_LABEL = 100;

export function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

export class ValueWriter {
  private readonly names = new Map<LabelledTerm, string>();

  constructor(
    readonly shorten: Shorten,
    private readonly detail: Detail = 'phrases',
  ) {}

  name(labelled: LabelledTerm): string {
    const { term, label, sharesLabel } = labelled;
    if (term.termType !== 'NamedNode' || this.detail !== 'phrases') return this.shorten(term);
    let name = this.names.get(labelled);
    if (name !== undefined) return name;
    const text = label?.trim();
    if (!text) name = this.shorten(term);
    else {
      const isBare = BARE_LABEL.test(text) && !KEYWORDS.has(text);
      name = isBare ? text : `'${escapeUnprintable(cut(text, LONGEST_LABEL))}'`;
      if (sharesLabel || text.length > LONGEST_LABEL) name += ` (${this.shorten(term)})`;
    }
    this.names.set(labelled, name);
    return name;
  }

  /** On one line. */
  text(value: Described): string {
    return value.properties || value.items ? this.parts(value).join('') : this.name(value);
  }

  /** The pieces of `text` that are compared when words are marked. */
  tokens(value: Described): string[] {
    return value.term.termType === 'Literal' ? tokensOf(this.name(value)) : this.parts(value);
  }

  phrase(phrase: Phrase): string[] {
    return phrase.map((word) => (typeof word === 'string' ? word : this.name(word)));
  }

  private parts(value: Described, out: string[] = []): string[] {
    const { term, phrase, items, properties } = value;
    if (phrase && this.detail === 'phrases') for (const word of this.phrase(phrase)) out.push(word);
    else if (!items && !properties) out.push(this.name(value));
    else {
      if (this.detail === 'blank labels') out.push(this.shorten(term), ' ');
      if (items) this.writeItems(items, out);
      else this.writeProperties(properties ?? [], ['[', ']'], out);
    }
    return out;
  }

  private writeItems(items: readonly Described[], out: string[]): void {
    out.push('(', ' ');
    for (const item of items) {
      const isLoose = item.phrase !== undefined && this.detail === 'phrases';
      if (isLoose) out.push('(');
      this.parts(item, out).push(...(isLoose ? [')', ' '] : [' ']));
    }
    out.push(')');
  }

  private writeProperties(
    properties: readonly Property[],
    [open, close]: string[],
    out: string[],
  ): void {
    out.push(open, ' ');
    properties.forEach(({ name, value, annotations }, i) => {
      if (i > 0) out.push('; ');
      out.push(this.name(name), ' ');
      this.parts(value, out).push(' ');
      if (annotations) this.writeProperties(annotations, ['{|', '|} '], out);
    });
    out.push(close);
  }
}
