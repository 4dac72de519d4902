/**
 * The operations that write an archive. Each only makes a job. The same pipeline runs every job, so all
 * operations give the same bytes.
 */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { badOption, explainSystemError } from '../common/errors.js';
import { groupBy } from '../common/group-by.js';
import { VrdfError } from '../common/vrdf-error.js';
import { jsonOf, type Lineage, lineTo, oneLine } from '../format/lineage.js';
import type { VersionNotes } from '../format/version-table.js';
import type { ReadOptions } from '../input/document/read-options.js';
import { inherit } from '../input/history/inherit.js';
import { Exclusion } from '../input/history/listing/exclusion.js';
import type { InputOptions } from '../input/history/read-history.js';
import { planTwoVersions, type TwoVersions } from '../input/history/two-versions.js';
import { type History, isChangePiece, type Plan } from '../input/plan.js';
import { findVersions } from './find-versions.js';
import {
  type AppendOptions,
  type BuildOptions,
  type BuildSummary,
  type CompactOptions,
  type MergeOptions,
  type Preview,
  type PreviewOptions,
  resolveReading,
} from './options/options.js';
import { resolveSettings } from './options/presets.js';
import { planArchives } from './plan-archives.js';
import { writeArchive } from './session.js';
import type { ArchiveSummary } from './summarize-archive.js';

function filesOf({ pieces }: Plan, { manifest, contexts = {} }: InputOptions): Set<string> {
  return new Set([
    ...pieces.map((piece) => piece.document.origin.path),
    ...Object.values(contexts),
    ...(manifest ? [manifest] : []),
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

export type TwoVersionOptions = TwoVersions &
  Pick<BuildOptions, keyof ReadOptions | 'exclude' | 'output' | 'signal'>;

/** An archive that is only there to compare its two versions. Blank nodes are labelled by their content. */
export async function buildTwoVersions(given: TwoVersionOptions): Promise<BuildSummary> {
  // Like tags, the two commits need not be neighbours.
  const options = { ...given, relabel: true, onlyTags: given.git !== undefined };
  const reading = resolveReading(options);
  const record = inherit({}, options);
  return writeArchive(given.output, false, { signal: given.signal }, async (session) => {
    const plan = await planTwoVersions(options, {
      ...session,
      options: reading,
      stored: { notes: [], lineage: oneLine(0) },
      earlier: [],
      digests: new Int32Array(),
      earlierRecord: {},
      record,
      name: {},
      exclusion: new Exclusion(record.exclude, undefined),
      onRule: () => undefined,
      digestsOf: async () => undefined,
    });
    const { settings } = resolveSettings({});
    return {
      ...plan,
      lineage: oneLine(2),
      record,
      reading,
      settings,
      firstNew: 0,
      inputs: [],
      isComparison: true,
    };
  });
}

export async function appendToArchive(options: AppendOptions): Promise<BuildSummary> {
  resolveReading(options);
  return writeArchive(options.archive, true, options, async (session) => {
    const archive = await session.summarize(options.archive, options.parent);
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
    const unchanged = {
      versions: earlier.length,
      triples: archive.triples,
      bytes: archive.document.size,
      layout: `${more.layout}: nothing is new`,
    };
    if (
      more.versions.length === 0 &&
      keepsStructures &&
      same(namesOf(earlier), namesOf(archive.notes)) &&
      jsonOf(more.lineage) === jsonOf(archive.lineage)
    ) {
      return unchanged;
    }
    return {
      ...job,
      ...more,
      versions: [...earlier, ...more.versions],
      unchanged,
      pieces: [...job.pieces, ...more.pieces],
      inputs: filesOf(more, options),
      quickOn: options.quick ? options.archive : undefined,
    };
  });
}

export async function compactArchive(options: CompactOptions): Promise<BuildSummary> {
  return writeArchive(options.archive, true, options, async ({ summarize, warn }) => {
    const archive = await summarize(options.archive);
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
  return writeArchive(
    options.output,
    options.force ?? false,
    options,
    async ({ summarize, warn }) => {
      const archives: ArchiveSummary[] = [];
      for (const path of inputs) archives.push(await summarize(path));
      return { ...planArchives(archives, options, warn), inputs };
    },
  );
}

function previewOf(
  { versions, pieces, lineage }: History & { lineage: Lineage },
  first: number,
): Preview['versions'] {
  const starts = pieces.flatMap((piece) =>
    piece.versions.flatMap((version, i) => (i % 2 === 0 ? [{ piece, version }] : [])),
  );
  const byVersion = groupBy(starts, ({ version }) => version);
  const places = new Map<number, { index: number; branch?: string }>();
  for (const [i, { name, head }] of [...lineage.branches.entries()].reverse()) {
    lineTo(lineage, head).forEach((version, index) =>
      places.set(version, i === 0 ? { index } : { index, branch: name }),
    );
  }
  return versions.map(({ label, date, tags }, i) => ({
    ...(places.get(first + i) as { index: number }),
    label,
    date,
    ...(tags && { tags }),
    files: (byVersion.get(first + i) ?? []).map(({ piece }) => ({
      name: piece.document.name,
      role: isChangePiece(piece) ? piece.kind : 'dump',
    })),
  }));
}

/** Plans as a build does, with an output in a temporary folder, but writes no archive. */
export async function previewVersions(options: PreviewOptions): Promise<Preview> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(options.temp ?? tmpdir(), 'vrdf-'));
    let found: Omit<Preview, 'warnings'> | undefined;
    const { signal } = options;
    const { warnings } = await writeArchive(
      join(folder, 'preview'),
      false,
      { signal },
      async (session) => {
        const archive =
          options.archive === undefined
            ? undefined
            : await session.summarize(options.archive, options.parent);
        const history = await findVersions(options, archive, session);
        const { layout, rules } = history;
        found = { layout, rules, versions: previewOf(history, archive?.notes.length ?? 0) };
        return { versions: 0, triples: 0, bytes: 0 };
      },
    );
    return { ...(found as Omit<Preview, 'warnings'>), warnings };
  } catch (error) {
    throw explainSystemError(error);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
