/** Reads groups of patterns and SELECTs into the algebra, as section 18.2 of SPARQL 1.1 has it. */

import type * as Rdf from '@rdfjs/types';
import {
  type Aggregate,
  type Algebra,
  type Expression,
  joinOf,
  type Node,
  selectOf,
} from './algebra.js';
import { badQuery } from './bad-query.js';
import { ExpressionReader } from './expressions.js';
import { assign, type Projection, project } from './scope.js';
import type { TermReader } from './terms.js';
import type { Tokens } from './tokens.js';
import { patternsOf, TripleReader } from './triples.js';
import { writtenVariablesOf } from './variables.js';

function conjunctsOf(expression: Expression): Expression[] {
  return expression.type === 'call' && expression.name === '&&'
    ? expression.args.flatMap(conjunctsOf)
    : [expression];
}

export function filtered(input: Algebra, conditions: readonly Expression[]): Algebra {
  return conditions.length === 0 ? input : { type: 'filter', input, conditions };
}

/** If all branches are in the same graph, the union moves inside one GRAPH, so that they share its set of versions. */
function unionOf(inputs: readonly Algebra[]): Algebra {
  const [first] = inputs;
  if (first.type !== 'graph' && first.type !== 'service') return { type: 'union', inputs };
  const nameOf = ({ name }: Node<'graph' | 'service'>): string =>
    name.type === 'variable' ? name.name : `<${name.term.value}`;
  const inner = inputs.flatMap((input) =>
    input.type === first.type && nameOf(input) === nameOf(first) ? [input.input] : [],
  );
  return inner.length === inputs.length
    ? { ...first, input: unionOf(inner) }
    : { type: 'union', inputs };
}

export interface SelectClause {
  readonly distinct: boolean;
  /** Undefined for `*`. */
  readonly projections: readonly Projection[] | undefined;
  readonly aggregates: Aggregate[];
}

/** For the forms of query that select nothing. */
export function noSelectClause(): SelectClause {
  return { distinct: false, projections: [], aggregates: [] };
}

export class GroupReader {
  readonly triples: TripleReader;
  private readonly expressions: ExpressionReader;

  constructor(
    private readonly tokens: Tokens,
    private readonly terms: TermReader,
  ) {
    this.triples = new TripleReader(tokens, terms);
    this.expressions = new ExpressionReader(tokens, terms, () => this.group());
  }

  /** Reads what follows the keyword SELECT. */
  selectClause(): SelectClause {
    const { tokens, terms, expressions } = this;
    const distinct = tokens.accept('distinct');
    if (!distinct) tokens.accept('reduced');
    const aggregates: Aggregate[] = [];
    if (tokens.accept('*')) return { distinct, projections: undefined, aggregates };
    const projections: Projection[] = [];
    expressions.aggregates = aggregates;
    while (tokens.kind === 'variable' || tokens.is('(')) {
      projections.push(tokens.is('(') ? this.assignment() : { variable: terms.variable().name });
    }
    if (expressions.isAtConstraint) {
      tokens.refuse('an expression in SELECT needs brackets and a name, as in (COUNT(?x) AS ?n).');
    }
    if (projections.length === 0) tokens.fail("a variable, '(' or '*'");
    expressions.aggregates = undefined;
    return { distinct, projections, aggregates };
  }

  where(): Algebra {
    this.tokens.accept('where');
    return this.group();
  }

  /** Reads what follows the patterns of a query, and returns the whole query. */
  select({ distinct, projections, aggregates }: SelectClause, where: Algebra): Node<'select'> {
    const { tokens, expressions } = this;
    const hasGroupBy = tokens.accept('group');
    const [rows, keys] = hasGroupBy ? this.groupBy(where) : [where, []];
    expressions.aggregates = aggregates;
    const conditions = tokens.accept('having') ? this.having() : [];
    const order = tokens.accept('order') ? this.orderBy() : [];
    expressions.aggregates = undefined;
    if (hasGroupBy && !projections) {
      throw badQuery('SELECT * cannot be used with GROUP BY. Name the variables to select.');
    }
    const isGrouped = hasGroupBy || aggregates.length > 0;
    let input = filtered(
      isGrouped ? { type: 'group', input: rows, keys, aggregates } : rows,
      conditions,
    );
    const page = this.page();
    if (tokens.accept('values')) input = joinOf([input, this.values()]);
    if (!projections) {
      return { ...selectOf(input, writtenVariablesOf(input), distinct), order, ...page };
    }
    const variables = [...new Set(projections.map(({ variable }) => variable))];
    return {
      ...selectOf(project(input, projections, isGrouped), variables, distinct),
      order,
      ...page,
    };
  }

  /** Reads `(expression AS ?variable)`. */
  private assignment(): Required<Projection> {
    const { tokens } = this;
    tokens.expect('(');
    const expression = this.expressions.expression();
    tokens.expect('as');
    const { name } = this.terms.variable();
    tokens.expect(')');
    return { variable: name, expression };
  }

  private groupBy(where: Algebra): [input: Algebra, keys: string[]] {
    const { tokens, terms, expressions } = this;
    const keys = new Set<string>();
    let input = where;
    tokens.expect('by');
    do {
      const hasBrackets = tokens.accept('(');
      const expression = hasBrackets ? expressions.expression() : this.variableOrConstraint();
      const isNamed = hasBrackets && tokens.accept('as');
      if (expression.type === 'variable' && !isNamed) keys.add(expression.name);
      else {
        const { name } = isNamed ? terms.variable() : terms.hidden();
        input = assign(input, name, expression, 'GROUP BY');
        keys.add(name);
      }
      if (hasBrackets) tokens.expect(')');
    } while (tokens.kind === 'variable' || expressions.isAtConstraint);
    return [input, [...keys]];
  }

  private variableOrConstraint(): Expression {
    return this.tokens.kind === 'variable' ? this.terms.variable() : this.expressions.constraint();
  }

  private having(): Expression[] {
    const conditions: Expression[] = [];
    do conditions.push(...conjunctsOf(this.expressions.constraint()));
    while (this.expressions.isAtConstraint);
    return conditions;
  }

  private orderBy(): Node<'select'>['order'] {
    const { tokens } = this;
    const order = [];
    tokens.expect('by');
    do {
      const descending = tokens.accept('desc');
      if ((descending || tokens.accept('asc')) && !tokens.is('(')) tokens.expect('(');
      order.push({ expression: this.variableOrConstraint(), descending });
    } while (
      tokens.kind === 'variable' ||
      tokens.is('asc') ||
      tokens.is('desc') ||
      this.expressions.isAtConstraint
    );
    return order;
  }

  private page(): { offset: number; limit: number } {
    const { tokens } = this;
    const count = (keyword: string): number | undefined => {
      if (!tokens.accept(keyword)) return undefined;
      return /^\d+$/.test(tokens.text) ? Number(tokens.next()) : tokens.fail('a whole number');
    };
    const [limit, offset = 0] = [count('limit'), count('offset')];
    return { offset, limit: limit ?? count('limit') ?? Number.POSITIVE_INFINITY };
  }

  private group(): Algebra {
    const { input, conditions } = this.groupParts();
    return filtered(input, conditions);
  }

  /** The filters are returned separately, because those of an OPTIONAL also see its left side. */
  private groupParts(): { input: Algebra; conditions: Expression[] } {
    const { tokens, triples } = this;
    const conditions: Expression[] = [];
    tokens.expect('{');
    if (tokens.accept('select')) {
      const input = this.select(this.selectClause(), this.where());
      tokens.expect('}');
      return { input, conditions };
    }
    for (let scope = {}, parts: Algebra[] = []; ; tokens.accept('.')) {
      patternsOf(triples.block(scope), this.terms, parts);
      if (tokens.accept('}')) return { input: joinOf(parts), conditions };
      if (tokens.accept('filter')) conditions.push(...conjunctsOf(this.expressions.constraint()));
      else [parts, scope] = [this.extended(parts), {}];
    }
  }

  /** Reads one element of a group that is neither a triple nor a filter, and returns the group so far. */
  private extended(parts: Algebra[]): Algebra[] {
    const { tokens } = this;
    if (tokens.accept('optional')) {
      const { input: right, conditions } = this.groupParts();
      return [{ type: 'optional', input: joinOf(parts), right, conditions }];
    }
    if (tokens.accept('minus')) {
      return [{ type: 'minus', input: joinOf(parts), right: this.group() }];
    }
    if (tokens.accept('bind')) {
      const { variable, expression } = this.assignment();
      return [assign(joinOf(parts), variable, expression, 'BIND')];
    }
    parts.push(this.element());
    return parts;
  }

  private element(): Algebra {
    const { tokens } = this;
    if (tokens.accept('values')) return this.values();
    if (tokens.is('graph') || tokens.is('service')) {
      const type = tokens.next() as 'graph' | 'service';
      if (type === 'service') tokens.accept('silent');
      return { type, name: this.terms.graphName(), input: this.group() };
    }
    if (!tokens.is('{')) tokens.fail(this.triples.isAtTriple ? "'.'" : "'}'");
    const choices = [this.group()];
    while (tokens.accept('union')) choices.push(this.group());
    return choices.length === 1 ? choices[0] : unionOf(choices);
  }

  private values(): Algebra {
    const { tokens, terms } = this;
    const hasBrackets = tokens.accept('(');
    const variables: string[] = [];
    while (hasBrackets ? !tokens.accept(')') : variables.length === 0) {
      const { name } = terms.variable();
      if (variables.includes(name)) throw badQuery(`VALUES names ?${name} twice. Name it once.`);
      variables.push(name);
    }
    const rows: (Rdf.Term | undefined)[][] = [];
    tokens.expect('{');
    while (!tokens.accept('}')) {
      rows.push(hasBrackets ? this.row(variables.length) : [this.value()]);
    }
    return { type: 'values', variables, rows };
  }

  private row(length: number): (Rdf.Term | undefined)[] {
    const { tokens } = this;
    const row = [];
    tokens.expect('(');
    while (!tokens.is(')')) row.push(this.value());
    if (row.length !== length) {
      tokens.refuse('each row of VALUES must have one value, or UNDEF, for each variable.');
    }
    tokens.next();
    return row;
  }

  private value(): Rdf.Term | undefined {
    const { tokens } = this;
    if (tokens.accept('undef')) return undefined;
    if (tokens.kind === 'variable') tokens.fail('a term or UNDEF');
    const value = this.terms.normalized(this.expressions.tripleTerm());
    return value.type === 'term'
      ? value.term
      : tokens.refuse('a triple term in VALUES cannot have a variable.');
  }
}
