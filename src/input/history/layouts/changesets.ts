/** For each version a file of added triples and one of deleted triples: BEAR's CB. */

import { badInput } from '../../../errors.js';
import { stemOf } from '../../document/file-names.js';
import { fileStep, type Layout, type Step } from '../step.js';

export interface ChangesetName {
  readonly role: 'added' | 'deleted';
  readonly from: number;
  readonly to: number;
}

/** BEAR's `data-added_1-2.nt` and `data-deleted_1-2.nt`. */
export function parseChangesetName(path: string): ChangesetName | undefined {
  const match = /^data-(added|deleted)_(\d+)-(\d+)$/.exec(stemOf(path));
  if (!match) return undefined;
  return { role: match[1] as ChangesetName['role'], from: +match[2], to: +match[3] };
}

export const changesets: Layout = {
  take: (files) =>
    files.flatMap((file) => {
      const change = parseChangesetName(file.path);
      // A changeset sorts as the version that it makes.
      return change ? [fileStep(file, change.role, String(change.to))] : [];
    }),
};

export function isChangeset({ role }: Step): boolean {
  return role === 'added' || role === 'deleted';
}

export function changeOf({ name, role }: Step): ChangesetName | undefined {
  return role === 'added' || role === 'deleted' ? parseChangesetName(name ?? '') : undefined;
}

/** The steps of each version. Changesets that stand together are sorted, and paired by number. */
export function groupChangesets(steps: readonly Step[]): Step[][] {
  const groups: Step[][] = [];
  let stretch = new Map<number, Step[]>();
  const endStretch = (): void => {
    for (const [, group] of [...stretch].sort(([a], [b]) => a - b)) groups.push(group);
    stretch = new Map();
  };
  for (const step of steps) {
    const change = changeOf(step);
    if (change) stretch.set(change.to, [...(stretch.get(change.to) ?? []), step]);
    else {
      endStretch();
      groups.push([step]);
    }
  }
  endStretch();
  return groups;
}

/**
 * Refuses a gap or a repeat. `numbers` are those that the version before may go by; none means any.
 */
export function checkChangeset(
  group: readonly Step[],
  { from, to }: ChangesetName,
  numbers: readonly number[],
): void {
  const { name } = group[0].documents[0].document;
  if (to !== from + 1) throw badInput(name, 'a changeset leads from one version to the next.');
  if (new Set(group.map((step) => step.role)).size < group.length) {
    throw badInput(name, 'this changeset is given twice.');
  }
  if (numbers.length === 0 || numbers.includes(from)) return;
  throw badInput(
    name,
    `it changes version ${from}, but follows version ${numbers[0]}. Is a changeset missing, or given again?`,
  );
}
