/**
 * HDT stores an IRI without its brackets, and a literal as in N-Triples but with nothing escaped.
 * So a literal ends at its last quote.
 */

import { isUtf8 } from 'node:buffer';
import { quote } from '../../../../common/errors.js';
import {
  canonicalIri,
  canonicalTagged,
  canonicalTyped,
  isAbsoluteIri,
  type OnRepair,
  quoteLexical,
  SyntaxFault,
} from '../../../../terms/canonical.js';

const TAG = /^@(.*?)(?:--(.*))?$/s;

/** `absolute` resolves a relative IRI. */
export function canonicalOfHdt(
  bytes: Uint8Array,
  blank: (label: string) => string,
  absolute: (iri: string) => string,
  onRepair?: OnRepair,
): string {
  const iriOf = (iri: string): string =>
    canonicalIri(isAbsoluteIri(iri) ? iri : absolute(iri), onRepair);
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  try {
    if (!isUtf8(bytes)) throw new SyntaxFault('not UTF-8', 'a term is not UTF-8');
    if (text.startsWith('_:')) return blank(text.slice(2));
    return text[0] === '"' ? canonicalLiteral(text, iriOf, onRepair) : iriOf(text);
  } catch (error) {
    // The file has no line numbers, so quote the term instead.
    throw error instanceof SyntaxFault
      ? new SyntaxFault(error.kind, `${error.message}: ${quote(text)}`)
      : error;
  }
}

function canonicalLiteral(
  text: string,
  iriOf: (iri: string) => string,
  onRepair: OnRepair,
): string {
  const close = text.lastIndexOf('"');
  // hdt-cpp and hdt-java both end a term at its first zero byte.
  if (close === 0) {
    throw new SyntaxFault('unclosed literal', 'a literal has no end, as when it held U+0000');
  }
  const [value, suffix] = [text.slice(1, close), text.slice(close + 1)];
  if (suffix === '') return quoteLexical(value);
  const tag = TAG.exec(suffix);
  if (tag) return canonicalTagged(value, tag[1], tag[2] ?? '');
  if (!suffix.startsWith('^^')) throw new SyntaxFault('text after the term');
  // Some writers leave out the datatype's brackets.
  const datatype = suffix.slice(2).replace(/^<(.*)>$/s, '$1');
  return canonicalTyped(value, iriOf(datatype), onRepair);
}
