/** The files of a package or a commit as a tree in memory, whose links work as they would on disk. */
import { badInput } from '../../../errors.js';
import { isHidden } from '../../document/file-names.js';

export type TreeNode<File> =
  | { readonly kind: 'file'; readonly file: File }
  | { readonly kind: 'link'; readonly target: string }
  | Folder<File>;

interface Folder<File> {
  readonly kind: 'folder';
  readonly children: Map<string, TreeNode<File>>;
}

export interface TreeVisitor<File> {
  file(path: string, file: File): void;
  /** A link that leads out of the tree, or to nothing. */
  brokenLink(path: string): void;
  /** Each place that a link leads through or to. */
  linked?(realPath: string): void;
}

/** As on Linux. */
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

  /** Removes what is not a folder. */
  delete(path: string): void {
    const parts = partsOf(path);
    const parent = this.at(parts.slice(0, -1));
    if (parent?.kind === 'folder' && this.at(parts)?.kind !== 'folder') {
      parent.children.delete(parts[parts.length - 1]);
    }
  }

  /** Without following links. */
  get(path: string): TreeNode<File> | undefined {
    return this.at(partsOf(path));
  }

  /** Visits the file at a path, or all under it that are not hidden. */
  walk(path: string, visitor: TreeVisitor<File>): void {
    this.visitsLeft = MAX_VISITS_THROUGH_LINKS;
    const real = this.resolve([], partsOf(path), visitor);
    if (real) this.visit(path, real, [], visitor);
    else if (this.get(path)) visitor.brokenLink(path);
  }

  private at(parts: readonly string[]): TreeNode<File> | undefined {
    let node: TreeNode<File> | undefined = this.root;
    for (const part of parts) node = node?.kind === 'folder' ? node.children.get(part) : undefined;
    return node;
  }

  private visit(
    path: string,
    real: string[],
    ancestors: TreeNode<File>[],
    visitor: TreeVisitor<File>,
  ): void {
    const node = this.at(real);
    if (node?.kind === 'file') visitor.file(path, node.file);
    if (node?.kind !== 'folder' || ancestors.includes(node)) return;
    if (path !== real.join('/') && (this.visitsLeft -= 1 + node.children.size) < 0) {
      throw badInput(
        this.name,
        'its links lead to millions of files. Unpack it, and give the folders that are wanted.',
      );
    }
    for (const [name, child] of node.children) {
      if (isHidden(name)) continue;
      const inner = path === '' ? name : `${path}/${name}`;
      const target = child.kind === 'file' ? undefined : this.resolve(real, [name], visitor);
      if (child.kind === 'file') visitor.file(inner, child.file);
      else if (target) this.visit(inner, target, [...ancestors, node], visitor);
      else visitor.brokenLink(inner);
    }
  }

  private resolve(
    from: readonly string[],
    parts: string[],
    visitor: TreeVisitor<File>,
  ): string[] | undefined {
    const real = [...from];
    let links = 0;
    for (let part = parts.shift(); part !== undefined; part = parts.shift()) {
      if (part === '..') {
        if (real.pop() === undefined) return undefined;
        continue;
      }
      real.push(part);
      const node = this.at(real);
      if (node?.kind === 'link' || (links > 0 && (!node || parts.length === 0))) {
        visitor.linked?.(real.join('/'));
      }
      if (!node) return undefined;
      if (node.kind !== 'link') continue;
      if (++links > MAX_LINKS || node.target.startsWith('/')) return undefined;
      real.pop();
      parts.unshift(...partsOf(node.target));
    }
    return real;
  }
}
