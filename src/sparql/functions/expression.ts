/** Turns an expression into a function of the current row. */

import { printable, quote } from '../../common/errors.js';
import { formatCount } from '../../common/units.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { UNBOUND } from '../../query/join/step.js';
import { canonicalIri } from '../../terms/canonical.js';
import { resolveIri } from '../../terms/resolve-iri.js';
import { factory } from '../../terms/to-rdfjs.js';
import type { Surroundings } from '../surroundings.js';
import {
  type Call,
  constant,
  type Exists,
  type Expression,
  type Variable,
} from '../syntax/algebra.js';
import { badQuery } from '../syntax/parse.js';
import { partsIn } from '../syntax/variables.js';
import { equal } from '../values/compare.js';
import { fromInexact } from '../values/numbers.js';
import {
  BOOLEAN,
  booleanOf,
  DOUBLE,
  isNumeric,
  isText,
  type Maybe,
  NAMED_NODE,
  STRING,
  stringOf,
  truthOf,
  type Value,
  valueOf,
} from '../values/value.js';
import { regexOf } from './regex.js';
import { checked, FUNCTIONS, IRI_FUNCTIONS, type PureFunction } from './registry.js';

export type Evaluate = () => Maybe;

/** The register of a variable, or of an EXISTS that a step before has answered. */
export type Registers = (expression: Variable | Exists) => number;

/** These functions return a different value on each call. */
export const VOLATILE: ReadonlySet<string> = new Set(['rand', 'uuid', 'struuid', 'bnode']);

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

const FORMS: Readonly<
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

function applied(apply: PureFunction, args: readonly Evaluate[]): Evaluate {
  const [first, second, third] = args;
  if (args.length === 1) {
    return () => {
      const value = first();
      return value && apply(value);
    };
  }
  if (args.length === 2) {
    return () => {
      const a = first();
      const b = a && second();
      return a && b && apply(a, b);
    };
  }
  if (args.length === 3) {
    return () => {
      const a = first();
      const b = a && second();
      const c = b && third();
      return a && b && c && apply(a, b, c);
    };
  }
  return () => {
    const values = args.map((argument) => argument());
    return values.includes(undefined) ? undefined : apply(...(values as Value[]));
  };
}

/** A few nested calls of these functions can make a value of any size. */
const GROWING = new Set(['*', '/', 'concat', 'replace', 'encode_for_uri']);
const MAX_DIGITS = 100_000;

function bounded(apply: PureFunction, { run }: Surroundings): PureFunction {
  return (...values) => {
    const value = apply(...values);
    if (!value || value.text.length <= MAX_DIGITS) return value;
    if (isNumeric(value)) {
      throw new VrdfError(
        'LIMIT',
        `the query computes a number of over ${formatCount(MAX_DIGITS)} digits.`,
      );
    }
    for (const sign of [1, -1]) run.spend(sign * 4 * value.text.length, 'a text that it computes');
    run.fuel -= value.text.length >> 6;
    return value;
  };
}

/**
 * Warns of an invalid constant pattern. In SPARQL, that only makes each call an error, and the query still
 * runs.
 */
function checkPattern({ name, args }: Call, { warnings }: Surroundings): void {
  const pattern = args[1];
  const flags = args.at(name === 'regex' ? 2 : 3) ?? constant(stringOf('').term);
  if (
    pattern.type !== 'term' ||
    flags.type !== 'term' ||
    regexOf(pattern.term.value, flags.term.value)
  ) {
    return;
  }
  warnings.add(
    `${name.toUpperCase()} never gives a value: ${quote(pattern.term.value)} is not a regular expression that vrdf reads, or its flags are not among s, m, i, x and q.`,
  );
}

/**
 * Fast paths for `=`, `!=`, sameTerm and IN, which can mostly be decided from the registers without
 * decoding a term.
 */
function shortcutOf(
  { name, args }: Call,
  around: Surroundings,
  registers: Registers,
  general: Evaluate,
): Evaluate {
  const { run, terms } = around;
  const variable = args.find((argument) => argument.type === 'variable');
  const others = args.filter((argument) => argument !== variable);
  const isList = name === 'in' || name === 'notin';
  if (!variable || (isList ? variable !== args[0] : !['=', '!=', 'sameterm'].includes(name))) {
    return general;
  }
  const register = registers(variable);
  const wanted = name !== '!=' && name !== 'notin';
  const iris = others.flatMap((other) =>
    other.type === 'term' && other.term.termType === 'NamedNode' ? [other.term] : [],
  );
  if (iris.length === others.length) {
    const ids = new Set(iris.map((iri) => terms.idOfTerm(iri)));
    return () =>
      run.row[register] < 0 ? general() : booleanOf(ids.has(run.row[register]) === wanted);
  }
  const strings = others.flatMap((other) =>
    other.type === 'term' && valueOf(other.term).kind === STRING ? [other.term.value] : [],
  );
  if (isList && strings.length === others.length) {
    const texts = new Set(strings);
    return () => {
      const value = terms.valueOf(run.row[register]);
      const isSettled = value && (isText(value) || value.kind <= BOOLEAN);
      return isSettled
        ? booleanOf((value.kind === STRING && texts.has(value.text)) === wanted)
        : general();
    };
  }
  if (isList || others[0].type !== 'variable') return general;
  const other = registers(others[0]);
  return () => {
    const { row } = run;
    const byIdentity =
      row[register] >= 0 &&
      row[other] >= 0 &&
      (name === 'sameterm' || terms.isNode(row[register]) || terms.isNode(row[other]));
    return byIdentity ? booleanOf((row[register] === row[other]) === wanted) : general();
  };
}

const OF_FORM = new Set([
  'lang',
  'langdir',
  'datatype',
  'haslang',
  'haslangdir',
  'isiri',
  'isuri',
  'isblank',
  'isliteral',
]);

/** The variable whose type, language and datatype alone settle the expression, if there is one. */
export function settledByFormOf(expression: Expression): Variable | undefined {
  const parts = partsIn(expression);
  const variables = parts.filter((part) => part.type === 'variable');
  const calls = parts.filter((part) => part.type === 'call');
  const isSettled =
    variables.every(({ name }) => name === variables[0].name) &&
    variables.length ===
      calls.filter(({ name, args }) => OF_FORM.has(name) && args[0].type === 'variable').length &&
    !calls.some(({ name }) => VOLATILE.has(name)) &&
    !parts.some((part) => part.type === 'exists');
  return isSettled ? variables[0] : undefined;
}

/**
 * Evaluates once per form (see `ArchiveValues.formOf`). An archive has few forms, so this makes hardly any
 * terms.
 */
function oncePerForm(evaluate: Evaluate, register: number, { run, terms }: Surroundings): Evaluate {
  const known: (Value | null | undefined)[] = [];
  return () => {
    const form = terms.formOf(run.row[register]);
    if (form === undefined) return evaluate();
    if (known[form] === undefined) known[form] = evaluate() ?? null;
    return known[form] ?? undefined;
  };
}

export function compileExpression(
  expression: Expression,
  around: Surroundings,
  registers: Registers,
): Evaluate {
  const { run, terms } = around;
  if (expression.type === 'term') {
    const value = valueOf(expression.term);
    return () => value;
  }
  if (expression.type !== 'call') {
    const register = registers(expression);
    return () => terms.valueOf(run.row[register]);
  }
  const { name } = expression;
  if (name === 'now' || VOLATILE.has(name)) around.isRepeatable = false;
  if (name === 'bound') {
    const register = registers(expression.args[0] as Variable);
    return () => booleanOf(run.row[register] !== UNBOUND);
  }
  const args = expression.args.map((argument) => compileExpression(argument, around, registers));
  if (!Object.hasOwn(FORMS, name) && !Object.hasOwn(FUNCTIONS, name)) {
    throw badQuery(
      `the function <${printable(name)}> is unknown. vrdf has those of SPARQL, also by their XPath names, XPath's parts of a duration, Jena's afn:localname and afn:namespace, and casts to XSD's strings, booleans, numbers, dates, times and durations.`,
    );
  }
  if (Object.hasOwn(IRI_FUNCTIONS, name) && args.length !== 1) {
    throw badQuery(`the function <${name}> takes one argument.`);
  }
  const general = Object.hasOwn(FORMS, name)
    ? FORMS[name](args, around)
    : applied(GROWING.has(name) ? bounded(FUNCTIONS[name], around) : FUNCTIONS[name], args);
  if (name === 'regex' || name === 'replace') checkPattern(expression, around);
  const variable = settledByFormOf(expression);
  return variable
    ? oncePerForm(general, registers(variable), around)
    : shortcutOf(expression, around, registers, general);
}
