/** The RDF files of two commits, or of a commit and the working tree. */

import { existsSync, lstatSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { badInput, printable, quote, VrdfError } from '../../../../common/errors.js';
import { encodeName } from '../../../../system/raw-names.js';
import { readFileChunks } from '../../../document/bytes/chunks.js';
import { BlobReader, git } from '../../../document/bytes/git.js';
import { fileDocument } from '../../../document/bytes/origins.js';
import type { Document } from '../../../document/document.js';
import { isHidden } from '../../../document/file-names.js';
import type { Discovery } from '../../discovery.js';
import { documentsAt } from '../../given-inputs.js';
import { filesInFolder } from '../../listing/folder.js';
import { type FoundFile, listFiles, warnOfDoubts } from '../../listing/list-files.js';
import { type Commit, lookUp } from './commits.js';
import { follow, rootsOf } from './follow.js';
import { locateBlobs } from './pieces.js';
import { isWithin } from './renames.js';
import { SHORT_DIGITS } from './resume.js';
import { findRevisions } from './revisions.js';

export interface Commits {
  readonly from?: string | undefined;
  /** The working tree by default. */
  readonly to?: string | undefined;
  /** Take the last ancestor that the two share, in place of `from`. */
  readonly sinceFork?: boolean | undefined;
}

interface State {
  readonly label: string;
  readonly documents: Document[];
  /** The given paths under which it has RDF files. */
  readonly roots: Set<string>;
}

const FETCH_MORE =
  'Fetch it with its history; in GitHub Actions, give the checkout fetch-depth: 0.';

async function hashOf(repository: string, name: string): Promise<string> {
  const [found] = await lookUp(repository, [`${name}^{commit}`]);
  if (found) return found.hash;
  throw new VrdfError(
    'BAD_VERSION',
    `${printable(repository)} has no branch, tag or commit ${quote(name)}. A branch of the remote is named like origin/main. If this clone lacks it: ${FETCH_MORE}`,
  );
}

async function forkOf(repository: string, hashes: readonly string[]): Promise<string> {
  const fork = await git(repository, ['merge-base', ...hashes]).catch(() => '');
  if (fork) return fork.trim();
  throw badInput(
    repository,
    `the two commits have no ancestor in common. If this clone is shallow: ${FETCH_MORE}`,
  );
}

/** The files that git tracks or would add: not the ignored ones, and not those of submodules. */
async function documentsInTree(
  top: string,
  path: string,
  discovery: Discovery,
): Promise<Document[]> {
  const place = join(top, path);
  if (!existsSync(encodeName(place))) return [];
  if (!statSync(encodeName(place)).isDirectory()) return documentsAt(place, discovery);
  const listed = await git(place, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  const files = new Map<string, FoundFile>();
  for (const inside of listed.split('\0')) {
    const file = join(place, inside);
    const stats = statSync(encodeName(file), { throwIfNoEntry: false });
    if (!inside || !stats || inside.split('/').some(isHidden)) continue;
    const pathInPackage = join(path, inside);
    if (stats.isFile()) {
      files.set(inside, { ...fileDocument(file), pathInPackage, open: () => readFileChunks(file) });
    } else if (lstatSync(encodeName(file)).isSymbolicLink() && stats.isDirectory()) {
      for (const [inner, found] of await filesInFolder(file, discovery)) {
        files.set(`${inside}/${inner}`, found);
      }
    }
  }
  return files.size > 0
    ? (await listFiles(place, files, discovery)).entries.map(({ document }) => document)
    : [];
}

export async function statesOfRepository(
  repository: string,
  paths: readonly string[],
  { from = 'HEAD', to, sinceFork }: Commits,
  discovery: Discovery,
): Promise<State[]> {
  const [inTree, prefix = ''] = (
    await git(repository, ['rev-parse', '--is-inside-work-tree', '--show-prefix'])
  ).split('\n');
  if (to === undefined && inTree !== 'true') {
    throw badInput(repository, 'it has no working tree. Give --to.');
  }
  const roots = rootsOf(repository, prefix, paths);
  const hashes = [await hashOf(repository, from), await hashOf(repository, to ?? 'HEAD')];
  const labels = [from, to ?? 'the working tree'];
  if (sinceFork) {
    hashes[0] = await forkOf(repository, hashes);
    labels[0] = `${hashes[0].slice(0, SHORT_DIGITS)} (the fork from ${from})`;
  }
  const commits = hashes.map(
    (hash): Commit => ({
      hash,
      short: hash.slice(0, SHORT_DIGITS),
      time: 0,
      parents: [],
      author: '',
      subject: '',
    }),
  );
  const states = labels.map((label): State => ({ label, documents: [], roots: new Set() }));
  const blobs = new BlobReader(repository);
  try {
    const followed = await follow({ repository, roots, blobs }, commits, discovery);
    const { versions, revisions, doubts } = await findRevisions(followed, discovery);
    warnOfDoubts(doubts, discovery.warn);
    const located = await locateBlobs(repository, revisions, blobs);
    for (const { path, identity, blob, contexts, first, last } of revisions) {
      for (const { commit } of versions.slice(first, last + 1)) {
        if (commit === 1 && to === undefined) continue;
        const name = `${commits[commit].short}:${path}`;
        const pathInInput = roots.includes(identity) ? undefined : path;
        states[commit].documents.push({
          ...(located.get(blob) as Document),
          name,
          pathInInput,
          contexts,
        });
        for (const root of roots) if (isWithin(identity, root)) states[commit].roots.add(root);
      }
    }
    const top = join(repository, relative(prefix, ''));
    for (const { path, identity, end } of to === undefined ? followed.spans : []) {
      const documents = end === commits.length ? await documentsInTree(top, path, discovery) : [];
      const known = new Set(states[1].documents.map(({ name }) => name));
      states[1].documents.push(...documents.filter(({ name }) => !known.has(name)));
      for (const root of roots) {
        if (documents.length > 0 && isWithin(identity, root)) states[1].roots.add(root);
      }
    }
  } finally {
    blobs.close();
  }
  roots.forEach((root, i) => {
    const lacking = states
      .filter((state) => !state.roots.has(root))
      .map(({ label }) => printable(label));
    if (lacking.length === 1) {
      discovery.warn(`${lacking[0]} has no RDF file at ${printable(paths[i])}.`);
    }
    if (lacking.length < 2) return;
    throw badInput(
      repository,
      `neither ${lacking.join(' nor ')} has an RDF file at ${printable(paths[i])}. Give paths from the repository's folder.`,
    );
  });
  return states;
}
