/** Finds the versions among the commits, and the revisions of RDF files that make each. */

import { BrokenInput } from '../../../../common/errors.js';
import type { BlobReader } from '../../../document/bytes/git.js';
import type { LocalContexts } from '../../../document/document.js';
import { stemOf, withoutEndings } from '../../../document/file-names.js';
import type { Discovery } from '../../discovery.js';
import { classify } from '../../listing/list-files.js';
import { Checkout, type TrackedFile } from './checkout.js';
import type { FileChange } from './commits.js';
import { ContextTracker } from './contexts.js';
import { isWithin, type PathSpan } from './renames.js';

/** If more files than this vanish in one commit, moves are not searched for, as that would take too long. */
const MAX_MOVES = 1000;

/** One content of one file, for a stretch of versions. */
export interface Revision {
  readonly path: string;
  /** The path that the file goes by in the whole history. */
  readonly identity: string;
  readonly blob: string;
  readonly contexts: LocalContexts | undefined;
  readonly first: number;
  last: number;
  /** What the file held just before, under whatever name. */
  previous: Revision | undefined;
}

/** Equal for two revisions if they must give the same triples. */
export function contentOf({ blob, contexts }: Pick<Revision, 'blob' | 'contexts'>): string {
  return blob + (contexts?.digest ?? '');
}

export interface GitVersion {
  /** Its place in the list of commits. */
  readonly commit: number;
  /** The paths on which the version's content depends. */
  readonly watched: readonly string[];
  readonly hasFiles: boolean;
}

export interface Revisions {
  readonly versions: GitVersion[];
  readonly revisions: Revision[];
  /** The identities of the RDF files. */
  readonly found: Set<string>;
  readonly inFolders: boolean;
  /** By path: why a file was passed over. */
  readonly doubts: ReadonlyMap<string, string>;
}

/** What is followed through a repository. */
export interface Followed {
  readonly repository: string;
  readonly blobs: BlobReader;
  /** The changes of each commit. */
  readonly changes: readonly FileChange[][];
  readonly spans: readonly PathSpan[];
  /** Whether each commit that has RDF files is a version, and not only those that change them. */
  readonly everyCommit: boolean;
}

/** The revision that a new file continues, if it has moved within the followed folders. */
function movedFrom(
  vanished: readonly Revision[],
  path: string,
  blob: string,
): Revision | undefined {
  if (vanished.length > MAX_MOVES) return undefined;
  return (
    vanished.find((old) => old.blob === blob) ??
    vanished.find((old) => stemOf(old.path) === stemOf(path))
  );
}

/** Tells which files are read, and remembers why others are not. */
class FileFilter {
  /** The identities of the files that are read as RDF. */
  readonly rdfFiles = new Set<string>();
  readonly doubts = new Map<string, string>();
  private readonly looked = new Set<string>();

  constructor(
    private readonly followed: Followed,
    private readonly discovery: Discovery,
  ) {}

  /** A pattern may start at the top of the repository, or within a given path. */
  isExcluded(path: string): boolean {
    const inner = this.followed.spans.flatMap((span) =>
      span.path && isWithin(path, span.path) ? [path.slice(span.path.length + 1)] : [],
    );
    return this.discovery.exclusion.has(path, ...inner.filter(Boolean));
  }

  async takes(
    path: string,
    { blob, identity, named }: TrackedFile,
    vanished: readonly Revision[],
  ): Promise<boolean> {
    if (!named && (this.isExcluded(path) || (identity !== path && this.isExcluded(identity)))) {
      return false;
    }
    // A file that was RDF once stays RDF, so that a broken revision is an error and is not silently
    // skipped.
    if (named || this.rdfFiles.has(identity)) return true;
    if (this.looked.size === this.looked.add(blob + path).size) return false;
    const syntax = await classify(path, () => this.followed.blobs.read(blob, path)).catch(
      (error: unknown) => {
        if (error instanceof BrokenInput) return { doubt: `${error.fault}.`, isConvertible: false };
        throw error;
      },
    );
    if (typeof syntax !== 'object') return syntax !== undefined;
    // If o.ofn replaces o.owl and were skipped, the history would show all the triples as deleted.
    const replacesRdf = (): boolean =>
      vanished.some((old) => withoutEndings(old.path) === withoutEndings(path));
    if (syntax.isConvertible && (this.discovery.record.converted || replacesRdf())) return true;
    this.doubts.set(path, syntax.doubt);
    return false;
  }
}

export async function findRevisions(followed: Followed, discovery: Discovery): Promise<Revisions> {
  const { repository, blobs, changes, spans, everyCommit } = followed;
  const checkout = new Checkout(repository, spans, blobs);
  const tracker = new ContextTracker(checkout, blobs, discovery.options);
  const filter = new FileFilter(followed, discovery);
  const { rdfFiles, doubts } = filter;
  const versions: GitVersion[] = [];
  const revisions: Revision[] = [];
  const open = new Map<string, Revision>();
  let inFolders = false;

  for (const [commit, list] of changes.entries()) {
    discovery.signal.throwIfAborted();
    const touched = await checkout.advance(commit, list);
    const paths = new Set([...(touched ?? []), ...tracker.affectedBy(list)]);
    if (!touched && paths.size === 0 && !everyCommit) continue;
    const version = versions.length;
    const ended = new Map<string, Revision>();
    for (const path of paths) {
      const [revision, blob] = [open.get(path), checkout.files.get(path)?.blob];
      if (!revision) continue;
      const contexts = await tracker.contextsOf(path, blob);
      if (blob && contentOf(revision) === contentOf({ blob, contexts })) continue;
      revision.last = version - 1;
      ended.set(revision.identity, revision);
      open.delete(path);
    }
    const vanished = [...ended.values()].filter(({ path }) => !checkout.files.has(path));
    for (const path of paths) {
      const file = checkout.files.get(path);
      if (!file || open.has(path) || !(await filter.takes(path, file, vanished))) continue;
      const { blob, identity, named } = file;
      const revision = {
        path,
        identity,
        blob,
        contexts: await tracker.contextsOf(path, blob),
        first: version,
        last: version,
        previous: ended.get(identity) ?? movedFrom(vanished, path, blob),
      };
      rdfFiles.add(identity);
      doubts.delete(path);
      inFolders ||= !named;
      revisions.push(revision);
      open.set(path, revision);
    }
    const hasFiles = open.size > 0;
    if (!everyCommit || hasFiles) versions.push({ commit, watched: checkout.watched, hasFiles });
  }
  for (const revision of open.values()) revision.last = versions.length - 1;
  for (const path of checkout.submodules) {
    doubts.set(path, 'a submodule has a history of its own. Build that from its own repository.');
  }
  for (const path of checkout.brokenLinks) {
    doubts.set(path, 'in some commits it is a link that leads to nothing in the repository.');
  }
  for (const path of doubts.keys()) if (filter.isExcluded(path)) doubts.delete(path);
  return { versions, revisions, found: rdfFiles, inFolders, doubts };
}
