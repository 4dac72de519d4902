/**
 * From the algebra to a plan that does what SPARQL's definition says: it evaluates each part of a group on
 * its own, in the written order, and joins the results.
 */

import type * as Rdf from '@rdfjs/types';
import { printable } from '../../common/errors.js';
import type { Queries } from '../../query/queries.js';
import { IGNORE_REPEATS } from '../functions/aggregates.js';
import { checkCall } from '../functions/checks.js';
import { isVolatile } from '../functions/volatile.js';
import {
  type Algebra,
  type Exists,
  type Expression,
  type Node,
  type Query,
  variable,
} from '../syntax/algebra.js';
import { mapParts, namesIn, partsIn, writtenVariablesOf } from '../syntax/variables.js';
import { apart, type Context, joining, type Lowering } from './context.js';
import { effectsOfPlan, setsOf, unite } from './effects.js';
import { contextOf, isOnOtherBranch, lowerGraph, lowerService } from './lower-graphs.js';
import { lowerClosure, lowerTriple, renamed } from './lower-patterns.js';
import { type Aggregation, type Op, type Operator, type Plan, setOf } from './plan.js';

export class Lowerer implements Lowering {
  readonly warnings = new Set<string>();
  readonly versionsRead = new Set<number>();
  /** False if the query gives other rows each time. */
  isRepeatable = true;
  private names = 0;

  constructor(readonly queries: Queries) {}

  newName(stem: string): string {
    return `${stem} ${++this.names}`;
  }

  lowerQuery(query: Query, version: number): Plan {
    for (const part of query.template.flat().flatMap(partsIn)) this.check(part);
    return this.select(query.select, contextOf(this, query, version));
  }

  lower(node: Algebra, context: Context): Plan {
    switch (node.type) {
      case 'triple':
        return lowerTriple(this, node, context);
      case 'closure':
        return lowerClosure(this, node, context);
      case 'parts': {
        const slots = node.slots.map((slot) => renamed(slot, context));
        return [{ type: 'parts', variable: context.rename(node.variable), slots }];
      }
      case 'values':
        for (const row of node.rows) for (const term of row) if (term) this.checkTerm(term);
        return [{ type: 'values', variables: node.variables.map(context.rename), rows: node.rows }];
      case 'join':
        return this.join(node, context);
      case 'union':
        return [{ type: 'union', branches: node.inputs.map((own) => this.lower(own, context)) }];
      case 'optional':
        return this.optional(node, context);
      case 'minus':
        return this.minus(node, context);
      case 'filter':
        return this.filtered([...this.lower(node.input, context)], node.conditions, context);
      case 'extend': {
        const plan = [...this.lower(node.input, context)];
        const expression = this.expression(node.expression, plan, context);
        return [...plan, { type: 'bind', variable: context.rename(node.variable), expression }];
      }
      case 'graph':
        return lowerGraph(this, node, context);
      case 'service':
        return lowerService(this, node, context);
      case 'group':
        return this.group(node, context);
      default:
        return this.subSelect(node, context);
    }
  }

  private join({ inputs }: Node<'join'>, context: Context): Plan {
    // A triple term is taken apart once its triple has matched. The inner ones are listed first.
    const parts = inputs.filter(({ type }) => type === 'parts').reverse();
    const others = inputs.filter(({ type }) => type !== 'parts');
    return [...others, ...parts].flatMap((input, i) => {
      const plan = this.lower(input, context);
      return i === 0 || input.type === 'triple' ? plan : joining(plan, context);
    });
  }

  private optional({ input, right, conditions }: Node<'optional'>, context: Context): Plan {
    const left = this.lower(input, context);
    const joined = [...left, ...joining(this.lower(right, context), context)];
    const body = this.filtered(joined, conditions, context).slice(left.length);
    return [...left, { type: 'optional', body, sets: setsOf(context.at) }];
  }

  private minus({ input, right }: Node<'minus'>, context: Context): Plan {
    const [left, other] = [this.lower(input, context), this.lower(right, context)];
    const [own, theirs] = [effectsOfPlan(left), effectsOfPlan(other)];
    const table = apart(other, context);
    const isGraph = (name: string): boolean =>
      table.parameters.includes(name) && !context.given.includes(name);
    const shared = theirs.possible.filter(
      (name) => !isGraph(name) && (own.possible.includes(name) || context.given.includes(name)),
    );
    if (shared.length === 0) return left;
    const overlaps = shared.some(
      (name) =>
        theirs.certain.includes(name) &&
        (own.certain.includes(name) || context.givenCertainly.includes(name)),
    );
    const body = [overlaps ? table : { ...table, variables: shared, needsOverlap: true }];
    return [...left, { type: 'exists', body, sets: setsOf(context.at), verdict: 'drop' }];
  }

  /** Adds the conditions to `plan`, and returns it. */
  private filtered(plan: Operator[], conditions: readonly Expression[], context: Context): Plan {
    for (const condition of conditions) {
      const isNegated = condition.type === 'call' && condition.name === '!';
      const test = isNegated ? condition.args[0] : condition;
      plan.push(
        test.type === 'exists'
          ? this.exists(test, isNegated ? 'drop' : 'keep', plan, context)
          : { type: 'filter', condition: this.expression(condition, plan, context) },
      );
    }
    return plan;
  }

  private exists(
    { pattern }: Exists,
    verdict: Op<'exists'>['verdict'],
    before: Plan,
    context: Context,
  ): Operator {
    const { certain, possible } = effectsOfPlan(before);
    const body = this.lower(pattern, {
      ...context,
      given: unite(context.given, possible),
      givenCertainly: unite(context.givenCertainly, certain),
    });
    return { type: 'exists', body, sets: setsOf(context.at), verdict };
  }

  /** Returns the expression for the plan. What must come before it is added to `plan`. */
  private expression(written: Expression, plan: Operator[], context: Context): Expression {
    // BNODE gives one node for a label in all the BINDs of a row, so they share one operator.
    const isSingle = plan.findLast(({ type }) => type !== 'bind')?.type === 'single';
    if (isVolatile(written) && !isSingle) plan.push({ type: 'single', sets: setsOf(context.at) });
    return mapParts(written, (part) => {
      this.check(part);
      if (part.type === 'variable') return renamed(part, context);
      if (part.type !== 'exists') return part;
      const name = this.newName('exists');
      plan.push(this.exists(part, { variable: name }, plan, context));
      return variable(name);
    });
  }

  private check(part: Expression): void {
    if (part.type === 'term') this.checkTerm(part.term);
    if (part.type !== 'call') return;
    checkCall(part, this.warnings);
    if (part.name === 'now' || isVolatile({ ...part, args: [] })) this.isRepeatable = false;
  }

  checkTerm(term: Rdf.Term): void {
    if (!isOnOtherBranch(this.queries, term)) return;
    const name = `<${printable(term.value)}>`;
    this.warnings.add(
      `${name} is on another branch, so a variable that ranges over versions never has it. Write GRAPH ${name}, list it with FROM NAMED, or pick its branch with --branch.`,
    );
  }

  /** Returns a variable that has the expression's value after `plan`. */
  private variableFor(written: Expression, plan: Operator[], context: Context): string {
    const expression = this.expression(written, plan, context);
    if (expression.type === 'variable') return expression.name;
    const name = this.newName('value');
    plan.push({ type: 'bind', variable: name, expression });
    return name;
  }

  private group(node: Node<'group'>, context: Context): Plan {
    const body = [...this.lower(node.input, context)];
    const aggregations = node.aggregates.map((own): Aggregation => {
      const argument = own.argument && this.variableFor(own.argument, body, context);
      const apart = (): string[] =>
        argument === undefined ? writtenVariablesOf(node.input).map(context.rename) : [argument];
      return {
        name: own.name,
        argument,
        distinctBy: own.distinct && !IGNORE_REPEATS.has(own.name) ? apart() : undefined,
        separator: own.separator,
        variable: context.rename(own.variable),
      };
    });
    const keys = node.keys.map(context.rename);
    const isImplicit = keys.length === 0;
    const set = setOf(context.at);
    return [{ type: 'group', body, set, keys, aggregations, isImplicit, keepsWeights: false }];
  }

  private select(node: Node<'select'>, context: Context): Plan {
    const { order, distinct, offset, limit } = node;
    const set = setOf(context.at);
    const variables = node.variables.map(context.rename);
    const once = (body: Plan): Plan => [{ type: 'distinct', body, set, variables }];
    const sortsLast = order.every(
      ({ expression }) =>
        partsIn(expression).every(({ type }) => type !== 'exists') &&
        namesIn([expression]).every((name) => node.variables.includes(name)),
    );
    let plan = this.lower(node.input, context);
    if (distinct && sortsLast) plan = once(plan);
    if (order.length > 0) {
      const body = [...plan];
      const keys = order.map(({ expression, descending }) => ({
        variable: this.variableFor(expression, body, context),
        descending,
      }));
      const knowsEnd = set === undefined && (sortsLast || !distinct);
      const wanted = knowsEnd ? offset + limit : Number.POSITIVE_INFINITY;
      plan = [{ type: 'sort', body, set, keys, variables, wanted }];
    }
    if (distinct && !sortsLast) plan = once(plan);
    const isPaged = offset > 0 || limit < Number.POSITIVE_INFINITY;
    return isPaged ? [{ type: 'slice', body: plan, set, offset, limit }] : plan;
  }

  private subSelect(node: Node<'select'>, outer: Context): Plan {
    const suffix = this.newName('');
    const rename = (name: string): string =>
      node.variables.includes(name) ? outer.rename(name) : name + suffix;
    if (!hasModifiers(node)) return this.select(node, { ...outer, rename });
    const context = { ...outer, rename, given: [], givenCertainly: [] };
    const plan = this.select(node, context);
    // People expect the order of a sub-select to last, and a step keeps it only from batch to batch.
    const body: Plan = node.order.length > 0 ? [...plan, { type: 'single', sets: [] }] : plan;
    return [apart(body, context)];
  }
}

function hasModifiers({ distinct, order, offset, limit, input }: Node<'select'>): boolean {
  const isPaged = offset > 0 || limit < Number.POSITIVE_INFINITY;
  return distinct || order.length > 0 || isPaged || isGrouped(input);
}

function isGrouped(node: Algebra): boolean {
  if (node.type === 'join') return node.inputs.some(isGrouped);
  if (node.type === 'filter' || node.type === 'extend') return isGrouped(node.input);
  return node.type === 'group';
}
