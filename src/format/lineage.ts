/**
 * The `branches` section: which version follows which, and the names of the heads. Its indexes count the
 * versions as they are stored. A parent is always stored before its children.
 */

import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { parseJsonObject } from './json.js';

export const NO_PARENT = -1;

export interface Branch {
  readonly name: string;
  readonly head: number;
  /** Set if `append --git` extends it from the git branch of that name. */
  readonly followed?: boolean | undefined;
}

export interface Lineage {
  /** The main branch comes first. */
  readonly branches: readonly Branch[];
  /** The first parent of each version that does not follow the one stored before it. */
  readonly parents: Readonly<Record<number, number>>;
  /** The versions, one or several, that a version took in by merges. */
  readonly merges: Readonly<Record<number, number | readonly number[]>>;
  /** Set if `append --git` also takes the branches that are new. */
  readonly followsAll?: boolean | undefined;
}

const UNNAMED_BRANCH = 'main';

/** That of an archive without the section. */
export function oneLine(versions: number): Lineage {
  return { branches: [{ name: UNNAMED_BRANCH, head: versions - 1 }], parents: {}, merges: {} };
}

/** For a lineage of one branch: the same, with another number of versions. */
export function withHead(lineage: Lineage, head: number): Lineage {
  return { ...lineage, branches: [{ ...lineage.branches[0], head }] };
}

export function needsSection({ branches }: Lineage): boolean {
  return branches.length > 1 || branches[0].followed || branches[0].name !== UNNAMED_BRANCH;
}

export function parentOf({ parents }: Pick<Lineage, 'parents'>, version: number): number {
  return parents[version] ?? version - 1;
}

/** The version and its first parents, oldest first. */
export function lineTo(lineage: Pick<Lineage, 'parents'>, head: number): number[] {
  const line: number[] = [];
  for (let version = head; version >= 0; version = parentOf(lineage, version)) line.push(version);
  return line.reverse();
}

/** The first branch that has the version. */
export function branchWith(
  lineage: Lineage,
  version: number,
  preferred = lineage.branches[0],
): Branch {
  const has = ({ head }: Branch): boolean => lineTo(lineage, head).includes(version);
  return [preferred, ...lineage.branches].find(has) ?? preferred;
}

/** Equal lineages give equal texts. */
export function jsonOf({ branches, parents, merges, followsAll }: Lineage): string {
  const ordered = branches.map(({ name, head, followed }) => ({ name, head, followed }));
  return JSON.stringify({ branches: ordered, parents, merges, followsAll });
}

export function readLineage(from: ByteReader, versions: number): Lineage {
  const lineage = parseJsonObject(from.text()) as unknown as Lineage;
  const { branches, parents, merges } = lineage;
  const isBelow = (index: number, end: number): boolean => index >>> 0 === index && index < end;
  check(
    Array.isArray(branches) &&
      branches.length > 0 &&
      branches.every((own) => typeof own?.name === 'string' && isBelow(own.head, versions)) &&
      Object.entries(parents ?? [NaN]).every(([child, own]) => isBelow(own + 1, +child + 1)) &&
      Object.values(merges ?? [NaN])
        .flat()
        .every((own) => isBelow(own, versions)),
    'its branches are garbled',
  );
  return lineage;
}
