/** Which variables a part of a query binds, and which it reads. */
import type { Algebra, Expression, Slot } from './algebra.js';

export interface Variables {
  /** `certain` variables are bound in every solution, and `possible` ones in at least some. */
  readonly certain: ReadonlySet<string>;
  readonly possible: ReadonlySet<string>;
  /**
   * All outer variables that the node can see, including those named only by its filters or the right side
   * of a MINUS.
   */
  readonly named: ReadonlySet<string>;
  /** The `named` variables that also occur somewhere other than as the name after GRAPH, or after SERVICE. */
  readonly besidesGraph: ReadonlySet<string>;
  readonly besidesService: ReadonlySet<string>;
}

const known = new WeakMap<Algebra, Variables>();

function union(sets: readonly Iterable<string>[]): Set<string> {
  return new Set(sets.flatMap((set) => [...set]));
}

/** The expression's variables, and what each of its EXISTS patterns has of `kind`. */
export function namesIn(expression: Expression, kind: keyof Variables = 'named'): string[] {
  if (expression.type === 'variable') return [expression.name];
  if (expression.type === 'exists') return [...variablesOf(expression.pattern)[kind]];
  return expression.type === 'call'
    ? expression.args.flatMap((argument) => namesIn(argument, kind))
    : [];
}

/** Every part of the expression, but not those inside EXISTS. */
export function partsIn(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) {
    if (part.type === 'call') for (const argument of part.args) parts.push(argument);
  }
  return parts;
}

function leaf(certain: Iterable<string>, possible = certain): Variables {
  const named = new Set(possible);
  return {
    certain: new Set(certain),
    possible: named,
    named,
    besidesGraph: named,
    besidesService: named,
  };
}

/** `binding` are the parts that give bindings, and `others` those that are only looked at. */
function composite(
  certain: Iterable<string>,
  binding: readonly Variables[],
  others: readonly Variables[] = [],
  expressions: readonly Expression[] = [],
): Variables {
  const all = (kind: keyof Variables): Set<string> =>
    union([
      ...[...binding, ...others].map((part) => part[kind]),
      ...expressions.map((expression) => namesIn(expression, kind)),
    ]);
  return {
    certain: new Set(certain),
    possible: union(binding.map((part) => part.possible)),
    named: all('named'),
    besidesGraph: all('besidesGraph'),
    besidesService: all('besidesService'),
  };
}

function find(node: Algebra): Variables {
  const slotsOf = (slots: readonly Slot[]): string[] => slots.flatMap((slot) => namesIn(slot));
  if (node.type === 'triple') return leaf(slotsOf(node.slots));
  if (node.type === 'parts') return leaf([node.variable, ...slotsOf(node.slots)]);
  if (node.type === 'closure') return leaf(slotsOf([node.from, node.to]));
  if (node.type === 'values') {
    return leaf(
      node.variables.filter((_, i) => node.rows.every((row) => row[i])),
      node.variables,
    );
  }
  if (node.type === 'join' || node.type === 'union') {
    const parts = node.inputs.map(variablesOf);
    const some = [...union(parts.map((part) => part.certain))];
    return composite(
      node.type === 'join'
        ? some
        : some.filter((name) => parts.every((part) => part.certain.has(name))),
      parts,
    );
  }
  const input = variablesOf(node.input);
  const { certain } = input;
  switch (node.type) {
    case 'optional':
      return composite(certain, [input, variablesOf(node.right)], [], node.conditions);
    case 'minus':
      return composite(certain, [input], [variablesOf(node.right)]);
    case 'filter':
      return composite(certain, [input], [], node.conditions);
    case 'extend':
      return composite(certain, [input, leaf([], [node.variable])], [], [node.expression]);
    case 'group':
      return leaf(
        node.keys.filter((name) => certain.has(name)),
        [...node.keys, ...node.aggregates.map((aggregate) => aggregate.variable)],
      );
    case 'select':
      return leaf(
        node.variables.filter((name) => certain.has(name)),
        node.variables,
      );
    default: {
      const name = leaf(namesIn(node.name));
      const all = composite([...certain, ...name.certain], [input, name]);
      return node.type === 'graph'
        ? { ...all, besidesGraph: input.besidesGraph }
        : { ...all, besidesService: input.besidesService };
    }
  }
}

export function variablesOf(node: Algebra): Variables {
  if (!known.has(node)) known.set(node, find(node));
  return known.get(node) as Variables;
}

/** The variables that `*` stands for, sorted by name. */
export function writtenVariablesOf(node: Algebra): string[] {
  return [...variablesOf(node).possible].filter((name) => !name.includes(' ')).sort();
}

/**
 * The variables that the node reads but may not have bound itself. SPARQL evaluates a group before it joins
 * it, and only for these variables does that differ from evaluating it under the bindings so far.
 */
export function unsafeIn(node: Algebra): string[] {
  if (
    node.type !== 'optional' &&
    node.type !== 'minus' &&
    node.type !== 'filter' &&
    node.type !== 'extend'
  ) {
    return [];
  }
  const expressions =
    node.type === 'extend' ? [node.expression] : node.type === 'minus' ? [] : node.conditions;
  const read = union([
    ...expressions.map((expression) => namesIn(expression)),
    'right' in node ? variablesOf(node.right).possible : [],
  ]);
  const { certain } = variablesOf(node.input);
  return [...read].filter((name) => !certain.has(name));
}
