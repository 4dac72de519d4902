/** Plays commits forward in memory, and tells which files under the followed paths each one changes. */

import { collected } from '../../../document/bytes/chunks.js';
import type { BlobReader } from '../../../document/bytes/git.js';
import { isHidden } from '../../../document/file-names.js';
import { FileTree } from '../../listing/file-tree.js';
import type { Change } from './commits.js';
import { isWithin, type Span } from './renames.js';

export interface TrackedFile {
  readonly blob: string;
  readonly identity: string;
  /** Whether it was given by name, and not found in a folder. */
  readonly named: boolean;
}

type Stored = NonNullable<Change['now']>;

export class Checkout {
  /** By path: all that is not hidden under the followed paths, with links resolved. */
  files = new Map<string, TrackedFile>();
  /** The followed paths, and wherever their links lead. */
  watched: ReadonlySet<string> = new Set();
  readonly submodules = new Set<string>();
  readonly brokenLinks = new Set<string>();
  private readonly tree: FileTree<Stored>;
  private active: readonly Span[] = [];
  private hasLinks = false;

  constructor(
    repository: string,
    private readonly spans: readonly Span[],
    private readonly blobs: BlobReader,
  ) {
    this.tree = new FileTree(repository);
  }

  /** The paths of the files that may have changed; undefined if the commit touches nothing. */
  async advance(commit: number, changes: readonly Change[]): Promise<Set<string> | undefined> {
    for (const { path, now } of changes) {
      if (!now) this.tree.delete(path);
      else if (now.kind !== 'link') this.tree.set(path, { kind: 'file', file: now });
      else {
        this.tree.set(path, {
          kind: 'link',
          target: (await collected(this.blobs.read(now.blob))).toString(),
        });
      }
    }
    const active = this.spans.filter(({ first, end }) => first <= commit && commit < end);
    const moved =
      active.length !== this.active.length || active.some((span, i) => span !== this.active[i]);
    this.active = active;
    const before = { files: this.files, watched: this.watched };
    const touching = changes.filter(({ path }) => this.isWatched(path));
    if (
      moved ||
      changes.some(({ now }) => now?.kind === 'link') ||
      (this.hasLinks && touching.length > 0)
    ) {
      this.walkAll();
      const touches = touching.length > 0 || changes.some(({ path }) => this.isWatched(path));
      return touches ? new Set([...before.files.keys(), ...this.files.keys()]) : undefined;
    }
    // Without links, each change speaks for itself: a large folder need not be walked again.
    for (const { path, now } of touching) {
      this.files.delete(path);
      const span = active.find(
        (span) =>
          isWithin(path, span.path) && !path.slice(span.path.length).split('/').some(isHidden),
      );
      if (now && span) this.add(span, path, now);
    }
    return touching.length > 0 ? new Set(touching.map(({ path }) => path)) : undefined;
  }

  private isWatched(path: string): boolean {
    for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1)) {
      if (this.watched.has(path.slice(0, end))) return true;
    }
    return this.watched.has('');
  }

  private add(span: Span, path: string, { kind, blob }: Stored): void {
    const identity = span.identity + path.slice(span.path.length);
    if (kind === 'submodule') this.submodules.add(path);
    else if (!this.files.get(path)?.named) {
      this.files.set(path, { blob, identity, named: path === span.path });
    }
  }

  private walkAll(): void {
    const watched = new Set(this.active.map(({ path }) => path));
    this.files = new Map();
    this.watched = watched;
    this.hasLinks = false;
    for (const span of this.active) {
      this.tree.walk(span.path, {
        file: (path, stored) => this.add(span, path, stored),
        brokenLink: (path) => this.brokenLinks.add(path),
        linked: (path) => {
          this.hasLinks = true;
          watched.add(path);
        },
      });
    }
  }
}
