/** Numbers the file sets of a history as versions, and gives them their labels, dates and pieces. */

import { createHash } from 'node:crypto';
import { badInput, printable } from '../../common/errors.js';
import type { ReadingRecord } from '../../format/reading-record.js';
import { inputLabelOf, lastInputLabelOf, type VersionNotes } from '../../format/version-table.js';
import { labelOfName } from '../../system/raw-names.js';
import { stemOf, withoutEndings } from '../document/file-names.js';
import type { BlankScope, Piece, Plan } from '../plan.js';
import type { Discovery } from './discovery.js';
import type { ChangesetName, FileSet } from './file-set.js';
import { breakBefore, groupChangesets, type Position } from './layouts/changesets.js';
import { dateIn, isCounter, sameKind } from './version-names.js';

function numberIn(label: string | null | undefined): number | undefined {
  return label && /^\d{1,15}$/.test(label) ? Number(label) : undefined;
}

function positionAfterDump(label: string | null, index: number): Position {
  const number = label !== null && dateIn(label) === null ? numberIn(label) : undefined;
  if (number === undefined) return { numbers: [], label: null };
  // After a dump named 2019.nt, changesets may also count from the start.
  return {
    numbers: isCounter([label], index) ? [number] : [number, index, index + 1],
    label: null,
  };
}

function positionOfArchive({ earlier, record }: Discovery): Position {
  const label = lastInputLabelOf(earlier);
  const { length } = earlier;
  if (record.changeset !== undefined) {
    return { numbers: [record.changeset], series: record.series, label: null };
  }
  if (label !== null) {
    return { ...positionAfterDump(label ?? null, length - 1), label: label ?? null };
  }
  // Release 1 did not record whether the numbers start at 0 or at 1.
  return { numbers: record.blankLabels || length === 1 ? [length, length - 1] : [length], label };
}

function checkChangeset(
  group: readonly FileSet[],
  changeset: ChangesetName,
  last: Position,
  { options, warn }: Discovery,
): void {
  const { name } = group[0].files[0].document;
  if (
    changeset.from !== undefined &&
    changeset.to !== changeset.from + 1 &&
    name.includes('data-')
  ) {
    throw badInput(name, 'a changeset must lead from one version to the next.');
  }
  const names = group.map(({ role, files }) => `${role} ${stemOf(files[0].path)}`);
  if (new Set(names).size < group.length) throw badInput(name, 'this changeset is given twice.');
  const cause = breakBefore(changeset, last);
  if (cause && !options.lenient) {
    throw badInput(name, `${cause} To go on regardless, pass --lenient.`);
  }
  if (cause) warn(`${printable(name)}: ${cause}`);
}

/** The label's sequence number, if it has one that is not a year or a time. */
function countIn(label: string | null): number | undefined {
  const digits = /^\D*(0\d{0,9}|\d{1,3})$/.exec(label ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function positionAfterPatch({ role, label }: FileSet): Position {
  return { numbers: [], label: role === 'patch' ? label : null };
}

/** The numbers that the version before a patch may have. The list is empty if they are not known. */
function numbersBefore(label: string | null, last: Position): readonly number[] {
  if (last.label === null) return last.numbers;
  return sameKind(last.label, label ?? '') ? [countIn(last.label) ?? []].flat() : [];
}

/** Patches need not be numbered consecutively, so a gap is only a warning. */
function warnOfPatchNumber({ label, name }: FileSet, last: Position, { warn }: Discovery): void {
  const number = countIn(label);
  const before = numbersBefore(label, last);
  if (number === undefined || before.length === 0 || before.includes(number - 1)) return;
  warn(
    `${printable(name ?? '')} follows number ${before[0]}. Is a patch missing, or was one given twice?`,
  );
}

/** How the blank nodes of a file are told from those of the other files of its version. */
export function blankScopeOf(
  path: string,
  inFolder: boolean,
  alone: boolean,
  { blankLabels }: ReadingRecord,
): BlankScope {
  if (blankLabels === 'path' && inFolder) {
    return {
      kind: 'suffixed',
      suffix: `_${createHash('sha256').update(withoutEndings(path)).digest('hex').slice(0, 12)}`,
    };
  }
  return { kind: alone && (!inFolder || blankLabels === 'written') ? 'alone' : 'member' };
}

export function numberVersions(
  fileSets: readonly FileSet[],
  discovery: Discovery,
): Plan & { record: ReadingRecord } {
  const { earlier, record } = discovery;
  const groups = groupChangesets(fileSets);
  const hasChanges = fileSets.some((fileSet) => fileSet.role !== 'dump');
  const pieces: Piece[] = [];
  const labels: (string | null)[] = [];
  let last = positionOfArchive(discovery);
  let layout = record.layout?.startsWith('git') ? undefined : record.layout;
  groups.forEach((group, offset) => {
    const index = earlier.length + offset;
    const [{ label, role, changeset, files }] = group;
    if (index === 0 && role !== 'dump') {
      throw badInput(
        files[0].document.name,
        'changes need a first dump. Give it before them; or pass --files if this is a whole version.',
      );
    }
    if (changeset) checkChangeset(group, changeset, last, discovery);
    if (role === 'patch') {
      warnOfPatchNumber(
        group[0],
        offset > 0 ? positionAfterPatch(groups[offset - 1][0]) : last,
        discovery,
      );
    }
    // BEAR's changesets keep their numbers as labels only if they continue the number of the version
    // before.
    const before = offset > 0 ? labels.at(-1) : lastInputLabelOf(earlier);
    labels.push(
      changeset?.from === undefined || numberIn(before) === changeset.from ? label : null,
    );
    last = changeset
      ? {
          numbers: changeset.to === undefined ? [] : [changeset.to],
          series: changeset.series,
          label,
        }
      : positionAfterDump(label, index);
    layout = group[0].layout.manyFiles ?? layout;
    // Changes name blank nodes by the labels that are written in the dump before them.
    const keepsLabels = (groups[offset + 1]?.[0].role ?? 'dump') !== 'dump';
    const inFolder =
      role === 'dump' &&
      (layout === 'folders' || layout === 'split') &&
      !(hasChanges && files.length === 1);
    const versions = [index, index];
    for (const fileSet of group) {
      fileSet.files.forEach(({ document, path }, i) => {
        if (fileSet.role !== 'dump') {
          return void pieces.push({ kind: fileSet.role, document, versions });
        }
        const scope = blankScopeOf(path, inFolder, fileSet.files.length === 1, record);
        const isMain = scope.kind === 'member' && (keepsLabels || (!inFolder && i === 0));
        pieces.push({
          kind: 'dump',
          document,
          versions,
          blankScope: isMain ? { kind: 'main' } : scope,
        });
      });
    }
  });
  const onlyCount =
    earlier.every((version) => inputLabelOf(version) === null) && isCounter(labels, earlier.length);
  const versions = groups.map(([{ notes }], i): VersionNotes => {
    const label = onlyCount ? null : labels[i] && labelOfName(labels[i]);
    return { label, date: label === null ? null : dateIn(label), ...notes };
  });
  const [number] = last.numbers;
  const isKnown = fileSets.at(-1)?.changeset || versions.at(-1)?.label === null;
  const isImplied =
    versions.at(-1)?.label === null && number === earlier.length + versions.length && !last.series;
  return {
    versions,
    pieces,
    record: {
      ...record,
      layout,
      changeset: isKnown && !isImplied ? number : undefined,
      series: last.series,
    },
  };
}
