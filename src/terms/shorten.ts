/** Terms as Turtle writes them for people: with prefixed names, and with bare numbers. */

import type * as Rdf from '@rdfjs/types';
import { UNPRINTABLE, unicodeEscape } from '../common/errors.js';
import { quoteLexical, XSD } from './canonical.js';
import { spell } from './from-rdfjs.js';

const SPLIT_IRI = /^(.*[/#:])([\p{L}\d_](?:[\p{L}\d_.-]*[\p{L}\d_-])?)$/su;
const BARE_FORMS = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}double`, /^[+-]?(\d+\.?\d*|\.\d+)e[+-]?\d+$/i],
  [`${XSD}boolean`, /^(true|false)$/],
]);

/** Of several names for one namespace, the last is taken. */
export function shortener(prefixes: ReadonlyMap<string, string>): (term: Rdf.Term) => string {
  const names = new Map([...prefixes].map(([name, iri]) => [iri, name]));
  const shorten = (term: Rdf.Term): string => {
    if (term.termType === 'Quad') {
      return `<<( ${[term.subject, term.predicate, term.object].map(shorten).join(' ')} )>>`;
    }
    if (term.termType === 'Literal' && !term.language && term.datatype.value !== `${XSD}string`) {
      return BARE_FORMS.get(term.datatype.value)?.test(term.value)
        ? term.value
        : `${quoteLexical(term.value)}^^${shorten(term.datatype)}`;
    }
    const [, namespace, local] =
      (term.termType === 'NamedNode' && SPLIT_IRI.exec(term.value)) || [];
    const name = names.get(namespace as string);
    return name === undefined ? spell(term) : `${name}:${local}`;
  };
  return shorten;
}

/** Escapes, as Turtle does, the characters that a terminal or a web page would act on. */
export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscape);
}
