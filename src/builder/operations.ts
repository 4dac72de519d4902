/**
 * The ways to write an archive. Each only makes a job; one pipeline does the rest, and so
 * gives the same bytes.
 */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { badOption, explainSystemError, quote } from '../errors.js';
import type { VersionNotes } from '../format/version-table.js';
import { groupBy } from '../group-by.js';
import type { ReadOptions } from '../input/document/read-options.js';
import { checkAgreement, inherit } from '../input/history/inherit.js';
import { type InputOptions, readHistory } from '../input/history/read-history.js';
import type { History, Plan } from '../input/plan.js';
import { VrdfError } from '../vrdf-error.js';
import { checkName, doubtsAbout, renamed } from './label.js';
import type { Settings } from './options/choices.js';
import {
  type AppendOptions,
  type BuildOptions,
  type BuildSummary,
  type CompactOptions,
  type MergeOptions,
  type Preview,
  type PreviewOptions,
  resolveReading,
  type VersionName,
} from './options/options.js';
import { resolveSettings } from './options/presets.js';
import { parsePart, partOf } from './parts.js';
import { planArchives } from './plan-archives.js';
import { refuseReplay } from './repeats.js';
import { type Session, writeArchive } from './session.js';
import { type ArchiveSummary, summarizeArchive } from './summarize-archive.js';

function filesOf({ pieces }: Plan, { manifest, contexts = {} }: InputOptions): Set<string> {
  return new Set([
    ...pieces.map((piece) => piece.document.origin.path),
    ...Object.values(contexts),
    ...(manifest ? [manifest] : []),
  ]);
}

/** Finds the versions that the inputs add to `archive`, or to nothing. */
async function findVersions(
  options: InputOptions & Pick<BuildOptions, 'part'> & Settings & VersionName,
  archive: ArchiveSummary | undefined,
  session: Omit<Session, 'pool'>,
): Promise<History & { reading: ReadOptions }> {
  const given = resolveReading(options);
  if (options.part !== undefined) parsePart(options.part);
  if (archive && options.part !== undefined) {
    throw badOption('part', options.part, 'given only to build');
  }
  if (archive) checkAgreement(archive.path, archive.record, archive.traces, options);
  const record = inherit(archive?.record ?? {}, options);
  const reading = {
    ...given,
    relabel: record.relabel,
    base: record.base,
    graphs: record.graphs ?? (archive?.traces.hasGraphs ? 'keep' : given.graphs),
  };
  const earlier = archive?.notes ?? [];
  const name = archive ? checkName(options) : {};
  const found = await readHistory(options, {
    ...session,
    options: { ...reading, folders: options.folders },
    earlier,
    record,
  });
  if (Object.keys(name).length > 0 && found.versions.length !== 1) {
    throw new VrdfError(
      'BAD_OPTION',
      `--label and --date name one version, and the inputs add ${found.versions.length}. Append without them, and then use vrdf label; or give a --manifest.`,
    );
  }
  const history = { ...found, versions: found.versions.map((notes) => renamed(notes, name)) };
  for (const doubt of doubtsAbout(earlier, earlier.length, { date: name.date ?? null })) {
    session.warn(doubt);
  }
  const labels = new Set((history.earlier ?? earlier).map(({ label }) => label));
  const repeated = history.versions.find(({ label }) => label !== null && labels.has(label))?.label;
  if (repeated) session.warn(`the archive has a version labelled ${quote(repeated)} already.`);
  const gainsSuffixes =
    history.pieces.some(({ part }) => part === 'member') &&
    !history.pieces.some(({ part }) => part === 'main');
  if (archive?.traces.hasSuffixes === false && gainsSuffixes) {
    session.warn(
      'the new versions have several files and the earlier ones had one, so unchanged blank nodes may show as changes. To avoid that, build the archive again from all versions.',
    );
  }
  const ends = [history.versions[0], history.versions.at(-1)].map((version) => version?.label);
  const span = history.versions.length > 1 && ends.every(Boolean) ? `: ${ends.join(' to ')}` : '';
  const whole = { ...history, reading, layout: history.layout + span };
  if (options.part === undefined) return whole;
  return partOf(whole, options.part, [
    { ...reading, contexts: Object.keys(reading.contexts ?? {}) },
    resolveSettings(options).settings,
  ]);
}

export async function buildArchive(options: BuildOptions): Promise<BuildSummary> {
  const { settings } = resolveSettings(options);
  resolveReading(options);
  return writeArchive(options.output, options.force ?? false, options, async (session) => {
    const history = await findVersions(options, undefined, session);
    return { ...history, firstNew: 0, settings, inputs: filesOf(history, options) };
  });
}

export async function appendToArchive(options: AppendOptions): Promise<BuildSummary> {
  resolveReading(options);
  return writeArchive(options.archive, true, options, async (session) => {
    const archive = await session.pool.run('summarizeArchive', options.archive);
    const job = planArchives([archive], options, session.warn);
    const more = await findVersions(options, archive, session);
    const earlier = more.earlier ?? job.versions;
    const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
    const namesOf = (notes: readonly VersionNotes[]): unknown =>
      notes.map(({ label, tags }) => [label, tags]);
    const keepsStructures = same(job.settings, archive.settings);
    if (options.quick && !keepsStructures) {
      throw new VrdfError(
        'BAD_OPTION',
        '--quick cannot change how the archive is stored. To do that, append without --quick.',
      );
    }
    if (
      more.versions.length === 0 &&
      keepsStructures &&
      same(namesOf(earlier), namesOf(archive.notes))
    ) {
      return {
        versions: earlier.length,
        triples: archive.triples,
        bytes: archive.document.size,
        layout: `${more.layout}: nothing is new`,
      };
    }
    const versions = [...earlier, ...more.versions];
    return {
      ...job,
      ...more,
      versions,
      checkDigests(digests) {
        if (!options.lenient && !options.git) {
          refuseReplay(options.archive, versions, earlier.length, digests);
        }
      },
      pieces: [...job.pieces, ...more.pieces],
      inputs: filesOf(more, options),
      quickOn: options.quick ? options.archive : undefined,
    };
  });
}

export async function compactArchive(options: CompactOptions): Promise<BuildSummary> {
  return writeArchive(options.archive, true, options, async ({ pool, warn }) => {
    const archive = await pool.run('summarizeArchive', options.archive);
    const job = planArchives([archive], options, warn);
    if (archive.hasTier || JSON.stringify(job.settings) !== JSON.stringify(archive.settings)) {
      return { ...job, inputs: [] };
    }
    return {
      versions: archive.notes.length,
      triples: archive.triples,
      bytes: archive.document.size,
    };
  });
}

export async function mergeArchives(options: MergeOptions): Promise<BuildSummary> {
  const { inputs } = options;
  if (!Array.isArray(inputs) || inputs.length === 0) {
    throw badOption('inputs', inputs, "an array of archives' paths");
  }
  return writeArchive(options.output, options.force ?? false, options, async ({ pool, warn }) => {
    const archives: ArchiveSummary[] = [];
    for (const path of inputs) archives.push(await pool.run('summarizeArchive', path));
    return { ...planArchives(archives, options, warn), inputs };
  });
}

export async function previewVersions(options: PreviewOptions): Promise<Preview> {
  const warnings = new Set<string>();
  let folder: string | undefined;
  let files = 0;
  try {
    const archive = options.archive === undefined ? undefined : summarizeArchive(options.archive);
    const { versions, pieces, layout } = await findVersions(options, archive, {
      signal: options.signal ?? new AbortController().signal,
      warn: (message) => void warnings.add(message),
      temporary: () =>
        join((folder ??= mkdtempSync(join(options.temp ?? tmpdir(), 'vrdf-'))), String(files++)),
    });
    const first = archive?.notes.length ?? 0;
    const starts = pieces.flatMap((piece) =>
      piece.versions.flatMap((version, i) => (i % 2 === 0 ? [{ piece, version }] : [])),
    );
    const byVersion = groupBy(starts, ({ version }) => version);
    return {
      layout,
      versions: versions.map(({ label, date, tags }, i) => ({
        index: first + i,
        label,
        date,
        ...(tags && { tags }),
        files: (byVersion.get(first + i) ?? []).map(({ piece }) => ({
          name: piece.document.name,
          role: piece.role as 'dump',
        })),
      })),
      warnings: [...warnings],
    };
  } catch (error) {
    throw explainSystemError(error);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
