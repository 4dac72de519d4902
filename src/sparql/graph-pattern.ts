/** Answers a basic graph pattern of SPARQL with the native join. */
import type * as RDF from '@rdfjs/types';
import { NONE } from '../../layers/dictionary/layout.js';
import { Join } from '../query/join/join.js';
import type { JoinInput, JoinPlan } from '../query/join/plan.js';
import { holdsVariable } from '../query/pattern-resolver.js';
import type { Queries } from '../query/queries.js';
import { graphOf, versionOfGraph } from '../rdfjs/match.js';
import { factory } from '../terms/to-rdfjs.js';

export type Solution = Map<string, RDF.Term>;

export function variablesIn(term: RDF.Term): string[] {
  if (term.termType === 'Variable') return [term.value];
  return term.termType === 'Quad'
    ? [term.subject, term.predicate, term.object, term.graph].flatMap(variablesIn)
    : [];
}

/** Binds the variables of `pattern` so that it is `term`; false if that cannot be. */
function unify(pattern: RDF.Term, term: RDF.Term, solution: Solution): boolean {
  if (pattern.termType === 'Variable') {
    const bound = solution.get(pattern.value);
    if (!bound) solution.set(pattern.value, term);
    return bound?.equals(term) ?? true;
  }
  if (pattern.termType !== 'Quad' || term.termType !== 'Quad') return pattern.equals(term);
  return (['subject', 'predicate', 'object'] as const).every((part) =>
    unify(pattern[part], term[part], solution),
  );
}

export class GraphPattern {
  /** Those that range over named graphs. */
  private readonly graphVariables: string[];
  /** Undefined if it names a graph that the archive does not have. */
  private readonly plan: JoinPlan | undefined;
  /**
   * Triple terms with variables, by the name of the variable that stands in for each in the join.
   */
  private readonly nested = new Map<string, RDF.Term>();

  /**
   * A graph variable is a version variable. No name of SPARQL's starts with a space, so ours do.
   */
  constructor(
    private readonly queries: Queries,
    patterns: readonly RDF.BaseQuad[],
    defaultVersion: number,
  ) {
    const flat = (term: RDF.Term): RDF.Term => {
      if (term.termType !== 'Quad' || !holdsVariable(term)) return term;
      const name = ` nested ${this.nested.size}`;
      this.nested.set(name, term);
      return factory.variable(name);
    };
    const inputs = patterns.map(({ subject, predicate, object, graph }) => ({
      pattern: queries.patterns.spellPattern({
        subject: flat(subject),
        predicate,
        object: flat(object),
        graph: !queries.store.graphs
          ? undefined
          : versionOfGraph(queries, graph) === undefined
            ? graph
            : factory.defaultGraph(),
      }),
      at: queries.store.graphs
        ? (versionOfGraph(queries, graph) ?? defaultVersion)
        : graph.termType === 'Variable'
          ? ` ${graph.value}`
          : graph.termType === 'DefaultGraph'
            ? defaultVersion
            : versionOfGraph(queries, graph),
    }));
    this.graphVariables = queries.store.graphs
      ? patterns.flatMap(({ graph }) => variablesIn(graph))
      : [];
    this.plan = inputs.every((input): input is JoinInput => input.at !== undefined)
      ? queries.plan(inputs)
      : undefined;
  }

  /** 0 only if there is certainly no solution. */
  get estimate(): number {
    const { plan } = this;
    if (!plan) return 0;
    return (
      Math.min(...plan.steps.map((step) => step.size)) *
      this.queries.store.versions.count ** plan.versionVariables.length
    );
  }

  /**
   * Only the `wanted` variables are sure to be decoded. Each solution holds until the next is asked
   * for.
   */
  *solutions(wanted: ReadonlySet<string>): Iterable<Solution> {
    const { plan, nested } = this;
    if (!plan) return;
    const { store, terms } = this.queries;
    const simple = nested.size === 0 && plan.versionVariables.length === 0;
    const decoded = plan.variables.flatMap((name, index) =>
      !simple || wanted.has(name) ? [{ name, index }] : [],
    );
    const graphs = this.graphVariables.map((name) => plan.variables.indexOf(name));
    const solution: Solution = new Map();
    try {
      for (const join = new Join(store, plan); join.next(); ) {
        if (graphs.some((index) => join.values[index] === NONE)) continue;
        if (!simple) solution.clear();
        for (const { name, index } of decoded) solution.set(name, terms.termOf(join.values[index]));
        if (simple) yield solution;
        else if (
          [...nested].every(([name, pattern]) =>
            unify(pattern, solution.get(name) as RDF.Term, solution),
          )
        ) {
          yield* this.inEachGraph(join, plan.versionVariables, 0, solution);
        }
      }
    } catch (error) {
      throw store.explain(error);
    }
  }

  private *inEachGraph(
    join: Join,
    names: readonly string[],
    index: number,
    solution: Solution,
  ): Iterable<Solution> {
    if (index === names.length) {
      yield solution;
      return;
    }
    const variable = factory.variable(names[index].slice(1));
    const wasBound = solution.has(variable.value);
    for (const [first, last] of join.rangesOf(index)) {
      for (let version = first; version <= last; version++) {
        if (unify(variable, graphOf(version), solution)) {
          yield* this.inEachGraph(join, names, index + 1, solution);
        }
        if (!wasBound) solution.delete(variable.value);
      }
    }
  }
}
