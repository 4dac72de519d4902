/**
 * The terms that registers stand for. A term of the archive is numbered by its key, and any other term gets
 * a number after the keys, so equal terms are equal integers. A number below UNBOUND names a **slot**: a
 * computed value that has not been looked up, and that is overwritten with its step's next batch.
 */

import type * as Rdf from '@rdfjs/types';
import { OBJECT, PREDICATE } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { UNBOUND } from '../../query/join/rows.js';
import type { Queries } from '../../query/queries.js';
import { graphOf } from '../../rdfjs/match.js';
import { spellTerm } from '../../terms/from-rdfjs.js';
import { factory } from '../../terms/to-rdfjs.js';
import { BATCH_ROWS } from '../batches/batch.js';
import type { ArchiveValues } from './archive-values.js';
import type { Run } from './counted-sets.js';
import { type Maybe, type Value, valueOf } from './value.js';

const BYTES_PER_TERM = 250;
/** At most this many of the archive's terms are cached by their text. */
const REMEMBERED_KEYS = 1 << 16;
const VERSION_IRI = /^version:(0|[1-9]\d*)$/;

let tablesMade = 0;

export class TermTable {
  private readonly ids = new Map<string, number>();
  private readonly made: Value[] = [];
  /** A bank has a slot for each row of a batch. */
  private readonly banks: Value[][] = [];
  private readonly versionIds: number[] = [];
  private readonly keys: number;
  private readonly serial = ++tablesMade;
  private blankNodes = 0;

  constructor(
    private readonly queries: Queries,
    private readonly run: Run,
    readonly values: ArchiveValues,
  ) {
    this.keys = queries.store.dictionary.size;
  }

  valueOf(id: number): Maybe {
    if (id >= this.keys) return this.made[id - this.keys];
    if (id >= 0) return this.values.valueOf(id);
    const slot = UNBOUND - 1 - id;
    return slot < 0 ? undefined : this.banks[(slot / BATCH_ROWS) | 0][slot % BATCH_ROWS];
  }

  termOf(id: number): Rdf.Term | undefined {
    return id >= 0 && id < this.keys ? this.queries.terms.termOf(id) : this.valueOf(id)?.term;
  }

  /** Decodes the archive's terms among `count` numbers together, which is faster than one by one. */
  prefetch(ids: Int32Array, count: number): void {
    this.queries.terms.prefetch(ids, count);
  }

  /** See `ArchiveValues.formOf`. */
  formOf(id: number): number | undefined {
    return id >= 0 && id < this.keys ? this.values.formOf(id) : undefined;
  }

  /** Whether it is known, without decoding, to be an IRI or a blank node. */
  isNode(id: number): boolean {
    return this.queries.store.dictionary.isNodeKey(id);
  }

  idOf(value: Value): number {
    if (value.table !== this.serial) {
      value.id = this.identify(value);
      value.table = this.serial;
    }
    return value.id;
  }

  private identify(value: Value): number {
    const text = spellTerm(value.term, (node) => `_:${node.value}`);
    let id = this.ids.get(text);
    if (id !== undefined) return id;
    id = this.find(text);
    if (id === NONE) {
      this.run.spend(BYTES_PER_TERM + 4 * text.length, 'the terms that it computes');
      id = this.keys + this.made.push(value) - 1;
    }
    if (id >= this.keys || this.ids.size < REMEMBERED_KEYS) this.ids.set(text, id);
    return id;
  }

  idOfTerm(term: Rdf.Term): number {
    return this.idOf(valueOf(term));
  }

  /** Replaces the slots among `count` numbers by numbers that can be compared and looked up. */
  identifyAll(ids: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) {
      if (ids[i] < UNBOUND) ids[i] = this.idOf(this.valueOf(ids[i]) as Value);
    }
  }

  newBank(): number {
    return this.banks.push([]) - 1;
  }

  /** Lets go of the values in a bank. */
  empty(bank: number): void {
    this.banks[bank].length = 0;
  }

  /** Puts a value in a slot, and returns the slot's number; or UNBOUND if there is no value. */
  fill(bank: number, row: number, value: Maybe): number {
    if (value === undefined) return UNBOUND;
    this.banks[bank][row] = value;
    return UNBOUND - 1 - bank * BATCH_ROWS - row;
  }

  /** Whether two numbers, which may be slots, stand for one term. */
  areSame(a: number, b: number): boolean {
    return a === b || (Math.min(a, b) < UNBOUND && this.termOf(a)?.equals(this.termOf(b)) === true);
  }

  /** Returns a blank node that the archive does not have. */
  newBlankNode(): Value {
    for (;;) {
      const label = `new${this.blankNodes++}`;
      if (this.queries.store.dictionary.findNode(`_:${label}`) === NONE) {
        return valueOf(factory.blankNode(label));
      }
    }
  }

  idOfVersion(version: number): number {
    return (this.versionIds[version] ??= this.idOfTerm(graphOf(version)));
  }

  /** The version that a term is the IRI of, or NONE. */
  versionOf(id: number): number {
    const term = this.termOf(id);
    const digits = term?.termType === 'NamedNode' ? VERSION_IRI.exec(term.value)?.[1] : undefined;
    return digits !== undefined && Number(digits) < this.queries.store.versions.count
      ? Number(digits)
      : NONE;
  }

  private find(text: string): number {
    const { dictionary } = this.queries.store;
    if (text[0] === '"') return dictionary.find(OBJECT, text);
    const key = dictionary.findNode(text);
    return key === NONE ? dictionary.find(PREDICATE, text) : key;
  }
}
