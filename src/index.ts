/** What the package exports in Node. */

import { Readable } from 'node:stream';
import { Archive } from './api/archive.js';
import { type ArchiveLocation, isLazy, type OpenOptions } from './api/open-options.js';
import type { Labelled, LabelOptions } from './builder/label.js';
import type {
  AppendOptions,
  BuildOptions,
  BuildSummary,
  CompactOptions,
  MergeOptions,
  Preview,
  PreviewOptions,
} from './builder/options/options.js';
import type { ExportOptions } from './export/export.js';
import type { PublishOptions } from './export/publish.js';
import { containerOfBytes } from './format/fetch.js';
import { crc32, NEVER_LAZY } from './format/node-file.js';
import { holdStreamErrors } from './input/stream-errors.js';
import { Store } from './query/store.js';
import { onBranch } from './query/views.js';
import { loadStore } from './remote/load-store.js';
import type { ServeOptions, Serving } from './server/options.js';
import type { SparqlOptions, SparqlResult } from './sparql/types.js';
import { distFile } from './system/dist-file.js';

export * from './api/reader-exports.js';
export type { Labelled, LabelOptions } from './builder/label.js';
export type {
  AppendOptions,
  BuildOptions,
  BuildProgress,
  BuildSummary,
  CompactOptions,
  MergeOptions,
  Preview,
  PreviewOptions,
} from './builder/options/options.js';
export type { ExportOptions } from './export/export.js';
export type { PublishOptions } from './export/publish.js';
export * from './history/index.js';
export type { ServeOptions, Serving } from './server/options.js';
export type { SparqlOptions, SparqlResult } from './sparql/types.js';

/** Reads an archive from a path, a URL or bytes, and checks its checksums. */
export function openArchive(
  source: ArchiveLocation,
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- `paths.map(openArchive)` must compile
  options: OpenOptions | undefined,
): Promise<Archive>;

export function openArchive(source: ArchiveLocation): Promise<Archive>;
export async function openArchive(
  source: ArchiveLocation,
  options?: OpenOptions,
): Promise<Archive> {
  const lazy = isLazy(options);
  const store =
    typeof source === 'string' || source instanceof URL
      ? await loadStore(source, lazy ? 0 : NEVER_LAZY)
      : new Store(containerOfBytes(source, crc32));
  return new Archive(onBranch(store.prepared()), (quads) => Readable.from(quads));
}

/** Answers a SPARQL 1.1 query. Each version is the graph `<version:N>`. The engine is loaded on first use. */
export async function sparql(
  archive: Archive,
  query: string,
  options: SparqlOptions = {},
): Promise<SparqlResult> {
  engine ??= await import('./sparql/sparql.js');
  return engine.sparql(archive, query, options);
}

/** The steps that a query would take, in words. It does not run them. */
export async function explainSparql(
  archive: Archive,
  query: string,
  options: SparqlOptions = {},
): Promise<string> {
  engine ??= await import('./sparql/sparql.js');
  return engine.explainSparql(archive, query, options);
}

/** Cached, because even for a loaded module `import()` takes longer than a short query. */
let engine: typeof import('./sparql/sparql.js') | undefined;

function loadBuilder(): Promise<typeof import('./builder/operations.js')> {
  // Check this first. If vrdf has been bundled, the builder's imports would fail without naming the cause.
  distFile('#vrdf/worker');
  return import('./builder/operations.js');
}

/** Compresses a history into one file. The builder is loaded on first use. */
export async function buildArchive(options: BuildOptions): Promise<BuildSummary> {
  holdStreamErrors(options);
  return (await loadBuilder()).buildArchive(options);
}

/**
 * Adds versions to an archive. It needs none of the earlier inputs. Without `quick`, the result has the
 * same bytes as a single build of all versions.
 */
export async function appendToArchive(options: AppendOptions): Promise<BuildSummary> {
  holdStreamErrors(options);
  return (await loadBuilder()).appendToArchive(options);
}

/** Lists the versions that `buildArchive` or `appendToArchive` would make, and writes nothing. */
export async function previewVersions(options: PreviewOptions): Promise<Preview> {
  holdStreamErrors(options);
  return (await loadBuilder()).previewVersions(options);
}

/** Rewrites an archive after quick appends, so that it has the same bytes as a single build. */
export async function compactArchive(options: CompactOptions): Promise<BuildSummary> {
  return (await loadBuilder()).compactArchive(options);
}

/** Joins archives of consecutive stretches of a history. */
export async function mergeArchives(options: MergeOptions): Promise<BuildSummary> {
  return (await loadBuilder()).mergeArchives(options);
}

/** Writes a whole history as text, in a form that `buildArchive` reads back. */
export async function exportArchive(options: ExportOptions): Promise<{ versions: number }> {
  return (await import('./export/export.js')).exportArchive(options);
}

/** Gives a version a label or a date. */
export async function labelVersion(options: LabelOptions): Promise<Labelled> {
  return (await import('./builder/label.js')).labelVersion(options);
}

/** Serves an archive over HTTP: SPARQL, Triple Pattern Fragments, Memento and the explorer. */
export async function serveArchive(options: ServeOptions): Promise<Serving> {
  distFile('#vrdf/server-worker');
  return (await import('./server/serve.js')).serveArchive(options);
}

/** Writes the explorer and the archive to a folder, for any static host. */
export async function publishArchive(options: PublishOptions): Promise<void> {
  return (await import('./export/publish.js')).publishArchive(options);
}
