/**
 * Folds the blank nodes of one side into trees under the statements that have them as values.
 *
 * Nesting would lose the identity of a node that several statements share or that is in a cycle. Such a node
 * **stands apart**: it is a subject of its own, like a named term. So does one that is nested too deep. An
 * expression or a list has no identity, and is nested wherever it is used.
 */

import { groupBy } from '../../common/group-by.js';
import { FIRST, NIL, REST } from '../vocabularies/rdf.js';
import type { Rules } from '../vocabularies/rules.js';
import { RDF_TYPE } from '../vocabularies/vocabulary.js';
import { type AnnotationNode, annotationNodeOf, type Links } from './annotation-nodes.js';
import { Canonical } from './canonical.js';
import { type Excerpt, linksOn } from './excerpt.js';
import { NO_STATEMENTS, plainValue, type Statement, type Value } from './statements.js';
import type { KeyedTerm, TermTable } from './terms.js';
import { holdsOn, type Side, type Triple } from './version-pair.js';

const MAX_DEPTH = 32;
/** A shared expression is written out at each use, if it is small or that makes no more than so many nodes. */
const [SMALL_EXPRESSION, MAX_COPIED] = [100, 50_000];

export interface Folded {
  /** About named terms, and about the nodes that stand apart. */
  readonly statements: Statement[];
  /** For each blank node that nothing refers to, a statement that has it as its value. */
  readonly roots: Statement[];
  /** The nodes that stand apart, in the order in which they were met. */
  readonly apart: ReadonlyMap<KeyedTerm, Links>;
  /** The roots that annotate a statement which does not hold. */
  readonly strays: ReadonlyMap<KeyedTerm, AnnotationNode>;
}

const NO_LINKS: Links = { outgoing: [], incoming: [] };

function nested(node: KeyedTerm, parts: readonly Value[], content: Partial<Value>): Value {
  let [size, depth] = [1, 0];
  for (const part of parts) [size, depth] = [size + part.size, Math.max(depth, part.depth)];
  return { node, size, depth: depth + 1, ...content };
}

function statementOf(
  { subject, predicate, graph }: Pick<Triple, 'subject' | 'predicate' | 'graph'>,
  value: Value,
  triple: Triple | undefined,
): Statement {
  return {
    subject,
    predicate,
    value,
    graph,
    triple,
    annotations: NO_STATEMENTS,
    copies: NO_STATEMENTS,
  };
}

class Folder implements Folded {
  readonly statements: Statement[] = [];
  readonly roots: Statement[] = [];
  readonly apart = new Map<KeyedTerm, Links>();
  readonly strays = new Map<KeyedTerm, AnnotationNode>();
  private readonly links = new Map<KeyedTerm, Links>();
  private readonly annotationNodes = new Map<KeyedTerm, AnnotationNode>();
  private readonly annotationsBySource: ReadonlyMap<KeyedTerm, AnnotationNode[]>;
  private readonly ties = new Set<Triple>();
  /** Every node that has been reached. Its value is undefined while it is being folded. */
  private readonly values = new Map<KeyedTerm, Value | undefined>();
  private readonly waiting: (() => readonly Statement[])[] = [];
  private readonly notLists = new Set<KeyedTerm>();
  private readonly canonical: Canonical;

  constructor(
    private readonly excerpt: Excerpt,
    private readonly side: Side,
    private readonly rules: Rules,
    private readonly terms: TermTable,
  ) {
    this.canonical = new Canonical({ rules, ignoresOrder: true, keyOf: ({ key }) => key });
    for (const [node, both] of excerpt.blankNodes) {
      const links = linksOn(both, side);
      if (links.outgoing.length + links.incoming.length > 0) this.links.set(node, links);
      const annotation = annotationNodeOf(node, links, rules, terms);
      if (annotation) this.annotationNodes.set(node, annotation);
      for (const tie of annotation?.ties ?? []) this.ties.add(tie);
    }
    this.annotationsBySource = groupBy(this.annotationNodes.values(), ({ source }) => source);
    this.foldAll();
  }

  private foldAll(): void {
    const named = this.excerpt.named.filter((triple) => holdsOn(triple, this.side));
    for (const [subject, triples] of groupBy(named, (triple) => triple.subject)) {
      this.keep(this.statementsOf(subject, triples, 0));
    }
    const targets = new Set(Array.from(this.annotationNodes.values(), ({ target }) => target));
    for (const node of this.links.keys()) {
      const isReferredTo = targets.has(node) || this.referencesTo(node).length > 0;
      if (!isReferredTo && !this.annotationNodes.has(node)) this.addRoot(node);
    }
    for (const [node, annotation] of this.annotationNodes) {
      if (this.addRoot(node)) this.strays.set(node, annotation);
    }
    // What is left hangs from a cycle. The order makes both sides cut a cycle at the same node.
    const left = [...this.links].filter(([node]) => !this.values.has(node));
    const outlines = left.map(([node, { outgoing }]) => {
      const parts = outgoing.map(
        (own) => `${own.predicate.key} ${own.object.isBlank || own.object.key}`,
      );
      return { node, outline: parts.sort().join() };
    });
    for (const { node } of outlines.sort((a, b) => (a.outline < b.outline ? -1 : 1))) {
      if (!this.values.has(node)) this.setApart(node);
      this.keep(NO_STATEMENTS);
    }
  }

  /** Keeps statements, and those of the nodes that were set apart on the way. */
  private keep(statements: readonly Statement[]): void {
    for (let own: typeof statements | undefined = statements; own; own = this.waiting.pop()?.()) {
      for (const statement of own) this.statements.push(statement);
    }
  }

  private addRoot(node: KeyedTerm): boolean {
    if (this.values.has(node)) return false;
    const value = this.valueOf(node, 0);
    this.keep(NO_STATEMENTS);
    if (this.apart.has(node)) return false;
    const { graph } = this.linksOf(node).outgoing[0] ?? this.linksOf(node).incoming[0];
    this.roots.push(statementOf({ subject: node, predicate: graph, graph }, value, undefined));
    return true;
  }

  private linksOf(node: KeyedTerm): Links {
    return this.links.get(node) ?? NO_LINKS;
  }

  /** The link from an annotation node is no use of the node. */
  private referencesTo(node: KeyedTerm): Triple[] {
    return this.linksOf(node).incoming.filter((triple) => !this.ties.has(triple));
  }

  /** A node that keeps its place and gains or loses a second use must stand apart on both sides. */
  private usesOf(node: KeyedTerm): number {
    const own = this.referencesTo(node);
    if (own.length !== 1 || own[0].onlyOn !== undefined) return own.length;
    const others = this.excerpt.blankNodes.get(node)?.incoming ?? [];
    return others.filter(({ subject }) => !subject.isBlank).length || 1;
  }

  private canNest(node: KeyedTerm): boolean {
    const { outgoing, incoming } = this.linksOf(node);
    const graph = (outgoing[0] ?? incoming[0])?.graph;
    const isInGraph = (triple: Triple): boolean => triple.graph === graph;
    return outgoing.every(isInGraph) && incoming.every(isInGraph) && !this.terms.isPinned(node);
  }

  private setApart(node: KeyedTerm, statements?: readonly Statement[]): Value {
    const links = this.linksOf(node);
    const value = plainValue(node);
    this.values.set(node, value);
    this.apart.set(node, links);
    this.waiting.push(() => statements ?? this.statementsOf(node, links.outgoing, 0));
    return value;
  }

  private valueOf(node: KeyedTerm, depth: number): Value {
    if (!node.isBlank) return plainValue(node);
    if (this.values.has(node)) {
      const known = this.values.get(node);
      if (known) return known;
      // It is being folded further up, so it is in a cycle.
      this.apart.set(node, this.linksOf(node));
      return plainValue(node);
    }
    if (depth >= MAX_DEPTH || !this.canNest(node)) return this.setApart(node);
    this.values.set(node, undefined);
    const cells = this.cellsFrom(node);
    const value = cells ? this.foldList(node, cells, depth) : this.foldNode(node, depth);
    if (!this.apart.has(node) && this.mayCopy(value, this.usesOf(node))) {
      this.values.set(node, value);
      return value;
    }
    for (const [cell] of cells?.slice(1) ?? []) this.values.delete(cell.subject);
    return this.setApart(node, value.statements);
  }

  private mayCopy({ size, depth, reading, items }: Value, uses: number): boolean {
    if (uses <= 1) return true;
    if (this.rules.isExact || (!reading && !items) || depth > MAX_DEPTH) return false;
    return size <= SMALL_EXPRESSION || size * uses <= MAX_COPIED;
  }

  private foldNode(node: KeyedTerm, depth: number): Value {
    const statements = this.statementsOf(node, this.linksOf(node).outgoing, depth + 1);
    const parts = statements.flatMap((own) => [own, ...own.annotations]).map((own) => own.value);
    return nested(node, parts, { statements, reading: this.rules.readExpression(statements) });
  }

  private foldList(node: KeyedTerm, cells: readonly Triple[][], depth: number): Value {
    for (const [first] of cells.slice(1)) this.values.set(first.subject, plainValue(first.subject));
    const items = cells.map(([first]) => this.valueOf(first.object, depth + 1));
    return nested(node, items, { items, cells: cells.flat() });
  }

  /**
   * The triples of each cell, with `rdf:first` first. Undefined unless a whole, plain list starts here, and is
   * the value of something.
   */
  private cellsFrom(head: KeyedTerm): Triple[][] | undefined {
    if (this.linksOf(head).incoming.length === 0) return undefined;
    const cells: Triple[][] = [];
    for (let node = head; !this.notLists.has(node); ) {
      const cell = this.cellAt(node);
      if (!cell) break;
      cells.push(cell);
      node = cell[1].object;
      if (node.term.termType === 'NamedNode' && node.term.value === NIL) return cells;
      if (
        this.values.has(node) ||
        this.linksOf(node).incoming.length !== 1 ||
        !this.canNest(node)
      ) {
        break;
      }
    }
    // Trying again from each of these cells would take quadratic time.
    for (const [first] of cells) this.notLists.add(first.subject);
    return undefined;
  }

  private cellAt(node: KeyedTerm): Triple[] | undefined {
    const { outgoing } = this.linksOf(node);
    if (outgoing.length < 2 || outgoing.length > 3) return undefined;
    const [first, rest, type] = [FIRST, REST, RDF_TYPE].map((iri) =>
      outgoing.find(({ predicate }) => predicate.term.value === iri),
    );
    if (!first || !rest || this.annotationsBySource.has(node)) return undefined;
    if (outgoing.length === 2) return [first, rest];
    return type && this.rules.cellTypes.has(type.object.term.value)
      ? [first, rest, type]
      : undefined;
  }

  private statementsOf(subject: KeyedTerm, triples: readonly Triple[], depth: number): Statement[] {
    const statements = triples.map((own) => statementOf(own, this.valueOf(own.object, depth), own));
    const annotations = depth < MAX_DEPTH ? this.annotationsBySource.get(subject) : undefined;
    if (!annotations && statements.filter((own) => this.isRepeatable(own)).length < 2) {
      return statements;
    }

    const keyOf = ({
      graph,
      predicate,
      value,
    }: Pick<Statement, 'graph' | 'predicate' | 'value'>): string =>
      `${graph.key} ${predicate.key} ${this.canonical.ofValue(value, predicate)}`;
    // Of an axiom and its repetitions, the one that both sides have is the axiom.
    const isKept = ({ triple }: Statement): number => Number(triple?.onlyOn === undefined);
    const alike = groupBy(
      statements.sort((a, b) => isKept(b) - isKept(a)),
      keyOf,
    );
    const attached = groupBy(
      (annotations ?? []).filter(({ node }) => !this.values.has(node)),
      ({ ties: [{ graph }], property, target }) =>
        keyOf({ graph, predicate: property, value: this.valueOf(target, depth) }),
    );
    return [...alike].flatMap(([key, [first, ...others]]) => {
      const own = (attached.get(key) ?? []).flatMap((node) => this.foldAnnotation(node, depth));
      if (this.isRepeatable(first)) return [{ ...first, annotations: own, copies: others }];
      return [{ ...first, annotations: own }, ...others];
    });
  }

  private isRepeatable({ predicate, value }: Statement): boolean {
    return value.reading !== undefined && this.rules.axiomPredicates.has(predicate.term.value);
  }

  private foldAnnotation({ node, ties }: AnnotationNode, depth: number): Statement[] {
    if (this.values.has(node)) return [];
    this.values.set(node, plainValue(node));
    const own = this.linksOf(node).outgoing.filter((triple) => !ties.includes(triple));
    const statements = this.statementsOf(node, own, depth + 1);
    const [source, ...others] = ties;
    const value = nested(
      node,
      statements.map((statement) => statement.value),
      { statements },
    );
    const copies = others.map((tie) => statementOf(tie, this.valueOf(tie.object, depth), tie));
    copies.push(statementOf(source, plainValue(source.object), source));
    return [{ ...statementOf(source, value, undefined), copies }];
  }
}

export function fold(excerpt: Excerpt, side: Side, rules: Rules, terms: TermTable): Folded {
  return new Folder(excerpt, side, rules, terms);
}
