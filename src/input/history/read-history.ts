/** From the inputs that a user gives to a plan: which documents make which versions. */

import { readFileSync } from 'node:fs';
import { parseDate } from '../../common/dates.js';
import { badInput, printable, quote } from '../../common/errors.js';
import { counted } from '../../common/units.js';
import { isSameDigest } from '../../format/digests.js';
import { parentOf } from '../../format/lineage.js';
import type { ReadOptions } from '../document/read-options.js';
import { type History, isDump } from '../plan.js';
import { arrange } from './arrange.js';
import type { Discovery } from './discovery.js';
import type { FileSet } from './file-set.js';
import { folderName } from './folder-roles.js';
import { type FoundInput, findInputs, type Input } from './given-inputs.js';
import { type Given, withoutKnownReleases } from './known-releases/known-releases.js';
import { expandBearTb, repeatsArchive } from './layouts/bear-tb.js';
import { groupChangesets } from './layouts/changesets.js';
import { dumps } from './layouts/dumps.js';
import type { BranchChoice } from './layouts/git/branch-refs.js';
import { planGit } from './layouts/git/git.js';
import { Exclusion } from './listing/exclusion.js';
import { applyManifest, type Manifest, namesFiles, parseManifest } from './manifest.js';
import { numberVersions } from './number-versions.js';
import { withManifest } from './with-manifest.js';

export interface InputOptions extends ReadOptions, BranchChoice {
  /**
   * Files, folders, tar and zip files and streams of quads, in order; with `git`, paths in the
   * repository.
   */
  readonly inputs: readonly Input[];
  /** A git repository, whose commits are the versions. */
  readonly git?: string | undefined;
  /** With `git`: a version for each tagged commit, on any branch, and for no other. */
  readonly onlyTags?: boolean | undefined;
  /** With `git`: false leaves out the authors and messages of commits, now and in later appends. */
  readonly authors?: boolean | undefined;
  /** Take each folder, tar file or zip file that is given as one version. */
  readonly folders?: boolean | undefined;
  /** Take each file as one whole version, whatever its name suggests. */
  readonly files?: boolean | undefined;
  /** Patterns for the files to leave out of folders, tar and zip files and commits. */
  readonly exclude?: readonly string[] | undefined;
  /** A JSON file of labels and dates. */
  readonly manifest?: string | undefined;
}

/** Names can sort against their dates, and a commit can be older than its parent. */
function warnOfDates(history: History, { earlier, stored, warn }: Discovery, remedy: string): void {
  let previous = earlier.findLast(({ date }) => date !== null)?.date;
  for (const [i, { date, label }] of history.versions.entries()) {
    const { lineage, versions } = history;
    const parent = lineage && parentOf(lineage, stored.notes.length + i);
    if (parent !== undefined) {
      previous = (stored.notes[parent] ?? versions[parent - stored.notes.length])?.date;
    }
    if (date === null) continue;
    if (previous && (parseDate(date)?.last ?? 0) < (parseDate(previous)?.first ?? 0)) {
      warn(
        `the dates are out of order: ${label === null ? 'a version' : quote(label)} of ${date} follows one of ${previous}. ${remedy}`,
      );
      return;
    }
    previous = date;
  }
}

function describe(
  fileSets: readonly FileSet[],
  found: readonly FoundInput[],
  byManifest: boolean,
): string {
  const layouts = new Set(fileSets.map(({ layout }) => layout.description));
  if (
    layouts.size > 1 &&
    fileSets.filter((fileSet) => fileSet.layout === dumps).length === 1 &&
    layouts.delete(dumps.description)
  ) {
    return `a dump and ${[...layouts].join(' and ')}, ${byManifest ? "in the manifest's order" : 'in natural order'}`;
  }
  const listings = found.filter((item) => 'manifests' in item);
  const manifests =
    byManifest || listings.some((listing) => [...listing.manifests.values()].some(namesFiles));
  const isSorted =
    fileSets.length > found.flat().length ||
    (listings.length === found.length && listings.length === 1);
  const order = manifests
    ? "in the manifest's order"
    : isSorted
      ? 'in natural order'
      : 'in the order given';
  return `${[...layouts].join(' and ')}, ${order}`;
}

function howGiven(found: readonly FoundInput[]): Given {
  const listings = found.filter((item) => 'manifests' in item);
  if (listings.length === 0) return 'files';
  return listings.every((listing) => /\d\.\d/.test(folderName(listing))) ? 'release' : 'collection';
}

async function planFiles(
  options: InputOptions,
  given: Manifest | undefined,
  discovery: Discovery,
): Promise<[Omit<History, 'rules'>, Manifest | undefined]> {
  const { found, manifests } = await findInputs(options.inputs, discovery);
  if (!given && manifests.length > 1) {
    throw badInput(
      manifests[1].name,
      `${printable(manifests[0].name)} is a manifest too. Give their folders as the inputs.`,
    );
  }
  const manifest = given ?? manifests.at(0);
  const byFile = manifest !== undefined && namesFiles(manifest);
  const arranged = arrange(found, discovery);
  // A lone file may be a TB file, whose versions are not known yet.
  const namesFileSets = byFile || manifest?.items.length === groupChangesets(arranged).length;
  const all = manifest && namesFileSets ? withManifest(arranged, manifest) : arranged;
  const { fileSets, skipped, mayRepeat } = await withoutKnownReleases(
    all,
    howGiven(found),
    discovery,
  );
  const { earlier, earlierRecord } = discovery;
  const plan =
    fileSets.length > 0
      ? numberVersions(fileSets, discovery)
      : { versions: [], pieces: [], record: earlierRecord };
  const quads = await expandBearTb(plan, discovery);
  const change = (quads ?? plan).pieces.find((piece) => !isDump(piece));
  if (change && discovery.options.relabel) {
    throw badInput(
      change.document.name,
      '--relabel needs each version as a complete dump, to see all the triples around a blank node.',
    );
  }
  if (quads) {
    const { name } = quads.pieces[0].document;
    const layout = "BEAR's TB file, in the order of its version numbers";
    const isRepeat = (digests: Int32Array): boolean =>
      repeatsArchive(name, digests, earlier.length);
    return [{ ...plan, ...quads, layout, isRepeat }, byFile ? undefined : manifest];
  }
  const known = skipped > 0 ? `, without ${counted(skipped, 'release')} that the archive has` : '';
  const isRepeat = (digests: Int32Array): boolean =>
    mayRepeat !== undefined && isSameDigest(digests, mayRepeat, digests, earlier.length);
  return [
    { ...plan, layout: describe(all, found, byFile) + known, isRepeat },
    namesFileSets ? undefined : manifest,
  ];
}

/** The new versions and their pieces. */
export async function readHistory(
  options: InputOptions,
  around: Omit<Discovery, 'onRule' | 'exclusion'>,
): Promise<History> {
  const rules = new Set<string>();
  const exclusion = new Exclusion(around.record.exclude, around.earlierRecord.exclude);
  const discovery = { ...around, exclusion, onRule: (name: string) => void rules.add(name) };
  const given =
    options.manifest === undefined
      ? undefined
      : parseManifest(options.manifest, readFileSync(options.manifest, 'utf8'), discovery.warn);
  const [planned, manifest] =
    options.git === undefined
      ? await planFiles(options, given, discovery)
      : [await planGit(options.git, options.inputs.map(String), options, discovery), given];
  // If there are no new versions, the manifest is left over from an earlier run, and is ignored.
  const versions =
    manifest && planned.versions.length > 0
      ? applyManifest(manifest, planned.versions, () => []).map(([version, notes]) => ({
          ...version,
          ...notes,
        }))
      : planned.versions;
  exclusion.warnOfUnused(discovery.warn);
  const history = { ...planned, versions, rules: [...rules] };
  warnOfDates(
    history,
    discovery,
    options.git === undefined
      ? 'If that is wrong, give the files in order.'
      : 'The commits keep their order, so a date may select a later version than expected.',
  );
  return history;
}
