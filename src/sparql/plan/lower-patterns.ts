/** Lowers triple patterns and paths, in whatever graphs are active. */

import { OBJECT, PREDICATE, SUBJECT } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { type IdPattern, resolvePattern } from '../../query/id-pattern.js';
import type { Queries } from '../../query/queries.js';
import { spellTerm } from '../../terms/from-rdfjs.js';
import { WILDCARD } from '../../terms/pattern-text.js';
import { factory } from '../../terms/to-rdfjs.js';
import { call, type Fact, type Node, type Slot, variable } from '../syntax/algebra.js';
import { namesIn } from '../syntax/variables.js';
import { fact, VERSION_PREDICATES } from '../values/version-facts.js';
import type { Context, Lowering } from './context.js';
import { NO_ROWS, type Operator, type Plan, type Source } from './plan.js';

export function renamed(slot: Slot, { rename }: Context): Slot {
  return slot.type === 'variable' ? variable(rename(slot.name)) : slot;
}

function textOf(slot: Slot): string {
  return slot.type === 'variable'
    ? `?${slot.name}`
    : spellTerm(slot.term, (own) => `_:${own.value}`);
}

export function patternOf(
  { store, patterns }: Queries,
  slots: readonly Slot[],
  { graph }: Source,
): IdPattern {
  const hasVariable = typeof graph === 'string';
  const { subject, predicate, object, same, possible } = resolvePattern(patterns, [
    textOf(slots[SUBJECT]),
    textOf(slots[PREDICATE]),
    textOf(slots[OBJECT]),
    hasVariable ? `?${graph}` : WILDCARD,
  ]);
  const id = hasVariable || !store.graphs ? NONE : graph;
  return { subject, predicate, object, graph: id, same, possible };
}

/** The slot has the value of a fact, at each version of a set. */
export function factIn(set: string, value: Fact, slot: Slot): Operator {
  if (slot.type === 'term') {
    return { type: 'narrow', set, condition: call('sameterm', value, slot) };
  }
  return { type: 'version', set, variable: slot.name, value, isRequired: true, isDeferred: false };
}

function inVersions(lowering: Lowering, [subject, predicate, object]: readonly Slot[]): Plan {
  for (const slot of [subject, object]) if (slot.type === 'term') lowering.checkTerm(slot.term);
  const withObject = (value: Fact): Plan => {
    const set = lowering.newName('versions');
    return [factIn(set, fact('iri'), subject), factIn(set, value, object)];
  };
  if (predicate.type === 'term') {
    const value = VERSION_PREDICATES.get(predicate.term.value);
    const variables = namesIn([subject, object]);
    return value ? withObject(value) : [{ type: 'values', variables, rows: [] }];
  }
  const branches = Array.from(
    VERSION_PREDICATES,
    ([iri, value]): Plan => [
      { type: 'values', variables: [predicate.name], rows: [[factory.namedNode(iri)]] },
      ...withObject(value),
    ],
  );
  return [{ type: 'union', branches }];
}

function noteVersions({ versionsRead }: Lowering, { sources }: Context): void {
  for (const source of sources) {
    if (source !== 'versions') versionsRead.add(typeof source.at === 'number' ? source.at : NONE);
  }
}

export function lowerTriple(lowering: Lowering, node: Node<'triple'>, context: Context): Plan {
  noteVersions(lowering, context);
  const slots = node.slots.map((slot) => renamed(slot, context));
  const branches = context.sources.map(
    (source): Plan =>
      source === 'versions'
        ? inVersions(lowering, slots)
        : [{ type: 'match', slots, source, pattern: patternOf(lowering.queries, slots, source) }],
  );
  if (branches.length === 1) return branches[0];
  return branches.length === 0
    ? [NO_ROWS]
    : [{ type: 'merge', branches, variables: namesIn(slots) }];
}

/** `prov:wasRevisionOf+` links each version with all that have a lower index. */
function toEarlierVersions(lowering: Lowering, ends: readonly Slot[]): Plan {
  const indexes = ends.map(() => variable(lowering.newName('index')));
  const facts = ends.flatMap((end, i) => {
    const set = lowering.newName('versions');
    return [factIn(set, fact('iri'), end), factIn(set, fact('index'), indexes[i])];
  });
  return [...facts, { type: 'filter', condition: call('>', ...indexes) }];
}

export function lowerClosure(lowering: Lowering, node: Node<'closure'>, context: Context): Plan {
  noteVersions(lowering, context);
  const [from, to] = [renamed(node.from, context), renamed(node.to, context)];
  const isOfVersions = context.sources.length === 1 && context.sources[0] === 'versions';
  const step = node.path.type === 'link' && VERSION_PREDICATES.get(node.path.iri.value);
  if (isOfVersions && node.repeat === '+' && step && step.shift < 0) {
    return toEarlierVersions(lowering, [from, to]);
  }
  // The variables that EXISTS is given count as constants.
  const needsNodes = [from, to].every(
    (slot) => slot.type === 'variable' && !context.givenCertainly.includes(slot.name),
  );
  const path = { type: node.repeat, path: node.path };
  return [{ type: 'path', from, to, path, sources: context.sources, needsNodes }];
}
