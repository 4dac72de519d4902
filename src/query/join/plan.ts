/** From the patterns of `Archive.join` to steps. */

import { GRAPH, PLACES, type Place } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { quote } from '../../common/errors.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { isVariable, partAt, type TextPattern, WILDCARD } from '../../terms/pattern-text.js';
import { resolvePattern, type TermLookup } from '../id-pattern.js';
import type { Store } from '../store.js';
import { type Atom, registersOf } from './atom.js';
import { type Joinable, orderJoin, type Stage } from './order.js';
import type { Statistics } from './statistics.js';

export interface JoinInput {
  readonly pattern: TextPattern;
  /** A version's index, or the name of a version variable. */
  readonly at: number | string;
}

export interface JoinPlan {
  /** Their registers are numbered in this order: variables, version variables, and then wildcards. */
  readonly variables: readonly string[];
  readonly versionVariables: readonly string[];
  readonly registers: number;
  readonly atoms: readonly Atom[];
  readonly stages: readonly Stage<number>[];
}

function joinableOf(statistics: Statistics, atom: Atom): Joinable<number> {
  const { pattern, registers } = atom;
  const figures = statistics.figuresOf(pattern);
  return {
    variables: registersOf(atom),
    size: figures.size,
    rows: (bound) => figures.rowsWith(registers.map((register) => bound.has(register))),
  };
}

export function planJoin(
  store: Store,
  terms: TermLookup,
  statistics: Statistics,
  inputs: readonly JoinInput[],
): JoinPlan {
  const named = inputs.flatMap(({ pattern }) =>
    pattern.filter((part) => isVariable(part) && part !== WILDCARD),
  );
  const variables = [...new Set(named)].map((part) => part.slice(1));
  const versionVariables = [
    ...new Set(inputs.flatMap(({ at }) => (typeof at === 'string' ? [at] : []))),
  ];
  const clash = versionVariables.find((name) => variables.includes(name));
  if (clash !== undefined) {
    throw new VrdfError(
      'BAD_PATTERN',
      `${quote(`?${clash}`)} stands both for a version and for a term. Rename one.`,
    );
  }
  let registers = variables.length + versionVariables.length;
  const atoms = inputs.map(({ pattern: text, at }): Atom => {
    const pattern = resolvePattern(terms, text);
    const ids = [pattern.subject, pattern.predicate, pattern.object, pattern.graph];
    const registerAt = (place: Place): number => {
      const part = partAt(text, place);
      if (isVariable(part) && part !== WILDCARD) return variables.indexOf(part.slice(1));
      return ids[place] === NONE && (place !== GRAPH || store.graphs) ? registers++ : NONE;
    };
    return {
      pattern,
      registers: PLACES.map(registerAt),
      version: typeof at === 'number' ? at : NONE,
      setRegister: typeof at === 'number' ? NONE : variables.length + versionVariables.indexOf(at),
      shift: 0,
      namedOnly: false,
    };
  });
  const parts = atoms.map((atom) => joinableOf(statistics, atom));
  return { variables, versionVariables, registers, atoms, stages: orderJoin(parts, new Set()) };
}
