/**
 * A history from a git repository: a version for each first-parent commit that touches the paths.
 */

import { posix, sep } from 'node:path';
import { formatInstant } from '../../../dates.js';
import { badInput } from '../../../errors.js';
import { git } from '../../document/bytes/git.js';
import type { Warn } from '../../document/document.js';
import { isHidden, syntaxOfName } from '../../document/file-names.js';
import type { Piece, Plan } from '../../plan.js';
import { compareNaturally } from '../version-names.js';
import { scopeOf } from './folders.js';

interface Commit {
  readonly hash: string;
  readonly label: string;
  readonly date: string;
}

function rowsOf(text: string): string[][] {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' '));
}

async function listCommits(repository: string, paths: readonly string[]): Promise<Commit[]> {
  const walk = [
    'rev-list',
    '--first-parent',
    '--reverse',
    '--abbrev=7',
    '--format=%H %h %ct',
    'HEAD',
    '--',
    ...paths,
  ];
  const commits = rowsOf(await git(repository, walk)).filter(([first]) => first !== 'commit');
  const tags = rowsOf(
    await git(repository, [
      'for-each-ref',
      '--format=%(refname:strip=2) %(objectname) %(*objectname)',
      'refs/tags',
    ]),
  );
  // Of several tags on one commit, the last in natural order stays.
  tags.sort(([a], [b]) => compareNaturally(a, b));
  const tagOf = new Map(tags.map(([name, object, commit]) => [commit || object, name]));
  return commits.map(([hash, short, seconds]) => ({
    hash,
    label: tagOf.get(hash) ?? short,
    date: formatInstant(1000 * Number(seconds)),
  }));
}

/**
 * Visits each change of a file between one listed commit and the next; no blob means it is gone.
 */
async function forEachChange(
  repository: string,
  paths: readonly string[],
  commits: readonly Commit[],
  visit: (version: number, path: string, blob: string | undefined) => void,
): Promise<void> {
  const pairs = commits.map(({ hash }, i) =>
    i === 0 ? `${hash}\n` : `${hash} ${commits[i - 1].hash}\n`,
  );
  const diff = [
    'diff-tree',
    '--stdin',
    '-r',
    '-z',
    '--root',
    '--always',
    '--no-renames',
    '--no-abbrev',
    '--',
    ...paths,
  ];
  // The first commit's own parent may have other files, but none of these paths.
  const firstParent = (await git(repository, ['rev-list', '--parents', '-n', '1', commits[0].hash]))
    .trim()
    .split(' ')
    .slice(0, 2);
  pairs[0] = `${firstParent.join(' ')}\n`;
  const fields = (await git(repository, diff, pairs.join(''))).split('\0');
  for (let i = 0, version = -1; i < fields.length; i++) {
    if (!fields[i].startsWith(':')) version++;
    else {
      const [, mode, , blob] = fields[i].split(' ');
      visit(version, fields[++i], mode.startsWith('100') ? blob : undefined);
    }
  }
}

/** `before` versions precede these. */
export async function planGit(
  repository: string,
  paths: readonly string[],
  before: number,
  warn: Warn,
): Promise<Plan> {
  const [shallow, prefix] = (
    await git(repository, ['rev-parse', '--is-shallow-repository', '--show-prefix'])
  ).split('\n');
  if (shallow === 'true') {
    warn(
      `${repository} is a shallow clone, so its history is not whole. Run git fetch --unshallow.`,
    );
  }
  const commits = await listCommits(repository, paths);
  const given = paths.map((path) =>
    posix.join(prefix, path.replaceAll(sep, '/'), '.').replace(/^\.$|\/$/, ''),
  );
  const isWanted = (path: string): boolean =>
    given.includes(path) || (syntaxOfName(path) !== undefined && !path.split('/').some(isHidden));

  // By path and blob, so that content that returns is read once. An open range has no end yet.
  const revisions = new Map<string, { path: string; blob: string; versions: number[] }>();
  const open = new Map<string, number[]>();
  if (commits.length > 0) {
    await forEachChange(repository, paths, commits, (version, path, blob) => {
      if (!isWanted(path)) return;
      const revision = blob
        ? (revisions.get(`${blob}${path}`) ?? { path, blob, versions: [] })
        : undefined;
      if (revision && open.get(path) === revision.versions) return;
      open.get(path)?.push(before + version - 1);
      open.delete(path);
      if (!revision) return;
      revision.versions.push(before + version);
      revisions.set(`${blob}${path}`, revision);
      open.set(path, revision.versions);
    });
  }
  for (const versions of open.values()) versions.push(before + commits.length - 1);
  const found = [...revisions.values()].sort((a, b) => compareNaturally(a.path, b.path));
  const missing = given.findIndex(
    (root) =>
      !found.some(
        ({ path }) => root === '' || `${path}/`.startsWith(`${root}/`) || root.startsWith('/'),
      ),
  );
  if (missing >= 0) {
    throw badInput(
      repository,
      `no commit has an RDF file at ${paths[missing]}. Give paths from the repository's folder.`,
    );
  }

  const sizes = rowsOf(
    await git(
      repository,
      ['cat-file', '--batch-check=%(objectsize)'],
      found.map(({ blob }) => `${blob}\n`).join(''),
    ),
  );
  const scoped = found.some(({ path }) => path !== found[0].path);
  const pieces = found.map(
    ({ path, blob, versions }, i): Piece => ({
      document: {
        name: `${commits[versions[0] - before].hash.slice(0, 7)}:${path}`,
        origin: { kind: 'git', path: repository, blob },
        size: Number(sizes[i][0]) || 0,
      },
      role: 'dump',
      versions,
      revisionOf: path,
      ...(scoped && { scope: scopeOf(path) }),
    }),
  );
  return { versions: commits.map(({ label, date }) => ({ label, date, complete: true })), pieces };
}

/** For the versions of unreadable revisions, the last readable revisions before them. */
export function standIns(pieces: readonly Piece[], unreadable: ReadonlySet<Piece>): Piece[] {
  const ranges = pieces.flatMap((piece) =>
    piece.versions.flatMap((first, i) =>
      i % 2 === 0 && piece.revisionOf !== undefined
        ? [{ piece, first, last: piece.versions[i + 1] }]
        : [],
    ),
  );
  const current = new Map<string | undefined, { readable: Piece | undefined; last: number }>();
  const extra = new Map<Piece, number[]>();
  for (const { piece, first, last } of ranges.sort((a, b) => a.first - b.first)) {
    const previous = current.get(piece.revisionOf);
    // A file that was deleted in between has no earlier content to keep.
    const kept = previous?.last === first - 1 ? previous.readable : undefined;
    if (unreadable.has(piece) && kept) extra.set(kept, [...(extra.get(kept) ?? []), first, last]);
    current.set(piece.revisionOf, { readable: unreadable.has(piece) ? kept : piece, last });
  }
  return [...extra].map(([piece, versions]) => ({ ...piece, versions }));
}
