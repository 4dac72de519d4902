/** The files of a package or a commit as a tree in memory, whose links work as they would on disk. */
import { posix } from 'node:path';
import { badInput } from '../../../common/errors.js';
import { isHidden } from '../../document/file-names.js';

export type TreeNode<File> =
  | { readonly kind: 'file'; readonly file: File }
  | { readonly kind: 'link'; readonly target: string }
  | Folder<File>;

interface Folder<File> {
  readonly kind: 'folder';
  readonly children: Map<string, TreeNode<File>>;
}

/** Where a path leads. */
export interface Route {
  /** Undefined if it leads out of the tree, or to nothing. */
  readonly real: string | undefined;
  /** The links on the way, and the place that is missing if there is one. */
  readonly through: readonly string[];
}

export interface TreeVisitor<File> {
  file?(path: string, file: File): void;
  /** A link that leads out of the tree, or to nothing. */
  brokenLink?(path: string): void;
  /** Called for the top of the walk, and for each link. */
  route?(path: string, route: Route): void;
}

/** The most links to follow in one path, as on Linux. */
const MAX_LINKS = 40;
/** Links to folders can multiply a few members without bound. */
const MAX_VISITS_THROUGH_LINKS = 2 ** 22;

function partsOf(path: string): string[] {
  return path.split('/').filter((part) => part !== '' && part !== '.');
}

export class FileTree<File> {
  private readonly root: Folder<File> = { kind: 'folder', children: new Map() };
  private visitsLeft = 0;

  constructor(private readonly name: string) {}

  get topNames(): string[] {
    return [...this.root.children.keys()];
  }

  set(path: string, node: TreeNode<File>): void {
    const parts = partsOf(path);
    let folder = this.root;
    for (const part of parts.slice(0, -1)) {
      let child = folder.children.get(part);
      if (child?.kind !== 'folder') {
        folder.children.set(part, (child = { kind: 'folder', children: new Map() }));
      }
      folder = child;
    }
    folder.children.set(parts[parts.length - 1], node);
  }

  /** Removes a file or a link. A folder stays. */
  delete(path: string): void {
    const parts = partsOf(path);
    const parent = this.at(parts.slice(0, -1));
    if (parent?.kind === 'folder' && this.at(parts)?.kind !== 'folder') {
      parent.children.delete(parts[parts.length - 1]);
    }
  }

  /** Returns the node at a path, without following links. */
  get(path: string): TreeNode<File> | undefined {
    return this.at(partsOf(path));
  }

  /**
   * Visits the file at a path, or all files under it that are not hidden. If `top` is an ancestor of the
   * path, the walk behaves as one part of a walk of `top`.
   */
  walk(path: string, visitor: TreeVisitor<File>, top = path): void {
    this.visitsLeft = MAX_VISITS_THROUGH_LINKS;
    const parts = partsOf(path);
    const ancestors: TreeNode<File>[] = [];
    let route = this.routeOf(top);
    let isLink = this.get(top) !== undefined;
    for (const name of parts.slice(partsOf(top).length)) {
      const folder = route.real === undefined ? undefined : this.get(route.real);
      if (folder?.kind !== 'folder' || ancestors.includes(folder)) return;
      ancestors.push(folder);
      isLink = folder.children.get(name)?.kind === 'link';
      route = this.resolve(partsOf(route.real ?? ''), [name]);
    }
    if (isLink || path === top) visitor.route?.(path, route);
    if (route.real !== undefined) this.visit(path, route.real, ancestors, visitor);
    else if (isLink) visitor.brokenLink?.(path);
  }

  routeOf(path: string): Route {
    return this.resolve([], partsOf(path));
  }

  private at(parts: readonly string[]): TreeNode<File> | undefined {
    let node: TreeNode<File> | undefined = this.root;
    for (const part of parts) node = node?.kind === 'folder' ? node.children.get(part) : undefined;
    return node;
  }

  private visit(
    path: string,
    real: string,
    ancestors: TreeNode<File>[],
    visitor: TreeVisitor<File>,
  ): void {
    const node = this.get(real);
    if (node?.kind === 'file') visitor.file?.(path, node.file);
    if (node?.kind !== 'folder' || ancestors.includes(node)) return;
    if (path !== real && (this.visitsLeft -= 1 + node.children.size) < 0) {
      throw badInput(
        this.name,
        'its links lead to millions of files. Unpack it, and give the folders that are wanted.',
      );
    }
    for (const [name, child] of node.children) {
      if (isHidden(name)) continue;
      const inner = path === '' ? name : `${path}/${name}`;
      if (child.kind === 'file') {
        visitor.file?.(inner, child.file);
        continue;
      }
      const route = this.resolve(partsOf(real), [name]);
      if (child.kind === 'link') visitor.route?.(inner, route);
      if (route.real === undefined) visitor.brokenLink?.(inner);
      else this.visit(inner, route.real, [...ancestors, node], visitor);
    }
  }

  private resolve(real: string[], parts: string[]): Route {
    const through: string[] = [];
    const nowhere = { real: undefined, through };
    for (let part = parts.shift(); part !== undefined; part = parts.shift()) {
      if (part === '..') {
        if (real.pop() === undefined) return nowhere;
        continue;
      }
      real.push(part);
      const node = this.at(real);
      if (!node) {
        through.push(posix.join(...real, ...parts));
        return nowhere;
      }
      if (node.kind !== 'link') continue;
      if (through.push(real.join('/')) > MAX_LINKS || node.target.startsWith('/')) return nowhere;
      real.pop();
      parts.unshift(...partsOf(node.target));
    }
    return { real: real.join('/'), through };
  }
}
