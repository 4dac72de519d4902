/** Terms as Turtle writes them for people: with prefixed names, and with bare numbers. */

import type * as Rdf from '@rdfjs/types';
import { UNPRINTABLE, unicodeEscape } from '../common/errors.js';
import { quoteLexical, XSD } from './canonical.js';
import { spell } from './from-rdfjs.js';
import { namespaceOfIdSpace, oboIdOf } from './obo.js';

const SPLIT_IRI = /^(.*[/#:])([\p{L}\d_](?:[\p{L}\d_.-]*[\p{L}\d_-])?)$/su;
const BARE_FORMS = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}double`, /^[+-]?(\d+\.?\d*|\.\d+)e[+-]?\d+$/i],
  [`${XSD}boolean`, /^(true|false)$/],
]);

/** Undefined if the ID would be read back as another IRI. */
function oboNameOf(iri: string, prefixes: ReadonlyMap<string, string>): string | undefined {
  const id = oboIdOf(iri);
  if (!id) return undefined;
  const namespace = namespaceOfIdSpace(id.idSpace);
  return (prefixes.get(id.idSpace) ?? namespace) === namespace
    ? `${id.idSpace}:${id.local}`
    : undefined;
}

/** Of several names for one namespace, the last is taken. `oboIds` is for people: no file declares those prefixes. */
export function shortener(
  prefixes: ReadonlyMap<string, string>,
  { oboIds = false } = {},
): (term: Rdf.Term) => string {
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
    const oboName = oboIds && term.termType === 'NamedNode' && oboNameOf(term.value, prefixes);
    if (oboName) return oboName;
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
