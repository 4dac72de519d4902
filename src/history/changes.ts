/** The rows of a diff as people read them: by subject, with old and new values together, and blank nodes nested. */

import type * as RDF from '@rdfjs/types';
import { atVersion } from '../../layers/ver/ver-layer.js';
import type { Archive } from '../api/archive.js';
import { groupBy } from '../common/group-by.js';
import type { Pattern } from '../query/pattern-resolver.js';
import type { DiffRow } from '../query/pattern-results.js';
import type { Queries } from '../query/queries.js';
import type { Page } from '../query/selection.js';
import type { Selector } from '../query/selectors.js';
import { labelOf, RDF_NAMES, withQueries } from './reading.js';

export interface Described {
  readonly term: RDF.Term;
  /** For a blank node: what is said of it; or, if it is a list, its items. */
  readonly properties?: readonly { readonly predicate: RDF.Term; readonly value: Described }[];
  readonly items?: readonly Described[];
}

/** With both values, one has taken the place of the other. */
export interface PropertyChange {
  readonly predicate: RDF.Term;
  readonly removed?: Described;
  readonly added?: Described;
}

export interface SubjectChange {
  readonly subject: RDF.Term;
  readonly graph: RDF.Term;
  /** For a blank node: the term that leads to it, and the predicates on the way. */
  readonly via?: readonly RDF.Term[] | undefined;
  readonly label: string | undefined;
  /** It is `added` if nothing was said of it before, and `removed` if nothing is any more. */
  readonly status: 'added' | 'removed' | 'changed';
  readonly changes: readonly PropertyChange[];
}

/** Deeper nodes stand as subjects of their own. */
const MAX_DEPTH = 16;

const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** One of the two versions. */
class Side {
  /** The blank nodes that have been shown with all that is said of them, each with its graph. */
  readonly nested = new Set<string>();

  constructor(
    private readonly queries: Queries,
    readonly version: number,
  ) {}

  quads(pattern: Pattern, limit?: number): RDF.Quad[] {
    return this.version < 0
      ? []
      : [...this.queries.mat(pattern, atVersion(this.version), { limit })];
  }

  describe(term: RDF.Term, graph: RDF.Term, depth = 0): Described {
    const quads = depth < MAX_DEPTH ? this.take(term, graph) : [];
    if (quads.length === 0) return { term };
    const items = this.listFrom(quads, graph);
    if (items) return { term, items: items.map((item) => this.describe(item, graph, depth + 1)) };
    quads.sort(
      (a, b) =>
        byText(sortKeyOf(a.predicate), sortKeyOf(b.predicate)) ||
        byText(a.object.value, b.object.value),
    );
    return {
      term,
      properties: quads.map(({ predicate, object }) => ({
        predicate,
        value: this.describe(object, graph, depth + 1),
      })),
    };
  }

  /** A node is described once, which also ends any cycle. */
  private take(subject: RDF.Term, graph: RDF.Term): RDF.Quad[] {
    if (subject.termType !== 'BlankNode' || this.nested.has(keyOf(subject, graph))) return [];
    this.nested.add(keyOf(subject, graph));
    return this.quads({ subject, graph });
  }

  private listFrom(head: RDF.Quad[], graph: RDF.Term): RDF.Term[] | undefined {
    const [items, cells] = [[] as RDF.Term[], new Set<string>()];
    for (let quads = head; ; ) {
      const [first, rest] = [RDF_NAMES.first, RDF_NAMES.rest].map(
        (iri) => quads.find(({ predicate }) => predicate.value === iri)?.object,
      );
      if (quads.length !== 2 || !first || !rest) return undefined;
      items.push(first);
      if (rest.termType === 'NamedNode' && rest.value === RDF_NAMES.nil) break;
      const cell = keyOf(rest, graph);
      if (rest.termType !== 'BlankNode' || this.nested.has(cell) || cells.has(cell)) {
        return undefined;
      }
      cells.add(cell);
      quads = this.quads({ subject: rest, graph }, 3);
    }
    for (const cell of cells) this.nested.add(cell);
    return items;
  }

  /** From a named term. With `also`, only along triples that hold there too. */
  pathTo(node: RDF.Term, graph: RDF.Term | undefined, also?: Side): RDF.Term[] | undefined {
    const path = [node];
    while (path[0].termType === 'BlankNode' && path.length < MAX_DEPTH) {
      const link = this.quads({ object: path[0], graph }, also ? undefined : 1).find(
        (quad) => !also || also.quads(quad, 1).length > 0,
      );
      if (!link) break;
      path.splice(0, 1, link.subject, link.predicate);
    }
    return path.length > 1 && path[0].termType !== 'BlankNode' ? path : undefined;
  }
}

function keyOf(subject: RDF.Term, graph: RDF.Term): string {
  return `${graph.value} ${subject.termType === 'BlankNode' ? '_' : '<'}${subject.value}`;
}

function sortKeyOf({ value }: RDF.Term): string {
  return value === RDF_NAMES.type ? '' : value;
}

/** A value replaces another if it is the only one of its predicate and language that comes, and the other the only one that goes. */
function paired(rows: readonly DiffRow[], [before, after]: readonly Side[]): PropertyChange[] {
  const groups = groupBy(
    rows,
    ({ quad: { predicate, object } }) =>
      `${sortKeyOf(predicate)} ${object.termType === 'Literal' ? object.language : ''}`,
  );
  return [...groups]
    .sort(([a], [b]) => byText(a, b))
    .flatMap(([, own]) => {
      const changes = own
        .sort(
          (a, b) =>
            Number(a.added) - Number(b.added) || byText(a.quad.object.value, b.quad.object.value),
        )
        .map(
          ({ quad: { predicate, object, graph }, added }): PropertyChange =>
            added
              ? { predicate, added: after.describe(object, graph) }
              : { predicate, removed: before.describe(object, graph) },
        );
      return own.length === 2 && own[0].added !== own[1].added
        ? [{ ...changes[0], ...changes[1] }]
        : changes;
    });
}

/** `rows` are some or all of the diff between two versions. Version -1 is empty. */
export function groupChanges(
  queries: Queries,
  rows: readonly DiffRow[],
  from: number,
  to: number,
): SubjectChange[] {
  const sides = [from, to].map((version) => new Side(queries, version));
  const referred = new Set(
    rows.flatMap(({ quad }) =>
      quad.object.termType === 'BlankNode' ? [keyOf(quad.object, quad.graph)] : [],
    ),
  );
  // Whatever refers to a node must come before it, to have it nested.
  const turnOf = (key: string, { subject }: RDF.Quad): number =>
    subject.termType !== 'BlankNode' ? 0 : referred.has(key) ? 2 : 1;
  const subjects = [...groupBy(rows, ({ quad }) => keyOf(quad.subject, quad.graph))].sort(
    ([a, x], [b, y]) => turnOf(a, x[0].quad) - turnOf(b, y[0].quad),
  );
  const changes = subjects.flatMap(([key, all]): [string, SubjectChange][] => {
    const { subject, graph } = all[0].quad;
    // A node that stays in its place has changed there, even if it is also shown under a new link.
    const keptPath =
      subject.termType === 'BlankNode'
        ? sides[Number(!all[0].added)].pathTo(subject, graph, sides[Number(all[0].added)])
        : undefined;
    const own = keptPath ? all : all.filter(({ added }) => !sides[Number(added)].nested.has(key));
    if (own.length === 0) return [];
    if (subject.termType === 'BlankNode') for (const side of sides) side.nested.add(key);
    const lacks = (side: number): boolean =>
      !all.some(({ added }) => Number(added) === side) &&
      sides[side].quads({ subject }, 1).length === 0;
    const status = lacks(0) ? 'added' : lacks(1) ? 'removed' : 'changed';
    const side = sides[status === 'removed' ? 0 : 1];
    const via =
      keptPath ?? (subject.termType === 'BlankNode' ? side.pathTo(subject, graph) : undefined);
    const label = labelOf(queries, via?.[0] ?? subject, side.version);
    return [
      [
        via ? `${keyOf(via[0], graph)} ${via[1].value}` : key,
        { subject, graph, via, label, status, changes: paired(own, sides) },
      ],
    ];
  });
  return changes.sort(([a], [b]) => byText(a, b)).map(([, change]) => change);
}

/** The named term that a blank node is under, by the same triples in both versions. */
export function keeperOf(
  queries: Queries,
  node: RDF.Term,
  from: number,
  to: number,
): RDF.Term | undefined {
  return new Side(queries, from).pathTo(node, undefined, new Side(queries, to))?.[0];
}

export interface DiffOptions extends Page {
  readonly pattern?: Pattern | null | undefined;
}

/** What changed between two versions, by subject. A page counts the rows of `Archive.diff`. */
export function describeDiff(
  archive: Archive,
  from: Selector,
  to?: Selector,
  { pattern, ...page }: DiffOptions = {},
): SubjectChange[] {
  const [first, last] = [archive.indexOf(from), archive.indexOf(to)];
  return withQueries(archive, (queries) =>
    groupChanges(queries, [...queries.diff(pattern, first, last, page)], first, last),
  );
}
