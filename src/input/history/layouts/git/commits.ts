/** Asks git for the commits, their tags and what each one changes. */

import { groupBy } from '../../../../group-by.js';
import { git } from '../../../document/bytes/git.js';
import { compareNaturally } from '../../version-names.js';

export interface Commit {
  readonly hash: string;
  readonly short: string;
  /** The commit date, in seconds. */
  readonly time: number;
}

export interface Change {
  /** From the top of the repository. */
  readonly path: string;
  /** Undefined where nothing is left. */
  readonly now: { readonly kind: 'file' | 'link' | 'submodule'; readonly blob: string } | undefined;
  readonly existed: boolean;
}

function rowsOf(text: string): string[][] {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' '));
}

/** The parents first. */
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
    '--format=%H %h %ct',
  ];
  return rowsOf(await git(repository, ['rev-list', ...flags, ...selection, '--'], input))
    .filter(([first]) => first !== 'commit')
    .map(([hash, short, time]) => ({ hash, short, time: Number(time) }));
}

/** For each name, its object's hash and size; undefined if there is none. */
export async function lookUp(
  repository: string,
  names: readonly string[],
): Promise<({ hash: string; size: number } | undefined)[]> {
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
    commits[i] ? [{ name, commit: commits[i].hash }] : [],
  );
  return new Map(
    [...groupBy(tagged, (tag) => tag.commit)].map(([commit, tags]) => [
      commit,
      tags.map((tag) => tag.name),
    ]),
  );
}

const DIFF = ['diff-tree', '-r', '-z', '--no-abbrev', '--ignore-submodules=none'];

/** What each commit changes against the one before it in the list; the first adds all that it has. */
export async function listChanges(
  repository: string,
  commits: readonly Commit[],
): Promise<Change[][]> {
  const stateOf = (mode: string, blob: string): Change['now'] =>
    mode === '000000'
      ? undefined
      : { kind: mode === '120000' ? 'link' : mode === '160000' ? 'submodule' : 'file', blob };
  const first = (await git(repository, ['ls-tree', '-r', '-z', '--full-tree', commits[0].hash]))
    .split('\0')
    .slice(0, -1);
  const changes = [
    first.map((row) => {
      const [mode, , blob] = row.split(/[ \t]/);
      return { path: row.slice(row.indexOf('\t') + 1), now: stateOf(mode, blob), existed: false };
    }),
  ];
  const pairs = commits.slice(1).map(({ hash }, i) => `${hash} ${commits[i].hash}\n`);
  const fields = (
    await git(repository, [...DIFF, '--stdin', '--always', '--no-renames'], pairs.join(''))
  ).split('\0');
  for (let i = 0; i < fields.length - 1; i++) {
    if (fields[i].startsWith(':')) {
      const [before, mode, , blob] = fields[i].split(' ');
      changes[changes.length - 1].push({
        path: fields[++i],
        now: stateOf(mode, blob),
        existed: before !== ':000000',
      });
    } else changes.push([]);
  }
  return changes;
}

/**
 * The files that git takes for renamed: the old path and the new. Each of the `lines` is a commit, and
 * may name another to compare it with in place of its parent.
 */
export async function listRenames(repository: string, lines: string): Promise<[string, string][]> {
  const flags = ['--stdin', '--no-commit-id', '-M', '-l0', '--diff-filter=R', '--name-status'];
  const fields = (await git(repository, [...DIFF, ...flags], `${lines}\n`)).split('\0');
  return fields.flatMap((_, i): [string, string][] =>
    i % 3 === 1 ? [[fields[i], fields[i + 1]]] : [],
  );
}
