/** The functions that evaluate only some of their arguments, or that need the query around them. */

import { canonicalIri } from '../../terms/canonical.js';
import { resolveIri } from '../../terms/resolve-iri.js';
import { factory } from '../../terms/to-rdfjs.js';
import type { Surroundings } from '../surroundings.js';
import { equal } from '../values/compare.js';
import { fromInexact } from '../values/numbers.js';
import {
  booleanOf,
  DOUBLE,
  type Maybe,
  NAMED_NODE,
  STRING,
  stringOf,
  truthOf,
  valueOf,
} from '../values/value.js';
import { checked } from './registry.js';

export type Evaluate = () => Maybe;

/** `crypto.randomUUID` is missing from pages that are not served securely. */
function newUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** `&&` and `||`. One operand that equals `decisive` settles the result, even if others are errors. */
function logical(decisive: boolean, operands: readonly Evaluate[]): Evaluate {
  return () => {
    let result: Maybe = booleanOf(!decisive);
    for (const operand of operands) {
      const truth = truthOf(operand());
      if (truth === decisive) return booleanOf(decisive);
      if (truth === undefined) result = undefined;
    }
    return result;
  };
}

function membership(wanted: boolean, [sought, ...members]: readonly Evaluate[]): Evaluate {
  return () => {
    const value = sought();
    let result: Maybe = booleanOf(!wanted);
    for (const member of members) {
      const other = value && member();
      const isEqual = value && other && equal(value, other);
      if (isEqual) return booleanOf(wanted);
      if (isEqual === undefined) result = undefined;
    }
    return result;
  };
}

function iriForm([argument]: readonly Evaluate[], { base }: Surroundings): Evaluate {
  return () => {
    const value = argument();
    if (value?.kind === NAMED_NODE) return value;
    return value?.kind === STRING
      ? checked(() => canonicalIri(resolveIri(value.text, base)))
      : undefined;
  };
}

export const FORMS: Readonly<
  Record<string, (args: readonly Evaluate[], around: Surroundings) => Evaluate>
> = {
  '&&': (args) => logical(false, args),
  '||': (args) => logical(true, args),
  in: (args) => membership(true, args),
  notin: (args) => membership(false, args),
  if:
    ([condition, then, otherwise]) =>
    () => {
      const truth = truthOf(condition());
      return truth === undefined ? undefined : truth ? then() : otherwise();
    },
  coalesce: (args) => () => {
    let value: Maybe;
    for (let i = 0; value === undefined && i < args.length; i++) value = args[i]();
    return value;
  },
  iri: iriForm,
  uri: iriForm,
  now:
    (_, { now }) =>
    () =>
      now,
  rand: () => () => fromInexact(DOUBLE, Math.random()),
  uuid: () => () => valueOf(factory.namedNode(`urn:uuid:${newUuid()}`)),
  struuid: () => () => stringOf(newUuid()),
  bnode:
    ([argument], { terms, labelled }) =>
    () => {
      if (!argument) return terms.newBlankNode();
      const label = argument();
      if (label?.kind !== STRING) return undefined;
      if (!labelled.has(label.text)) labelled.set(label.text, terms.newBlankNode());
      return labelled.get(label.text);
    },
};
