/**
 * The three ways to write an archive. Each only makes a plan; one pipeline does the rest, and so
 * gives the same bytes.
 */

import { badOption, quote, tooNew, VrdfError } from '../errors.js';
import type { VersionNotes } from '../format/version-table.js';
import { type InputOptions, planInputs } from '../input/history/read-history.js';
import { isCounter } from '../input/history/version-names.js';
import type { Piece, Plan } from '../input/plan.js';
import { CHOICES, type Settings } from './options/choices.js';
import {
  type AppendOptions,
  type BuildOptions,
  type BuildSummary,
  type MergeOptions,
  resolveReading,
} from './options/options.js';
import { resolveSettings } from './options/presets.js';
import type { ArchiveSummary } from './scan/read-archive.js';
import { type Job, type Session, writeArchive } from './session.js';

function filesOf({ pieces }: Plan, { manifest, contexts = {} }: InputOptions): Set<string> {
  return new Set([
    ...pieces.map((piece) => piece.document.origin.path),
    ...Object.values(contexts),
    ...(manifest ? [manifest] : []),
  ]);
}

export async function buildArchive(options: BuildOptions): Promise<BuildSummary> {
  const { settings } = resolveSettings(options);
  const reading = resolveReading(options);
  return writeArchive(options.output, options.force ?? false, options, async (session) => {
    const plan = await planInputs(options, [], { ...session, options });
    return { plan, settings, reading, inputs: filesOf(plan, options) };
  });
}

/** A given preset starts afresh; other given options change only themselves. */
function settingsFor(archive: ArchiveSummary, options: Settings): Settings {
  const names = [...Object.keys(CHOICES), 'psiPeriod'];
  const given = Object.fromEntries(
    Object.entries(options).filter(([name, value]) => names.includes(name) && value !== undefined),
  );
  if (options.preset) return given;
  const unknown = Object.keys(archive.settings).find((name) => !names.includes(name));
  if (unknown) throw tooNew(archive.path, `option ${quote(unknown)}`);
  const { rdfcsaVariant, psiPeriod, ...general } = archive.settings;
  return {
    ...general,
    ...((options.rdfLayer ?? 'rdfcsa') === 'rdfcsa' && { rdfcsaVariant, psiPeriod }),
    ...given,
  } as Settings;
}

/** The archives end to end. */
async function planArchives(
  paths: readonly string[],
  options: Settings,
  { pool, warn }: Session,
): Promise<Omit<Job, 'inputs'>> {
  const archives: ArchiveSummary[] = [];
  for (const path of paths) archives.push(await pool.run('summarizeArchive', path));
  let notes: VersionNotes[] = [];
  const pieces = archives.map((archive): Piece => {
    const { path, bytes, settings, unknownSections } = archive;
    for (const name of unknownSections) {
      warn(`${path}: its section ${quote(name)} is from a newer vrdf, and is left out.`);
    }
    if (!options.preset && JSON.stringify(settings) !== JSON.stringify(archives[0].settings)) {
      warn(`${path} was built with other options than ${paths[0]}, whose options are kept.`);
    }
    const first = notes.length;
    // A later stretch of 1.nt, 2.nt... has labels only because it does not start at 1.
    const onlyCount =
      first > 0 &&
      notes.every(({ label }) => label === null) &&
      isCounter(
        archive.notes.map(({ label }) => label),
        first,
      );
    notes = notes.concat(
      onlyCount ? archive.notes.map((note) => ({ ...note, label: null })) : archive.notes,
    );
    return {
      document: { name: path, origin: { kind: 'file', path }, size: bytes },
      role: 'archive',
      versions: [first, notes.length - 1],
    };
  });
  return {
    plan: { versions: notes.map((note) => ({ ...note, complete: true })), pieces },
    settings: resolveSettings(settingsFor(archives[0], options)).settings,
    digests: Int32Array.from(archives.flatMap((archive) => [...archive.digests])),
  };
}

export async function appendToArchive(options: AppendOptions): Promise<BuildSummary> {
  const reading = resolveReading(options);
  return writeArchive(options.archive, true, options, async (session) => {
    const job = await planArchives([options.archive], options, session);
    const more = await planInputs(options, job.plan.versions, { ...session, options });
    const labels = new Set(job.plan.versions.map(({ label }) => label));
    const repeated = more.versions.find(({ label }) => label !== null && labels.has(label))?.label;
    if (repeated && options.git !== undefined) {
      throw new VrdfError(
        'BAD_INPUT',
        `${options.archive} has the commit ${repeated} already. To follow a repository, build again with --force.`,
      );
    }
    if (repeated) session.warn(`the archive has a version labelled ${quote(repeated)} already.`);
    const plan = {
      versions: job.plan.versions.concat(more.versions),
      pieces: job.plan.pieces.concat(more.pieces),
    };
    return { ...job, plan, reading, inputs: filesOf(more, options) };
  });
}

export async function mergeArchives(options: MergeOptions): Promise<BuildSummary> {
  const { inputs } = options;
  if (!Array.isArray(inputs) || inputs.length === 0) {
    throw badOption('inputs', inputs, "an array of archives' paths");
  }
  return writeArchive(options.output, options.force ?? false, options, async (session) => ({
    ...(await planArchives(inputs, options, session)),
    inputs,
  }));
}
