/** Reads variables and RDF terms. */

import type * as Rdf from '@rdfjs/types';
import { quote } from '../../common/errors.js';
import {
  canonicalIri,
  canonicalTagged,
  canonicalTyped,
  quoteLexical,
  RDF,
  unescapeText,
} from '../../terms/canonical.js';
import { resolveIri } from '../../terms/resolve-iri.js';
import { factory, toRdfjs } from '../../terms/to-rdfjs.js';
import { FALSE, TRUE, tripleOf, valueOf, XSD_TYPES } from '../values/value.js';
import {
  type Constant,
  call,
  constant,
  type Expression,
  type Variable,
  variable,
} from './algebra.js';
import type { Tokens } from './tokens.js';

/** What a query's names mean in one archive. */
export interface Vocabulary {
  readonly base: string;
  /** The namespace of a prefix that the query does not declare. */
  namespaceOf(prefix: string): string | undefined;
  /** Gives `<version:N>` for an IRI that selects a version, and any other term as it is. */
  normalize(term: Rdf.Term): Rdf.Term;
}

export function rdfTerm(name: string): Constant {
  return constant(factory.namedNode(RDF + name));
}

export function numberOf(text: string): Constant {
  const type = /e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer';
  return constant(factory.literal(text, XSD_TYPES[type]));
}

/** A triple term is a call of TRIPLE unless it is constant. */
export function tripleTermOf(parts: readonly Expression[]): Expression {
  const [subject, predicate, object] = parts.map((part) =>
    part.type === 'term' ? valueOf(part.term) : undefined,
  );
  const whole = subject && predicate && object && tripleOf(subject, predicate, object);
  return whole ? constant(whole.term) : call('triple', ...parts);
}

const TYPE = rdfTerm('type');
const ESCAPE = /\\(?:U\w{8}|.)/g;

export class TermReader {
  base: string;
  /** Those that the query declares or uses. The last name for a namespace is the one to show it with. */
  readonly prefixes = new Map<string, string>();
  private hiddenCount = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly vocabulary: Vocabulary,
  ) {
    this.base = vocabulary.base;
  }

  /** A variable that the query does not name. */
  readonly hidden = (): Variable => variable(` ${++this.hiddenCount}`);

  get isAtIri(): boolean {
    return this.tokens.kind === 'iri' || this.tokens.kind === 'name';
  }

  /** Reads the declarations at the start of a query. */
  prologue(): void {
    const { tokens } = this;
    for (;;) {
      if (tokens.accept('base')) this.base = this.reference();
      else if (tokens.accept('prefix')) {
        const { kind, text } = tokens;
        if (kind !== 'name' || text.indexOf(':') < text.length - 1) {
          tokens.fail('a prefix with its colon');
        }
        const prefix = tokens.next().slice(0, -1);
        this.prefixes.delete(prefix);
        this.prefixes.set(prefix, this.reference());
      } else if (!tokens.accept('version')) return;
      else if (/^(["'])\1\1/.test(tokens.text)) tokens.fail('a string in single marks');
      else this.string();
    }
  }

  variable(): Variable {
    return variable(this.tokens.expectKind('variable', 'a variable').slice(1));
  }

  /** An IRI in brackets or as a prefixed name. It is not checked yet. */
  iriText(): string {
    const { tokens } = this;
    if (tokens.kind !== 'name') return this.reference();
    const colon = tokens.text.indexOf(':');
    const prefix = tokens.text.slice(0, colon);
    const namespace = this.prefixes.get(prefix) ?? this.vocabulary.namespaceOf(prefix);
    if (namespace === undefined) {
      return tokens.refuse(`the prefix ${quote(`${prefix}:`)} is unknown. Declare it with PREFIX.`);
    }
    this.prefixes.set(prefix, namespace);
    const local = tokens.next().slice(colon + 1);
    return namespace + (local.includes('\\') ? local.replace(/\\(.)/g, '$1') : local);
  }

  iri(text = this.iriText()): Constant {
    canonicalIri(text);
    return constant(factory.namedNode(text));
  }

  /** An IRI, or `a`. */
  predicate(): Constant {
    return this.tokens.accept('a') ? TYPE : this.iri();
  }

  /** A predicate, or a variable. */
  verb(): Constant | Variable {
    return this.tokens.kind === 'variable' ? this.variable() : this.predicate();
  }

  /** A variable or an IRI that names a graph. */
  graphName(): Constant | Variable {
    return this.tokens.kind === 'variable' ? this.variable() : this.normalized(this.iri());
  }

  normalized<Own extends Expression>(own: Own): Own | Constant {
    return own.type === 'term' ? constant(this.vocabulary.normalize(own.term)) : own;
  }

  /** Undefined if no IRI and no literal is at hand. */
  constant(): Constant | undefined {
    const { tokens } = this;
    if (this.isAtIri) return this.iri();
    if (tokens.kind === 'string') return constant(toRdfjs(this.literal()));
    if (tokens.kind === 'number') return numberOf(tokens.next());
    if (tokens.accept('true')) return constant(TRUE.term);
    return tokens.accept('false') ? constant(FALSE.term) : undefined;
  }

  string(): string {
    const { text, kind } = this.tokens;
    if (kind !== 'string') this.tokens.fail('a string');
    const marks = text.length >= 6 && text[1] === text[0] ? 3 : 1;
    const value = this.unescaped(text.slice(marks, -marks), false);
    this.tokens.next();
    return value;
  }

  /** In its canonical form. */
  private literal(): string {
    const { tokens } = this;
    const value = this.string();
    if (tokens.accept('^^')) return canonicalTyped(value, canonicalIri(this.iriText()));
    if (tokens.kind !== 'tag') return quoteLexical(value);
    const [language, direction = ''] = tokens.text.slice(1).split('--');
    if (!/^(ltr|rtl|)$/.test(direction)) {
      tokens.refuse('the direction of a text is --ltr or --rtl.');
    }
    tokens.next();
    return canonicalTagged(value, language, direction);
  }

  private reference(): string {
    const { text, kind } = this.tokens;
    if (kind !== 'iri') this.tokens.fail('an IRI');
    const iri = resolveIri(this.unescaped(text.slice(1, -1), true), this.base);
    this.tokens.next();
    return iri;
  }

  private unescaped(text: string, inIri: boolean): string {
    if (!text.includes('\\')) return text;
    if (text.match(ESCAPE)?.some((own) => Number.parseInt(own.slice(2), 16) > 0x10ffff)) {
      this.tokens.refuse('an escape with \\U names no character. Unicode ends at \\U0010FFFF.');
    }
    return unescapeText(text, inIri);
  }
}
