/** Archives as the inputs of `append` and `merge`. */

import { badInput, quote, tooNew } from '../common/errors.js';
import { withHead } from '../format/lineage.js';
import { joinPrefixes, type ReadingRecord } from '../format/reading-record.js';
import type { VersionNotes } from '../format/version-table.js';
import type { Warn } from '../input/document/document.js';
import { someOf } from '../input/history/discovery.js';
import { isCounter } from '../input/history/version-names.js';
import type { Piece } from '../input/plan.js';
import { DEFAULT_BASE } from '../terms/canonical.js';
import type { BuildJob } from './job.js';
import { CHOICES, type Settings } from './options/choices.js';
import { resolveSettings } from './options/presets.js';
import { areParts } from './parts.js';
import { refuseSharedCommits } from './repeats.js';
import type { ArchiveSummary } from './summarize-archive.js';

/** A given preset replaces all of the archive's settings. Any other option replaces only its own setting. */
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

function prefixesOf(archives: readonly ArchiveSummary[]): ReadingRecord['prefixes'] {
  return joinPrefixes(archives.flatMap(({ record }) => Object.entries(record.prefixes ?? {})));
}

/**
 * Facts about the last version come from the later archives. All archives must agree on how inputs were
 * read.
 */
function joinRecords(archives: readonly ArchiveSummary[], warn: Warn): ReadingRecord {
  const last = archives[archives.length - 1];
  const withNodes = archives.filter(({ traces }) => traces.hasBlankNodes);
  const schemeOf = ({ record }: ArchiveSummary): string =>
    `${record.relabel} ${record.blankLabels === 'path'}`;
  const odd = withNodes.find((archive) => schemeOf(archive) !== schemeOf(withNodes[0]));
  if (odd) {
    warn(
      `${odd.path} and ${withNodes[0].path} label blank nodes in different ways, so unchanged nodes may show as changes. Build both with the same release of vrdf, and use --relabel for both or for neither.`,
    );
  }
  const [plain, suffixed] = [false, true].map((has) =>
    archives.find(({ traces }) => traces.hasSuffixes === has),
  );
  if (plain && suffixed && !odd) {
    warn(
      `${suffixed.path} has several files per version and ${plain.path} has one, so unchanged blank nodes may show as changes. Build both from folders, with --folders.`,
    );
  }
  const bases = new Set(
    archives.flatMap(({ record, traces }) => record.base ?? (traces.lacksBase ? DEFAULT_BASE : [])),
  );
  if (bases.size > 1) {
    warn(`the archives were built with different values of --base: ${someOf([...bases])}.`);
  }
  const merged = archives.find(({ record }) => record.graphs === 'merge');
  const named = archives.find(({ traces }) => traces.hasGraphs);
  if (merged && named) {
    warn(
      `${named.path} has named graphs and ${merged.path} was built with --graphs merge, so unchanged triples may show as changes. Use the same --graphs for both.`,
    );
  }
  const versions = archives.reduce((sum, { notes }) => sum + notes.length, 0);
  // A changeset number that one archive implied by its length must be recorded once archives are joined.
  const implied =
    last.notes.at(-1)?.label === null && archives.length > 1 ? last.notes.length : undefined;
  const changeset = last.record.changeset ?? implied;
  return {
    ...last.record,
    blankLabels: (withNodes.at(-1) ?? last).record.blankLabels,
    base: archives.findLast(({ record }) => record.base)?.record.base,
    graphs: named ? undefined : merged?.record.graphs,
    changeset: changeset === versions && implied ? undefined : changeset,
    authors: archives.some(({ record }) => record.authors === false) ? false : undefined,
    converted: archives.some(({ record }) => record.converted) || undefined,
    prefixes: prefixesOf(archives),
  };
}

/** Plans a build that joins the archives end to end. */
export function planArchives(
  archives: readonly ArchiveSummary[],
  options: Settings,
  warn: Warn,
): Omit<BuildJob, 'inputs'> {
  const forked = archives.find(({ lineage }) => lineage.branches.length > 1);
  if (forked && archives.length > 1) {
    throw badInput(
      forked.path,
      'it has several branches, and merge joins only straight histories. Export each branch with --branch, and add it with vrdf append.',
    );
  }
  const isWhole = areParts(archives);
  if (!isWhole) refuseSharedCommits(archives);
  let notes: readonly VersionNotes[] = [];
  const pieces = archives.map((archive): Piece => {
    const { document, settings, unknownSections } = archive;
    for (const name of unknownSections) {
      warn(`${archive.path}: its section ${quote(name)} is from a newer vrdf, and is left out.`);
    }
    if (!options.preset && JSON.stringify(settings) !== JSON.stringify(archives[0].settings)) {
      warn(
        `${archive.path} was built with other options than ${archives[0].path}, whose options are kept.`,
      );
    }
    const first = notes.length;
    // A later part of the series 1.nt, 2.nt... has labels only because it does not start at 1, so drop
    // them.
    const onlyCount =
      !isWhole &&
      first > 0 &&
      notes.every(({ label }) => label === null) &&
      isCounter(
        archive.notes.map(({ label }) => label),
        first,
      );
    notes = notes.concat(
      onlyCount ? archive.notes.map((note) => ({ ...note, label: null })) : archive.notes,
    );
    return { document, kind: 'archive', versions: [first, notes.length - 1] };
  });
  const record = isWhole
    ? { ...archives[0].record, part: undefined, prefixes: prefixesOf(archives) }
    : joinRecords(archives, warn);
  const lastLabel = archives[archives.length - 1].notes.at(-1)?.label;
  const lostNumber =
    notes.at(-1)?.label === null && lastLabel ? (record.changeset ?? Number(lastLabel)) : undefined;
  const digests = new Int32Array(2 * notes.length);
  archives.forEach((archive, i) => digests.set(archive.digests, 2 * pieces[i].versions[0]));
  return {
    versions: notes,
    pieces,
    firstNew: notes.length,
    lineage: forked?.lineage ?? withHead(archives[0].lineage, notes.length - 1),
    record:
      lostNumber === undefined
        ? record
        : { ...record, changeset: lostNumber === notes.length ? undefined : lostNumber },
    settings: resolveSettings(settingsFor(archives[0], options)).settings,
    digests,
  };
}
