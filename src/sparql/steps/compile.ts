/** From a plan to steps. */

import { NONE } from '../../../layers/dictionary/layout.js';
import type { Batch } from '../batches/batch.js';
import { Pipeline, type Step } from '../batches/step.js';
import { namedBy } from '../plan/effects.js';
import { bodiesOf, type Operator, type Plan } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { BindStep, PartsStep } from './bind.js';
import { ExistsStep, OptionalStep, UnionStep } from './branches.js';
import { DistinctStep } from './distinct.js';
import { FilterStep } from './filter.js';
import { GroupStep } from './group.js';
import { pathStep } from './paths/path-step.js';
import { cycleStep, graphStep, matchStep, predicatesStep } from './patterns.js';
import { SliceStep } from './slice.js';
import { SortStep } from './sort.js';
import { tableStep, valuesStep } from './table.js';
import { treesStep } from './trees.js';
import { NarrowStep, splitStep, versionStep } from './versions.js';
import { RepeatStep, WeighStep } from './weights.js';

/** Gives the computed values in some registers their numbers, before a step that compares those. */
class Identifying implements Step {
  constructor(
    private readonly around: Surroundings,
    private readonly registers: readonly number[],
    private readonly step: Step,
  ) {}

  run(input: Batch): Iterable<Batch> {
    for (const register of this.registers) {
      this.around.identified(input, register);
    }
    return this.step.run(input);
  }
}

const COMPARING = new Set([
  'match',
  'leapfrog',
  'path',
  'parts',
  'values',
  'graph',
  'version',
  'narrow',
  'table',
]);

/** Adds the variables whose values may be in slots: see `TermTable`. */
function addComputed(plan: Plan, names: Set<string>): Set<string> {
  for (const op of plan) {
    if (op.type === 'bind') names.add(op.variable);
    else if (op.type === 'group') for (const { variable } of op.aggregations) names.add(variable);
    for (const body of bodiesOf(op)) addComputed(body, names);
  }
  return names;
}

class Compiler {
  constructor(
    private readonly around: Surroundings,
    private readonly computed: ReadonlySet<string>,
  ) {}

  readonly plan = (plan: Plan): Step =>
    new Pipeline(plan.length, (index) => {
      const op = plan[index];
      const step = this.operator(op);
      if (this.computed.size === 0 || !COMPARING.has(op.type)) return step;
      const names = namedBy(op).filter((name) => this.computed.has(name));
      return new Identifying(this.around, names.map(this.around.registerOf), step);
    });

  private operator(op: Operator): Step {
    const { around } = this;
    const { registerOf } = around;
    switch (op.type) {
      case 'match':
        return matchStep(around, op);
      case 'leapfrog':
        return cycleStep(around, op);
      case 'trees':
        return treesStep(around, op);
      case 'path':
        return pathStep(around, op);
      case 'parts':
        return new PartsStep(around, op);
      case 'values':
        // People expect the rows to keep the order of their list, and steps keep it only from batch to batch.
        return (op.expected?.rowsIn ?? 1) > 1 ? valuesStep(around, op) : valuesStep(around, op, 1);
      case 'graph':
        return graphStep(around, op);
      case 'predicates':
        return predicatesStep(around, op);
      case 'filter':
        return new FilterStep(around, op.condition);
      case 'bind':
      case 'key':
        return new BindStep(around, op);
      case 'version':
        return versionStep(around, op);
      case 'narrow':
        return new NarrowStep(around, op);
      case 'weigh':
        return new WeighStep(around, registerOf(op.set));
      case 'single':
        return this.afterSplitting(op.sets, new RepeatStep(around, 1));
      case 'union':
        return new UnionStep(op.branches.map(this.plan));
      case 'merge':
        return new DistinctStep(
          around,
          new UnionStep(op.branches.map(this.plan)),
          op.variables.map(registerOf),
          NONE,
        );
      default:
        return this.withBody(op, this.plan(op.body));
    }
  }

  private withBody(op: Extract<Operator, { body: Plan }>, body: Step): Step {
    const { around } = this;
    const { registerOf } = around;
    switch (op.type) {
      // The versions without a match can be worked out for one set only, so any others are split first.
      case 'optional':
        return this.afterSplitting(
          op.sets.slice(1),
          new OptionalStep(around, body, registerOf(op.sets[0])),
        );
      case 'exists':
        return this.afterSplitting(
          op.sets.slice(1),
          new ExistsStep(around, body, registerOf(op.sets[0]), op.verdict),
        );
      case 'table':
        return tableStep(around, body, op);
      case 'group':
        return new GroupStep(around, body, op);
      case 'distinct':
        return new DistinctStep(around, body, op.variables.map(registerOf), registerOf(op.set));
      case 'sort':
        return new SortStep(around, body, op);
      default:
        return new SliceStep(
          around,
          Pipeline.of(body, new RepeatStep(around)),
          op,
          registerOf(op.set),
        );
    }
  }

  private afterSplitting(sets: readonly string[], step: Step): Step {
    return sets.length === 0
      ? step
      : Pipeline.of(...sets.map((set) => splitStep(this.around, set)), step);
  }
}

export function compile(plan: Plan, around: Surroundings): Step {
  return new Compiler(around, addComputed(plan, new Set())).plan(plan);
}
