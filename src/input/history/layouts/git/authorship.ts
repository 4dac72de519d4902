/** What an archive keeps of a commit besides its files. */

import type { Authorship } from '../../../../format/authors.js';
import { git } from '../../../document/bytes/git.js';
import type { Commit } from './commits.js';

/** A message without an empty line is all subject, however long it is. */
const LONGEST_TEXT = 300;
const HALF_CHARACTER = /\p{Surrogate}$/u;
/** These hosts show at the same path on the web what they serve over SSH. */
const SSH_WITH_WEB =
  /^(?:ssh:\/\/)?(?:[^@/]+@)?(github\.com|gitlab\.com|codeberg\.org|bitbucket\.org)[:/]\/?(?!\d+\/)/;

/** How the web addresses of commits start, if the remote is on the web. It has no user, password or query. */
export function commitsAtOf(remote: string): string | undefined {
  const address = remote.replace(SSH_WITH_WEB, 'https://$1/');
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return undefined;
  const { origin, hostname, pathname } = new URL(address);
  // A password with a raw slash would be taken for a part of the path.
  if (address.replace(/^\w+:\/\/[^/?#]*/, '').includes('@')) return undefined;
  const folder = hostname === 'bitbucket.org' ? 'commits' : 'commit';
  return `${origin}${pathname.replace(/(\.git)?\/*$/, '')}/${folder}/`;
}

/** The remote `origin`, or else the only one. */
export async function remoteOf(
  repository: string,
): Promise<{ name: string; url: string } | undefined> {
  const listing = ['config', '-z', '--get-regexp', '^remote\\..*\\.url$'];
  // Git fails if there is none.
  const remotes = Array.from(
    (await git(repository, listing).catch(() => '')).matchAll(/remote\.(.*)\.url\n([^\0]*)/g),
    ([, name, url]) => ({ name, url }),
  );
  return remotes.find(({ name }) => name === 'origin') ?? (remotes[1] ? undefined : remotes[0]);
}

function textOf(raw: string): string | undefined {
  const text = raw.trim();
  const kept =
    text.length > LONGEST_TEXT
      ? `${text.slice(0, LONGEST_TEXT - 1).replace(HALF_CHARACTER, '')}…`
      : text;
  return kept.toWellFormed() || undefined;
}

export function authorshipOf(
  { author, subject }: Pick<Commit, 'author' | 'subject'>,
  commitsAt: string | undefined,
): Authorship {
  // Some people give their address as their name.
  const name = author.replace(/(?<=[^\s@])@[^\s@]+\.[^\s@]+/g, '');
  return { author: textOf(name), message: textOf(subject), commitsAt };
}
