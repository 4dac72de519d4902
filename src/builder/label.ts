/** Names a version. Only the sections that describe the versions change; the others are copied. */

import { parseDate } from '../common/dates.js';
import { badOption, explainSystemError, messageOf, quote } from '../common/errors.js';
import { VrdfError } from '../common/vrdf-error.js';
import { branchWith, lineTo } from '../format/lineage.js';
import { readContainer } from '../format/node-file.js';
import {
  inputLabelOf,
  notesWithAuthors,
  type VersionInfo,
  type VersionNotes,
} from '../format/version-table.js';
import { isHashOf } from '../input/history/layouts/git/retag.js';
import { checkNotes } from '../input/history/manifest.js';
import type { Selector } from '../query/selectors.js';
import { Store } from '../query/store.js';
import { onBranch } from '../query/views.js';
import { Workspace } from '../safe-write/workspace.js';
import type { VersionName } from './options/options.js';
import { storedVersionOf } from './select-version.js';
import { assemble, copyOf } from './write/task.js';
import { versionSections } from './write/version-sections.js';

export interface LabelOptions extends VersionName {
  /** The path of the archive, which is replaced. */
  readonly archive: string;
  readonly version: Selector;
  /** The branch along which `version` counts; the main one by default. */
  readonly branch?: string | undefined;
}

export interface Labelled extends Pick<VersionInfo, 'index' | 'label' | 'date'> {
  /** Present if the version is on another branch. `index` then counts along that one. */
  readonly branch?: string;
  readonly warnings: readonly string[];
}

export function checkName({ label, date, author, message }: VersionName): Partial<VersionNotes> {
  if (label === 'latest') {
    throw badOption(
      'label',
      label,
      'another label, because "latest" always means the last version',
    );
  }
  if (/^(version:\d+$|label:)/.test(label ?? '')) {
    throw badOption(
      'label',
      label,
      'another label, because version: and label: start a way to select a version',
    );
  }
  try {
    return checkNotes('the new name', { label, date, author, message });
  } catch (error) {
    throw new VrdfError('BAD_OPTION', messageOf(error));
  }
}

/**
 * Returns the notes with a new label or date. The version keeps its git tags, and remembers the label that
 * its input gave it, so that `append` still recognises it.
 */
export function renamed(notes: VersionNotes, name: Partial<VersionNotes>): VersionNotes {
  const { label: old, commit, tags = [] } = notes;
  if (name.label === undefined || name.label === old) return { ...notes, ...name };
  const inputLabel = inputLabelOf(notes);
  const wasTag =
    old !== null && commit !== undefined && old === inputLabel && !isHashOf(old, commit);
  const further = [
    ...(wasTag || (old !== null && tags.includes(name.label as string)) ? [old] : []),
    ...tags.filter((tag) => tag !== name.label),
  ];
  return {
    ...notes,
    ...name,
    tags: further.length > 0 ? further : undefined,
    inputLabel: name.label === inputLabel ? undefined : (inputLabel ?? ''),
  };
}

/** Returns warnings about the label or date that the version at `index` has just been given. */
export function warningsAboutName(
  notes: readonly VersionNotes[],
  index: number,
  { label, date }: Partial<VersionNotes>,
): string[] {
  const isBefore = (a: string | null = null, b: string | null = null): boolean =>
    (parseDate(a ?? '')?.last ?? Number.NaN) < (parseDate(b ?? '')?.first ?? Number.NaN);
  const clash = notes.find((own, other) =>
    other < index ? isBefore(date, own.date) : other > index && isBefore(own.date, date),
  );
  return [
    ...(label && notes.some((own, other) => own.label === label && other !== index)
      ? [`the archive has a version labelled ${quote(label)} already.`]
      : []),
    ...(clash
      ? [
          `the dates are out of order: ${date} does not fit with ${clash.date}, so a date may select the wrong version. vrdf label changes a date.`,
        ]
      : []),
  ];
}

function writeDraft(
  store: Store,
  archive: string,
  notes: readonly VersionNotes[],
  path: string,
): void {
  const { rows, triples } = store.versions;
  const changes = { added: rows.map((row) => row.added), removed: rows.map((row) => row.removed) };
  const sections = versionSections(notes, store.versions.lineage, triples, changes);
  const replaced = ['versions', 'branches', 'authors', 'pages'];
  const kept = store.container.sections.filter(({ name }) => !replaced.includes(name));
  assemble({
    sections: [...kept.map((section) => copyOf(section, archive)), ...sections],
    path,
  });
}

export async function labelVersion(options: LabelOptions): Promise<Labelled> {
  const name = checkName(options);
  if (Object.keys(name).length === 0) {
    throw new VrdfError(
      'BAD_OPTION',
      'there is nothing to change. Give --label, --date, --author or --message.',
    );
  }
  const warnings: string[] = [];
  const workspace = await Workspace.open(options.archive, { replace: true });
  let store: Store | undefined;
  try {
    store = new Store(readContainer(options.archive, 0));
    const stored = storedVersionOf(store, options.version, options.branch);
    const { table, lineage } = store.versions;
    const notes = notesWithAuthors(table);
    const named = renamed(notes[stored], name);
    const asked = onBranch(store, options.branch).versions.branch ?? lineage.branches[0];
    const branch = branchWith(lineage, stored, asked);
    const line = lineTo(lineage, branch.head);
    const index = line.indexOf(stored);
    warnings.push(
      ...warningsAboutName(
        line.map((own) => notes[own]),
        index,
        name,
      ),
    );
    writeDraft(store, options.archive, notes.with(stored, named), workspace.draft);
    store.close();
    workspace.publish((warning) => warnings.push(warning));
    return {
      index,
      label: named.label,
      date: named.date,
      ...(branch !== asked && { branch: branch.name }),
      warnings,
    };
  } catch (error) {
    throw explainSystemError(store?.explain(error) ?? error);
  } finally {
    store?.close();
    workspace.remove();
  }
}
