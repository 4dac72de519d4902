/** An RDF term as expressions see it: with its kind, and with its number if it has one. */

import type * as Rdf from '@rdfjs/types';
import { XSD } from '../../terms/canonical.js';
import { factory } from '../../terms/to-rdfjs.js';

/** The kinds of value. The numeric kinds are in the order of type promotion. */
export const BLANK_NODE = 0;
export const NAMED_NODE = 1;
export const INTEGER = 2;
export const DECIMAL = 3;
export const FLOAT = 4;
export const DOUBLE = 5;
export const BOOLEAN = 6;
/** Dates, times and durations. The text is validated only when its value is needed. */
export const TEMPORAL = 7;
export const STRING = 8;
export const TAGGED = 9;
/** A number or a boolean whose text is invalid. */
export const ILL_TYPED = 10;
export const UNKNOWN_TYPE = 11;
export const TRIPLE_TERM = 12;

export class Value {
  /** The exact number, moment or duration, once it has been needed. */
  parsed: unknown = undefined;
  /** Its number in the last `TermTable` that was asked for it. */
  table = 0;
  id = 0;

  constructor(
    readonly kind: number,
    readonly term: Rdf.Term,
    /** The nearest double to a number; 0 or 1 for a boolean. */
    readonly number = 0,
  ) {}

  get text(): string {
    return this.term.value;
  }

  /** Only for literals. */
  get literal(): Rdf.Literal {
    return this.term as Rdf.Literal;
  }
}

/** Undefined is an error, or an unbound variable. */
export type Maybe = Value | undefined;

const INTEGER_TEXT = /^[+-]?\d+$/;
const DECIMAL_TEXT = /^[+-]?(\d+\.?\d*|\.\d+)$/;
const DOUBLE_TEXT = /^([+-]?((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|INF)|NaN)$/;

function signed(bits: number): [bigint, bigint] {
  return [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n];
}

/** The least and the greatest value of each type that is derived from xsd:integer. */
const INTEGER_RANGES: Record<string, readonly [bigint | number, bigint | number]> = {
  long: signed(64),
  int: signed(32),
  short: signed(16),
  byte: signed(8),
  unsignedLong: [0, 2n ** 64n - 1n],
  unsignedInt: [0, 2 ** 32 - 1],
  unsignedShort: [0, 2 ** 16 - 1],
  unsignedByte: [0, 2 ** 8 - 1],
  nonNegativeInteger: [0, Number.POSITIVE_INFINITY],
  positiveInteger: [1, Number.POSITIVE_INFINITY],
  nonPositiveInteger: [Number.NEGATIVE_INFINITY, 0],
  negativeInteger: [Number.NEGATIVE_INFINITY, -1],
};

export const TEMPORAL_TYPES = [
  'dateTime',
  'dateTimeStamp',
  'date',
  'time',
  'gYear',
  'gYearMonth',
  'duration',
  'dayTimeDuration',
  'yearMonthDuration',
];

const KINDS = new Map(
  Object.entries({
    string: STRING,
    boolean: BOOLEAN,
    integer: INTEGER,
    decimal: DECIMAL,
    float: FLOAT,
    double: DOUBLE,
    ...Object.fromEntries(Object.keys(INTEGER_RANGES).map((name) => [name, INTEGER])),
    ...Object.fromEntries(TEMPORAL_TYPES.map((name) => [name, TEMPORAL])),
  }).map(([name, kind]) => [XSD + name, kind]),
);

/** Every datatype of XSD that has a kind, by its local name. */
export const XSD_TYPES: Readonly<Record<string, Rdf.NamedNode>> = Object.fromEntries(
  [...KINDS.keys()].map((iri) => [iri.slice(XSD.length), factory.namedNode(iri)]),
);

export function valueOf(term: Rdf.Term): Value {
  if (term.termType === 'NamedNode') return new Value(NAMED_NODE, term);
  if (term.termType !== 'Literal') {
    return new Value(term.termType === 'Quad' ? TRIPLE_TERM : BLANK_NODE, term);
  }
  if (term.language) return new Value(TAGGED, term);
  const kind = KINDS.get(term.datatype.value) ?? UNKNOWN_TYPE;
  if (kind > BOOLEAN) return new Value(kind, term);
  const number = numberOf(kind, term);
  return number === undefined ? new Value(ILL_TYPED, term) : new Value(kind, term, number);
}

function numberOf(kind: number, { value, datatype }: Rdf.Literal): number | undefined {
  if (kind === BOOLEAN) {
    return /^(true|1)$/.test(value) ? 1 : /^(false|0)$/.test(value) ? 0 : undefined;
  }
  if (kind === DECIMAL) return DECIMAL_TEXT.test(value) ? Number(value) + 0 : undefined;
  if (kind === INTEGER) {
    if (!INTEGER_TEXT.test(value)) return undefined;
    const range =
      datatype.value === XSD_TYPES.integer.value
        ? undefined
        : INTEGER_RANGES[datatype.value.slice(XSD.length)];
    return range && (BigInt(value) < range[0] || BigInt(value) > range[1])
      ? undefined
      : Number(value) + 0;
  }
  if (!DOUBLE_TEXT.test(value)) return undefined;
  const number = Number(value.replace('INF', 'Infinity'));
  return kind === FLOAT ? Math.fround(number) : number;
}

export function typed(text: string, type: string): Value {
  return valueOf(factory.literal(text, XSD_TYPES[type]));
}

export const TRUE = typed('true', 'boolean');
export const FALSE = typed('false', 'boolean');

export function booleanOf(truth: boolean): Value {
  return truth ? TRUE : FALSE;
}

export function stringOf(text: string): Value {
  return new Value(STRING, factory.literal(text, XSD_TYPES.string));
}

/** The local name of a literal's datatype, if that is one of XSD's. */
export function typeNameOf({ literal }: Value): string {
  return literal.datatype.value.slice(XSD.length);
}

export function isNumeric({ kind }: Value): boolean {
  return kind >= INTEGER && kind <= DOUBLE;
}

export function isLiteral({ kind }: Value): boolean {
  return kind > NAMED_NODE && kind < TRIPLE_TERM;
}

export function isText({ kind }: Value): boolean {
  return kind === STRING || kind === TAGGED;
}

/** The effective boolean value. */
export function truthOf(value: Maybe): boolean | undefined {
  if (value === undefined) return undefined;
  if (value.kind >= INTEGER && value.kind <= BOOLEAN) return Boolean(value.number);
  if (isText(value)) return value.text !== '';
  return value.kind === ILL_TYPED ? false : undefined;
}

/** The subject, the predicate and the object of a triple term. */
export function partsOf({ term }: Value): Value[] {
  const { subject, predicate, object } = term as Rdf.Quad;
  return [subject, predicate, object].map(valueOf);
}

/** Undefined unless RDF allows these terms in their places. */
export function tripleOf(subject: Value, predicate: Value, object: Value): Maybe {
  if (subject.kind > NAMED_NODE || predicate.kind !== NAMED_NODE) return undefined;
  return new Value(
    TRIPLE_TERM,
    factory.quad(
      subject.term as Rdf.Quad_Subject,
      predicate.term as Rdf.NamedNode,
      object.term as Rdf.Quad_Object,
    ),
  );
}
