/** From dictionary keys to RDF/JS terms, which are made in batches and remembered. */

import type * as RDF from '@rdfjs/types';
import type { Block } from '../../layers/block.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { BLANK, IRI, LITERAL, OTHER } from '../../layers/dictionary/protocol.js';
import type { TermTexts, ValueSink } from '../../layers/dictionary/terms.js';
import { DEFAULT_GRAPH } from '../../layers/graph/graph-layer.js';
import { bitLength } from '../../succinct/buffers/words.js';
import { factory, toRdfjs } from '../terms/to-rdfjs.js';
import type { Store } from './store.js';

const MAX_SLOT_BITS = 18;
/** The cache is cleared when the text of its terms exceeds this many characters. */
const CACHED_CHARS = 24 * 2 ** 20;

type Suffix = string | RDF.NamedNode | RDF.DirectionalLanguage;

function suffixOf({ language, direction, datatype }: RDF.Literal): Suffix {
  return direction ? { language, direction } : language || datatype;
}

export class TermCache implements ValueSink {
  /**
   * A direct-mapped cache. For each slot, `tags` holds key + 1, and `cached` the term once it has been
   * made.
   */
  private readonly tags: Int32Array;
  private readonly cached: (RDF.Term | undefined)[];
  private readonly mask: number;
  private chars = 0;
  private readonly terms: TermTexts;
  private readonly suffixes: (Suffix | undefined)[] = [];
  /** How many of the keys in `terms` wait to be decoded. */
  private wanted = 0;
  /** Whether the block at hand has been through `fetch`. */
  private isFetched = false;

  constructor(private readonly store: Store) {
    this.terms = store.dictionary.terms;
    this.mask = (1 << Math.min(MAX_SLOT_BITS, bitLength(store.dictionary.size))) - 1;
    // Filling the arrays now means that no query waits for a page fault in them.
    this.tags = new Int32Array(this.mask + 1).fill(0);
    this.cached = new Array(this.mask + 1).fill(undefined);
  }

  /** NONE is the default graph. */
  termOf(key: number): RDF.Term {
    return this.known(key) ?? (key === NONE ? factory.defaultGraph() : this.decode(key));
  }

  /** `graph` is the term to use for the rows of the default graph. */
  quadsOf(block: Block, graph: RDF.Quad_Graph): RDF.Quad[] {
    const { dictionary, graphs: layer } = this.store;
    const { subjects, predicates, objects, graphs, length } = block;
    const quads = new Array<RDF.Quad>(length);
    let subject: RDF.Term | undefined;
    let predicate: RDF.Term | undefined;
    let name: RDF.Term = graph;
    this.isFetched = false;
    for (let row = 0; row < length; row++) {
      if (row === 0 || subjects[row] !== subjects[row - 1]) {
        subject = this.termIn(block, row, dictionary.subjectKey(subjects[row]));
      }
      if (row === 0 || predicates[row] !== predicates[row - 1]) {
        predicate = this.termIn(block, row, dictionary.predicateKey(predicates[row]));
      }
      const object = this.termIn(block, row, dictionary.objectKey(objects[row]));
      if (layer !== undefined && (row === 0 || graphs[row] !== graphs[row - 1])) {
        name =
          graphs[row] === DEFAULT_GRAPH ? graph : this.termIn(block, row, layer.keyOf(graphs[row]));
      }
      quads[row] = factory.quad(
        subject as RDF.Quad_Subject,
        predicate as RDF.Quad_Predicate,
        object as RDF.Quad_Object,
        name as RDF.Quad_Graph,
      );
    }
    return quads;
  }

  /** Decodes and caches the missing terms of at most MAX_KEYS keys. Values that are not keys are skipped. */
  prefetch(keys: Int32Array, count: number): void {
    const { size } = this.store.dictionary;
    this.wanted = 0;
    for (let i = 0; i < count; i++) if (keys[i] >= 0 && keys[i] < size) this.want(keys[i]);
    this.terms.spellValues(this.wanted, this);
  }

  keep(key: number, term: RDF.Term, chars: number): void {
    this.chars += chars;
    if (this.chars > CACHED_CHARS) {
      this.cached.fill(undefined);
      this.tags.fill(0);
      this.chars = chars;
    }
    this.tags[key & this.mask] = key + 1;
    this.cached[key & this.mask] = term;
  }

  takeValue(index: number, kind: number, value: string): void {
    const key = this.terms.keys[index];
    if (kind === IRI) this.keep(key, factory.namedNode(value), value.length);
    else if (kind === BLANK) this.keep(key, factory.blankNode(value), value.length);
    else if (kind === LITERAL) this.keep(key, factory.literal(value), value.length);
    else if (kind === OTHER) this.parse(key);
    else {
      const suffix = this.suffixes[kind - LITERAL];
      if (suffix !== undefined) this.keep(key, factory.literal(value, suffix), value.length);
      else this.suffixes[kind - LITERAL] = suffixOf(this.parse(key) as RDF.Literal);
    }
  }

  known(key: number): RDF.Term | undefined {
    const slot = key & this.mask;
    return this.tags[slot] === key + 1 ? this.cached[slot] : undefined;
  }

  private termIn(block: Block, row: number, key: number): RDF.Term {
    return this.known(key) ?? this.fetchFor(block, row, key);
  }

  private fetchFor(block: Block, row: number, key: number): RDF.Term {
    if (!this.isFetched) this.fetch(block, row);
    this.isFetched = true;
    return this.termOf(key);
  }

  private decode(key: number): RDF.Term {
    this.terms.keys[0] = key;
    this.terms.spellValues(1, this);
    return this.cached[key & this.mask] as RDF.Term;
  }

  private parse(key: number): RDF.Term {
    const text = this.terms.textOf(key);
    const term = toRdfjs(text);
    this.keep(key, term, text.length);
    return term;
  }

  /** Makes the terms that the rows from `first` on still lack. */
  private fetch({ subjects, predicates, objects, graphs, length }: Block, first: number): void {
    const { dictionary, graphs: layer } = this.store;
    this.wanted = 0;
    for (let row = first; row < length; row++) {
      this.want(dictionary.subjectKey(subjects[row]));
      this.want(dictionary.predicateKey(predicates[row]));
      this.want(dictionary.objectKey(objects[row]));
    }
    for (
      let row = first, last = DEFAULT_GRAPH;
      layer !== undefined && row < length;
      last = graphs[row++]
    ) {
      if (graphs[row] !== last && graphs[row] !== DEFAULT_GRAPH) {
        this.want(layer.keyOf(graphs[row]));
      }
    }
    this.terms.spellValues(this.wanted, this);
  }

  private want(key: number): void {
    const slot = key & this.mask;
    if (this.tags[slot] === key + 1) return;
    this.tags[slot] = key + 1;
    this.cached[slot] = undefined;
    this.terms.keys[this.wanted++] = key;
  }
}
