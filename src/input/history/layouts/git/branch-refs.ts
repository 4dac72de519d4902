/** Decides which branches of a repository a build follows. */

import { byText } from '../../../../common/comparing.js';
import { badInput, printable, quote } from '../../../../common/errors.js';
import { labelOfName } from '../../../../system/raw-names.js';
import { git } from '../../../document/bytes/git.js';
import { type Discovery, someOf } from '../../discovery.js';
import { lookUp } from './commits.js';

export interface BranchChoice {
  /** Names of branches. In a new archive, the first is the main branch. */
  readonly branch?: string | readonly string[] | undefined;
  /** With `git`: every branch, now and in later appends. */
  readonly allBranches?: boolean | undefined;
}

export interface GitBranch {
  readonly name: string;
  readonly hash: string;
}

export interface ChosenBranches {
  /** Undefined if the archive follows whatever is checked out. */
  readonly main: GitBranch | undefined;
  readonly others: readonly GitBranch[];
  /** The names that were given now. */
  readonly named: readonly string[];
  readonly followsAll: boolean;
}

interface Refs {
  /** By name: the local branches, and those of the remote that have no local one. */
  readonly own: Map<string, string>;
  /** Those of all remotes, by names like origin/main. */
  readonly remote: Map<string, string>;
  readonly checkedOut: string | undefined;
  readonly remoteHead: string | undefined;
}

/** A fresh clone has one local branch, so those of the remote count too. */
async function listRefs(
  repository: string,
  remoteName: string | undefined,
  filter: readonly string[] = [],
): Promise<Refs> {
  const format = '--format=%(HEAD)%(refname) %(objectname) %(symref)';
  const listed = await git(repository, [
    'for-each-ref',
    format,
    ...filter,
    'refs/heads',
    'refs/remotes',
  ]);
  const [own, remote] = [new Map<string, string>(), new Map<string, string>()];
  const start = `${remoteName}/`;
  let [checkedOut, remoteHead]: (string | undefined)[] = [];
  for (const [, mark, kind, raw, hash, target] of listed.matchAll(
    /^(.)refs\/(\w+)\/([^ ]+) (\w+) (.*)$/gm,
  )) {
    const name = labelOfName(raw);
    if (mark === '*') checkedOut = name;
    if (name === `${start}HEAD`) {
      remoteHead = labelOfName(target).slice(`refs/remotes/${start}`.length);
    } else if (!target) (kind === 'heads' ? own : remote).set(name, hash);
  }
  for (const [name, hash] of remote) {
    const local = name.slice(start.length);
    if (name.startsWith(start) && !own.has(local)) own.set(local, hash);
  }
  return { own, remote, checkedOut, remoteHead };
}

/** `git pull` moves only the branch that is checked out, so the others are often behind those of the remote. */
async function catchUp(
  repository: string,
  remoteName: string | undefined,
  { own, remote, checkedOut }: Refs,
): Promise<void> {
  for (const [name, hash] of own) {
    const upstream = remote.get(`${remoteName}/${name}`) ?? hash;
    if (name === checkedOut || upstream === hash) continue;
    const onlyHere = await git(repository, ['rev-list', '-1', `${upstream}..${hash}`]);
    if (!onlyHere) own.set(name, upstream);
  }
}

/** The branch that an archive without names has followed: a likely one that has its last commit. */
async function followedSoFar(
  repository: string,
  remoteName: string | undefined,
  last: string | undefined,
  named: readonly string[],
): Promise<string | undefined> {
  const [known] = await lookUp(repository, last ? [`${last}^{commit}`] : []);
  const { own, checkedOut, remoteHead } = await listRefs(
    repository,
    remoteName,
    known && ['--contains', known.hash],
  );
  const likely = [
    named.includes(checkedOut ?? '') ? undefined : checkedOut,
    remoteHead,
    'main',
    'master',
    checkedOut,
    ...named,
  ];
  return likely.find((name) => own.has(name ?? ''));
}

/** `last` is the commit at which the archive's main branch ends. */
export async function chooseBranches(
  repository: string,
  remoteName: string | undefined,
  last: string | undefined,
  { branch = [], allBranches }: BranchChoice,
  { stored: { notes, lineage }, warn }: Discovery,
): Promise<ChosenBranches> {
  const named = [branch].flat();
  const recorded = lineage.branches.flatMap(({ name, followed }) => (followed ? name : []));
  const followsAll = Boolean(allBranches || lineage.followsAll);
  if (!followsAll && named.length + recorded.length === 0) {
    return { main: undefined, others: [], named, followsAll };
  }
  const refs = await listRefs(repository, remoteName);
  await catchUp(repository, remoteName, refs);
  const { own, remote, checkedOut, remoteHead } = refs;
  const fetching = `run ${remoteName ? `git remote set-branches ${printable(remoteName)} '*' and ` : ''}git fetch`;
  const hashOf = (name: string): string | undefined => own.get(name) ?? remote.get(name);
  const unknown = named.find((name) => !hashOf(name));
  if (unknown !== undefined) {
    const known = own.size > 0 ? `It has ${someOf([...own.keys()])}. ` : '';
    throw badInput(
      repository,
      `it has no branch ${quote(unknown)}. ${known}If this clone lacks it, ${fetching}.`,
    );
  }
  const [first] = lineage.branches;
  let mainName: string | undefined = first.name;
  if (notes.length === 0) mainName = named.at(0) ?? checkedOut ?? remoteHead;
  else if (!first.followed) mainName = await followedSoFar(repository, remoteName, last, named);
  else if (!hashOf(first.name) && named.length === 1) {
    [mainName] = named;
    warn(`took ${quote(named[0])} for the new name of the main branch ${quote(first.name)}.`);
  }
  const mainHash = mainName && hashOf(mainName);
  if (!mainName || !mainHash) {
    throw badInput(
      repository,
      mainName
        ? `it has no branch ${quote(mainName)}, which is the archive's main branch. If it was renamed, append once with --branch NEW_NAME. Otherwise ${fetching}.`
        : `cannot tell which branch is the main one. ${notes.length === 0 ? 'Name it with --branch' : 'Check out the one that the archive was built from'}.`,
    );
  }
  const gone = recorded.filter((name) => !hashOf(name) && name !== first.name);
  if (gone.length > 0) {
    warn(
      `the branches ${someOf(gone)} are not in ${repository}. They stay in the archive as they were.`,
    );
  }
  const names = [...new Set([...named, ...recorded, ...(followsAll ? own.keys() : [])])];
  const others = names.sort(byText).flatMap((name) => {
    const hash = hashOf(name);
    return hash && name !== mainName ? { name, hash } : [];
  });
  return { main: { name: mainName, hash: mainHash }, others, named, followsAll };
}
