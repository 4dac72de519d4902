/** Reads the triples of an interval of each zone. A negative ID is a wildcard. */
import type { Bitsequence } from '../../../succinct/bits/bitsequence.js';
import type { GroupStarts } from '../../../succinct/integers/group-starts.js';
import type { IntSequence } from '../../../succinct/integers/int-sequence.js';
import type { Block } from '../../block.js';
import { OBJECT, PREDICATE, SUBJECT } from '../../dictionary/dictionary.js';
import { fillColumn, type Scan, type Span } from '../rdf-layer.js';

export interface Zones {
  readonly subjectMarks: Bitsequence;
  readonly objectMarks: Bitsequence;
  readonly predicateStarts: GroupStarts;
  readonly psiS: IntSequence;
  readonly psiP: IntSequence;
  readonly psiO: IntSequence;
  /** The object of each row of zone P, if they have been unpacked. */
  readonly objectsOfP: Int32Array | undefined;
}

/** The symbols of `rows`; `out` may be `rows`. */
export function symbolsOf(
  marks: Bitsequence,
  rows: Int32Array,
  count: number,
  out: Int32Array,
): void {
  for (let i = 0; i < count; i++) out[i] = marks.rank(rows[i] + 1) - 1;
}

export class SubjectSpan implements Span {
  readonly contiguous = true;

  constructor(
    private readonly zones: Zones,
    readonly start: number,
    readonly end: number,
    private readonly subject: number,
    private readonly predicate: number,
    private readonly object: number,
  ) {}

  complete({ ids, subjects, predicates, objects, length }: Block, places = -1): void {
    const { subjectMarks, objectMarks, predicateStarts, psiS, psiP } = this.zones;
    if (this.subject >= 0) fillColumn(subjects, length, this.subject);
    else if (places & (1 << SUBJECT)) symbolsOf(subjectMarks, ids, length, subjects);
    if (places === 1 << SUBJECT) return;
    if (this.predicate >= 0) fillColumn(predicates, length, this.predicate);
    if (this.object >= 0) {
      fillColumn(objects, length, this.object);
      return;
    }
    const rows = objects;
    if (ids[length - 1] - ids[0] === length - 1) psiS.read(ids[0], length, rows);
    else for (let i = 0; i < length; i++) rows[i] = psiS.get(ids[i]);
    if (this.predicate < 0 && places & (1 << PREDICATE)) {
      for (let i = 0; i < length; i++) predicates[i] = predicateStarts.groupOf(rows[i]);
    }
    if ((places & (1 << OBJECT)) === 0) return;
    const { objectsOfP } = this.zones;
    if (objectsOfP) for (let i = 0; i < length; i++) objects[i] = objectsOfP[rows[i]];
    else {
      for (let i = 0; i < length; i++) rows[i] = psiP.get(rows[i]);
      symbolsOf(objectMarks, rows, length, objects);
    }
  }
}

export class PredicateScan implements Scan {
  readonly contiguous = false;
  readonly size: number;

  constructor(
    private readonly zones: Zones,
    private row: number,
    private readonly end: number,
    private readonly predicate: number,
    private readonly object: number,
  ) {
    this.size = end - row;
  }

  skip(count: number): void {
    this.row = Math.min(this.end, this.row + count);
  }

  /** Stores each triple's row in zone O in the `objects` column, for `complete`. */
  advance(block: Block, limit: number): void {
    const { psiP, psiO } = this.zones;
    const { ids, objects } = block;
    const count = Math.min(limit, this.end - this.row);
    psiP.read(this.row, count, objects);
    for (let i = 0; i < count; i++) ids[i] = psiO.get(objects[i]);
    this.row += count;
    block.length = count;
  }

  complete({ ids, subjects, predicates, objects, length }: Block, places = -1): void {
    if (places & (1 << SUBJECT)) symbolsOf(this.zones.subjectMarks, ids, length, subjects);
    fillColumn(predicates, length, this.predicate);
    if (this.object >= 0) fillColumn(objects, length, this.object);
    else if (places & (1 << OBJECT)) symbolsOf(this.zones.objectMarks, objects, length, objects);
  }
}

export class ObjectScan implements Scan {
  readonly contiguous = false;
  readonly size: number;

  constructor(
    private readonly zones: Zones,
    private row: number,
    private readonly end: number,
    private readonly object: number,
  ) {
    this.size = end - row;
  }

  skip(count: number): void {
    this.row = Math.min(this.end, this.row + count);
  }

  advance(block: Block, limit: number): void {
    block.length = Math.min(limit, this.end - this.row);
    this.zones.psiO.read(this.row, block.length, block.ids);
    this.row += block.length;
  }

  complete({ ids, subjects, predicates, objects, length }: Block): void {
    const { subjectMarks, predicateStarts, psiS } = this.zones;
    symbolsOf(subjectMarks, ids, length, subjects);
    for (let i = 0; i < length; i++) predicates[i] = psiS.get(ids[i]);
    for (let i = 0; i < length; i++) predicates[i] = predicateStarts.groupOf(predicates[i]);
    fillColumn(objects, length, this.object);
  }
}
