/** From the caller's patterns to the archive's IDs. */

import type * as RDF from '@rdfjs/types';
import { LRUMap } from 'mnemonist';
import {
  GRAPH,
  OBJECT,
  PLACES,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../layers/graph/graph-layer.js';
import { quote, VrdfError } from '../common/errors.js';
import { KeyChecker } from '../common/near-misses.js';
import { SyntaxFault } from '../terms/canonical.js';
import { spellTerm } from '../terms/from-rdfjs.js';
import {
  DEFAULT,
  isVariable,
  parsePart,
  type TextPattern,
  WILDCARD,
} from '../terms/pattern-text.js';
import { factory, toRdfjs } from '../terms/to-rdfjs.js';
import {
  ALL_TRIPLES,
  type IdPattern,
  MISSING,
  resolveGraph,
  resolvePattern,
  type TermLookup,
} from './id-pattern.js';
import type { Store } from './store.js';
import type { TermCache } from './term-cache.js';

/**
 * An RDF/JS term of any factory, or an N-Triples string. A variable or nothing matches any term.
 */
export type PatternTerm = RDF.Term | string | null | undefined;

export interface Pattern {
  readonly subject?: PatternTerm;
  readonly predicate?: PatternTerm;
  readonly object?: PatternTerm;
  /** A graph's name; or the default graph, as an RDF/JS term or as `'DEFAULT'`. */
  readonly graph?: PatternTerm;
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

const CACHED_LOOKUPS = 4096;
const LONGEST_CACHED_LOOKUP = 1024;
/** Used for a term that RDF forbids, which no archive can hold. */
const IMPOSSIBLE_TERM = '<>';

/** Used instead of an ID if the term is a variable, which may also occur in another place. */
const VARIABLE = -3;

export class PatternResolver implements TermLookup {
  private readonly spellings = new LRUMap<string, string>(CACHED_LOOKUPS);
  /** For each place, the IDs of IRIs, and those of terms as they were written. */
  private readonly iris = PLACES.map(() => new LRUMap<string, number>(CACHED_LOOKUPS));
  private readonly written = PLACES.map(() => new LRUMap<string, number>(CACHED_LOOKUPS));

  constructor(
    private readonly store: Store,
    private readonly terms: TermCache,
  ) {}

  idOf(place: Place, term: string): number {
    return this.written[place].get(term) ?? this.find(place, term, false);
  }

  resolve(pattern: Pattern | null | undefined): IdPattern {
    if (pattern === undefined || pattern === null) return ALL_TRIPLES;
    checkKeys(pattern);
    const subject = this.lookUp(SUBJECT, pattern.subject);
    const predicate = this.lookUp(PREDICATE, pattern.predicate);
    const object = this.lookUp(OBJECT, pattern.object);
    const graph = pattern.graph ? this.lookUpGraph(pattern.graph) : NONE;
    const least = Math.min(subject, predicate, object, graph);
    if (least === VARIABLE) return resolvePattern(this, this.spellPattern(pattern));
    return { subject, predicate, object, graph, same: 0, possible: least !== MISSING };
  }

  spellPattern(pattern: Pattern): TextPattern {
    checkKeys(pattern);
    return [
      this.spell(pattern.subject),
      this.spell(pattern.predicate),
      this.spell(pattern.object),
      this.spellGraph(pattern.graph),
    ];
  }

  /** The dictionary holds only valid, canonical terms, so a term that is found there needs no parsing. */
  private lookUp(place: Place, term: PatternTerm): number {
    if (term === undefined || term === null) return NONE;
    let id: number;
    if (typeof term === 'string') {
      id = isVariable(term) ? NONE : this.idOf(place, term);
      if (id !== NONE) return id;
    } else if (
      term.termType === 'NamedNode' &&
      typeof term.value === 'string' &&
      term.value[0] !== '<'
    ) {
      const { value } = term;
      id = this.iris[place].get(value) ?? this.find(place, value, true);
      return id === NONE ? MISSING : id;
    }
    const spelled = this.spell(term);
    if (isVariable(spelled)) return VARIABLE;
    id = this.idOf(place, spelled);
    return id === NONE ? MISSING : id;
  }

  private lookUpGraph(graph: RDF.Term | string): number {
    if (isDefault(graph)) return DEFAULT_GRAPH;
    if (isBareVersion(graph)) return NONE;
    const id = this.lookUp(GRAPH, graph);
    return id === MISSING ? resolveGraph(this, this.spell(graph)) : id;
  }

  private spellGraph(graph: PatternTerm): string {
    if (!graph || isBareVersion(graph)) return WILDCARD;
    return isDefault(graph) ? DEFAULT : this.spell(graph);
  }

  /**
   * The results will contain the term too, so it goes into the term cache. Its ID is cached only on the
   * second look-up, as most terms are looked up only once.
   */
  private find(place: Place, text: string, isIri: boolean): number {
    const { store } = this;
    const key = store.find(place, text, isIri);
    const id = key === NONE ? NONE : store.idOfKey(place, key);
    if (key === NONE || this.terms.known(key)) {
      return remember((isIri ? this.iris : this.written)[place], text, id);
    }
    this.terms.keep(key, isIri ? factory.namedNode(text) : toRdfjs(text), text.length);
    return id;
  }

  private spell(term: PatternTerm): string {
    if (term === undefined || term === null) return WILDCARD;
    const { spellings } = this;
    if (typeof term === 'string') {
      return spellings.get(term) ?? remember(spellings, term, parsePart(term));
    }
    return term.termType === 'Variable' ? `?${term.value}` : spellForLookup(term);
  }
}

function isDefault(graph: RDF.Term | string): boolean {
  return typeof graph === 'string' ? graph === DEFAULT : graph.termType === 'DefaultGraph';
}

function isBareVersion(graph: RDF.Term | string): boolean {
  return typeof graph === 'string' && graph.startsWith('version:');
}

function checkKeys(pattern: Pattern): void {
  if (typeof pattern !== 'object' || pattern === null || Array.isArray(pattern)) {
    throw new VrdfError(
      'BAD_PATTERN',
      'a pattern is an object: { subject, predicate, object, graph }.',
    );
  }
  const miss = PATTERN_KEYS.nearMissIn(pattern);
  if (miss) throw new VrdfError('BAD_PATTERN', `bad pattern: ${miss}`);
}

function remember<Value>(cache: LRUMap<string, Value>, key: string, value: Value): Value {
  if (key.length <= LONGEST_CACHED_LOOKUP) cache.set(key, value);
  return value;
}

function holdsVariable(term: RDF.Term): boolean {
  if (term.termType !== 'Quad') return term.termType === 'Variable';
  return [term.subject, term.predicate, term.object].some(holdsVariable);
}

function spellForLookup(term: RDF.Term): string {
  if (typeof term.termType !== 'string' || holdsVariable(term)) {
    const cause = term.termType
      ? 'a triple term holds a variable'
      : `${quote(String(term))} is not a term`;
    throw new VrdfError('BAD_PATTERN', `bad pattern: ${cause}. Give an RDF/JS term or N-Triples.`);
  }
  try {
    return spellTerm(term, (node) => `_:${node.value}`);
  } catch (error) {
    if (error instanceof SyntaxFault) return IMPOSSIBLE_TERM;
    throw error;
  }
}
