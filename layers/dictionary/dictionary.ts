/** Look-up both ways in the dictionary that `layout.ts` describes. */

import type { ByteReader } from '../../succinct/buffers/bytes.js';
import type { PhraseBook } from '../../succinct/phrases/phrase-book.js';
import { Groups } from './groups.js';
import { GRAPHS, NONE, OBJECTS, PREDICATES, SECTION_COUNT, SHARED, SUBJECTS } from './layout.js';
import { TermIndex } from './term-index.js';
import { Terms, type TermTexts } from './terms.js';

export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
export type Role = typeof SUBJECT | typeof PREDICATE | typeof OBJECT;
export const ROLES: readonly Role[] = [SUBJECT, PREDICATE, OBJECT];
/** The fourth place of a quad. The graph layer assigns its IDs. */
export const GRAPH = 3;
export type Place = Role | typeof GRAPH;
export const PLACES: readonly Place[] = [...ROLES, GRAPH];

/** The interface that queries use. An archive with a second tier implements it with `TieredDictionary`. */
export type TermDictionary = Omit<Dictionary, 'terms' | 'shared' | 'sectionKeys'> & {
  readonly terms: TermTexts;
};

export class Dictionary {
  readonly size: number;
  readonly shared: number;
  readonly subjects: number;
  readonly predicates: number;
  readonly objects: number;
  /** The first key of each section, and then the number of terms. */
  readonly sectionKeys: readonly number[];
  readonly terms: Terms;
  private readonly firstPredicate: number;
  private readonly firstGraph: number;

  constructor(from: ByteReader, phrases: PhraseBook, index?: ByteReader, hasGraphs = false) {
    const groups = new Groups(from, hasGraphs ? SECTION_COUNT : GRAPHS);
    const keys = groups.sectionKeys;
    this.sectionKeys = keys;
    this.terms = new Terms(groups, phrases, index && new TermIndex(index, groups.terms));
    this.shared = keys[SUBJECTS];
    this.subjects = keys[OBJECTS];
    this.firstPredicate = keys[PREDICATES];
    this.firstGraph = keys[GRAPHS];
    this.size = keys[SECTION_COUNT];
    this.predicates = this.firstGraph - this.firstPredicate;
    this.objects = this.shared + this.firstPredicate - this.subjects;
  }

  subjectKey(id: number): number {
    return id;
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
    return key >= this.firstPredicate && key < this.firstGraph;
  }

  /** Whether the key's section shows that it is an IRI or a blank node. */
  isNodeKey(key: number): boolean {
    return key < this.subjects || (key >= this.firstPredicate && key < this.size);
  }

  /** The ID that a key's section gives it in `role`, or NONE. */
  idOf(role: Role, key: number): number {
    if (role === PREDICATE) return this.isPredicateKey(key) ? key - this.firstPredicate : NONE;
    if (role === SUBJECT) return key < this.subjects ? key : NONE;
    if (key < this.shared) return key;
    return key < this.subjects || key >= this.firstPredicate
      ? NONE
      : key - this.subjects + this.shared;
  }

  /** The key of a term among the sections of `role`, or NONE. With `inBrackets`, the term is `<text>`. */
  find(role: Role, text: string, inBrackets = false): number {
    if (role === PREDICATE) return this.terms.find(text, inBrackets, PREDICATES, PREDICATES);
    if (role === SUBJECT) return this.terms.find(text, inBrackets, SHARED, SUBJECTS);
    const isLiteral = !inBrackets && text.charCodeAt(0) === 0x22;
    return this.terms.find(text, inBrackets, isLiteral ? OBJECTS : SHARED, OBJECTS);
  }

  /** Like `find`, but searches every section except the predicates. A term is in at most one of them. */
  findNode(text: string, inBrackets = false): number {
    const key = this.terms.find(text, inBrackets, SHARED, SUBJECTS);
    return key === NONE ? this.terms.find(text, inBrackets, OBJECTS, GRAPHS) : key;
  }
}
