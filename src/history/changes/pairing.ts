/** Decides which removed value of a predicate has become which added one. A pair hides nothing: both are shown. */

import { countShared } from '../../common/comparing.js';
import { groupBy } from '../../common/group-by.js';
import type { Rules } from '../vocabularies/rules.js';
import { iriOf, RDF_TYPE } from '../vocabularies/vocabulary.js';
import type { Canonical } from './canonical.js';
import { isRoot, type Statement, type Value } from './statements.js';
import { SIDES, type Side } from './version-pair.js';

export type Pair = readonly [removed: Statement | undefined, added: Statement | undefined];

/** A feature that more values have suggests no pair. This keeps the time linear. */
const MAX_HOLDERS = 8;
/** The share of their features that two values must have in common. */
const MIN_LIKENESS = 0.5;

/** Values of different sorts do not replace each other. Nor do texts in different languages. */
function sortOf({ node: { term }, items, statements, reading }: Value): string {
  if (reading) return 'expression';
  if (items || statements) return items ? 'list' : 'node';
  return term.termType === 'Literal' ? `@${term.language}` : '@';
}

function likenessOf(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  return (2 * countShared(a, b)) / (a.size + b.size);
}

class Pairer {
  readonly pairs: Pair[] = [];

  constructor(
    public open: readonly (readonly Statement[])[],
    private readonly canonicals: readonly Canonical[],
    private readonly rules: Rules,
  ) {}

  /** Pairs the statements that are the only ones with their key on both sides. */
  byKey(keyOf: (statement: Statement, side: Side) => string | undefined): void {
    if (this.isDone()) return;
    const [olds, news] = SIDES.map((side) => groupBy(this.open[side], (own) => keyOf(own, side)));
    this.take(
      [...olds].flatMap(([key, own]): Pair[] => {
        const others = news.get(key);
        return key !== undefined && own.length === 1 && others?.length === 1
          ? [[own[0], others[0]]]
          : [];
      }),
    );
  }

  /** Pairs two statements if each is more like the other than like any third. */
  byLikeness(): void {
    if (this.isDone()) return;
    const features = new Map(
      SIDES.flatMap((side) =>
        this.open[side].map((own) => [own, this.featuresOf(own.value, side)]),
      ),
    );
    // A blank node's label suggests a pair, but is no evidence for it.
    const cluesOf = (own: Statement): string[] => [
      ...(features.get(own) ?? []),
      `_${own.value.node.key}`,
    ];
    const holders = groupBy(
      this.open[1].flatMap((own) => cluesOf(own).map((clue) => ({ own, clue }))),
      ({ clue }) => clue,
    );
    const best = new Map<Statement, { likeness: number; other: Statement | undefined }>();
    const offer = (own: Statement, other: Statement, likeness: number): void => {
      const known = best.get(own)?.likeness ?? 0;
      if (likeness >= known) {
        best.set(own, { likeness, other: likeness > known ? other : undefined });
      }
    };
    for (const removed of this.open[0]) {
      const lists = cluesOf(removed).map((clue) => holders.get(clue) ?? []);
      const candidates = lists.filter(({ length }) => length <= MAX_HOLDERS).flat();
      for (const added of new Set(candidates.map(({ own }) => own))) {
        const [a, b] = [removed, added].map((own) => features.get(own) as Set<string>);
        const likeness = sortOf(removed.value) === sortOf(added.value) ? likenessOf(a, b) : 0;
        if (!(likeness >= MIN_LIKENESS)) continue;
        offer(removed, added, likeness);
        offer(added, removed, likeness);
      }
    }
    this.take(
      this.open[0].flatMap((removed): Pair[] => {
        const added = best.get(removed)?.other;
        return added && best.get(added)?.other === removed ? [[removed, added]] : [];
      }),
    );
  }

  /** Such as the path of a property shape. */
  identityOf({ value }: Statement, side: Side): string | undefined {
    const own = value.statements?.filter((inner) => this.rules.identifiers.has(iriOf(inner)));
    return own?.length ? this.canonicals[side].ofAll(own) : undefined;
  }

  /** The words of a text, or the innermost statements of a tree. */
  private featuresOf(top: Value, side: Side): Set<string> {
    const { term } = top.node;
    if (term.termType === 'Literal') {
      return new Set(term.value.toLowerCase().match(/[\p{L}\p{N}]+/gu));
    }
    const canonical = this.canonicals[side];
    const features = new Set<string>();
    const visit = (value: Value, predicate: string): void => {
      if (value.items) for (const item of value.items) visit(item, '');
      else if (!value.statements) features.add(`${predicate} ${canonical.ofTerm(value.node)}`);
      for (const own of value.statements ?? []) {
        if (!value.reading || iriOf(own) !== RDF_TYPE) {
          visit(own.value, canonical.ofTerm(own.predicate));
        }
      }
    };
    visit(top, '');
    return features;
  }

  private isDone(): boolean {
    return this.open.some(({ length }) => length === 0);
  }

  private take(pairs: readonly Pair[]): void {
    const taken = new Set(pairs.flat());
    for (const pair of pairs) this.pairs.push(pair);
    this.open = this.open.map((statements) => statements.filter((own) => !taken.has(own)));
  }
}

/** All the statements have one subject and one predicate. Each is in one of the pairs that are returned. */
export function pairUp(
  sides: readonly (readonly Statement[])[],
  canonicals: readonly Canonical[],
  rules: Rules,
): Pair[] {
  const pairer = new Pairer(sides, canonicals, rules);
  if (rules.isExact) pairer.byKey(({ value }) => `${value.node.key}`);
  // Only their annotations differ.
  pairer.byKey(({ value, predicate }, side) => canonicals[side].ofValue(value, predicate));
  pairer.byKey((own, side) => {
    const { term } = own.value.node;
    return term.termType === 'Literal' ? `"${term.value}` : pairer.identityOf(own, side);
  });
  // Two axioms that are about no term have nothing in common that would make them a pair.
  pairer.byKey((own, side) =>
    isRoot(own) || pairer.identityOf(own, side) ? undefined : sortOf(own.value),
  );
  if (!rules.isExact) pairer.byLikeness();
  // A text without a language may have become one with a language, or the other way round.
  const all = sides.flat();
  if (all.length === 2 && all.some(({ value }) => sortOf(value) === '@')) {
    pairer.byKey(({ value }) => (value.node.term.termType === 'Literal' ? '' : undefined));
  }
  const [removed, added] = pairer.open;
  return pairer.pairs.concat(
    removed.map((own) => [own, undefined]),
    added.map((own) => [undefined, own]),
  );
}
