/** Finds the versions among the commits, and the revisions of RDF files that make each. */

import { BrokenInput } from '../../../../errors.js';
import type { BlobReader } from '../../../document/bytes/git.js';
import { stemOf } from '../../../document/file-names.js';
import type { Discovery } from '../../discovery.js';
import { classify, warnOfDoubts } from '../../listing/list-files.js';
import { Checkout, type TrackedFile } from './checkout.js';
import type { Change } from './commits.js';
import type { Span } from './renames.js';

/** Keeps the search for each new file short. */
const MAX_MOVES = 1000;

/** One content of one file, for a stretch of versions. */
export interface Revision {
  readonly path: string;
  readonly blob: string;
  readonly first: number;
  last: number;
  /** What the file held just before, under whatever name. */
  readonly previous: Revision | undefined;
}

export interface GitVersion {
  /** Its place in the list of commits. */
  readonly commit: number;
  /** The paths that decide its content. */
  readonly watched: ReadonlySet<string>;
}

export interface Revisions {
  readonly versions: GitVersion[];
  readonly revisions: Revision[];
  /** The paths that the RDF files go by. */
  readonly found: Set<string>;
  readonly inFolders: boolean;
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
    vanished.find((old) => stemOf(old.path) === stemOf(path)) ??
    (vanished.length === 1 ? vanished[0] : undefined)
  );
}

/** With `everyCommit`, each commit that has RDF files is a version, and not only those that change them. */
export async function findRevisions(
  repository: string,
  changes: readonly Change[][],
  spans: readonly Span[],
  everyCommit: boolean,
  blobs: BlobReader,
  { warn, signal }: Discovery,
): Promise<Revisions> {
  const checkout = new Checkout(repository, spans, blobs);
  const versions: GitVersion[] = [];
  const revisions: Revision[] = [];
  const open = new Map<string, Revision & { identity: string }>();
  const rdfFiles = new Set<string>();
  const doubts = new Map<string, string>();
  const looked = new Set<string>();
  let inFolders = false;

  // A file that was RDF once stays so: a broken revision is then refused, and not passed over.
  const isRdf = async (path: string, { blob, identity, named }: TrackedFile): Promise<boolean> => {
    if (named || rdfFiles.has(identity)) return true;
    if (looked.size === looked.add(blob + path).size) return false;
    const syntax = await classify(path, () => blobs.read(blob)).catch((error: unknown) => {
      if (error instanceof BrokenInput) return { doubt: error.problem };
      throw error;
    });
    if (typeof syntax === 'object') doubts.set(path, syntax.doubt);
    return typeof syntax === 'string';
  };

  for (const [commit, list] of changes.entries()) {
    signal.throwIfAborted();
    const paths = await checkout.advance(commit, list);
    if (!paths && !everyCommit) continue;
    const version = versions.length;
    const ended = new Map<string, Revision>();
    for (const path of paths ?? []) {
      const revision = open.get(path);
      if (!revision || revision.blob === checkout.files.get(path)?.blob) continue;
      revision.last = version - 1;
      ended.set(revision.identity, revision);
      open.delete(path);
    }
    const vanished = [...ended.values()].filter(({ path }) => !checkout.files.has(path));
    for (const path of paths ?? []) {
      const file = checkout.files.get(path);
      if (!file || open.has(path) || !(await isRdf(path, file))) continue;
      const { blob, identity, named } = file;
      const revision = {
        path,
        blob,
        identity,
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
    if (!everyCommit || open.size > 0) versions.push({ commit, watched: checkout.watched });
  }
  for (const revision of open.values()) revision.last = versions.length - 1;
  for (const path of checkout.submodules) {
    doubts.set(path, 'a submodule has a history of its own. Build that from its own repository.');
  }
  for (const path of checkout.brokenLinks) {
    doubts.set(path, 'in some commits it is a link that leads to nothing in the repository.');
  }
  warnOfDoubts(doubts, warn);
  return { versions, revisions, found: rdfFiles, inFolders };
}
