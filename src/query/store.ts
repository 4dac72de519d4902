/** Opens the sections of an archive as its structures. */

import { BLOCK_ROWS } from '../../layers/block.js';
import {
  Dictionary,
  GRAPH,
  type Place,
  PREDICATE,
  type TermDictionary,
} from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH, GraphLayer, type NamedGraphs } from '../../layers/graph/graph-layer.js';
import { QuadIndex } from '../../layers/graph/quad-index.js';
import { SubjectIndex } from '../../layers/graph/subject-index.js';
import { type Matches, NO_MATCHES, type RdfLayer } from '../../layers/rdf/rdf-layer.js';
import { readRdfLayer } from '../../layers/rdf/registry.js';
import { Tier } from '../../layers/tier/tier.js';
import { TieredDictionary, TieredGraphs } from '../../layers/tier/tiered-dictionary.js';
import { TieredVersions } from '../../layers/tier/tiered-versions.js';
import { readVerLayer } from '../../layers/ver/registry.js';
import { EVERY_TRIPLE, type VerLayer, type VersionFilter } from '../../layers/ver/ver-layer.js';
import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { PhraseBook } from '../../succinct/phrases/phrase-book.js';
import { damaged, explainArchiveError, quote, tooNew, VrdfError } from '../common/errors.js';
import type { Container } from '../format/container.js';
import { parseJsonObject } from '../format/json.js';
import { SECTIONS, type SectionName } from '../format/sections.js';
import { VersionTable } from '../format/version-table.js';
import { SyntaxFault } from '../terms/canonical.js';
import { Versions } from './versions.js';

/** A batch holds about this many bytes of terms as stored. Decoded, they are several times larger. */
const BATCH_BYTES = 2 ** 20;
const UNKNOWN = -2;

/** An open archive at the level of IDs and bytes. */
export class Store {
  /** The store as the file has it: all branches, and no valid time. It is this one, unless this is a view. */
  readonly stored: Store = this;
  /** The same, but with this view's valid time. */
  readonly whole: Store = this;
  readonly versions: Versions;
  readonly dictionary: TermDictionary;
  /**
   * What `append --quick` has added. `firstDictionary`, `firstGraphs`, `rdf` and `quads` cover only the
   * first tier. The other members cover both.
   */
  readonly tier: Tier | undefined;
  readonly firstDictionary: Dictionary;
  readonly firstGraphs: GraphLayer | undefined;
  readonly rdf: RdfLayer;
  /** Both are undefined unless the archive has named graphs. */
  readonly graphs: NamedGraphs | undefined;
  private readonly quads: QuadIndex | SubjectIndex | undefined;
  readonly ver: VerLayer;
  /**
   * Rows per batch. There are fewer if the terms are so long that a full block of them would take too much
   * memory.
   */
  readonly batchRows: number;
  private isClosed = false;
  /**
   * A cache from node keys to predicate IDs, or NONE. After many look-ups, it is filled with all
   * predicates.
   */
  private readonly predicateIds = new Map<number, number>();
  private knowsAllPredicates = false;
  private nodeKeys: Int32Array | undefined;

  constructor(readonly container: Container) {
    try {
      const unknown = container.sections.find(
        (s) => !s.optional && !Object.hasOwn(SECTIONS, s.name),
      );
      if (unknown) throw tooNew(container.name, `section ${quote(unknown.name)}`);
      const branches = container.find('branches') && this.section('branches');
      this.versions = new Versions(
        new VersionTable(this.section('versions'), branches, container.openOptional('authors')),
      );
      const phrases = new PhraseBook(this.section('phrases'));
      const graphs = container.find('graph-layer') && container.open('graph-layer');
      const first = new Dictionary(
        this.section('dictionary'),
        phrases,
        container.openOptional('term-index'),
        graphs !== undefined,
      );
      const termBytes = this.section('dictionary').length / (first.size + 1);
      this.batchRows = Math.min(BLOCK_ROWS, Math.ceil(BATCH_BYTES / termBytes));
      const all = { triples: this.versions.triples, versions: this.versions.count };
      const tier = container.find('tier') && new Tier(this.section('tier'), all);
      const { triples: quads, versions } = tier?.first ?? all;
      const { subjects, predicates, objects, size: terms } = first;
      const layer = graphs && new GraphLayer(graphs.codec, graphs.from, { quads, subjects, terms });
      const triples = layer?.triples ?? quads;
      check(Math.max(subjects, predicates, objects) <= triples, 'it has more terms than triples');
      const rdf = container.open('rdf-layer');
      this.rdf = readRdfLayer(rdf.codec, rdf.from, { triples, subjects, predicates, objects });
      this.quads = layer && new (layer.bySubject ? SubjectIndex : QuadIndex)(this.rdf, layer);
      const { codec, from } = container.open('ver-layer');
      const ver = readVerLayer(codec, from, { triples: quads, versions });
      this.tier = tier;
      this.firstDictionary = first;
      this.firstGraphs = layer;
      this.dictionary = tier ? new TieredDictionary(first, tier) : first;
      this.graphs = tier && layer ? new TieredGraphs(layer, terms, tier.ids[GRAPH]) : layer;
      this.ver = tier ? new TieredVersions(ver, tier) : ver;
    } catch (error) {
      container.close();
      throw this.explain(error);
    }
  }

  /** Warms the caches, for a program that will run many queries. A lazy archive is not warmed. */
  prepared(): this {
    if (!this.container.pager) this.guard(() => this.dictionary.terms.prepare());
    return this;
  }

  /** See `views.ts`. The view's versions are either those of one branch, or all. */
  viewWith(ver: VerLayer, versions: Versions): Store {
    const view = Object.assign(Object.create(Object.getPrototypeOf(this)), this, { ver, versions });
    return versions.branch ? view : Object.assign(view, { whole: view });
  }

  /** Passes the triples that hold in some version. In a view, not all do. */
  everHeld(): VersionFilter {
    if (this === this.stored) return EVERY_TRIPLE;
    return this.ver.filter({ kind: 'any', from: 0, to: this.versions.count - 1 });
  }

  /**
   * Call this before a loop of independent reads, with a task that does one of them and has no effect. A
   * remote archive then fetches their pages together: see `RemoteFile.rehearse`. Other stores lack it.
   */
  declare readonly rehearse?: <Item>(items: readonly Item[], task: (item: Item) => unknown) => void;

  close(): void {
    this.stored.isClosed = true;
    this.dictionary.terms.release();
    this.container.close();
  }

  section(name: SectionName): ByteReader {
    return this.container.open(name, SECTIONS[name]).from;
  }

  /** The build options that shaped the file. */
  settings(): Record<string, unknown> {
    return parseJsonObject(this.section('settings').text());
  }

  /** The digest of each version, as a pair of integers. */
  digests(): Int32Array {
    return this.section('digests').array(Int32Array, 2 * this.versions.table.count);
  }

  /** Structures are read lazily, so any query may be the first to find a fault in them. */
  explain(error: unknown): unknown {
    if (error instanceof SyntaxFault) return damaged(this.container.name, 'a term is garbled');
    return explainArchiveError(this.container.name, error);
  }

  checkOpen(): void {
    if (this.stored.isClosed) {
      throw new VrdfError('CLOSED', `${this.container.name} has been closed. Open it again.`);
    }
  }

  guard<Result>(read: () => Result): Result {
    this.checkOpen();
    try {
      return read();
    } catch (error) {
      throw this.explain(error);
    }
  }

  /**
   * Matches a pattern in the first tier. A negative ID is a wildcard. The `ids` of the matches are those
   * that the ver-layer uses.
   */
  match(subject: number, predicate: number, object: number, graph: number): Matches {
    const { firstDictionary: first } = this;
    const isNew =
      this.tier !== undefined &&
      (subject >= first.subjects ||
        predicate >= first.predicates ||
        object >= first.objects ||
        graph >= (this.firstGraphs?.graphs ?? 1));
    if (isNew) return NO_MATCHES;
    return this.quads
      ? this.quads.match(subject, predicate, object, graph)
      : this.rdf.match(subject, predicate, object);
  }

  /** The ID of a canonical term in a place, or NONE. */
  idOf(place: Place, term: string): number {
    const key = this.find(place, term);
    return key === NONE ? NONE : this.idOfKey(place, key);
  }

  /** The key of a term among the sections of a place, or NONE. With `inBrackets`, the term is `<text>`. */
  find(place: Place, text: string, inBrackets = false): number {
    if (place !== GRAPH) return this.dictionary.find(place, text, inBrackets);
    return this.graphs ? this.dictionary.findNode(text, inBrackets) : NONE;
  }

  /** The key of the default graph is NONE, both here and in `idOfKey`. */
  keyOf(place: Place, id: number): number {
    return place === GRAPH ? (this.graphs?.keyOf(id) ?? NONE) : this.dictionary.keyOf(place, id);
  }

  idOfKey(place: Place, key: number): number {
    if (place !== GRAPH) return this.dictionary.idOf(place, key);
    return key === NONE ? DEFAULT_GRAPH : (this.graphs?.graphNamed(key) ?? NONE);
  }

  /** The canonical term of a dictionary key. */
  textOf(key: number): string {
    return this.dictionary.terms.textOf(key);
  }

  /**
   * Returns one key for a term, whatever its place. A predicate that is also a subject, an object or a
   * graph is in the dictionary twice, and its key as a node is used.
   */
  identityOf(place: Place, id: number): number {
    const { dictionary } = this;
    const key = this.keyOf(place, id);
    if (place !== PREDICATE) return key;
    this.nodeKeys ??= new Int32Array(dictionary.predicates).fill(UNKNOWN);
    if (this.nodeKeys[id] === UNKNOWN) {
      const node = dictionary.findNode(this.textOf(key));
      this.nodeKeys[id] = node === NONE ? key : node;
    }
    return this.nodeKeys[id];
  }

  /**
   * The ID in a place of a key that `identityOf` returned. NONE if the term has no ID there, or is not in
   * the archive.
   */
  idOfIdentity(place: Place, key: number): number {
    const { dictionary } = this;
    if (key >= dictionary.size) return NONE;
    if (place !== PREDICATE || key < 0 || dictionary.isPredicateKey(key)) {
      return this.idOfKey(place, key);
    }
    return this.predicateIds.get(key) ?? this.findPredicate(key);
  }

  private findPredicate(key: number): number {
    const { predicateIds, dictionary } = this;
    if (this.knowsAllPredicates) return NONE;
    if (predicateIds.size < dictionary.predicates) {
      predicateIds.set(key, this.idOf(PREDICATE, this.textOf(key)));
    } else {
      for (let id = 0; id < dictionary.predicates; id++) {
        predicateIds.set(this.identityOf(PREDICATE, id), id);
      }
      this.knowsAllPredicates = true;
    }
    return predicateIds.get(key) ?? NONE;
  }
}
