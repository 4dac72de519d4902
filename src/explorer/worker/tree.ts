/** The tree of one version, a level at a time, with what has changed since another. */

import { closureOf } from '../../common/closure.js';
import type { ChangeKind, Changes, LabelledTerm } from '../../history/changes/types.js';
import { spell } from '../../terms/from-rdfjs.js';
import { Hierarchy, ROOT } from './hierarchy.js';
import type { TermReader } from './term-reader.js';

/** `left` marks the former place of a term that is now somewhere else. */
export type TreeMark = ChangeKind | 'left';

export interface TreeNode extends LabelledTerm {
  readonly key: number;
  readonly children: number;
  readonly marks: readonly TreeMark[];
  readonly hasChangesBelow: boolean;
}

export interface TreeLevel {
  readonly nodes: readonly TreeNode[];
  /** How many come after these. */
  readonly more: number;
}

export interface LevelRequest {
  /** The key of a node. Without one, the top level is given. */
  readonly parent?: number | undefined;
  readonly offset: number;
  /** The key of a child that must be on the first page. */
  readonly wanted?: number | undefined;
  readonly onlyChanges: boolean;
}

const PAGE_NODES = 100;
const COLLATOR = new Intl.Collator('en', { numeric: true });

export class Tree {
  private readonly now: Hierarchy;
  private readonly before: Hierarchy | undefined;
  /** The kinds of change that the links alone do not show. */
  private readonly kinds = new Map<number, readonly ChangeKind[]>();
  /** The terms that have a marked term below them. */
  private readonly aboveChanges: ReadonlySet<number>;

  /** Without `changes`, only new, moved and removed terms are marked. */
  constructor(
    reader: TermReader,
    at: number,
    since: number | undefined,
    changes: Changes | undefined,
  ) {
    this.now = new Hierarchy(reader, at);
    const newKeys = new Map<number, number>();
    for (const { subject, kinds, renamed } of changes?.subjects ?? []) {
      const node = reader.terms.find(spell(subject));
      const former = renamed && reader.terms.find(spell(renamed.from));
      if (node && former) newKeys.set(former.key, node.key);
      if (node) {
        this.kinds.set(
          node.key,
          kinds.filter((kind) => !/^(added|removed|moved)$/.test(kind)),
        );
      }
    }
    this.before = since === undefined ? undefined : new Hierarchy(reader, since, newKeys);
    const all = this.before ? [...this.now.terms, ...this.before.terms] : [];
    const parents = all.flatMap((key) =>
      this.parentsOf(key).filter((parent) => this.marksOf(key, parent).length > 0),
    );
    this.aboveChanges = closureOf(parents, (key) =>
      this.parentsOf(key).filter((parent) => !this.hasLeft(key, parent)),
    );
  }

  pathTo(key: number): number[] {
    return this.now.pathTo(key);
  }

  level(
    reader: TermReader,
    { parent = ROOT, offset, wanted, onlyChanges }: LevelRequest,
  ): TreeLevel {
    const nodesOf = (keys: readonly number[]): TreeNode[] =>
      reader.all(keys, (key) => this.nodeOf(reader, key, parent));
    const keys = this.childrenOf(parent, onlyChanges);
    const titleOf = ({ label, term }: TreeNode): string => label ?? term.value;
    // At the top, terms that stand alone would bury the hierarchy.
    const isAlone = ({ children }: TreeNode): number => Number(parent === ROOT && children === 0);
    // Sorting needs every label, which is too much to fetch for a long level.
    const ordered =
      reader.isRemote && keys.length > PAGE_NODES
        ? keys
        : nodesOf(keys)
            .sort((a, b) => isAlone(a) - isAlone(b) || COLLATOR.compare(titleOf(a), titleOf(b)))
            .map(({ key }) => key);
    const place = ordered.indexOf(wanted ?? ROOT);
    if (place >= PAGE_NODES) ordered.unshift(...ordered.splice(place, 1));
    const end = offset + PAGE_NODES;
    const nodes = nodesOf(ordered.slice(offset, end)).map((node) =>
      onlyChanges && node.children > 0
        ? { ...node, children: this.childrenOf(node.key, true).length }
        : node,
    );
    return { nodes, more: Math.max(0, ordered.length - end) };
  }

  private nodeOf(reader: TermReader, key: number, parent: number): TreeNode {
    const { version } = this.now.has(key) ? this.now : (this.before ?? this.now);
    const hasLeft = this.hasLeft(key, parent);
    return {
      ...reader.labelled(reader.terms.of(key), version),
      key,
      children: hasLeft ? 0 : this.childrenOf(key, false).length,
      marks: this.marksOf(key, parent),
      hasChangesBelow: !hasLeft && this.aboveChanges.has(key),
    };
  }

  private parentsOf(key: number): number[] {
    return [...this.now.parentsOf(key), ...(this.before?.parentsOf(key) ?? [])];
  }

  /** In either version. */
  private childrenOf(parent: number, onlyChanges: boolean): number[] {
    const keys = new Set([
      ...this.now.childrenOf(parent),
      ...(this.before?.childrenOf(parent) ?? []),
    ]);
    return [...keys].filter(
      (key) => !onlyChanges || this.aboveChanges.has(key) || this.marksOf(key, parent).length > 0,
    );
  }

  private hasLeft(key: number, parent: number): boolean {
    return this.now.has(key) && !this.now.parentsOf(key).has(parent);
  }

  private marksOf(key: number, parent: number): readonly TreeMark[] {
    const { now, before } = this;
    if (!before) return [];
    if (!now.has(key)) return ['removed'];
    if (this.hasLeft(key, parent)) return ['left'];
    const kinds = this.kinds.get(key) ?? [];
    if (!before.has(key)) return kinds.includes('renamed') ? kinds : ['added'];
    return before.parentsOf(key).has(parent) ? kinds : ['moved', ...kinds];
  }
}
