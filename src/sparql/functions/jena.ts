/** The extension functions of Apache Jena that published queries use most. */

import { type Maybe, NAMED_NODE, stringOf, type Value } from '../values/value.js';

const NAMESPACES = ['http://jena.apache.org/ARQ/function#', 'http://jena.hpl.hp.com/ARQ/function#'];

/** Jena takes the longest ending that is an XML name, so the local name of `…/3d-model` is `d-model`. */
function startOfLocalName(iri: string): number {
  const ending = /(?<![\p{L}\p{M}\d_.\u00b7-])[\p{L}\p{M}\d_.\u00b7-]*$/u.exec(iri)?.[0] ?? '';
  const skipped = ending.search(/[\p{L}_]/u);
  return skipped < 0 ? iri.length : iri.length - ending.length + skipped;
}

function onIri(take: (iri: string, start: number) => string): (value: Value) => Maybe {
  return (value) =>
    value.kind === NAMED_NODE
      ? stringOf(take(value.text, startOfLocalName(value.text)))
      : undefined;
}

export const JENA_FUNCTIONS = Object.fromEntries(
  NAMESPACES.flatMap((namespace) => [
    [`${namespace}localname`, onIri((iri, start) => iri.slice(start))],
    [`${namespace}namespace`, onIri((iri, start) => iri.slice(0, start))],
  ]),
);
