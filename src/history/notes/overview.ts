/** The sentences that sum up a set of changes. */

import { groupBy } from '../../common/group-by.js';
import { counted, formatCount } from '../../common/units.js';
import { escapeUnprintable } from '../../terms/shorten.js';
import {
  CHANGE_KINDS,
  type ChangeKind,
  type Changes,
  type HidingRule,
  type Move,
  type SubjectChange,
} from '../changes/types.js';

/** The terms of a larger move are listed only if they have other changes too. */
const MAX_LISTED_RENAMES = 5;

const REASONS: Readonly<Record<HidingRule, string>> = {
  renames: 'in which only a term was renamed',
  blankLabels: 'in which only blank nodes got new labels',
  order: 'in lists that were only reordered or respelled',
  direction: 'in symmetric statements that were only turned round',
  repeats: 'in repetitions of an axiom',
  inverses: 'with the inverse of a change that is listed',
  otherNamespaces: 'about terms of other namespaces',
};

/** The named term that a change is listed under. */
export function termOf({ subject, via }: SubjectChange): string | undefined {
  const term = via?.[0] ?? subject;
  return term.termType === 'BlankNode' ? undefined : term.value;
}

/** Each term counts once, and so does each blank node that is under no term. */
export function countOf(subjects: readonly SubjectChange[]): number {
  return new Set(subjects.map((own) => termOf(own) ?? own)).size;
}

export function ofKind(subjects: readonly SubjectChange[], kind: ChangeKind): SubjectChange[] {
  return subjects.filter(({ kinds }) => kinds.includes(kind));
}

/** Such as "2 terms added, 1 deprecated, 5 changed." */
export function kindsText({ subjects }: Changes): string {
  const named = subjects.filter((own) => termOf(own) !== undefined);
  const counts = CHANGE_KINDS.map((kind) => [kind, countOf(ofKind(named, kind))] as const);
  const parts = counts
    .filter(([, count]) => count > 0)
    .map(([kind, count], i) => `${i === 0 ? counted(count, 'term') : formatCount(count)} ${kind}`);
  const others = subjects.length - named.length;
  const terms =
    parts.length > 0 ? `${parts.join(', ')}.` : others > 0 ? '' : 'No term has changed.';
  return others > 0 ? `${terms} ${counted(others, 'change')} under no term.`.trimStart() : terms;
}

/** Undefined if nothing is hidden. */
export function hiddenText({ hidden }: Changes): string | undefined {
  const parts = Object.entries(REASONS)
    .map(([rule, reason]) => [hidden[rule as HidingRule] ?? 0, reason] as const)
    .filter(([count]) => count > 0)
    .map(
      ([count, reason], i) =>
        `${i === 0 ? counted(count, 'triple') : formatCount(count)} ${reason}`,
    );
  return parts.length > 0 ? `Not shown: ${parts.join('; ')}.` : undefined;
}

export interface MoveNote {
  readonly text: string;
  readonly subjects: readonly SubjectChange[];
  readonly listsTerms: boolean;
}

function moveText({ from, to, by, terms }: Move): string {
  const [source, target] = [from, to].map((iri) => escapeUnprintable(`<${iri}>`));
  const [has, ids, their] = terms === 1 ? ['has', 'a new ID', 'its'] : ['have', 'new IDs', 'their'];
  const place =
    from === to
      ? `${ids} in ${target}`
      : `gone from ${source} to ${by === 'label' ? `${ids} in ` : ''}${target}`;
  const key = `${by === 'label' ? 'label' : 'local name'}${terms === 1 ? '' : 's'}`;
  return `${counted(terms, 'term')} ${has} ${place}, paired by ${their} ${key}.`;
}

/** The largest first. */
export function movesOf(subjects: readonly SubjectChange[]): MoveNote[] {
  const groups = groupBy(ofKind(subjects, 'renamed'), ({ renamed }) => renamed?.move as Move);
  return [...groups]
    .sort(([a], [b]) => b.terms - a.terms)
    .map(([move, own]) => ({
      text: moveText(move),
      subjects: own,
      listsTerms: countOf(own) <= MAX_LISTED_RENAMES,
    }));
}
