/** From the inputs that a user gives to a plan: which documents make which versions. */

import { readFileSync } from 'node:fs';
import { parseDate } from '../../dates.js';
import { badInput, printable, quote } from '../../errors.js';
import type { ReadOptions } from '../document/read-options.js';
import type { History } from '../plan.js';
import { arrange } from './arrange.js';
import type { Discovery } from './discovery.js';
import { type Found, findInputs, type Input } from './given-inputs.js';
import { expandBearTb } from './layouts/bear-tb.js';
import { dumps } from './layouts/dumps.js';
import { planGit } from './layouts/git/git.js';
import { applyManifest, type Manifest, namesFiles, parseManifest } from './manifest.js';
import { numberVersions } from './number-versions.js';
import type { Step } from './step.js';
import { withManifest } from './with-manifest.js';

export interface InputOptions extends ReadOptions {
  /**
   * Files, folders, tar and zip files and streams of quads, in order; with `git`, paths in the
   * repository.
   */
  readonly inputs: readonly Input[];
  /** A git repository, whose commits are the versions. */
  readonly git?: string | undefined;
  /** With `git`: a version for each tagged commit, on any branch, and for no other. */
  readonly onlyTags?: boolean | undefined;
  /** Take each folder, tar file or zip file that is given as one version. */
  readonly folders?: boolean | undefined;
  /** Take each file as one whole version, whatever its name suggests. */
  readonly files?: boolean | undefined;
  /** A JSON file of labels and dates. */
  readonly manifest?: string | undefined;
}

/** Names can sort against their dates, and a commit can be older than its parent. */
function warnOfDates(history: History, { earlier, warn }: Discovery, remedy: string): void {
  let previous = earlier.findLast(({ date }) => date !== null)?.date;
  for (const { date, label } of history.versions) {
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

function describe(steps: readonly Step[], found: readonly Found[], byManifest: boolean): string {
  const layouts = new Set(steps.map(({ layout }) => layout.description));
  if (
    layouts.size > 1 &&
    steps.filter((step) => step.layout === dumps).length === 1 &&
    layouts.delete(dumps.description)
  ) {
    return `a dump and ${[...layouts].join(' and ')}, ${byManifest ? "in the manifest's order" : 'in natural order'}`;
  }
  const listings = found.filter((item) => 'manifests' in item);
  const manifests =
    byManifest || listings.some((listing) => [...listing.manifests.values()].some(namesFiles));
  const isSorted =
    steps.length > found.flat().length ||
    (listings.length === found.length && listings.length === 1);
  const order = manifests
    ? "in the manifest's order"
    : isSorted
      ? 'in natural order'
      : 'in the order given';
  return `${[...layouts].join(' and ')}, ${order}`;
}

async function planFiles(
  options: InputOptions,
  given: Manifest | undefined,
  discovery: Discovery,
): Promise<[History, Manifest | undefined]> {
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
  const steps = byFile ? withManifest(arranged, manifest) : arranged;
  const plan = numberVersions(steps, discovery);
  const quads = await expandBearTb(plan, discovery);
  const change = (quads ?? plan).pieces.find((piece) => piece.role !== 'dump' || piece.graphs);
  if (change && discovery.options.relabel) {
    throw badInput(
      change.document.name,
      '--relabel needs each version as a complete dump, to see all the triples around a blank node.',
    );
  }
  const layout = quads
    ? "BEAR's TB file, in the order of its version numbers"
    : describe(steps, found, byFile);
  return [{ ...plan, ...quads, layout }, byFile ? undefined : manifest];
}

/** The new versions and their pieces. */
export async function readHistory(options: InputOptions, discovery: Discovery): Promise<History> {
  const given =
    options.manifest === undefined
      ? undefined
      : parseManifest(options.manifest, readFileSync(options.manifest, 'utf8'), discovery.warn);
  const [planned, manifest] =
    options.git === undefined
      ? await planFiles(options, given, discovery)
      : [await planGit(options.git, options.inputs.map(String), discovery), given];
  const versions = manifest
    ? applyManifest(manifest, planned.versions, () => []).map(([version, notes]) => ({
        ...version,
        ...notes,
      }))
    : planned.versions;
  const history = { ...planned, versions };
  warnOfDates(
    history,
    discovery,
    options.git === undefined
      ? 'If that is wrong, give the files in order.'
      : 'The commits keep their order, so a date may select a later version than expected.',
  );
  return history;
}
