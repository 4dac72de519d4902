/** Numbers the steps of a history as versions, and gives them their labels and dates. */

import { badInput } from '../../errors.js';
import type { VersionNotes } from '../../format/version-table.js';
import { stemOf } from '../document/file-names.js';
import type { Piece, Plan, PlannedVersion } from '../plan.js';
import { changeOf, checkChangeset, groupChangesets } from './layouts/changesets.js';
import { scopeOf } from './layouts/folders.js';
import { applyManifest, type Manifest } from './manifest.js';
import type { Step } from './step.js';
import { dateIn, isCounter } from './version-names.js';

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
