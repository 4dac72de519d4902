/** The steps for triple patterns, and for the lists of all predicates and of all graphs. */

import { GRAPH, PREDICATE } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { ALL_TRIPLES, type IdPattern } from '../../query/id-pattern.js';
import { type Atom, registersOf } from '../../query/join/atom.js';
import { leapfrogOf } from '../../query/join/leapfrog.js';
import type { Binding } from '../../query/join/matches.js';
import { bindingOf } from '../../query/join/pattern-reader.js';
import { Rows } from '../../query/join/rows.js';
import { Expansion } from '../batches/expansion.js';
import { ReaderFinder } from '../batches/reader-finder.js';
import { Pipeline, type Step } from '../batches/step.js';
import type { Op, Source } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import type { Slot } from '../syntax/algebra.js';
import { rowsStep } from './table.js';
import { tallyStep } from './tally.js';

export function atomOf(
  { registerOf }: Surroundings,
  pattern: IdPattern,
  { at, graph }: Source,
  slots: readonly Slot[] = [],
): Atom {
  const names = [0, 1, 2].map((place) =>
    slots[place]?.type === 'variable' ? slots[place].name : undefined,
  );
  const isFixed = typeof at === 'number';
  return {
    pattern,
    registers: [...names, typeof graph === 'string' ? graph : undefined].map(registerOf),
    version: isFixed ? at : NONE,
    setRegister: isFixed ? NONE : registerOf(at.set),
    shift: isFixed ? 0 : at.shift,
    namedOnly: true,
  };
}

function readingStep({ run }: Surroundings, binding: Binding): Step {
  return new Expansion(run, new ReaderFinder(binding), binding);
}

export function matchStep(around: Surroundings, op: Op<'match'>): Step {
  const atom = atomOf(around, op.pattern, op.source, op.slots);
  const lookups = op.expected?.rowsIn;
  const wanted = op.wanted?.map(around.registerOf) ?? registersOf(atom);
  if (op.wanted?.length === 0) return tallyStep(around.run, atom, !op.needsOne, lookups);
  return readingStep(around, bindingOf(around.run, atom, wanted, lookups));
}

export function cycleStep(around: Surroundings, { patterns, variables }: Op<'leapfrog'>): Step {
  const atoms = patterns.map(({ pattern, source, slots }) =>
    atomOf(around, pattern, source, slots),
  );
  return readingStep(around, leapfrogOf(around.run, atoms, variables.map(around.registerOf)));
}

/** Binds a variable to each predicate, or to each named graph. */
function eachTermStep(
  around: Surroundings,
  place: typeof PREDICATE | typeof GRAPH,
  name: string,
): Step {
  const { store } = around.run;
  const first = place === GRAPH ? DEFAULT_GRAPH + 1 : 0;
  const end = place === GRAPH ? (store.graphs?.graphs ?? first) : store.dictionary.predicates;
  const keys = Int32Array.from({ length: end - first }, (_, i) =>
    store.identityOf(place, first + i),
  );
  const rows = Rows.ofWidth(1);
  rows.append([keys], keys.length);
  return rowsStep(around, rows, [name]);
}

export function predicatesStep(around: Surroundings, { variable }: Op<'predicates'>): Step {
  return eachTermStep(around, PREDICATE, variable);
}

export function graphStep(around: Surroundings, { source }: Op<'graph'>): Step {
  const { graph } = source;
  const pattern = { ...ALL_TRIPLES, graph: typeof graph === 'string' ? NONE : graph };
  const check = tallyStep(around.run, atomOf(around, pattern, source), false);
  return typeof graph === 'string' ? Pipeline.of(eachTermStep(around, GRAPH, graph), check) : check;
}
