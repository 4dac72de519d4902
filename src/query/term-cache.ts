import type * as RDF from '@rdfjs/types';
import { LRUMap } from 'mnemonist';
import { ROLES, type Role } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { bitLength } from '../../succinct/buffers/words.js';
import { quote, VrdfError } from '../errors.js';
import { KeyChecker } from '../near-misses.js';
import { SyntaxFault } from '../terms/canonical.js';
import { spellTerm } from '../terms/from-rdfjs.js';
import { parsePart, type TextPattern, WILDCARD } from '../terms/pattern-text.js';
import { toRdfjs } from '../terms/to-rdfjs.js';
import { type IdPattern, resolvePattern, type TermLookup } from './id-pattern.js';
import type { Store } from './store.js';

/**
 * An RDF/JS term of any factory, or an N-Triples string. A variable or nothing matches any term.
 */
export type PatternTerm = RDF.Term | string | null | undefined;

export interface Pattern {
  readonly subject?: PatternTerm;
  readonly predicate?: PatternTerm;
  readonly object?: PatternTerm;
}

const PATTERN_KEYS = new KeyChecker(['subject', 'predicate', 'object', 'graph', 'at'], {
  s: 'subject',
  sub: 'subject',
  subj: 'subject',
  p: 'predicate',
  pred: 'predicate',
  property: 'predicate',
  o: 'object',
  obj: 'object',
});

const MAX_TERM_SLOT_BITS = 18;
/** Terms are kept until their text has this many characters; then all are forgotten. */
const CACHED_CHARS = 24 * 2 ** 20;
const CACHED_LOOKUPS = 4096;
const LONGEST_CACHED_LOOKUP = 1024;
/** Stands for a term that RDF forbids, which no archive can hold. */
const IMPOSSIBLE_TERM = '<>';

/** Translates between the caller's terms and the archive's IDs, and remembers both ways. */
export class TermCache implements TermLookup {
  /** Direct-mapped by dictionary key. */
  private readonly keys: Int32Array;
  private readonly terms: (RDF.Term | undefined)[];
  private readonly mask: number;
  private chars = 0;
  private readonly spellings = new LRUMap<string, string>(CACHED_LOOKUPS);
  private readonly iris = new LRUMap<string, string>(CACHED_LOOKUPS);
  private readonly ids = ROLES.map(() => new LRUMap<string, number>(CACHED_LOOKUPS));

  constructor(private readonly store: Store) {
    this.mask = (1 << Math.min(MAX_TERM_SLOT_BITS, bitLength(store.dictionary.size))) - 1;
    this.keys = new Int32Array(this.mask + 1).fill(NONE);
    this.terms = new Array(this.mask + 1).fill(undefined);
  }

  termOf(key: number): RDF.Term {
    const slot = key & this.mask;
    return (this.keys[slot] === key && this.terms[slot]) || this.decode(key, slot);
  }

  idOf(role: Role, term: string): number {
    return this.ids[role].get(term) ?? remember(this.ids[role], term, this.store.idOf(role, term));
  }

  resolve(pattern: Pattern | null | undefined): IdPattern {
    return resolvePattern(this, this.spellPattern(pattern ?? {}));
  }

  spellPattern(pattern: Pattern): TextPattern {
    if (typeof pattern !== 'object' || pattern === null || Array.isArray(pattern)) {
      throw new VrdfError('BAD_PATTERN', 'a pattern is an object: { subject, predicate, object }.');
    }
    const miss = PATTERN_KEYS.nearMissIn(pattern);
    if (miss) throw new VrdfError('BAD_PATTERN', `bad pattern: ${miss}`);
    return [this.spell(pattern.subject), this.spell(pattern.predicate), this.spell(pattern.object)];
  }

  private spell(term: PatternTerm): string {
    if (term === undefined || term === null) return WILDCARD;
    const { spellings, iris } = this;
    if (typeof term === 'string') {
      return spellings.get(term) ?? remember(spellings, term, parsePart(term));
    }
    if (term.termType === 'Variable') return `?${term.value}`;
    if (term.termType !== 'NamedNode') return spellForLookup(term);
    return iris.get(term.value) ?? remember(iris, term.value, spellForLookup(term));
  }

  private decode(key: number, slot: number): RDF.Term {
    const text = this.store.textOf(key);
    this.chars += text.length;
    if (this.chars > CACHED_CHARS) {
      this.terms.fill(undefined);
      this.chars = text.length;
    }
    const term = toRdfjs(text);
    this.keys[slot] = key;
    this.terms[slot] = term;
    return term;
  }
}

function remember<Value>(cache: LRUMap<string, Value>, key: string, value: Value): Value {
  if (key.length <= LONGEST_CACHED_LOOKUP) cache.set(key, value);
  return value;
}

export function holdsVariable(term: RDF.Term): boolean {
  if (term.termType !== 'Quad') return term.termType === 'Variable';
  return [term.subject, term.predicate, term.object].some(holdsVariable);
}

function spellForLookup(term: RDF.Term): string {
  if (typeof term.termType !== 'string' || holdsVariable(term)) {
    const cause = term.termType
      ? 'a triple term holds a variable'
      : `${quote(String(term))} is no term`;
    throw new VrdfError('BAD_PATTERN', `bad pattern: ${cause}. Give an RDF/JS term or N-Triples.`);
  }
  try {
    return spellTerm(term, (node) => `_:${node.value}`);
  } catch (error) {
    if (error instanceof SyntaxFault) return IMPOSSIBLE_TERM;
    throw error;
  }
}
