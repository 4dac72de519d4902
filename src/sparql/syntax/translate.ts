/** From a syntax tree to the algebra, as section 18.2 of SPARQL 1.1 has it. */

import type * as Rdf from '@rdfjs/types';
import type * as Ast from '@traqula/rules-sparql-1-2';
import { SyntaxFault } from '../../terms/canonical.js';
import { factory } from '../../terms/to-rdfjs.js';
import {
  type Aggregate,
  type Algebra,
  call,
  constant,
  type Expression,
  joinOf,
  type Node,
  type Query,
  type Slot,
  selectOf,
  variable,
} from './algebra.js';
import { badQuery } from './parse.js';
import { assign, type Projection, project } from './scope.js';
import { flatten, TermTranslator } from './triples.js';
import { namesIn, writtenVariablesOf } from './variables.js';
import { callOf } from './xpath-names.js';

/** Gives `<version:N>` for an IRI that selects a version, and any other term as it is. */
export type Normalize = (term: Rdf.Term) => Rdf.Term;

function conjunctsOf(expression: Expression): Expression[] {
  return expression.type === 'call' && expression.name === '&&'
    ? expression.args.flatMap(conjunctsOf)
    : [expression];
}

function filtered(input: Algebra, expressions: readonly Expression[]): Algebra {
  return expressions.length === 0
    ? input
    : { type: 'filter', input, conditions: expressions.flatMap(conjunctsOf) };
}

/**
 * If all branches are in the same graph, the union moves inside one GRAPH, so that they share its set of
 * versions.
 */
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

class Translator {
  constructor(
    private readonly terms: TermTranslator,
    private readonly normalize: Normalize,
  ) {}

  query(tree: Ast.Query): Query {
    const { terms } = this;
    for (const item of tree.context) {
      if (item.subType === 'prefix') {
        // The last name for a namespace is the one that results are shown with.
        terms.prefixes.delete(item.key);
        terms.prefixes.set(item.key, terms.iriOf(item.value));
      } else if (item.subType === 'base') terms.base = terms.iriOf(item.value);
    }
    const { clauses } = tree.datasets;
    const graphsOf = (type: string): Rdf.Term[] =>
      clauses
        .filter(({ clauseType }) => clauseType === type)
        .map(({ value }) => this.normalize(terms.termOf(value)));
    const common = {
      dataset:
        clauses.length > 0 ? { from: graphsOf('default'), named: graphsOf('named') } : undefined,
      base: terms.base,
      prefixes: terms.prefixes,
    };
    if (tree.subType === 'select') {
      return { ...common, form: 'select', select: this.select(tree, tree.variables), template: [] };
    }
    if (tree.subType === 'ask') {
      return { ...common, form: 'ask', select: this.select(tree, []), template: [] };
    }
    return {
      ...common,
      form: 'construct',
      ...(tree.subType === 'construct' ? this.construct(tree) : this.describe(tree)),
    };
  }

  private construct(tree: Ast.QueryConstruct): Pick<Query, 'select' | 'template'> {
    const blank = (label: string): Expression => call('bnode', constant(factory.literal(label)));
    const template = flatten(tree.template.triples).map((triple) =>
      triple.map((term) => this.normalized(this.terms.expressionOf(term as Ast.Term, blank))),
    );
    const variables = namesIn(template.flat());
    return { select: { ...this.select(tree, []), variables }, template };
  }

  /** A description is the triples that have the resource for their subject. */
  private describe(tree: Ast.QueryDescribe): Pick<Query, 'select' | 'template'> {
    const [resource, predicate, object] = [0, 1, 2].map(this.terms.hidden);
    const rows = this.select(tree, []);
    const resources = tree.variables.flatMap((item): Expression[] =>
      item.type === 'wildcard'
        ? writtenVariablesOf(rows.input).map(variable)
        : [this.expression(item)],
    );
    const choices = resources.map((expression): Algebra => {
      const input =
        expression.type === 'variable' ? { ...rows, variables: [expression.name] } : joinOf([]);
      return filtered({ type: 'extend', input, variable: resource.name, expression }, [
        call('bound', resource),
      ]);
    });
    const slots = [resource, predicate, object] as const;
    const input = joinOf([
      selectOf({ type: 'union', inputs: choices }, [resource.name], true),
      { type: 'triple', slots },
    ]);
    return {
      select: selectOf(
        input,
        slots.map(({ name }) => name),
      ),
      template: [slots],
    };
  }

  private select(
    tree: Ast.Query,
    items: readonly (Ast.TermVariable | Ast.PatternBind | Ast.Wildcard)[],
  ): Node<'select'> {
    const { group, having, order, limitOffset } = tree.solutionModifiers;
    let input = tree.where ? this.group(tree.where.patterns) : joinOf([]);
    const keys = (group?.groupings ?? []).map((grouping) => {
      const expression = this.expression('variable' in grouping ? grouping.value : grouping);
      if (expression.type === 'variable' && !('variable' in grouping)) return expression.name;
      const name = 'variable' in grouping ? grouping.variable.value : this.terms.hidden().name;
      input = assign(input, name, expression, 'GROUP BY');
      return name;
    });
    const aggregates: Aggregate[] = [];
    const conditions = (having?.having ?? []).map((condition) =>
      this.expression(condition, aggregates),
    );
    const projections = items.flatMap((item): Projection[] => {
      if (item.type === 'wildcard') return [];
      if (item.type === 'term') return [{ variable: item.value }];
      return [
        { variable: item.variable.value, expression: this.expression(item.expression, aggregates) },
      ];
    });
    const orderings = (order?.orderDefs ?? []).map((item) => ({
      expression: this.expression('descending' in item ? item.expression : item, aggregates),
      descending: 'descending' in item && item.descending,
    }));
    const isGrouped = group !== undefined || aggregates.length > 0;
    const selectsAll = items.some((item) => item.type === 'wildcard');
    if (group && selectsAll) {
      throw badQuery('SELECT * cannot be used with GROUP BY. Name the variables to select.');
    }
    if (isGrouped) input = { type: 'group', input, keys: [...new Set(keys)], aggregates };
    input = filtered(input, conditions);
    if (tree.values) input = joinOf([input, this.values(tree.values)]);
    const variables = selectsAll
      ? writtenVariablesOf(input)
      : projections.map(({ variable }) => variable);
    input = project(input, projections, isGrouped);
    return {
      ...selectOf(input, [...new Set(variables)], 'distinct' in tree && tree.distinct),
      order: orderings,
      offset: limitOffset?.offset ?? 0,
      limit: limitOffset?.limit ?? Number.POSITIVE_INFINITY,
    };
  }

  private group(patterns: readonly Ast.Pattern[]): Algebra {
    const { input, conditions } = this.groupParts(patterns);
    return filtered(input, conditions);
  }

  /** The filters are returned separately, because those of an OPTIONAL also see its left side. */
  private groupParts(patterns: readonly Ast.Pattern[]): {
    input: Algebra;
    conditions: Expression[];
  } {
    const conditions: Expression[] = [];
    let input = joinOf([]);
    for (const pattern of patterns) {
      if (pattern.subType === 'filter') {
        conditions.push(...conjunctsOf(this.expression(pattern.expression)));
      } else if (pattern.subType === 'minus') {
        input = { type: 'minus', input, right: this.group(pattern.patterns) };
      } else if (pattern.subType === 'bind') {
        input = assign(input, pattern.variable.value, this.expression(pattern.expression), 'BIND');
      } else if (pattern.subType === 'optional') {
        const right = this.groupParts(pattern.patterns);
        input = { type: 'optional', input, right: right.input, conditions: right.conditions };
      } else input = joinOf([input, this.element(pattern)]);
    }
    return { input, conditions };
  }

  private element(
    pattern: Exclude<Ast.Pattern, { subType: 'filter' | 'minus' | 'bind' | 'optional' }>,
  ): Algebra {
    switch (pattern.subType) {
      case 'bgp':
        return this.terms.patternOf(pattern.triples);
      case 'group':
        return this.group(pattern.patterns);
      case 'union':
        return unionOf(pattern.patterns.map((choice) => this.group(choice.patterns)));
      case 'values':
        return this.values(pattern);
      case 'select':
        return this.select(pattern, pattern.variables);
      default:
        return {
          type: pattern.subType,
          name: this.expression(pattern.name) as Slot,
          input: this.group(pattern.patterns),
        };
    }
  }

  private values(pattern: Ast.PatternValues): Algebra {
    const variables =
      (pattern as { variables?: Ast.TermVariable[] }).variables?.map(({ value }) => value) ?? [];
    const seen = new Set<string>();
    const repeated = variables.find((name) => seen.size === seen.add(name).size);
    if (repeated) throw badQuery(`VALUES names ?${repeated} twice. Name it once.`);
    const termOf = (term: Ast.Term): Rdf.Term => {
      const expression = this.expression(term as Ast.Expression);
      if (expression.type !== 'term') {
        throw badQuery('a triple term in VALUES has a literal or a triple term for its subject.');
      }
      return expression.term;
    };
    const rows = pattern.values.map((row) =>
      variables.map((name) =>
        Object.hasOwn(row, name) && row[name] ? termOf(row[name]) : undefined,
      ),
    );
    return { type: 'values', variables, rows };
  }

  /** Each aggregate is moved to `aggregates`, and leaves a variable in its place. */
  private expression(tree: Ast.Expression, aggregates?: Aggregate[]): Expression {
    if (tree.type === 'term') {
      return this.normalized(this.terms.expressionOf(tree, () => call('bnode')));
    }
    if (tree.subType === 'patternOperation') {
      const exists: Expression = { type: 'exists', pattern: this.group(tree.args.patterns) };
      return tree.operator === 'exists' ? exists : call('!', exists);
    }
    if (tree.subType === 'aggregate') return this.aggregate(tree, aggregates);
    // Traqula leaves the line ends and comments between NOT and IN in the operator's name.
    const name =
      tree.subType === 'operation'
        ? tree.operator.replace(/^not.+in$/s, 'notin')
        : this.terms.iriOf(tree.function);
    // Programs write chains of thousands of `||` or `&&`, which the parser nests to the left. Flatten them.
    const operands = tree.args.toReversed();
    for (let first = operands.at(-1); name === '||' || name === '&&'; first = operands.at(-1)) {
      if (
        first?.type !== 'expression' ||
        first.subType !== 'operation' ||
        first.operator !== name
      ) {
        break;
      }
      operands.splice(-1, 1, ...first.args.toReversed());
    }
    return callOf(
      name,
      operands.reverse().map((argument) => this.expression(argument, aggregates)),
    );
  }

  private aggregate(
    tree: Ast.ExpressionAggregate,
    aggregates: Aggregate[] | undefined,
  ): Expression {
    if (!aggregates) {
      throw badQuery(
        'an aggregate may be used only in SELECT, HAVING and ORDER BY, and not inside another aggregate.',
      );
    }
    const [given] = tree.expression;
    const parts = {
      name: tree.aggregation,
      argument: given.type === 'wildcard' ? undefined : this.expression(given),
      distinct: tree.distinct,
      separator: 'separator' in tree ? tree.separator : ' ',
    };
    const isSame = (other: Aggregate): boolean =>
      JSON.stringify({ ...other, ...parts }) === JSON.stringify(other);
    const same =
      aggregates.find(isSame) ??
      aggregates[aggregates.push({ ...parts, variable: this.terms.hidden().name }) - 1];
    return variable(same.variable);
  }

  private normalized(expression: Expression): Expression {
    return expression.type === 'term' ? constant(this.normalize(expression.term)) : expression;
  }
}

export function translate(
  tree: Ast.Query,
  base: string,
  prefixes: ReadonlyMap<string, string>,
  normalize: Normalize,
): Query {
  try {
    return new Translator(new TermTranslator(base, new Map(prefixes)), normalize).query(tree);
  } catch (error) {
    throw error instanceof SyntaxFault
      ? badQuery(`it has a term that RDF does not allow: ${error.message}.`)
      : error;
  }
}
