/** Asks git for the commits, their tags and what each one changes. */

import { groupBy } from '../../../../common/group-by.js';
import { labelOfName } from '../../../../system/raw-names.js';
import { git } from '../../../document/bytes/git.js';
import { compareNaturally } from '../../version-names.js';

export interface Commit {
  readonly hash: string;
  readonly short: string;
  /** The commit date, in seconds. */
  readonly time: number;
  readonly parents: readonly string[];
  /** The author's name, as `git log` shows it. */
  readonly author: string;
  readonly subject: string;
}

export interface Stored {
  readonly kind: 'file' | 'link' | 'submodule';
  readonly blob: string;
}

export interface FileChange {
  /** From the top of the repository. */
  readonly path: string;
  /** `before` is undefined for an added file, and `now` for a deleted one. */
  readonly before: Stored | undefined;
  readonly now: Stored | undefined;
}

function rowsOf(text: string): string[][] {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' '));
}

/** Lists commits with parents before their children. */
export async function listCommits(
  repository: string,
  selection: readonly string[],
  input = '',
): Promise<Commit[]> {
  const flags = [
    '--reverse',
    '--topo-order',
    '--encoding=UTF-8',
    '--abbrev=7',
    '--format=%H %h %ct %P%x00%aN%x00%s',
  ];
  return (await git(repository, ['rev-list', ...flags, ...selection, '--'], input))
    .split('\n')
    .filter((line) => line.includes('\0'))
    .map((line) => {
      const [numbers, author, subject] = line.split('\0');
      const [hash, short, time, ...parents] = numbers.trimEnd().split(' ');
      return { hash, short, time: Number(time), parents, author, subject };
    });
}

/** For each name, its object's hash and size; undefined if there is none. */
export async function lookUp(
  repository: string,
  names: readonly string[],
): Promise<({ hash: string; size: number } | undefined)[]> {
  if (names.length === 0) return [];
  const input = names.map((name) => `${name.replaceAll('\n', '?')}\n`).join('');
  const rows = (
    await git(repository, ['cat-file', '--batch-check=%(objectname) %(objectsize)'], input)
  ).split('\n');
  return names.map((_, i) => {
    const [, hash, size] = /^([\da-f]+) (\d+)$/.exec(rows[i]) ?? [];
    return hash ? { hash, size: Number(size) } : undefined;
  });
}

/** The tags of each commit that has some, in natural order. A tag may point to another tag. */
export async function listTags(repository: string): Promise<Map<string, string[]>> {
  const refs = rowsOf(
    await git(repository, [
      'for-each-ref',
      '--format=%(refname:strip=2) %(objectname)',
      'refs/tags',
    ]),
  );
  refs.sort(([a], [b]) => compareNaturally(a, b));
  const commits = await lookUp(
    repository,
    refs.map(([, object]) => `${object}^{commit}`),
  );
  const tagged = refs.flatMap(([name], i) =>
    commits[i] ? [{ name: labelOfName(name), commit: commits[i].hash }] : [],
  );
  return new Map(
    [...groupBy(tagged, (tag) => tag.commit)].map(([commit, tags]) => [
      commit,
      tags.map((tag) => tag.name),
    ]),
  );
}

function storedOf(mode: string, blob: string): Stored | undefined {
  if (/^:?0+$/.test(mode)) return undefined;
  return {
    kind: mode.endsWith('120000') ? 'link' : mode.endsWith('160000') ? 'submodule' : 'file',
    blob,
  };
}

/**
 * Each of the `lines` is a commit, and may name another to compare it with in place of its parent.
 * This reads only trees, and so no file's content.
 */
export async function listDiffs(
  repository: string,
  lines: readonly string[],
): Promise<FileChange[][]> {
  if (lines.length === 0) return [];
  const flags = '-r -z --no-abbrev --ignore-submodules=none --stdin --always --no-renames';
  const input = lines.map((line) => `${line}\n`).join('');
  const fields = (await git(repository, ['diff-tree', ...flags.split(' ')], input)).split('\0');
  const diffs: FileChange[][] = [];
  for (let i = 0; i < fields.length - 1; i++) {
    if (fields[i].startsWith(':')) {
      const [oldMode, mode, oldBlob, blob] = fields[i].split(' ');
      diffs[diffs.length - 1].push({
        path: fields[++i],
        before: storedOf(oldMode, oldBlob),
        now: storedOf(mode, blob),
      });
    } else diffs.push([]);
  }
  return diffs;
}

/** What each commit but the first changes against the one before it in the list. */
export function listSteps(repository: string, commits: readonly Commit[]): Promise<FileChange[][]> {
  return listDiffs(
    repository,
    commits.slice(1).map(({ hash }, i) => `${hash} ${commits[i].hash}`),
  );
}

/** Like `listSteps`, but includes the first commit, which counts as adding all its files. */
export async function listChanges(
  repository: string,
  commits: readonly Commit[],
): Promise<FileChange[][]> {
  const rows = await git(repository, ['ls-tree', '-r', '-z', '--full-tree', commits[0].hash]);
  const first = rows
    .split('\0')
    .slice(0, -1)
    .map((row) => {
      const [mode, , blob] = row.split(/[ \t]/);
      return {
        path: row.slice(row.indexOf('\t') + 1),
        before: undefined,
        now: storedOf(mode, blob),
      };
    });
  return [first, ...(await listSteps(repository, commits))];
}
