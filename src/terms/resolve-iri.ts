import { resolve } from 'relative-to-absolute-iri';
import { isAbsoluteIri, SyntaxFault } from './canonical.js';

/** RFC 3986's resolution. The result may still hold characters that an IRI may not. */
export function resolveIri(iri: string, base: string): string {
  if (isAbsoluteIri(iri)) return iri;
  try {
    return resolve(iri, base);
  } catch {
    throw new SyntaxFault('relative IRI', 'a relative IRI cannot be resolved');
  }
}
