/** Turns an expression into a function of one row. */

import { formatCount } from '../../common/units.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { UNBOUND } from '../../query/join/rows.js';
import type { Surroundings } from '../surroundings.js';
import { type Call, type Expression, variable } from '../syntax/algebra.js';
import { namesIn, partsIn } from '../syntax/variables.js';
import {
  BOOLEAN,
  booleanOf,
  isNumeric,
  isText,
  STRING,
  type Value,
  valueOf,
} from '../values/value.js';
import { type Evaluate, FORMS } from './forms.js';
import { FUNCTIONS, type PureFunction } from './registry.js';
import { isVolatile } from './volatile.js';

/** The terms of the variables and facts that an expression reads. */
export interface Inputs {
  readonly row: Int32Array;
  /** The place of a variable or a fact in `row`. */
  placeOf(leaf: Expression): number;
}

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

function bounded(evaluate: Evaluate, { run }: Surroundings): Evaluate {
  return () => {
    const value = evaluate();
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

/** For a text that will be searched: the query pays for its length, so that it pauses in time. */
function charged(evaluate: Evaluate, { run }: Surroundings): Evaluate {
  return () => {
    const value = evaluate();
    run.fuel -= (value?.text.length ?? 0) >> 2;
    return value;
  };
}

/**
 * Fast paths for `=`, `!=`, sameTerm and IN, which can mostly be decided from the terms' numbers without
 * decoding a term.
 */
function shortcutOf(
  { name, args }: Call,
  { terms }: Surroundings,
  { row, placeOf }: Inputs,
  general: Evaluate,
): Evaluate {
  const tested = args.find((argument) => argument.type === 'variable');
  const others = args.filter((argument) => argument !== tested);
  const isList = name === 'in' || name === 'notin';
  if (!tested || (isList ? tested !== args[0] : !['=', '!=', 'sameterm'].includes(name))) {
    return general;
  }
  const place = placeOf(tested);
  const wanted = name !== '!=' && name !== 'notin';
  const iris = others.flatMap((other) =>
    other.type === 'term' && other.term.termType === 'NamedNode' ? [other.term] : [],
  );
  if (iris.length === others.length) {
    const ids = new Set(iris.map((iri) => terms.idOfTerm(iri)));
    return () => (row[place] < 0 ? general() : booleanOf(ids.has(row[place]) === wanted));
  }
  const strings = others.flatMap((other) =>
    other.type === 'term' && valueOf(other.term).kind === STRING ? [other.term.value] : [],
  );
  if (isList && strings.length === others.length) {
    const texts = new Set(strings);
    return () => {
      const value = terms.valueOf(row[place]);
      const isSettled = value && (isText(value) || value.kind <= BOOLEAN);
      return isSettled
        ? booleanOf((value.kind === STRING && texts.has(value.text)) === wanted)
        : general();
    };
  }
  if (isList || others[0].type !== 'variable') return general;
  const other = placeOf(others[0]);
  return () => {
    const byIdentity =
      row[place] >= 0 &&
      row[other] >= 0 &&
      (name === 'sameterm' || terms.isNode(row[place]) || terms.isNode(row[other]));
    return byIdentity ? booleanOf((row[place] === row[other]) === wanted) : general();
  };
}

const OF_TERM_TYPE = new Set(['isiri', 'isuri', 'isblank', 'isliteral', 'istriple']);
const OF_FORM = new Set([...OF_TERM_TYPE, 'lang', 'langdir', 'datatype', 'haslang', 'haslangdir']);

/**
 * Whether the expression reads one variable, and only its term type; or only its form, which also has its
 * language and its datatype (see `ArchiveValues`).
 */
export function settledBy(expression: Call): 'termType' | 'form' | undefined {
  const [name, ...others] = namesIn([expression]);
  if (name === undefined || others.length > 0 || isVolatile(expression)) return undefined;
  let reads: 'termType' | 'form' = 'termType';
  for (const part of partsIn(expression)) {
    if (part.type !== 'call' || !part.args.some(({ type }) => type === 'variable')) continue;
    if (!OF_FORM.has(part.name)) return undefined;
    if (!OF_TERM_TYPE.has(part.name)) reads = 'form';
  }
  return reads;
}

/** Evaluates once per form. An archive has few forms, so this makes hardly any terms. */
function oncePerForm(
  evaluate: Evaluate,
  row: Int32Array,
  place: number,
  { terms }: Surroundings,
): Evaluate {
  const known: (Value | null | undefined)[] = [];
  return () => {
    const form = terms.formOf(row[place]);
    if (form === undefined) return evaluate();
    if (known[form] === undefined) known[form] = evaluate() ?? null;
    return known[form] ?? undefined;
  };
}

/** `isPart` says that the expression around this one is evaluated once per form already. */
export function compileExpression(
  expression: Expression,
  around: Surroundings,
  inputs: Inputs,
  isPart = false,
): Evaluate {
  const { terms } = around;
  const { row, placeOf } = inputs;
  if (expression.type === 'term') {
    const value = valueOf(expression.term);
    return () => value;
  }
  if (expression.type !== 'call') {
    const place = placeOf(expression);
    return () => terms.valueOf(row[place]);
  }
  const { name } = expression;
  if (name === 'bound') {
    const place = placeOf(expression.args[0]);
    return () => booleanOf(row[place] !== UNBOUND);
  }
  const settled = isPart ? undefined : settledBy(expression);
  const args = expression.args.map((argument) =>
    compileExpression(argument, around, inputs, isPart || settled !== undefined),
  );
  if (name === 'regex' || name === 'replace') args[0] = charged(args[0], around);
  const plain = Object.hasOwn(FORMS, name)
    ? FORMS[name](args, around)
    : applied(FUNCTIONS[name], args);
  const general = GROWING.has(name) ? bounded(plain, around) : plain;
  if (settled === undefined) return shortcutOf(expression, around, inputs, general);
  const place = placeOf(variable(namesIn([expression])[0]));
  return oncePerForm(general, row, place, around);
}
