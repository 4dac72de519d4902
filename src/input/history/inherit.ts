/**
 * An append reads its inputs in the way that the archive was built. This file combines the archive's record
 * with the options given now.
 */
import { VrdfError } from '../../common/errors.js';
import type { ReadingRecord } from '../../format/reading-record.js';
import { DEFAULT_BASE } from '../../terms/canonical.js';
import type { InputOptions } from './read-history.js';

/** Evidence in an archive's content of how it was read, whether or not it has a record. */
export interface Traces {
  readonly hasGraphs: boolean;
  readonly hasBlankNodes: boolean;
  /** Whether written labels have a suffix, as in versions of several files; undefined if there are none. */
  readonly hasSuffixes: boolean | undefined;
  /** Whether some IRI was resolved against the default base. */
  readonly lacksBase: boolean;
}

function contradiction(archive: string, was: string, now: string): VrdfError {
  return new VrdfError(
    'BAD_OPTION',
    `${archive} was built ${was}, so appending ${now} would show changes that never happened. Leave the option out, or build the archive again with it.`,
  );
}

export function checkAgreement(
  archive: string,
  record: ReadingRecord,
  traces: Traces,
  options: InputOptions,
): void {
  const { base, relabel, onlyTags, graphs } = options;
  if (graphs === 'merge' && traces.hasGraphs) {
    throw contradiction(archive, 'with its named graphs', 'with --graphs merge');
  }
  if (
    record.layout === 'git-tags' &&
    options.git !== undefined &&
    (options.allBranches || options.branch)
  ) {
    throw contradiction(archive, 'with --only-tags', 'branches');
  }
  if (graphs === 'keep' && record.graphs === 'merge') {
    throw contradiction(archive, 'with --graphs merge', 'with --graphs keep');
  }
  if (base !== undefined && base !== (record.base ?? (traces.lacksBase ? DEFAULT_BASE : base))) {
    throw contradiction(
      archive,
      record.base ? `with --base ${record.base}` : 'without --base',
      `with --base ${base}`,
    );
  }
  // Release 1 did not record this option, so it may well have been given.
  if (
    relabel !== undefined &&
    relabel !== (record.relabel ?? false) &&
    traces.hasBlankNodes &&
    (record.relabel || !record.blankLabels)
  ) {
    throw contradiction(
      archive,
      `${relabel ? 'without' : 'with'} --relabel`,
      `${relabel ? 'with' : 'without'} it`,
    );
  }
  if (
    options.git !== undefined &&
    onlyTags !== undefined &&
    record.layout === (onlyTags ? 'git' : 'git-tags')
  ) {
    throw contradiction(
      archive,
      `${onlyTags ? 'without' : 'with'} --only-tags`,
      `${onlyTags ? 'with' : 'without'} it`,
    );
  }
}

/** The layout that the options ask for, if any. */
function givenLayout(record: ReadingRecord, options: InputOptions): ReadingRecord['layout'] {
  const { git, onlyTags = record.layout === 'git-tags', files, folders } = options;
  if (git !== undefined) return onlyTags ? 'git-tags' : 'git';
  if (files) return 'files';
  return folders ? 'folders' : undefined;
}

/** The record under which the new inputs are read. */
export function inherit(record: ReadingRecord, options: InputOptions): ReadingRecord {
  const dropsFolders = options.folders === false && record.layout === 'folders';
  const exclude = [...new Set([...(record.exclude ?? []), ...(options.exclude ?? [])])].sort();
  return {
    ...record,
    layout: givenLayout(record, options) ?? (dropsFolders ? undefined : record.layout),
    relabel: (options.relabel ?? record.relabel) || undefined,
    base: options.base ?? record.base,
    graphs: options.graphs === 'merge' ? 'merge' : record.graphs,
    exclude: exclude.length > 0 ? exclude : undefined,
    authors: options.authors === false ? false : record.authors,
    converted: options.convert !== undefined || record.converted,
  };
}
