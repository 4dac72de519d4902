/**
 * Turns revisions into pieces to scan. If a file returns to earlier content, that content is read only
 * once.
 */

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { groupBy } from '../../../../common/group-by.js';
import { collected } from '../../../document/bytes/chunks.js';
import { type BlobReader, git } from '../../../document/bytes/git.js';
import { fileDocument } from '../../../document/bytes/origins.js';
import type { Document } from '../../../document/document.js';
import type { DumpPiece, Piece } from '../../../plan.js';
import { compareNaturally } from '../../version-names.js';
import { lookUp } from './commits.js';
import { contentOf, type Revision } from './revisions.js';

const LFS_POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:.*\n)*?oid sha256:((..)(..)[\da-f]{60})\n/;
const [MIN_POINTER_BYTES, MAX_POINTER_BYTES] = [120, 400];

/** The document of each blob, without a name. A git LFS pointer stands for its file, if that is here. */
export async function locateBlobs(
  repository: string,
  revisions: readonly Revision[],
  blobs: BlobReader,
): Promise<Map<string, Omit<Document, 'name'>>> {
  const hashes = [...new Set(revisions.map(({ blob }) => blob))];
  const objects = await lookUp(repository, hashes);
  const store = resolve(
    repository,
    (await git(repository, ['rev-parse', '--git-common-dir'])).trim(),
    'lfs',
    'objects',
  );
  const hasStore = existsSync(store);
  const located = new Map<string, Omit<Document, 'name'>>();
  for (const [i, blob] of hashes.entries()) {
    const size = objects[i]?.size ?? 0;
    const mayPoint = hasStore && size >= MIN_POINTER_BYTES && size <= MAX_POINTER_BYTES;
    const pointer = mayPoint
      ? LFS_POINTER.exec((await collected(blobs.read(blob, blob))).toString())
      : null;
    const file = pointer && join(store, pointer[2], pointer[3], pointer[1]);
    located.set(
      blob,
      file && existsSync(file)
        ? fileDocument(file)
        : { origin: { kind: 'git', path: repository, blob }, size },
    );
  }
  return located;
}

/** A revision, and the versions of the archive in which it is to hold. */
export interface Use {
  readonly revision: Revision;
  readonly first: number;
  readonly last: number;
}

export class GitPieces {
  private readonly uses = new Map<Piece, Use[]>();
  private readonly unreadable = new Set<string>();

  constructor(private readonly pieceOf: (revision: Revision) => Omit<DumpPiece, 'versions'>) {}

  of(uses: readonly Use[]): Piece[] {
    const sorted = uses.toSorted((a, b) => a.first - b.first);
    return [...groupBy(sorted, ({ revision }) => contentOf(revision) + revision.path).values()]
      .sort(([a], [b]) => compareNaturally(a.revision.path, b.revision.path))
      .map((same) => {
        const piece = {
          ...this.pieceOf(same[0].revision),
          versions: same.flatMap(({ first, last }) => [first, last]),
        };
        this.uses.set(piece, same);
        return piece;
      });
  }

  /**
   * Replaces each unreadable revision with the last readable content of its file. If the file has none so
   * far, calls `onNone` with its first revision.
   */
  standIns(pieces: readonly Piece[], onNone: (first: Revision) => void): Piece[] {
    const uses = pieces.flatMap((piece) => this.uses.get(piece) ?? []);
    for (const { revision } of uses) this.unreadable.add(contentOf(revision));
    return this.of(
      uses.flatMap((use) => {
        let { revision } = use;
        while (revision.previous && this.unreadable.has(contentOf(revision))) {
          revision = revision.previous;
        }
        if (!this.unreadable.has(contentOf(revision))) return [{ ...use, revision }];
        onNone(revision);
        return [];
      }),
    );
  }
}
