/** Reads triples, with their lists, annotations and paths. */

import { quote } from '../../common/errors.js';
import { factory } from '../../terms/to-rdfjs.js';
import {
  type Algebra,
  call,
  constant,
  type Expression,
  type Path,
  type Slot,
  type Variable,
  variable,
} from './algebra.js';
import { patternOfPath, readPath } from './paths.js';
import { rdfTerm, type TermReader, tripleTermOf } from './terms.js';
import type { Tokens } from './tokens.js';
import { mapParts } from './variables.js';

type Verb = Slot | { readonly type: 'path'; readonly path: Path };

/** A blank node is a variable here, whose name starts with a space. */
export type Triple = readonly [subject: Expression, verb: Verb, object: Expression];

const [FIRST, REST, NIL, REIFIES] = ['first', 'rest', 'nil', 'reifies'].map(rdfTerm);
const NODE_STARTS = new Set(['(', '[', '<<', '<<(', 'true', 'false']);
const PATH_STARTS = new Set(['^', '!', '(']);

export class TripleReader {
  private triples: Triple[] = [];
  private allowsPaths = false;
  /** The basic graph pattern that is being read, and the one that has each blank node label. */
  private scope: object | undefined = undefined;
  private readonly labels = new Map<string, object>();

  constructor(
    private readonly tokens: Tokens,
    private readonly terms: TermReader,
  ) {}

  get isAtTriple(): boolean {
    const { kind, text } = this.tokens;
    return kind === 'word' ? NODE_STARTS.has(text) : kind !== 'end';
  }

  /**
   * Reads triples and the dots after them, as far as they go. `scope` stands for their basic graph pattern;
   * without one, they are a template.
   */
  block(scope?: object): Triple[] {
    const { tokens } = this;
    this.triples = [];
    this.scope = scope;
    this.allowsPaths = scope !== undefined;
    while (this.isAtTriple) {
      const { length } = this.triples;
      const subject = this.node();
      // A subject that has made triples of its own may stand alone.
      if (this.triples.length === length || this.isAtVerb) this.properties(subject);
      if (!tokens.accept('.')) break;
    }
    return this.triples;
  }

  private get isAtVerb(): boolean {
    const { kind, text } = this.tokens;
    if (kind === 'word') return text === 'a' || (this.allowsPaths && PATH_STARTS.has(text));
    return kind === 'variable' || this.terms.isAtIri;
  }

  private verb(): Verb {
    const { tokens, terms } = this;
    if (!this.isAtVerb) tokens.fail('a predicate');
    if (!this.allowsPaths || tokens.kind === 'variable') return terms.verb();
    const path = readPath(tokens, terms);
    return path.type === 'link' ? constant(path.iri) : { type: 'path', path };
  }

  private properties(subject: Expression): void {
    const { tokens } = this;
    for (let goesOn = true; goesOn; ) {
      const verb = this.verb();
      do this.annotate([subject, verb, this.node()]);
      while (tokens.accept(','));
      goesOn = tokens.is(';');
      while (tokens.is(';')) tokens.next();
      goesOn &&= this.isAtVerb;
    }
  }

  /** Adds a triple, with the reifiers and the annotations that follow it. */
  private annotate(triple: Triple): void {
    const { tokens } = this;
    const [subject, verb, object] = triple;
    this.triples.push(triple);
    for (let reifier: Expression | undefined; tokens.is('~') || tokens.is('{|'); ) {
      if (verb.type === 'path') {
        return tokens.refuse(
          'a triple with a property path cannot have a reifier or an annotation.',
        );
      }
      if (tokens.is('~') || !reifier) reifier = this.reify([subject, verb, object]);
      if (!tokens.accept('{|')) continue;
      this.properties(reifier);
      tokens.expect('|}');
      reifier = undefined;
    }
  }

  /** Reads a reifier if one is at hand, and adds the triple that links it with a triple term. */
  private reify(parts: readonly Expression[]): Expression {
    const { tokens, terms } = this;
    const isNamed =
      tokens.accept('~') && (/variable|blank/.test(tokens.kind) || terms.isAtIri || tokens.is('['));
    const reifier = isNamed ? this.term() : terms.hidden();
    this.triples.push([reifier, REIFIES, tripleTermOf(parts)]);
    return reifier;
  }

  private node(): Expression {
    const { tokens } = this;
    if (tokens.accept('(')) return this.collection();
    if (!tokens.accept('[')) return this.reifiedOrTerm();
    const node = this.terms.hidden();
    if (!tokens.is(']')) this.properties(node);
    tokens.expect(']');
    return node;
  }

  private collection(): Expression {
    const items: Expression[] = [];
    while (!this.tokens.accept(')')) items.push(this.node());
    const cells = [...items.map(this.terms.hidden), NIL];
    items.forEach((item, i) =>
      this.triples.push([cells[i], FIRST, item], [cells[i], REST, cells[i + 1]]),
    );
    return cells[0];
  }

  private reifiedOrTerm(): Expression {
    if (!this.tokens.accept('<<')) return this.term();
    const reifier = this.reify([this.reifiedOrTerm(), this.terms.verb(), this.reifiedOrTerm()]);
    this.tokens.expect('>>');
    return reifier;
  }

  private term(): Expression {
    const { tokens, terms } = this;
    if (tokens.kind === 'variable') return terms.variable();
    if (tokens.kind === 'blank') return this.labelled();
    if (tokens.accept('[')) {
      tokens.expect(']');
      return terms.hidden();
    }
    if (!tokens.accept('<<(')) return terms.constant() ?? tokens.fail();
    const parts = [this.term(), terms.verb(), this.term()];
    tokens.expect(')>>');
    return tripleTermOf(parts);
  }

  private labelled(): Variable {
    const { tokens, labels, scope } = this;
    if (scope && (labels.get(tokens.text) ?? scope) !== scope) {
      tokens.refuse(
        `the blank node ${quote(tokens.text)} is also in another group of patterns. Use a variable.`,
      );
    }
    if (scope) labels.set(tokens.text, scope);
    return variable(` ${tokens.next()}`);
  }
}

/** Adds the algebra of triples to `patterns`, and returns that. */
export function patternsOf(
  triples: readonly Triple[],
  { hidden }: TermReader,
  patterns: Algebra[] = [],
): Algebra[] {
  const slotOf = (expression: Expression): Slot => {
    if (expression.type !== 'call') return expression as Slot;
    const whole = hidden();
    patterns.push({ type: 'parts', variable: whole.name, slots: expression.args.map(slotOf) });
    return whole;
  };
  for (const [subject, verb, object] of triples) {
    const [from, to] = [slotOf(subject), slotOf(object)];
    patterns.push(
      verb.type === 'path'
        ? patternOfPath(from, verb.path, to, hidden)
        : { type: 'triple', slots: [from, verb, to] },
    );
  }
  return patterns;
}

/** In a template, a blank node is a new one for each solution. */
export function templateOf(triples: readonly Triple[], terms: TermReader): Expression[][] {
  const renewed = (part: Expression): Expression =>
    part.type === 'variable' && part.name[0] === ' '
      ? call('bnode', constant(factory.literal(part.name)))
      : part;
  return triples.map((triple) =>
    triple.map((part) => terms.normalized(mapParts(part as Expression, renewed))),
  );
}
