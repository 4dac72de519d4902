/**
 * The functions whose result follows from their arguments alone, by their lower-case names or their IRIs.
 * None is called with an error. `forms.ts` has the others.
 */

import { md5, sha1 } from '@noble/hashes/legacy';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { canonicalTagged, canonicalTyped, SyntaxFault } from '../../terms/canonical.js';
import { toRdfjs } from '../../terms/to-rdfjs.js';
import { compare, equal } from '../values/compare.js';
import { Decimal } from '../values/decimal.js';
import {
  add,
  divide,
  fromExact,
  integerOf,
  multiply,
  NUMBER_FUNCTIONS,
  subtract,
} from '../values/numbers.js';
import {
  addTemporal,
  fromDuration,
  type Moment,
  momentOf,
  zoneSecondsOf,
} from '../values/temporal.js';
import {
  BLANK_NODE,
  booleanOf,
  DECIMAL,
  isLiteral,
  isNumeric,
  type Maybe,
  NAMED_NODE,
  partsOf,
  STRING,
  stringOf,
  TAGGED,
  TEMPORAL,
  TRIPLE_TERM,
  tripleOf,
  truthOf,
  type Value,
  valueOf,
} from '../values/value.js';
import { CASTS } from './casts.js';
import { DURATION_FUNCTIONS } from './durations.js';
import { JENA_FUNCTIONS } from './jena.js';
import { STRING_FUNCTIONS } from './strings.js';

export type PureFunction = (...values: Value[]) => Maybe;

function comparison(holds: (order: number) => boolean): PureFunction {
  return (a, b) => {
    const order = compare(a, b);
    return order === undefined ? undefined : booleanOf(holds(order));
  };
}

function verdict(truth: boolean | undefined, wanted: boolean): Maybe {
  return truth === undefined ? undefined : booleanOf(truth === wanted);
}

/** The value of the canonical N-Triples that `spell` returns, or undefined if it throws a syntax fault. */
export function checked(spell: () => string): Maybe {
  try {
    return valueOf(toRdfjs(spell()));
  } catch (error) {
    if (error instanceof SyntaxFault) return undefined;
    throw error;
  }
}

function onStrings(apply: (...texts: string[]) => Maybe): PureFunction {
  return (...values) =>
    values.every(({ kind }) => kind === STRING)
      ? apply(...values.map(({ text }) => text))
      : undefined;
}

function hash(digest: (text: string) => Uint8Array): PureFunction {
  return onStrings((text) => stringOf(bytesToHex(digest(text))));
}

function tripleField(place: number): PureFunction {
  return (value) => (value.kind === TRIPLE_TERM ? partsOf(value)[place] : undefined);
}

/** `types` are those that have the field. */
function momentField(types: RegExp, read: (moment: Moment) => Maybe): PureFunction {
  return (value) => {
    const moment = momentOf(value);
    return moment && types.test(moment.type) ? read(moment) : undefined;
  };
}

const isNamedNode: PureFunction = ({ kind }) => booleanOf(kind === NAMED_NODE);

/** The functions that have an IRI and no keyword. Each takes one argument, which the grammar does not check. */
export const IRI_FUNCTIONS: Readonly<Record<string, PureFunction>> = {
  ...CASTS,
  ...JENA_FUNCTIONS,
  ...DURATION_FUNCTIONS,
};

export const FUNCTIONS: Readonly<Record<string, PureFunction>> = {
  '!': (value) => verdict(truthOf(value), false),
  '=': (a, b) => verdict(equal(a, b), true),
  '!=': (a, b) => verdict(equal(a, b), false),
  '<': comparison((order) => order < 0),
  '>': comparison((order) => order > 0),
  '<=': comparison((order) => order <= 0),
  '>=': comparison((order) => order >= 0),
  '+': (a, b) => (a.kind === TEMPORAL ? addTemporal(a, b, false) : add(a, b)),
  '-': (a, b) => (a.kind === TEMPORAL ? addTemporal(a, b, true) : subtract(a, b)),
  '*': multiply,
  '/': divide,
  sameterm: (a, b) => booleanOf(a.term.equals(b.term)),

  isiri: isNamedNode,
  isuri: isNamedNode,
  isblank: ({ kind }) => booleanOf(kind === BLANK_NODE),
  isliteral: (value) => booleanOf(isLiteral(value)),
  isnumeric: (value) => booleanOf(isNumeric(value)),
  istriple: ({ kind }) => booleanOf(kind === TRIPLE_TERM),
  haslang: ({ kind }) => booleanOf(kind === TAGGED),
  haslangdir: (value) => booleanOf(value.kind === TAGGED && Boolean(value.literal.direction)),
  str: (value) =>
    value.kind === STRING
      ? value
      : value.kind === BLANK_NODE || value.kind === TRIPLE_TERM
        ? undefined
        : stringOf(value.text),
  lang: (value) => (isLiteral(value) ? stringOf(value.literal.language) : undefined),
  langdir: (value) => (isLiteral(value) ? stringOf(value.literal.direction ?? '') : undefined),
  datatype: (value) => (isLiteral(value) ? valueOf(value.literal.datatype) : undefined),
  strdt: (value, type) =>
    value.kind === STRING && type.kind === NAMED_NODE
      ? checked(() => canonicalTyped(value.text, `<${type.text}>`))
      : undefined,
  strlang: onStrings((text, language) => checked(() => canonicalTagged(text, language, ''))),
  strlangdir: onStrings((text, language, direction) =>
    direction ? checked(() => canonicalTagged(text, language, direction)) : undefined,
  ),
  triple: tripleOf,
  subject: tripleField(0),
  predicate: tripleField(1),
  object: tripleField(2),

  year: momentField(/^date|^gYear/, ({ year }) => integerOf(year)),
  month: momentField(/^date|Month/, ({ month }) => integerOf(month)),
  day: momentField(/^date/, ({ day }) => integerOf(day)),
  hours: momentField(/time/i, ({ hour }) => integerOf(hour)),
  minutes: momentField(/time/i, ({ minute }) => integerOf(minute)),
  seconds: momentField(/time/i, ({ second, fraction }) =>
    fromExact(DECIMAL, Decimal.parse(`${second}.${fraction}`)),
  ),
  tz: momentField(/./, ({ zone }) => stringOf(zone)),
  timezone: momentField(/./, ({ zone }) =>
    zone
      ? fromDuration(
          { months: 0, seconds: new Decimal(BigInt(zoneSecondsOf(zone))) },
          'dayTimeDuration',
        )
      : undefined,
  ),

  md5: hash(md5),
  sha1: hash(sha1),
  sha256: hash(sha256),
  sha384: hash(sha384),
  sha512: hash(sha512),
  ...NUMBER_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...IRI_FUNCTIONS,
};
