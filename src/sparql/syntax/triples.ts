/** Translates terms, and triples with their lists, annotations and paths. */

import type * as Rdf from '@rdfjs/types';
import type * as Ast from '@traqula/rules-sparql-1-2';
import { quote } from '../../common/errors.js';
import {
  canonicalIri,
  canonicalTagged,
  canonicalTyped,
  quoteLexical,
  RDF,
} from '../../terms/canonical.js';
import { resolveIri } from '../../terms/resolve-iri.js';
import { toRdfjs } from '../../terms/to-rdfjs.js';
import { tripleOf, valueOf } from '../values/value.js';
import {
  type Algebra,
  call,
  constant,
  type Expression,
  joinOf,
  type Path,
  type Slot,
  type Variable,
  variable,
} from './algebra.js';
import { badQuery } from './parse.js';
import { patternOfPath } from './paths.js';

type Triple = readonly [
  subject: Ast.Term,
  predicate: Ast.TermIri | Ast.TermVariable | Ast.Path,
  object: Ast.Term,
];

const REIFIES = { type: 'term', subType: 'namedNode', value: `${RDF}reifies` } as Ast.TermIri;

/** The plain triples that a block of them stands for. */
export function flatten(block: Ast.BasicGraphPattern): Triple[] {
  const triples: Triple[] = [];
  const reify = (reifier: Ast.Term, [subject, predicate, object]: Triple): void =>
    void triples.push([
      reifier,
      REIFIES,
      { type: 'term', subType: 'triple', subject, predicate, object } as Ast.Term,
    ]);
  const termsOf = ({ subject, predicate, object }: Ast.TripleNesting): Triple => [
    termOf(subject),
    predicate,
    termOf(object),
  ];
  const done = new Set<Ast.GraphNode>();

  function termOf(node: Ast.GraphNode): Ast.Term {
    if (node.type === 'term') return node;
    // The tree has a collection once for each triple that it is the subject of.
    if (done.size < done.add(node).size) {
      if (node.subType === 'reifiedTriple') reify(node.identifier, termsOf(node.triples[0]));
      else node.triples.forEach(add);
    }
    return node.identifier;
  }

  function add(item: Ast.TripleNesting | Ast.TripleCollection): void {
    if (item.type !== 'triple') return void termOf(item);
    const triple = termsOf(item);
    triples.push(triple);
    const reifiers = new Set(
      (item.annotations ?? []).map((note) => ('val' in note ? note.val : termOf(note))),
    );
    for (const reifier of reifiers) reify(reifier, triple);
  }

  block.forEach(add);
  return triples;
}

export class TermTranslator {
  private hiddenCount = 0;

  constructor(
    public base: string,
    readonly prefixes: Map<string, string>,
  ) {}

  readonly hidden = (): Variable => variable(` ${++this.hiddenCount}`);

  iriOf(iri: Ast.TermIri): string {
    if (!('prefix' in iri)) return resolveIri(iri.value, this.base);
    const namespace = this.prefixes.get(iri.prefix);
    if (namespace === undefined) {
      throw badQuery(`the prefix ${quote(`${iri.prefix}:`)} is unknown. Declare it with PREFIX.`);
    }
    return namespace + iri.value.replace(/\\(.)/g, '$1');
  }

  /** In its canonical form. */
  termOf(term: Ast.TermIri | Ast.TermLiteral): Rdf.Term {
    if (term.subType === 'namedNode') return toRdfjs(canonicalIri(this.iriOf(term)));
    const { value, langOrIri: suffix } = term;
    if (suffix === undefined) return toRdfjs(quoteLexical(value));
    if (typeof suffix !== 'string') {
      return toRdfjs(canonicalTyped(value, canonicalIri(this.iriOf(suffix))));
    }
    const [language, direction = ''] = suffix.split('--');
    return toRdfjs(canonicalTagged(value, language, direction));
  }

  /** A triple term is a call of TRIPLE unless it is constant. `blank` translates a blank node. */
  expressionOf(term: Ast.Term, blank: (label: string) => Expression): Expression {
    if (term.subType === 'variable') return variable(term.value);
    if (term.subType === 'blankNode') return blank(term.label);
    if (term.subType !== 'triple') return constant(this.termOf(term));
    const parts = [term.subject, term.predicate, term.object].map((part) =>
      this.expressionOf(part as Ast.Term, blank),
    );
    const [subject, predicate, object] = parts.map((part) =>
      part.type === 'term' ? valueOf(part.term) : undefined,
    );
    const whole = subject && predicate && object && tripleOf(subject, predicate, object);
    return whole ? constant(whole.term) : call('triple', ...parts);
  }

  patternOf(block: Ast.BasicGraphPattern): Algebra {
    const patterns: Algebra[] = [];
    const slotOf = (expression: Expression): Slot => {
      if (expression.type !== 'call') return expression as Slot;
      const whole = this.hidden();
      patterns.push({ type: 'parts', variable: whole.name, slots: expression.args.map(slotOf) });
      return whole;
    };
    const translate = (term: Ast.Term): Slot =>
      slotOf(this.expressionOf(term, (label) => variable(` ${label}`)));
    for (const [subject, predicate, object] of flatten(block)) {
      const [from, to] = [translate(subject), translate(object)];
      patterns.push(
        predicate.type === 'term'
          ? { type: 'triple', slots: [from, translate(predicate), to] }
          : patternOfPath(from, this.pathOf(predicate), to, this.hidden),
      );
    }
    return joinOf(patterns);
  }

  private pathOf(path: Ast.Path): Path {
    if (path.type === 'term') return { type: 'link', iri: this.termOf(path) };
    const paths = path.items.map((item) => this.pathOf(item));
    if (path.subType === '/' || path.subType === '|') return { type: path.subType, paths };
    if (path.subType !== '!') return { type: path.subType, path: paths[0] };
    const members = paths[0].type === '|' ? paths[0].paths : paths;
    const irisIn = (list: readonly Path[]): Rdf.Term[] =>
      list.flatMap((member) => (member.type === 'link' ? [member.iri] : []));
    const forward: Path = { type: 'other', iris: irisIn(members) };
    const backward: Path = {
      type: '^',
      path: {
        type: 'other',
        iris: irisIn(members.flatMap((member) => (member.type === '^' ? [member.path] : []))),
      },
    };
    if (members.every((member) => member.type === 'link')) return forward;
    return members.every((member) => member.type === '^')
      ? backward
      : { type: '|', paths: [forward, backward] };
  }
}
