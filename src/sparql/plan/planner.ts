/**
 * From the algebra to steps. Every part of a query runs under the bindings of the parts before it, so that
 * the index does the joining. Where SPARQL would give another answer for that, the variables in question
 * get registers of their own, and are compared afterwards.
 */

import type * as Rdf from '@rdfjs/types';
import { counted } from '../../common/units.js';
import { type Run, UNBOUND } from '../../query/join/step.js';
import { ALL_VERSIONS } from '../../query/join/version-sets.js';
import type { Queries } from '../../query/queries.js';
import { OptionalStep, UnionStep } from '../steps/branches.js';
import { partsStep, unifyStep } from '../steps/single.js';
import { Table, TableStep } from '../steps/table.js';
import {
  type Algebra,
  joinOf,
  type Node,
  type Query,
  type Variable,
  variable,
} from '../syntax/algebra.js';
import { unsafeIn, variablesOf } from '../syntax/variables.js';
import type { ArchiveValues } from '../values/archive-values.js';
import { TermTable } from '../values/term-table.js';
import { typed, type Value } from '../values/value.js';
import { Chain } from './chain.js';
import { planClosure } from './closures.js';
import { type Context, NO_ROWS, type Planner, registerOf, sourceNamed } from './context.js';
import { describeExpression, describeVariable } from './describe.js';
import { addTest, isVolatile, planExtend, planFilter, withConditions } from './expressions.js';
import { proveGraphs } from './graphs.js';
import { planGroup } from './groups.js';
import { planJoinOf } from './joins.js';
import { planSelect, planSubSelect } from './selects.js';
import { atVersion, type DataSource, defaultGraphAt } from './sources.js';
import { unusedIn } from './usage.js';

export class QueryPlanner implements Planner {
  readonly terms: TermTable;
  readonly fixedSet: number;
  readonly base: string;
  readonly unused: Set<string>;
  readonly now = typed(new Date().toISOString(), 'dateTime');
  readonly labelled = new Map<string, Value>();
  readonly warnings = new Set<string>();
  readonly versionsRead = new Set<number>();
  private readonly registerNames = new Map<number, string>();
  isRepeatable = true;
  private hiddenCount = 0;

  constructor(
    readonly queries: Queries,
    readonly run: Run,
    query: Query,
    values: ArchiveValues,
    readonly checkTime: () => void,
  ) {
    this.terms = new TermTable(queries, run, values);
    this.fixedSet = run.newRegister(ALL_VERSIONS);
    this.base = query.base;
    this.unused = unusedIn(query);
  }

  readonly hidden = (): Variable => variable(` path${++this.hiddenCount}`);

  readonly nameOf = (register: number): string =>
    describeVariable(this.registerNames.get(register) ?? '');

  newNames(shared?: (name: string) => number | undefined): Context['names'] {
    const own = new Map<string, number>();
    return (name) => {
      let register = shared?.(name) ?? own.get(name);
      if (register === undefined) {
        register = this.run.newRegister();
        own.set(name, register);
        this.registerNames.set(register, name);
      }
      return register;
    };
  }

  /** The steps of a whole query at a version, and the registers of its variables. */
  planQuery(
    { form, select, dataset, template }: Query,
    version: number,
  ): { chain: Chain; names: Context['names'] } {
    const at = atVersion(version);
    const distinct = (terms: readonly Rdf.Term[]): Rdf.Term[] => [
      ...new Map(terms.map((term) => [term.value, term])).values(),
    ];
    const sources = dataset
      ? distinct(dataset.from).flatMap((name) => sourceNamed(this, name, at) ?? [])
      : [defaultGraphAt(at)];
    const named = dataset && distinct(dataset.named);
    for (const name of named ?? []) sourceNamed(this, name, at);
    const rows = form === 'select' || template.flat().some(isVolatile) ? 'all' : 'distinct';
    const context: Context = { names: this.newNames(), at, sources, named, rows };
    const chain = new Chain(this);
    planSelect(this, select, chain, context);
    chain.finish();
    return { chain, names: context.names };
  }

  plan(node: Algebra, chain: Chain, context: Context): void {
    this.checkTime();
    const unsafe = unsafeIn(node).filter(
      (name) => chain.maybe.has(context.names(name)) && !chain.given.has(context.names(name)),
    );
    this.planApart(unsafe, chain, context, false, (own) => this.planNode(node, chain, own));
  }

  /** Runs `plan` with new registers for some variables, and then makes those agree with the old ones. */
  private planApart(
    apart: readonly string[],
    chain: Chain,
    context: Context,
    needsOverlap: boolean,
    plan: (context: Context) => void,
  ): void {
    if (apart.length === 0) {
      plan(context);
      return;
    }
    const names = this.newNames((name) => (apart.includes(name) ? undefined : context.names(name)));
    plan({ ...context, names });
    const pairs = apart
      .map((name) => [names(name), context.names(name)] as const)
      .filter(([own]) => chain.maybe.has(own));
    if (pairs.length === 0 && !needsOverlap) return;
    chain.expand(pairs.flat());
    chain.check(
      unifyStep(this, pairs, needsOverlap),
      `join on ${pairs.map(([own]) => this.nameOf(own)).join(' ')}`,
    );
    for (const [own, outer] of pairs) if (chain.loose.has(own)) chain.loose.add(outer);
  }

  private planNode(node: Algebra, chain: Chain, context: Context): void {
    switch (node.type) {
      case 'filter':
        return planFilter(this, node, chain, context);
      case 'extend':
        return planExtend(this, node, chain, context);
      case 'optional':
        return this.planOptional(node, chain, context);
      case 'minus':
        return this.planMinus(node, chain, context);
      case 'union':
        return this.planUnion(node, chain, context);
      case 'values':
        return this.planValues(node, chain, context);
      case 'parts':
        return this.planParts(node, chain, context);
      case 'closure':
        return planClosure(this, node, chain, context);
      case 'group':
        return planGroup(this, node, chain, context);
      case 'select':
        return planSubSelect(this, node, chain, context);
      default:
        return planJoinOf(this, node, chain, context);
    }
  }

  private planOptional(
    { input, right, conditions }: Node<'optional'>,
    chain: Chain,
    context: Context,
  ): void {
    this.plan(input, chain, context);
    proveGraphs(this, chain, context.sources);
    const branch = chain.branch();
    const { possible } = variablesOf(right);
    withConditions(
      this,
      conditions,
      (name) => possible.has(name),
      branch,
      context,
      () => this.plan(right, branch, context),
    );
    branch.finish(chain);
    chain.add(
      new OptionalStep(this.run, branch.step, chain.setNarrowedBy(branch)),
      'optionally',
      branch,
    );
    chain.absorb([branch], true);
  }

  private planMinus({ input, right }: Node<'minus'>, chain: Chain, context: Context): void {
    this.plan(input, chain, context);
    const [left, other] = [variablesOf(input), variablesOf(right)];
    const isShared = (name: string): boolean =>
      left.possible.has(name) || chain.given.has(context.names(name));
    const shared = [...other.possible].filter(isShared);
    const overlaps = shared.some(
      (name) =>
        other.certain.has(name) &&
        (left.certain.has(name) || chain.certain.has(context.names(name))),
    );
    const verdicts = { ids: [undefined, UNBOUND], register: this.run.newRegister() } as const;
    addTest(this, chain, context, verdicts, 'drop the row if it agrees with', (branch, inner) =>
      this.planApart(overlaps ? [] : shared, branch, inner, true, (own) =>
        this.plan(shared.length > 0 ? right : joinOf([NO_ROWS, right]), branch, own),
      ),
    );
  }

  private planUnion({ inputs }: Node<'union'>, chain: Chain, context: Context): void {
    const branches = inputs.map((input) => {
      const branch = chain.branch();
      this.plan(input, branch, context);
      proveGraphs(this, branch, context.sources);
      branch.finish(chain);
      return branch;
    });
    chain.add(new UnionStep(branches.map((branch) => branch.step)), 'either', ...branches);
    chain.absorb(branches);
    for (const source of context.sources) chain.unproven.delete(source as DataSource);
  }

  private planValues(node: Node<'values'>, chain: Chain, context: Context): void {
    const registers = node.variables.map(context.names);
    const table = new Table(registers.length);
    for (const row of node.rows) {
      table.add(
        (column) => (row[column] ? this.terms.idOfTerm(row[column]) : UNBOUND),
        ALL_VERSIONS,
      );
    }
    chain.need(registers);
    const line = `join ${counted(node.rows.length, 'row')} of ${['VALUES', ...node.variables.map(describeVariable)].join(' ')}`;
    chain.add(new TableStep(this, table, registers, this.fixedSet), line);
    chain.bind([...variablesOf(node).certain].map(context.names), registers);
  }

  private planParts(
    { variable: name, slots }: Node<'parts'>,
    chain: Chain,
    context: Context,
  ): void {
    const [whole, ...parts] = [variable(name), ...slots].map((slot) =>
      registerOf(this, slot, context),
    );
    chain.expand(parts);
    chain.check(
      partsStep(this, whole, parts),
      `match ${describeVariable(name)} with <<( ${slots.map(describeExpression).join(' ')} )>>`,
    );
    chain.bind([whole, ...parts]);
  }
}
