/** Finds the versions that the inputs add to an existing archive, or that make a new one. */

import { badOption, quote, VrdfError } from '../common/errors.js';
import { hasAuthorship } from '../format/authors.js';
import { type Lineage, oneLine } from '../format/lineage.js';
import type { VersionNotes } from '../format/version-table.js';
import type { Warn } from '../input/document/document.js';
import type { ReadOptions } from '../input/document/read-options.js';
import { checkAgreement, inherit } from '../input/history/inherit.js';
import { type InputOptions, readHistory } from '../input/history/read-history.js';
import type { History } from '../input/plan.js';
import { TargetLine } from './branches/on-line.js';
import { checkName, renamed, warningsAboutName } from './label.js';
import type { Settings } from './options/choices.js';
import {
  type AppendOptions,
  type BuildOptions,
  resolveReading,
  type VersionName,
} from './options/options.js';
import { resolveSettings } from './options/presets.js';
import { parsePart, partOf } from './parts.js';
import type { Session } from './session.js';
import type { ArchiveSummary } from './summarize-archive.js';

function warnOfNewVersions(
  history: History,
  name: Partial<VersionNotes>,
  archive: ArchiveSummary,
  line: readonly VersionNotes[],
  warn: Warn,
): void {
  const earlier = history.earlier ?? archive.notes;
  const labels = new Set(earlier.map(({ label }) => label));
  if (history.versions.length === 0) {
    if (name.label && !labels.has(name.label)) {
      warn(
        `no version is new, so none gets the label ${quote(name.label)}. vrdf label names an old one.`,
      );
    }
    return;
  }
  warningsAboutName(line, line.length, { date: name.date ?? null }).forEach(warn);
  // A git tag may be on a version of each of two branches.
  const isForked = (history.lineage?.branches.length ?? 1) > 1;
  const repeated = history.versions.find(
    ({ label, commit }) => label !== null && labels.has(label) && !(commit && isForked),
  )?.label;
  if (repeated) {
    warn(
      `the archive has a version labelled ${quote(repeated)} already. To tell them apart, append with --label.`,
    );
  }
  const scopes = new Set(
    history.pieces.map((piece) => 'blankScope' in piece && piece.blankScope.kind),
  );
  if (archive.traces.hasSuffixes === false && scopes.has('member') && !scopes.has('main')) {
    warn(
      'the new versions have several files and the earlier ones had one, so unchanged blank nodes may show as changes. To avoid that, build the archive again from all versions.',
    );
  }
}

export async function findVersions(
  options: InputOptions &
    Pick<BuildOptions, 'part'> &
    Pick<AppendOptions, 'parent'> &
    Settings &
    VersionName,
  archive: ArchiveSummary | undefined,
  session: Session,
): Promise<History & { reading: ReadOptions; lineage: Lineage; startsAuthors: boolean }> {
  const given = resolveReading(options);
  if (options.part !== undefined) parsePart(options.part);
  if (archive && options.part !== undefined) {
    throw badOption('part', options.part, 'given only to build');
  }
  if (archive) checkAgreement(archive.path, archive.record, archive.traces, options);
  const target = new TargetLine(archive, options);
  const { notes: earlier, stored } = target;
  const earlierRecord = target.recordFor(archive?.record ?? {});
  const record = inherit(earlierRecord, options);
  const reading = {
    ...given,
    relabel: record.relabel,
    base: record.base,
    graphs: record.graphs ?? (archive?.traces.hasGraphs ? 'keep' : given.graphs),
  };
  const name = archive ? checkName(options) : {};
  const found = await readHistory(options, {
    ...session,
    options: { ...reading, folders: options.folders },
    stored,
    earlier,
    digests: target.digestsAlong(archive?.digests ?? new Int32Array()),
    earlierRecord,
    record,
    name,
    async digestsOf(trial, onArchive) {
      const { versions, pieces, lineage } = onArchive
        ? target.placed(trial)
        : { ...trial, lineage: oneLine(trial.versions.length) };
      const digests = await session.digestsOf({
        versions: onArchive ? [...stored.notes, ...versions] : versions,
        pieces,
        lineage,
        firstNew: onArchive ? stored.notes.length : 0,
        quickOn: onArchive ? archive?.path : undefined,
        record,
        settings: {},
        // Converting all the old releases again would take far longer than the append.
        reading: { ...reading, lenient: true, convert: undefined },
        inputs: [],
      });
      return digests && onArchive ? target.digestsAlong(digests) : digests;
    },
  });
  if (Object.keys(name).length > 0 && found.versions.length > 1) {
    throw new VrdfError(
      'BAD_OPTION',
      `--${Object.keys(name)[0]} describes one version, and the inputs add ${found.versions.length}. Append without it, and then use vrdf label; or give a --manifest.`,
    );
  }
  const history = {
    ...found,
    ...(found.lineage ? { lineage: found.lineage } : target.placed(found)),
    versions: found.versions.map((notes) => renamed(notes, name)),
    record: target.recordAfter(found.record, archive?.record ?? {}),
    isRepeat: (digests: Int32Array) => found.isRepeat?.(target.digestsAlong(digests)) ?? false,
    startsAuthors:
      options.git !== undefined &&
      record.authors !== false &&
      found.versions.length > 0 &&
      !stored.notes.some(hasAuthorship),
  };
  if (archive) warnOfNewVersions(history, name, archive, earlier, session.warn);
  const ends = [history.versions[0], history.versions.at(-1)].map((version) => version?.label);
  const isOneLine = !found.lineage || found.lineage.branches.length === 1;
  const span =
    history.versions.length > 1 && isOneLine && ends.every(Boolean) ? `: ${ends.join(' to ')}` : '';
  const whole = {
    ...history,
    reading,
    layout: history.layout + span + target.describe(history.versions.length),
  };
  if (options.part === undefined) return whole;
  // Other machines may have the contexts and the converter at other paths.
  return partOf(whole, options.part, [
    { ...reading, contexts: Object.keys(reading.contexts ?? {}), convert: undefined },
    resolveSettings(options).settings,
  ]);
}
