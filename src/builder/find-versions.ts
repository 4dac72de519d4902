/** Finds the versions that the inputs add to an existing archive, or that make a new one. */

import { badOption, quote, VrdfError } from '../common/errors.js';
import type { VersionNotes } from '../format/version-table.js';
import type { Warn } from '../input/document/document.js';
import type { ReadOptions } from '../input/document/read-options.js';
import { checkAgreement, inherit } from '../input/history/inherit.js';
import { type InputOptions, readHistory } from '../input/history/read-history.js';
import type { History } from '../input/plan.js';
import { checkName, renamed, warningsAboutName } from './label.js';
import type { Settings } from './options/choices.js';
import { type BuildOptions, resolveReading, type VersionName } from './options/options.js';
import { resolveSettings } from './options/presets.js';
import { parsePart, partOf } from './parts.js';
import type { Session } from './session.js';
import type { ArchiveSummary } from './summarize-archive.js';

function warnOfNewVersions(
  history: History,
  name: Partial<VersionNotes>,
  archive: ArchiveSummary,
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
  warningsAboutName(earlier, earlier.length, { date: name.date ?? null }).forEach(warn);
  const repeated = history.versions.find(({ label }) => label !== null && labels.has(label))?.label;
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
  options: InputOptions & Pick<BuildOptions, 'part'> & Settings & VersionName,
  archive: ArchiveSummary | undefined,
  session: Session,
): Promise<History & { reading: ReadOptions }> {
  const given = resolveReading(options);
  if (options.part !== undefined) parsePart(options.part);
  if (archive && options.part !== undefined) {
    throw badOption('part', options.part, 'given only to build');
  }
  if (archive) checkAgreement(archive.path, archive.record, archive.traces, options);
  const {
    notes: earlier = [],
    record: earlierRecord = {},
    digests = new Int32Array(),
  } = archive ?? {};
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
    earlier,
    digests,
    earlierRecord,
    record,
    name,
    digestsOf: ({ versions, pieces }, onArchive) =>
      session.digestsOf({
        versions: onArchive ? [...earlier, ...versions] : versions,
        pieces,
        firstNew: onArchive ? earlier.length : 0,
        quickOn: onArchive ? archive?.path : undefined,
        record,
        settings: {},
        // Converting all the old releases again would take far longer than the append.
        reading: { ...reading, lenient: true, convert: undefined },
        inputs: [],
      }),
  });
  if (Object.keys(name).length > 0 && found.versions.length > 1) {
    throw new VrdfError(
      'BAD_OPTION',
      `--label and --date name one version, and the inputs add ${found.versions.length}. Append without them, and then use vrdf label; or give a --manifest.`,
    );
  }
  const history = { ...found, versions: found.versions.map((notes) => renamed(notes, name)) };
  if (archive) warnOfNewVersions(history, name, archive, session.warn);
  const ends = [history.versions[0], history.versions.at(-1)].map((version) => version?.label);
  const span = history.versions.length > 1 && ends.every(Boolean) ? `: ${ends.join(' to ')}` : '';
  const whole = { ...history, reading, layout: history.layout + span };
  if (options.part === undefined) return whole;
  // Other machines may have the contexts and the converter at other paths.
  return partOf(whole, options.part, [
    { ...reading, contexts: Object.keys(reading.contexts ?? {}), convert: undefined },
    resolveSettings(options).settings,
  ]);
}
