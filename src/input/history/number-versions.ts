/** Numbers the steps of a history as versions, and gives them their labels and dates. */

import { createHash } from 'node:crypto';
import type { VersionNotes } from '../../format/version-table.js';
import { badInput, type Piece, type Plan, type PlannedVersion, type Step } from '../plan.js';
import { applyManifest, type Manifest } from './manifest.js';
import {
  type ChangesetName,
  dateIn,
  isCounter,
  parseChangesetName,
  stemOf,
  withoutEndings,
} from './version-names.js';

/** Tells apart equal blank node labels in the files of one version. */
export function scopeOf(path: string): string {
  return `_${createHash('sha256').update(withoutEndings(path)).digest('hex').slice(0, 12)}`;
}

function changeOf({ name, role }: Step): ChangesetName | undefined {
  return role === 'added' || role === 'deleted' ? parseChangesetName(name ?? '') : undefined;
}

/** The steps of each version. Changesets that stand together are sorted, and paired by number. */
function groupChangesets(steps: readonly Step[]): Step[][] {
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
function checkChangeset(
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

function numberIn(label: string | null | undefined): number | undefined {
  return label && /^\d+$/.test(label) ? Number(label) : undefined;
}

/** `earlier` are the versions of an archive that the steps are appended to. */
export function planVersions(steps: readonly Step[], earlier: readonly VersionNotes[]): Plan {
  const scoped = steps.some((step) => step.documents.length > 1);
  const groups = groupChangesets(steps);
  const pieces: Piece[] = [];
  const labels: (string | null)[] = [];
  let numbers: number[] = [];
  let previous = earlier.at(-1)?.label;
  if (earlier.length > 0 && earlier.every((version) => version.label === null)) {
    numbers = [earlier.length, earlier.length - 1];
  }
  groups.forEach((group, offset) => {
    const index = earlier.length + offset;
    const [{ name, role, folder, documents }] = group;
    if (index === 0 && role !== 'dump') {
      throw badInput(documents[0].document.name, 'changes need a first dump. Give it before them.');
    }
    const change = changeOf(group[0]);
    if (change) checkChangeset(group, change, numbers);
    const own = name === null || folder ? name : stemOf(name) || null;
    // Changesets go on with the numbers of a dump that is named by its own.
    previous = change ? (numberIn(previous) === change.from ? String(change.to) : null) : own;
    labels.push(previous);
    const number = numberIn(own);
    // After a dump named 2019.nt, changesets may also count from the start.
    numbers = change ? [change.to] : number === undefined ? [] : [number, index, index + 1];
    for (const step of group) {
      for (const { document, path } of step.documents) {
        const scope = scoped && folder ? { scope: scopeOf(path) } : {};
        pieces.push({ document, role: step.role, versions: [index, index], ...scope });
      }
    }
  });
  const onlyCount =
    earlier.every((version) => version.label === null) && isCounter(labels, earlier.length);
  const versions = groups.map(([{ role, notes }], i): PlannedVersion => {
    const label = onlyCount ? null : labels[i];
    return {
      label,
      date: label === null ? null : dateIn(label),
      ...notes,
      complete: role === 'dump',
    };
  });
  return { versions, pieces };
}

export function withManifest(steps: readonly Step[], manifest: Manifest): Step[] {
  const paired = applyManifest(manifest, groupChangesets(steps), (group) => group[0].name);
  return paired.flatMap(([group, notes]) => group.map((step) => ({ ...step, notes })));
}
