/** Compares what the two sides say of one subject. */

import { groupBy } from '../../common/group-by.js';
import type { Rules } from '../vocabularies/rules.js';
import { Canonical } from './canonical.js';
import { type Pair, pairUp } from './pairing.js';
import type { Renames } from './renames.js';
import { SparseArray } from './sparse-array.js';
import { forEachTriple, NO_STATEMENTS, type Statement } from './statements.js';
import type { KeyedTerm } from './terms.js';
import type { HidingRule } from './types.js';
import { AFTER, BEFORE, SIDES } from './version-pair.js';

export interface Difference {
  readonly removed: Statement | undefined;
  readonly added: Statement | undefined;
  /** Set if both have the same value, so that only their annotations differ. */
  readonly keepsValue?: boolean;
  /** If both values are plain blank nodes: how those differ. */
  readonly inside?: readonly Difference[] | undefined;
  readonly annotations?: readonly Difference[] | undefined;
}

type Sides = readonly (readonly Statement[])[];

/** Either of its statements; the later one if it has both. */
export function statementIn({ removed, added }: Difference): Statement {
  return (added ?? removed) as Statement;
}

export class Differ {
  /** The rule that has cancelled each triple, by its ID. A shared triple may also be shown elsewhere. */
  readonly cancelled = new SparseArray<HidingRule>();
  /** Each takes more statements for the same than the one before. The last compares their meanings. */
  private readonly passes: (readonly [HidingRule, readonly Canonical[]])[];
  private readonly meanings: readonly Canonical[];

  /** `nodeAfter` gives the node of the later side for one that stands apart on the earlier side. */
  constructor(
    readonly rules: Rules,
    private readonly renames: Renames,
    nodeAfter: (node: KeyedTerm) => KeyedTerm,
  ) {
    const pass = (ignoresOrder: boolean, followsRenames: boolean): Canonical[] => {
      const numbers = new Map<string, number>();
      const termAfter = (term: KeyedTerm): KeyedTerm => {
        if (term.isBlank) return nodeAfter(term);
        return followsRenames ? renames.newNameOf(term) : term;
      };
      return [
        new Canonical({ rules, ignoresOrder, keyOf: (term) => termAfter(term).key }, numbers),
        new Canonical({ rules, ignoresOrder, keyOf: (term) => term.key }, numbers),
      ];
    };
    this.passes = [
      ['blankLabels', pass(false, false)],
      ['order', pass(true, false)],
    ];
    if (renames.all.length > 0) this.passes.push(['renames', pass(true, true)]);
    this.meanings = this.passes[this.passes.length - 1][1];
  }

  /** The statements of a renamed subject are hidden by that rule in any case, so they need only the last pass. */
  compare(sides: Sides, isRenamed = false): Difference[] {
    let open = sides;
    const isPlain = ({ value, annotations }: Statement): boolean =>
      value.depth + annotations.length === 0;
    for (const [rule, canonicals] of isRenamed ? this.passes.slice(-1) : this.passes) {
      if (open[BEFORE].length === 0 || open[AFTER].length === 0) break;
      if (rule !== 'order' || !open[BEFORE].every(isPlain)) {
        open = this.cancel(open, canonicals, rule);
      }
    }
    if (open[BEFORE].length === 0) {
      return open[AFTER].map((own) => this.differenceOf([undefined, own]));
    }
    if (open[AFTER].length === 0) {
      return open[BEFORE].map((own) => this.differenceOf([own, undefined]));
    }
    const [olds, news] = [
      groupBy(open[BEFORE], ({ predicate }) => this.renames.newNameOf(predicate)),
      groupBy(open[AFTER], ({ predicate }) => predicate),
    ];
    const differences: Difference[] = [];
    for (const predicate of new Set([...olds.keys(), ...news.keys()])) {
      const own = [olds.get(predicate) ?? [], news.get(predicate) ?? []];
      for (const pair of pairUp(own, this.meanings, this.rules)) {
        differences.push(this.differenceOf(pair));
      }
    }
    return differences;
  }

  /** The difference between the statements of the two values, or all those of the one value. */
  compareValues({ removed, added }: Difference): Difference[] {
    return this.compare([removed?.value.statements ?? [], added?.value.statements ?? []]);
  }

  private cancel(sides: Sides, canonicals: readonly Canonical[], rule: HidingRule): Sides {
    // Reversed, so that equal statements cancel in their order.
    const waiting = groupBy(sides[BEFORE].toReversed(), (own) =>
      canonicals[BEFORE].ofStatement(own),
    );
    const added = sides[AFTER].filter((own) => {
      const twin = waiting.get(canonicals[AFTER].ofStatement(own))?.pop();
      if (twin) this.hide(twin, own, rule);
      return !twin;
    });
    return [[...waiting.values()].flat(), added];
  }

  private hide(removed: Statement, added: Statement, found: HidingRule): void {
    let rule = found;
    if (removed.isTurned || added.isTurned) rule = 'direction';
    else if (removed.subject !== added.subject && !added.subject.isBlank) rule = 'renames';
    for (const statement of [removed, added]) {
      forEachTriple(statement, (triple) => this.cancelled.set(triple.id, rule));
      if (!statement.triple || statement.isTurned) continue;
      for (const copy of statement.copies) {
        forEachTriple(copy, (triple) => this.cancelled.set(triple.id, 'repeats'));
      }
    }
  }

  private differenceOf([removed, added]: Pair): Difference {
    const annotations = this.compareAnnotations(removed?.annotations, added?.annotations);
    if (!removed || !added) return { removed, added, annotations };
    const [before, after] = SIDES.map((side) => {
      const { value, predicate } = side === BEFORE ? removed : added;
      return this.meanings[side].ofValue(value, predicate);
    });
    if (before === after) return { removed, added, annotations, keepsValue: true };
    const arePlain = [removed, added].every(({ value }) => value.statements && !value.reading);
    // In an exact diff, a new label is a change too.
    const isSameNode = !this.rules.isExact || removed.value.node === added.value.node;
    const difference = { removed, added, annotations };
    return arePlain && isSameNode
      ? { ...difference, inside: this.compareValues(difference) }
      : difference;
  }

  /** What the annotation nodes say, whichever of them says it. */
  private compareAnnotations(
    before = NO_STATEMENTS,
    after = NO_STATEMENTS,
  ): Difference[] | undefined {
    if (before.length + after.length === 0) return undefined;
    return this.compare([before, after]).flatMap((own) => own.inside ?? this.compareValues(own));
  }
}
