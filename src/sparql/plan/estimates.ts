/** Patterns as atoms, and rough numbers of rows for the other parts of a join. */

import { PLACES } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { resolvePattern } from '../../query/id-pattern.js';
import type { Atom } from '../../query/join/atom.js';
import { spellTerm } from '../../terms/from-rdfjs.js';
import { WILDCARD } from '../../terms/pattern-text.js';
import { VERSIONS_IRI } from '../steps/versions.js';
import { type Algebra, type Slot, variable } from '../syntax/algebra.js';
import { linksOf } from '../syntax/paths.js';
import { variablesOf } from '../syntax/variables.js';
import type { Context, Planner } from './context.js';
import type { DataSource } from './sources.js';

/** How many nodes a path that repeats is taken to reach, for each that one step of it does. */
const REACH = 4;
/** Of a part that cannot run yet. */
const NEVER = 1e30;

export function atomOf(
  planner: Planner,
  slots: readonly Slot[],
  source: DataSource,
  names: Context['names'],
): Atom {
  const { store, patterns } = planner.queries;
  const registers = [
    ...slots.map((slot) => (slot.type === 'variable' ? names(slot.name) : NONE)),
    source.graphRegister,
  ];
  const [subject, predicate, object, graph] = PLACES.map((place) => {
    const slot = slots[place];
    if (registers[place] !== NONE) return `?${registers[place]}`;
    return slot?.type === 'term' ? spellTerm(slot.term, (node) => `_:${node.value}`) : WILDCARD;
  });
  const pattern = resolvePattern(patterns, [subject, predicate, object, graph]);
  return {
    ...source.at,
    pattern: { ...pattern, graph: store.graphs ? source.graph : NONE },
    registers,
    namedOnly: true,
  };
}

function rowsOfTriple(
  planner: Planner,
  slots: readonly Slot[],
  { sources, names }: Context,
  bound: ReadonlySet<number>,
): number {
  const { statistics, store } = planner.queries;
  const isKnown = (slot: Slot): boolean => slot.type === 'term' || bound.has(names(slot.name));
  const inVersions = isKnown(slots[0]) || isKnown(slots[2]) ? 1 : store.versions.count;
  return sources.reduce(
    (rows, source) =>
      rows +
      (source === 'versions'
        ? inVersions
        : statistics.rowsOf(atomOf(planner, slots, source, names), bound)),
    0,
  );
}

function rowsOfJoin(
  planner: Planner,
  inputs: readonly Algebra[],
  context: Context,
  given: ReadonlySet<number>,
): number {
  const bound = new Set(given);
  let rows = 1;
  // Each is estimated twice, and not once for each place in the order, so that nesting stays cheap.
  const ranked = inputs
    .map((input) => ({ input, alone: estimate(planner, input, context, given) }))
    .sort((a, b) => a.alone - b.alone);
  while (ranked.length > 0) {
    const isTied = ({ input }: (typeof ranked)[number]): boolean =>
      [...variablesOf(input).certain].some(
        (name) => bound.has(context.names(name)) && !given.has(context.names(name)),
      );
    const tied = ranked.findIndex(isTied);
    const [{ input, alone }] = ranked.splice(Math.max(0, tied), 1);
    rows *=
      tied < 0 ? alone : input.type === 'triple' ? estimate(planner, input, context, bound) : 1;
    for (const name of variablesOf(input).certain) bound.add(context.names(name));
  }
  return Math.min(rows, NEVER);
}

/** The rows that a node gives for each that has bound these registers. */
export function estimate(
  planner: Planner,
  node: Algebra,
  context: Context,
  bound: ReadonlySet<number>,
): number {
  const isBound = (name: string): boolean => bound.has(context.names(name));
  const isKnown = (slot: Slot): boolean => slot.type === 'term' || isBound(slot.name);
  switch (node.type) {
    case 'triple':
      return rowsOfTriple(planner, node.slots, context, bound);
    case 'closure': {
      const { from, to } = node;
      if (isKnown(from) && isKnown(to)) return 1;
      const links = linksOf(node.path).map((link) =>
        rowsOfTriple(planner, [from, link ?? ANY_PREDICATE, to], context, bound),
      );
      const starts =
        isKnown(from) || isKnown(to)
          ? 1
          : node.repeat === '+'
            ? 0
            : planner.queries.store.dictionary.size;
      return REACH * links.reduce((sum, rows) => sum + rows) + starts;
    }
    case 'parts':
      return isBound(node.variable) || node.slots.every(isKnown) ? 0.5 : NEVER;
    case 'values':
      return [...variablesOf(node).certain].some(isBound)
        ? Math.min(0.5, node.rows.length)
        : node.rows.length;
    case 'join':
      return rowsOfJoin(planner, node.inputs, context, bound);
    case 'union':
      return node.inputs.reduce(
        (rows, input) => rows + estimate(planner, input, context, bound),
        0,
      );
    case 'group':
      return Math.sqrt(
        node.keys.length > 0 ? estimate(planner, node.input, context, new Set()) : 1,
      );
    case 'select':
      return node.variables.some(isBound)
        ? 1
        : Math.min(node.limit, estimate(planner, node.input, context, new Set()));
    case 'graph':
    case 'service': {
      const isOfVersions = node.name.type === 'term' && node.name.term.value === VERSIONS_IRI;
      const anyGraph = { at: context.at, graph: NONE, graphRegister: NONE };
      return estimate(
        planner,
        node.input,
        { ...context, sources: [isOfVersions ? 'versions' : anyGraph] },
        bound,
      );
    }
    default:
      return estimate(planner, node.input, context, bound);
  }
}

const ANY_PREDICATE: Slot = variable(' predicate');
