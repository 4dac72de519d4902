/** Joins two patterns by walking their k²-trees together. */

import { OBJECT, SUBJECT } from '../../../layers/dictionary/dictionary.js';
import {
  BAND,
  InteractiveJoin,
  type Operand,
  treesOf,
} from '../../../layers/rdf/k2/interactive.js';
import type { Trees } from '../../../layers/rdf/k2/matches.js';
import { REJECTED, type VersionFilter } from '../../../layers/ver/ver-layer.js';
import type { IntList } from '../../../succinct/buffers/int-list.js';
import { filterOf } from '../../query/join/matches.js';
import { Found, Rows } from '../../query/join/rows.js';
import { BATCH_ROWS } from '../batches/batch.js';
import { Expansion, type Finder } from '../batches/expansion.js';
import type { Step } from '../batches/step.js';
import type { Op } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import type { Run } from '../values/counted-sets.js';
import { atomOf } from './patterns.js';

interface Side extends Operand {
  readonly filter: VersionFilter;
  /** Whether its other end is needed. If not, its matches are only counted. */
  readonly isListed: boolean;
}

/** It finds rows of the shared variable and the two other ends. */
class TreeFinder implements Finder {
  readonly found = new Found();
  private readonly rows = Rows.ofWidth(3, true);
  private join: InteractiveJoin | undefined = undefined;
  /** The ID in the band at hand, and how far its left matches have been paired. */
  private offset = BAND;
  private at = 0;
  private limit = 0;

  constructor(
    private readonly run: Run,
    private readonly left: Side,
    private readonly right: Side,
  ) {}

  open(): void {
    // It uses nothing of its input.
  }

  seek(): void {
    const { left, right } = this;
    const { rdf, firstDictionary } = this.run.store;
    // Only the first IDs mean the same term as a subject and as an object.
    const limit =
      left.joinsOnSubject === right.joinsOnSubject
        ? Number.POSITIVE_INFINITY
        : firstDictionary.shared;
    this.join = new InteractiveJoin(treesOf(rdf) as Trees, left, right, limit);
    this.limit = limit;
    this.offset = BAND;
    this.found.clear(true);
  }

  more(): void {
    const { rows, run } = this;
    const join = this.join as InteractiveJoin;
    let hasMore = true;
    rows.length = 0;
    for (let turns = 0; hasMore && turns < BATCH_ROWS && rows.length < BATCH_ROWS; turns++) {
      if (this.offset < BAND) this.pair(join);
      else {
        hasMore = join.next();
        this.offset = this.at = 0;
      }
    }
    run.fuel -= BATCH_ROWS;
    this.found.show(rows, hasMore);
  }

  /** Pairs the next left match with all right matches that have its ID. */
  private pair(join: InteractiveJoin): void {
    const { left, right, rows } = this;
    const [lefts, rights] = [join.left.matches[this.offset], join.right.matches[this.offset]];
    const id = join.first + this.offset;
    if (this.at === 0 && rights.length > 0 && id < this.limit) keepHolding(lefts, left.filter);
    if (this.at === 0 && lefts.length > 0) keepHolding(rights, right.filter);
    if (this.at < lefts.length && rights.length > 0 && id < this.limit) {
      const count = right.isListed ? rights.length / 2 : 1;
      const weight = (left.isListed ? 1 : lefts.length / 2) * (rights.length / 2 / count);
      rows.reserve(count);
      for (let i = 0; i < count; i++, rows.length++) {
        rows.columns[0][rows.length] = this.keyOf(left.joinsOnSubject, id);
        rows.columns[1][rows.length] = this.keyOf(!left.joinsOnSubject, lefts.items[this.at + 1]);
        rows.columns[2][rows.length] = this.keyOf(!right.joinsOnSubject, rights.items[2 * i + 1]);
        (rows.weights as Float64Array)[rows.length] = weight;
      }
      this.at += 2;
      if (left.isListed && this.at < lefts.length) return;
    }
    this.offset++;
    this.at = 0;
  }

  private keyOf(isSubject: boolean, id: number): number {
    return isSubject ? id : this.run.store.dictionary.objectKey(id);
  }
}

/** Keeps the matches that hold at the pattern's version. */
function keepHolding(matches: IntList, filter: VersionFilter): void {
  const { items, length } = matches;
  matches.length = 0;
  for (let at = 0; at < length; at += 2) {
    if (filter.verdict(items[at]) === REJECTED) continue;
    items[matches.length++] = items[at];
    items[matches.length++] = items[at + 1];
  }
}

export function treesStep(around: Surroundings, { patterns, variable }: Op<'trees'>): Step {
  const shared = around.registerOf(variable);
  const terms = [{ column: 0, register: shared }];
  const [left, right] = patterns.map(({ pattern, source, slots, wanted }, i): Side => {
    const atom = atomOf(around, pattern, source, slots);
    const joinsOnSubject = atom.registers[SUBJECT] === shared;
    const far = slots[joinsOnSubject ? OBJECT : SUBJECT];
    const isListed = far.type === 'variable' && (wanted?.includes(far.name) ?? true);
    if (isListed) terms.push({ column: i + 1, register: around.registerOf(far.name) });
    return {
      predicate: pattern.predicate,
      joinsOnSubject,
      isListed,
      filter: filterOf(around.run.store, atom),
    };
  });
  return new Expansion(around.run, new TreeFinder(around.run, left, right), {
    terms,
    sets: [],
    hasWeights: true,
  });
}
