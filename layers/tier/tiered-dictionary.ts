/**
 * The terms of both tiers as one dictionary. A term of the first tier keeps its key, even if the second
 * tier uses it in another place of a quad.
 */

import { ByteList, type ByteViews } from '../../succinct/buffers/byte-list.js';
import {
  type Dictionary,
  OBJECT,
  PREDICATE,
  ROLES,
  type Role,
  SUBJECT,
  type TermDictionary,
} from '../dictionary/dictionary.js';
import { NONE } from '../dictionary/layout.js';
import { IRI, OTHER, ROW_BYTES, ROW_KEYS } from '../dictionary/protocol.js';
import type { Terms, TermTexts, ValueSink } from '../dictionary/terms.js';
import { decodeUtf8 } from '../dictionary/text-memory.js';
import type { GraphLayer, NamedGraphs } from '../graph/graph-layer.js';
import type { NewIds, NewTerms } from './new-terms.js';
import type { Tier } from './tier.js';

const [LESS, SPACE, NEWLINE, DOT] = [0x3c, 0x20, 0x0a, 0x2e];

export class TieredDictionary implements TermDictionary {
  readonly size: number;
  readonly subjects: number;
  readonly predicates: number;
  readonly objects: number;
  readonly terms: TieredTerms;
  /** By role, the first tier's number of IDs. */
  private readonly firstIds: readonly number[];

  constructor(
    readonly first: Dictionary,
    private readonly tier: Tier,
  ) {
    this.firstIds = [first.subjects, first.predicates, first.objects];
    [this.subjects, this.predicates, this.objects] = ROLES.map(
      (role) => this.firstIds[role] + tier.ids[role].keys.length,
    );
    this.size = first.size + tier.terms.length;
    this.terms = new TieredTerms(first.terms, first.size, tier.terms);
  }

  subjectKey(id: number): number {
    return id < this.first.subjects ? id : this.newKey(SUBJECT, id);
  }

  predicateKey(id: number): number {
    return id < this.first.predicates ? this.first.predicateKey(id) : this.newKey(PREDICATE, id);
  }

  objectKey(id: number): number {
    return id < this.first.objects ? this.first.objectKey(id) : this.newKey(OBJECT, id);
  }

  keyOf(role: Role, id: number): number {
    return id < this.firstIds[role] ? this.first.keyOf(role, id) : this.newKey(role, id);
  }

  isPredicateKey(key: number): boolean {
    return this.first.isPredicateKey(key);
  }

  isNodeKey(key: number): boolean {
    return this.first.isNodeKey(key);
  }

  idOf(role: Role, key: number): number {
    const id = this.first.idOf(role, key);
    return id === NONE ? this.tier.ids[role].idOf(key, this.firstIds[role]) : id;
  }

  find(role: Role, text: string, inBrackets = false): number {
    let key = this.first.find(role, text, inBrackets);
    if (key !== NONE) return key;
    key = this.findNode(text, inBrackets);
    return key !== NONE && this.idOf(role, key) !== NONE ? key : NONE;
  }

  /** Unlike in a plain dictionary, a predicate of the first tier may also be a node here. */
  findNode(text: string, inBrackets = false): number {
    const { first } = this;
    const index = this.tier.terms.find(inBrackets ? `<${text}>` : text);
    if (index !== NONE) return first.size + index;
    const key = first.findNode(text, inBrackets);
    return key === NONE ? first.find(PREDICATE, text, inBrackets) : key;
  }

  private newKey(role: Role, id: number): number {
    return this.tier.ids[role].keys.get(id - this.firstIds[role]);
  }
}

class TieredTerms implements TermTexts {
  readonly keys: Terms['keys'];
  text: ByteViews;
  start = 0;
  end = 0;
  private readonly loaded = new ByteList();

  constructor(
    private readonly first: Terms,
    private readonly firstKey: number,
    private readonly added: NewTerms,
  ) {
    this.keys = first.keys;
    this.text = this.loaded;
  }

  prepare(): void {
    this.first.prepare();
  }

  release(): void {
    this.first.release();
  }

  load(key: number): void {
    const { first, loaded } = this;
    const isOld = key < this.firstKey;
    loaded.length = 0;
    if (isOld) first.load(key);
    else loaded.append(this.added.bytesOf(key - this.firstKey));
    this.text = isOld ? first.text : loaded;
    this.start = isOld ? first.start : 0;
    this.end = isOld ? first.end : loaded.length;
  }

  textOf(key: number): string {
    return key < this.firstKey
      ? this.first.textOf(key)
      : decodeUtf8(this.added.bytesOf(key - this.firstKey));
  }

  /** Reorders `keys`: the keys of the second tier move to the end. */
  spellValues(count: number, sink: ValueSink): void {
    const { keys } = this;
    let old = 0;
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      if (key >= this.firstKey) continue;
      keys[i] = keys[old];
      keys[old++] = key;
    }
    this.first.spellValues(old, sink);
    for (let i = old; i < count; i++) {
      const bytes = this.added.bytesOf(keys[i] - this.firstKey);
      const isIri = bytes[0] === LESS && bytes[1] !== LESS;
      sink.takeValue(i, isIri ? IRI : OTHER, isIri ? decodeUtf8(bytes).slice(1, -1) : '');
    }
  }

  writeRows(out: ByteList, count: number, open: boolean): number {
    const { keys } = this;
    let isOld = true;
    for (let at = 0; at < ROW_KEYS * count; at += ROW_KEYS) {
      isOld &&= Math.max(keys[at], keys[at + 1], keys[at + 2], keys[at + 3]) < this.firstKey;
    }
    if (isOld) return this.first.writeRows(out, count, open);
    let row = 0;
    for (const limit = out.length + ROW_BYTES; row < count && out.length < limit; row++) {
      this.writeRow(out, ROW_KEYS * row, open);
    }
    return row;
  }

  private writeRow(out: ByteList, at: number, open: boolean): void {
    const { keys } = this;
    if (keys[at + 4] !== 0) {
      out.push(keys[at + 4]);
      out.push(SPACE);
    }
    for (let i = at; i < at + 4 && keys[i] !== NONE; i++) {
      this.load(keys[i]);
      out.copy(this.text, this.start, this.end - this.start);
      out.push(SPACE);
    }
    if (open) return;
    out.push(DOT);
    out.push(NEWLINE);
  }
}

/** The named graphs of both tiers. */
export class TieredGraphs implements NamedGraphs {
  readonly graphs: number;

  constructor(
    private readonly first: GraphLayer,
    private readonly firstKey: number,
    private readonly added: NewIds,
  ) {
    this.graphs = first.graphs + added.keys.length;
  }

  keyOf(graph: number): number {
    const { first } = this;
    return graph < first.graphs ? first.keyOf(graph) : this.added.keys.get(graph - first.graphs);
  }

  graphNamed(key: number): number {
    const graph = key < this.firstKey ? this.first.graphNamed(key) : NONE;
    return graph === NONE ? this.added.idOf(key, this.first.graphs) : graph;
  }
}
