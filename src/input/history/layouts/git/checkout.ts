/**
 * Replays commits in memory, and reports which files under the followed paths each one changes. The cost of
 * a commit depends on its changes, not on the number of files, even if there are links.
 */

import { decodeName } from '../../../../system/raw-names.js';
import { collected } from '../../../document/bytes/chunks.js';
import type { BlobReader } from '../../../document/bytes/git.js';
import { isHidden } from '../../../document/file-names.js';
import { FileTree, type Route } from '../../listing/file-tree.js';
import type { FileChange, Stored } from './commits.js';
import { isWithin, type PathSpan } from './renames.js';

export interface TrackedFile {
  readonly blob: string;
  readonly identity: string;
  /** Whether it was given by name, and not found in a folder. */
  readonly named: boolean;
}

/** A link's target is read only once a followed path leads through it. Until then it leads nowhere. */
const UNREAD_LINK = { kind: 'link', target: '/' } as const;

/** The path itself, and each folder around it up to the top, which is ''. */
function* pathAndFolders(path: string): Iterable<string> {
  for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1)) {
    yield path.slice(0, end);
  }
  yield '';
}

export class Checkout {
  /** The files under the followed paths, by path. Links are resolved, and hidden files are left out. */
  readonly files = new Map<string, TrackedFile>();
  readonly submodules = new Set<string>();
  readonly brokenLinks = new Set<string>();
  private readonly tree: FileTree<Stored>;
  /** The blob of each link whose target has not been read yet, by path. */
  private readonly unreadLinks = new Map<string, string>();
  /** For each followed path and each link under one: where it leads. */
  private readonly routes = new Map<string, Route>();
  /** The other way round: for each place in the tree, the paths whose routes depend on it. */
  private readonly dependents = new Map<string, Set<string>>();
  private readonly deadEnds = new Set<string>();
  private watchedPaths: readonly string[] | undefined;
  private active: readonly PathSpan[] = [];

  constructor(
    repository: string,
    private readonly spans: readonly PathSpan[],
    private readonly blobs: BlobReader,
  ) {
    this.tree = new FileTree(repository);
  }

  /** The followed paths, and wherever their links lead. The array stays the same until those change. */
  get watched(): readonly string[] {
    this.watchedPaths ??= [...this.dependents.keys()];
    return this.watchedPaths;
  }

  /** The paths of the files that may have changed; undefined if the commit touches nothing. */
  async advance(commit: number, changes: readonly FileChange[]): Promise<Set<string> | undefined> {
    const active = this.spans.filter(({ first, end }) => first <= commit && commit < end);
    const hasMoved =
      active.length !== this.active.length || active.some((span, i) => span !== this.active[i]);
    const touched = changes.flatMap(({ path, now }) => [
      ...this.shownAs(path),
      ...(now?.kind === 'link' ? this.deadEndsUnder(path) : []),
    ]);
    const stale = new Set(hasMoved ? [...this.active, ...active].map(({ path }) => path) : touched);
    const paths = new Set<string>();
    for (const path of stale) this.forget(path, paths);
    for (const { path, now } of changes) {
      this.unreadLinks.delete(path);
      if (!now) this.tree.delete(path);
      else if (now.kind !== 'link') this.tree.set(path, { kind: 'file', file: now });
      else {
        this.tree.set(path, UNREAD_LINK);
        this.unreadLinks.set(path, now.blob);
      }
    }
    this.active = active;
    for (const path of stale) {
      for (const span of this.spansAround(path)) {
        if (this.unreadLinks.size > 0) await this.readLinks(path, span.path);
        this.learn(span, path, paths);
      }
    }
    const touches =
      touched.length > 0 || (hasMoved && changes.some(({ path }) => this.shownAs(path).length > 0));
    return touches ? paths : undefined;
  }

  /** Returns the blob at any path of the commit, and the paths in the tree on which that result depends. */
  async find(path: string): Promise<{ blob: string | undefined; through: readonly string[] }> {
    for (;;) {
      const { real, through } = this.tree.routeOf(path);
      if (await this.readLinksAmong(through)) continue;
      const node = real === undefined ? undefined : this.tree.get(real);
      const isFile = node?.kind === 'file' && node.file.kind === 'file';
      return { blob: isFile ? node.file.blob : undefined, through: [path, ...through] };
    }
  }

  /** The followed paths that a change at a place in the tree can affect. */
  private shownAs(place: string): string[] {
    return [...pathAndFolders(place)].flatMap((around) =>
      Array.from(this.dependents.get(around) ?? [], (path) =>
        this.routes.get(path)?.real === around
          ? [path, place.slice(around.length).replace(/^\//, '')].filter(Boolean).join('/')
          : path,
      ),
    );
  }

  /** The paths that lead nowhere so far, and that a new link at `place` may resolve. */
  private deadEndsUnder(place: string): string[] {
    return [...this.deadEnds].filter((path) =>
      this.routes.get(path)?.through.some((own) => isWithin(own, place)),
    );
  }

  private spansAround(path: string): PathSpan[] {
    return this.active.filter(
      (span) =>
        isWithin(path, span.path) && !path.slice(span.path.length).split('/').some(isHidden),
    );
  }

  /** Drops everything at and under a path, as the tree has it before the commit. */
  private forget(path: string, changed: Set<string>): void {
    for (const span of this.spansAround(path)) {
      this.tree.walk(
        path,
        {
          file: (own) => this.files.delete(own) && changed.add(own),
          route: (own) => this.setRoute(own, undefined),
        },
        span.path,
      );
    }
  }

  private learn(span: PathSpan, path: string, changed: Set<string>): void {
    const add = (own: string, { kind, blob }: Stored): void => {
      if (kind === 'submodule') this.submodules.add(own);
      else if (!this.files.get(own)?.named) {
        const identity = span.identity + own.slice(span.path.length);
        this.files.set(own, { blob, identity, named: own === span.path });
        changed.add(own);
      }
    };
    this.tree.walk(
      path,
      {
        file: add,
        brokenLink: (own) => this.brokenLinks.add(own),
        route: (own, route) => this.setRoute(own, route),
      },
      span.path,
    );
  }

  private setRoute(path: string, route: Route | undefined): void {
    const placesOf = (own: Route | undefined): string[] =>
      own ? [...own.through, own.real ?? []].flat() : [];
    for (const place of placesOf(this.routes.get(path))) {
      this.dependents.get(place)?.delete(path);
      if (this.dependents.get(place)?.size === 0) this.dependents.delete(place);
    }
    for (const place of placesOf(route)) {
      this.dependents.set(place, (this.dependents.get(place) ?? new Set()).add(path));
    }
    if (route) this.routes.set(path, route);
    else this.routes.delete(path);
    if (route && route.real === undefined) this.deadEnds.add(path);
    else this.deadEnds.delete(path);
    this.watchedPaths = undefined;
  }

  private async readLinks(path: string, top: string): Promise<void> {
    for (let more = true; more; ) {
      const places: string[] = [];
      this.tree.walk(path, { route: (_, { through }) => places.push(...through) }, top);
      more = await this.readLinksAmong(places);
    }
  }

  /** Reads the targets of any unread links among `places`, and returns whether there were any. */
  private async readLinksAmong(places: readonly string[]): Promise<boolean> {
    const unread = new Set(places.filter((place) => this.unreadLinks.has(place)));
    for (const place of unread) {
      const target = await collected(this.blobs.read(this.unreadLinks.get(place) as string, place));
      this.tree.set(place, { kind: 'link', target: decodeName(target) });
      this.unreadLinks.delete(place);
    }
    return unread.size > 0;
  }
}
