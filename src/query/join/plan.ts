/** From the patterns of `Archive.join` to steps. */

import { GRAPH, PLACES, type Place } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { quote } from '../../common/errors.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { isVariable, partAt, type TextPattern, WILDCARD } from '../../terms/pattern-text.js';
import { resolvePattern, type TermLookup } from '../id-pattern.js';
import type { Store } from '../store.js';
import { type Atom, registersOf } from './atom.js';
import { Leapfrog } from './leapfrog.js';
import { type Joinable, orderJoin, type Stage } from './order.js';
import { PatternStep } from './pattern-step.js';
import type { Statistics } from './statistics.js';
import { PAUSED, Pipeline, ROW, Run, type Step, UNBOUND } from './step.js';
import { ALL_VERSIONS } from './version-sets.js';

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
  readonly stages: readonly Stage<PatternPart>[];
}

export interface PatternPart extends Joinable {
  readonly atom: Atom;
  readonly size: number;
}

export function partOf(statistics: Statistics, atom: Atom): PatternPart {
  return {
    atom,
    size: statistics.sizeOf(atom.pattern),
    variables: registersOf(atom),
    rows: (bound) => statistics.rowsOf(atom, bound),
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
  const parts = inputs.map(({ pattern: text, at }) => {
    const pattern = resolvePattern(terms, text);
    const ids = [pattern.subject, pattern.predicate, pattern.object, pattern.graph];
    const registerAt = (place: Place): number => {
      const part = partAt(text, place);
      if (isVariable(part) && part !== WILDCARD) return variables.indexOf(part.slice(1));
      return ids[place] === NONE && (place !== GRAPH || store.graphs) ? registers++ : NONE;
    };
    return partOf(statistics, {
      pattern,
      registers: PLACES.map(registerAt),
      version: typeof at === 'number' ? at : NONE,
      setRegister: typeof at === 'number' ? NONE : variables.length + versionVariables.indexOf(at),
      namedOnly: false,
    });
  });
  return { variables, versionVariables, registers, stages: orderJoin(parts, new Set()) };
}

export function stepOf(run: Run, { parts, variables, rowsIn }: Stage<PatternPart>): Step {
  const atoms = parts.map((part) => part.atom);
  return variables
    ? new Leapfrog(run, atoms, variables)
    : new PatternStep(run, atoms[0], parts[0].size, rowsIn);
}

/** A join that is asked for its rows one by one. */
export class Join {
  readonly run: Run;
  private readonly pipeline: Pipeline;

  constructor(store: Store, { variables, versionVariables, registers, stages }: JoinPlan) {
    const run = new Run(store);
    for (let register = 0; register < registers; register++) {
      const isSet =
        register >= variables.length && register < variables.length + versionVariables.length;
      run.newRegister(isSet ? ALL_VERSIONS : UNBOUND);
    }
    this.run = run;
    this.pipeline = new Pipeline(
      run,
      stages.map((stage) => stepOf(run, stage)),
    );
    run.start(this.pipeline);
  }

  next(): boolean {
    for (;;) {
      this.run.fuel = MAX_FUEL;
      const outcome = this.pipeline.next();
      if (outcome !== PAUSED) return outcome === ROW;
    }
  }
}

const MAX_FUEL = 2 ** 29;
