/** Look-up both ways in the dictionary that `layout.ts` describes. */
import { ByteList, commonPrefix } from '../../succinct/buffers/byte-list.js';
import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { bitLength } from '../../succinct/buffers/words.js';
import type { PhraseBook } from '../../succinct/phrases/phrase-book.js';
import { BUCKET_BYTES, NONE, OBJECTS, PREDICATES, SHARED, SUBJECTS } from './layout.js';
import { Pages } from './pages.js';

export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
export type Role = typeof SUBJECT | typeof PREDICATE | typeof OBJECT;
export const ROLES: readonly Role[] = [SUBJECT, PREDICATE, OBJECT];

/** Decoded terms are kept until they fill this many bytes; then all are forgotten. */
const CACHE_BYTES = 48 * 2 ** 20;
const SMALL_CACHE_BYTES = 2 ** 20;
const MAX_CACHE_SLOT_BITS = 20;

export class Dictionary {
  readonly size: number;
  readonly shared: number;
  readonly subjects: number;
  readonly predicates: number;
  readonly objects: number;
  /** After `load`, the term is `text` from `start` to `end`, until the next look-up. */
  readonly text = new ByteList(1 << 16);
  start = 0;
  end = 0;

  private readonly pages: Pages;
  private readonly firstPredicate: number;
  /** Direct-mapped by key: key + 1, start, end. */
  private readonly slots: Int32Array;
  private readonly slotMask: number;
  private readonly head = new ByteList();

  constructor(from: ByteReader, phrases: PhraseBook) {
    this.pages = new Pages(from, phrases);
    const keys = this.pages.sectionKeys;
    this.shared = keys[SUBJECTS];
    this.subjects = keys[OBJECTS];
    this.firstPredicate = keys[PREDICATES];
    this.size = keys[PREDICATES + 1];
    this.predicates = this.size - this.firstPredicate;
    this.objects = this.shared + this.firstPredicate - this.subjects;
    this.slotMask = (1 << Math.min(MAX_CACHE_SLOT_BITS, bitLength(this.size))) - 1;
    this.slots = new Int32Array(3 * (this.slotMask + 1));
  }

  get sectionKeys(): readonly number[] {
    return this.pages.sectionKeys;
  }

  objectKey(id: number): number {
    return id < this.shared ? id : id + this.subjects - this.shared;
  }

  predicateKey(id: number): number {
    return id + this.firstPredicate;
  }

  keyOf(role: Role, id: number): number {
    if (role === SUBJECT) return id;
    return role === OBJECT ? this.objectKey(id) : this.predicateKey(id);
  }

  isPredicateKey(key: number): boolean {
    return key >= this.firstPredicate;
  }

  /** The ID that a key's section gives it in `role`, or NONE. */
  idOf(role: Role, key: number): number {
    if (role === PREDICATE) return this.isPredicateKey(key) ? key - this.firstPredicate : NONE;
    if (role === SUBJECT) return key < this.subjects ? key : NONE;
    if (key < this.shared) return key;
    return key < this.subjects || this.isPredicateKey(key)
      ? NONE
      : key - this.subjects + this.shared;
  }

  load(key: number): void {
    const { slots } = this;
    const slot = 3 * (key & this.slotMask);
    if (slots[slot] !== key + 1 || key < 0) this.loadBucket(key);
    this.start = slots[slot + 1];
    this.end = slots[slot + 2];
  }

  /** The key of a term among the sections of `role`, or NONE. */
  find(role: Role, term: ByteList): number {
    if (role === PREDICATE) return this.findInSection(PREDICATES, term);
    const key = this.findInSection(SHARED, term);
    return key === NONE ? this.findInSection(role === SUBJECT ? SUBJECTS : OBJECTS, term) : key;
  }

  private findInSection(section: number, term: ByteList): number {
    const { pages, head } = this;
    const first = pages.sectionBuckets[section];
    let low = first;
    let high = pages.sectionBuckets[section + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      head.length = 0;
      pages.seekBucket(middle);
      pages.readTerm(head);
      if (compareTerm(head, 0, head.length, term) <= 0) low = middle + 1;
      else high = middle;
    }
    if (low === first) return NONE;
    pages.seekBucket(low - 1);
    for (let key = pages.nextKey, end = pages.endKey; key < end; key++) {
      this.load(key);
      const order = compareTerm(this.text, this.start, this.end, term);
      if (order >= 0) return order === 0 ? key : NONE;
    }
    return NONE;
  }

  /** Neighbours are usually wanted too, and cost little once the bucket is open. */
  private loadBucket(key: number): void {
    check(key >= 0 && key < this.size, 'a triple names an unknown term');
    const { pages, text, slots } = this;
    if (text.length > CACHE_BYTES) {
      text.length = 0;
      slots.fill(0);
    }
    // Pages of memory cost nothing until they are touched, while doubling touches them all twice.
    if (text.length > SMALL_CACHE_BYTES) text.reserve(CACHE_BYTES + 8 * BUCKET_BYTES - text.length);
    for (pages.seekKey(key); pages.nextKey < pages.endKey; ) {
      const slot = 3 * (pages.nextKey & this.slotMask);
      const start = text.length;
      pages.readTerm(text);
      slots[slot] = pages.nextKey;
      slots[slot + 1] = start;
      slots[slot + 2] = text.length;
    }
  }
}

/** The byte order of a range of `text` against `term`. */
export function compareTerm(text: ByteList, start: number, end: number, term: ByteList): number {
  const shorter = Math.min(end - start, term.length);
  const same = commonPrefix(text.data, start, term.data, 0, shorter);
  return same < shorter ? text.bytes[start + same] - term.bytes[same] : end - start - term.length;
}
