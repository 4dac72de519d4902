/** What all queries on one archive remember of its terms, besides the terms themselves. */

import { OTHER } from '../../../layers/dictionary/protocol.js';
import type { ValueSink } from '../../../layers/dictionary/terms.js';
import type { Queries } from '../../query/queries.js';
import { firstNotBefore } from '../../query/term-order.js';
import { isNumeric, TEMPORAL, type Value, valueOf } from './value.js';

const PARSED_SLOTS = 1 << 14;
const LONGEST_PARSED = 64;
/** In a sorted section, the literals are followed by the triple terms, the IRIs and the blank nodes. */
const FIRST_TEXTS = ['<<', '<=', '_'];
/** Finding where those start costs about as much as decoding this many terms. */
const TERMS_PER_SEARCH = 1000;

export class ArchiveValues implements ValueSink {
  /** Numbers and dates, which are slow to parse. Direct-mapped by key. */
  private readonly parsedKeys = new Int32Array(PARSED_SLOTS).fill(-1);
  private readonly parsed = new Array<Value | undefined>(PARSED_SLOTS).fill(undefined);
  /** By key: the form + 1, or 0. Only the pages that are touched take memory. */
  private madeForms: Uint16Array | undefined = undefined;

  private typeEnds: Int32Array | undefined = undefined;
  private typesAsked = 0;

  constructor(private readonly queries: Queries) {}

  private get forms(): Uint16Array {
    return (this.madeForms ??= new Uint16Array(this.queries.store.dictionary.size));
  }

  valueOf(key: number): Value {
    const slot = key & (PARSED_SLOTS - 1);
    if (this.parsedKeys[slot] === key) return this.parsed[slot] as Value;
    const value = valueOf(this.queries.terms.termOf(key));
    if ((isNumeric(value) || value.kind === TEMPORAL) && value.text.length <= LONGEST_PARSED) {
      this.parsedKeys[slot] = key;
      this.parsed[slot] = value;
    }
    return value;
  }

  /**
   * A term's form is a number for its term type, language and datatype together. Returns undefined if the
   * kernel gives the term no form.
   */
  formOf(key: number): number | undefined {
    const { forms } = this;
    if (forms[key] === 0) {
      const { terms } = this.queries.store.dictionary;
      terms.keys[0] = key;
      terms.spellValues(1, this);
    }
    return forms[key] === OTHER + 1 ? undefined : forms[key] - 1;
  }

  /**
   * The keys of the first tier fall into ranges that each have one term type. Returns where they end; or
   * undefined, until the types of `count` more terms make that worth finding.
   */
  typeEndsFor(count: number): Int32Array | undefined {
    this.typesAsked += count;
    return this.typeEnds ?? (this.typesAsked > TERMS_PER_SEARCH ? this.findTypes() : undefined);
  }

  private findTypes(): Int32Array {
    const { store } = this.queries;
    const { sectionKeys } = store.firstDictionary;
    const textOf = (key: number): string => store.textOf(key);
    const ends = sectionKeys
      .slice(1)
      .flatMap((end, i) => [
        ...FIRST_TEXTS.map((text) => firstNotBefore(textOf, sectionKeys[i], end, text)),
        end,
      ]);
    return (this.typeEnds = Int32Array.from(new Set(ends)));
  }

  /** Finds the forms of at most MAX_KEYS keys together, and makes no term. */
  prefetchForms(keys: Int32Array, count: number): void {
    const { forms } = this;
    const { terms } = this.queries.store.dictionary;
    let wanted = 0;
    for (let i = 0; i < count; i++) if (forms[keys[i]] === 0) terms.keys[wanted++] = keys[i];
    terms.spellValues(wanted, this);
  }

  takeValue(index: number, form: number): void {
    this.forms[this.queries.store.dictionary.terms.keys[index]] = form + 1;
  }
}
