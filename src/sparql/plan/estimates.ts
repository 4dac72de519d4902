/** Rough numbers of rows. */

import type { Figures } from '../../query/join/statistics.js';
import type { Queries } from '../../query/queries.js';
import { constant, type Path, type Slot, variable } from '../syntax/algebra.js';
import { effectsOf } from './effects.js';
import { patternOf } from './lower-patterns.js';
import type { Op, Operator, Plan } from './plan.js';

type Names = ReadonlySet<string>;

/** How many nodes a path that repeats is taken to reach, for each that one step of it does. */
const REACH = 4;
/** The shares of rows that are assumed to pass a filter, and the check of a term. */
const [FILTERED, CHECKED] = [0.3, 0.5];
/** Of an operator that cannot run yet. */
const NEVER = 1e30;
const ANY = [' subject', ' predicate', ' object'].map(variable);

export class Estimator {
  private readonly figures = new Map<object, Figures>();

  private calls = 0;
  /** The variables that only one pattern names. Their matches will be counted, and not listed. */
  private unused: Names = new Set();

  /** Ordering a very large query takes time, so `checkTime` is called now and then. */
  constructor(
    private readonly queries: Queries,
    private readonly checkTime: () => void,
  ) {}

  /** An estimator that knows this of a plan. */
  knowing(unused: Names): Estimator {
    return Object.assign(new Estimator(this.queries, this.checkTime), { unused });
  }

  figuresOf({ pattern }: Op<'match'>): Figures {
    let figures = this.figures.get(pattern);
    if (!figures) this.figures.set(pattern, (figures = this.queries.statistics.figuresOf(pattern)));
    return figures;
  }

  /** The rows that an operator gives for each row that has bound these variables. */
  rowsOf(op: Operator, bound: Names): number {
    const isKnown = (slot: Slot): boolean => slot.type === 'term' || bound.has(slot.name);
    const isJoined = (): boolean => effectsOf(op).certain.some((name) => bound.has(name));
    const { store } = this.queries;
    if (++this.calls % 1024 === 0) this.checkTime();
    switch (op.type) {
      case 'match': {
        const { graph } = op.source;
        const knowsGraph = typeof graph === 'number' || bound.has(graph);
        const isBound = [...op.slots.map(isKnown), knowsGraph];
        const figures = this.figuresOf(op);
        const isIdle = (slot: Slot, i: number): boolean =>
          isBound[i] || (slot.type === 'variable' && this.unused.has(slot.name));
        const isCounted = typeof op.source.at === 'number' && knowsGraph && op.slots.every(isIdle);
        return isCounted && isBound.includes(false)
          ? Math.sign(figures.size)
          : figures.rowsWith(isBound);
      }
      case 'path':
        return this.rowsOfPath(op, isKnown(op.from), isKnown(op.to));
      case 'parts':
        return bound.has(op.variable) || op.slots.every(isKnown) ? CHECKED : NEVER;
      case 'values':
        return isJoined() ? Math.min(CHECKED, op.rows.length) : op.rows.length;
      case 'graph':
        return typeof op.source.graph === 'number' || isJoined()
          ? 1
          : 1 + (store.graphs?.graphs ?? 0);
      case 'filter':
        return FILTERED;
      case 'narrow':
        return CHECKED;
      case 'bind':
      case 'key':
        return bound.has(op.variable) ? CHECKED : 1;
      case 'version':
        return bound.has(op.variable) ? CHECKED : 1 + store.versions.count;
      case 'union':
      case 'merge':
        return op.branches.reduce((rows, branch) => rows + this.rowsOfPlan(branch, bound), 0);
      case 'optional':
        return Math.max(1, this.rowsOfPlan(op.body, bound));
      case 'exists':
        return typeof op.verdict === 'string' ? CHECKED : 1;
      case 'table':
        return op.variables.some((name) => bound.has(name))
          ? 1
          : this.rowsOfPlan(op.body, new Set(op.parameters));
      case 'group':
        return op.keys.length > 0 ? Math.sqrt(this.rowsOfPlan(op.body, bound)) : 1;
      case 'slice':
        return Math.min(op.limit, this.rowsOfPlan(op.body, bound));
      case 'sort':
      case 'distinct':
        return this.rowsOfPlan(op.body, bound);
      default:
        return 1;
    }
  }

  /** The matches of one step of a path, from those of its ends that are known. */
  stepsOf(op: Op<'path'>, knowsFrom: boolean, knowsTo: boolean): number {
    const { queries } = this;
    const count = (path: Path, isBackward: boolean): number => {
      if ('paths' in path) return path.paths.reduce((sum, own) => sum + count(own, isBackward), 0);
      if ('path' in path) return count(path.path, isBackward !== (path.type === '^'));
      const link = path.type === 'link' ? constant(path.iri) : ANY[1];
      const slots = [knowsFrom ? op.from : ANY[0], link, knowsTo ? op.to : ANY[2]];
      const isKnown = [knowsFrom, false, knowsTo];
      if (isBackward) for (const list of [slots, isKnown]) list.reverse();
      return op.sources.reduce((sum, source) => {
        if (source === 'versions') return sum + 1;
        return (
          sum + queries.statistics.figuresOf(patternOf(queries, slots, source)).rowsWith(isKnown)
        );
      }, 0);
    };
    return count(op.path, false);
  }

  private rowsOfPath(op: Op<'path'>, knowsFrom: boolean, knowsTo: boolean): number {
    if (knowsFrom && knowsTo) return CHECKED;
    const steps = REACH * this.stepsOf(op, knowsFrom, knowsTo);
    if (knowsFrom || knowsTo) return 1 + steps;
    return steps + (op.path.type === '+' ? 0 : this.queries.store.dictionary.size);
  }

  /** It is not put in order for this, so that nesting stays cheap. */
  private rowsOfPlan(plan: Plan, given: Names): number {
    if (plan.length === 1) return this.rowsOf(plan[0], given);
    const bound = new Set(given);
    const ranked = plan
      .map((op) => ({ op, alone: this.rowsOf(op, given) }))
      .sort((a, b) => a.alone - b.alone);
    const isTied = ({ op }: { op: Operator }): boolean =>
      effectsOf(op).possible.some((name) => bound.has(name) && !given.has(name));
    let rows = 1;
    while (ranked.length > 0) {
      const tied = ranked.findIndex(isTied);
      const [{ op, alone }] = ranked.splice(Math.max(0, tied), 1);
      if (op.type === 'match') rows *= this.rowsOf(op, bound);
      else if (tied < 0 && op.type !== 'optional' && op.type !== 'version') rows *= alone;
      if (op.type !== 'optional') for (const name of effectsOf(op).certain) bound.add(name);
    }
    return Math.min(rows, NEVER);
  }
}
