/** From the inputs that a user gives to a plan: which documents make which versions. */

import { readFileSync } from 'node:fs';
import { badInput } from '../../errors.js';
import type { VersionNotes } from '../../format/version-table.js';
import type { Warn } from '../document/document.js';
import type { ReadOptions } from '../document/read-options.js';
import type { Plan } from '../plan.js';
import type { Discovery } from './discovery.js';
import { discover, type Input } from './given-inputs.js';
import { expandBearTb } from './layouts/bear-tb.js';
import { planGit } from './layouts/git.js';
import { applyManifest, parseManifest } from './manifest.js';
import { planVersions, withManifest } from './number-versions.js';

export interface InputOptions extends ReadOptions {
  /**
   * Files, folders, tar files and streams of quads, in order; with `git`, paths in the repository.
   */
  readonly inputs: readonly Input[];
  /** A git repository, whose commits are the versions. */
  readonly git?: string | undefined;
  /** Take each folder or tar file that is given as one version. */
  readonly folders?: boolean | undefined;
  /** A JSON file of labels and dates. */
  readonly manifest?: string | undefined;
}

/** Names that start with something else than their date can sort against it. */
function warnOfDates(versions: readonly VersionNotes[], warn: Warn): void {
  const days = versions.flatMap(({ date }) => date?.slice(0, 10) ?? []);
  const early = days.findIndex((day, i) => i > 0 && day < days[i - 1]);
  if (early > 0) {
    warn(
      `a version of ${days[early]} follows one of ${days[early - 1]}. If that is wrong, give the files in order.`,
    );
  }
}

/** The new versions and their pieces. `earlier` are the versions of an archive that they follow. */
export async function planInputs(
  options: InputOptions,
  earlier: readonly VersionNotes[],
  discovery: Discovery,
): Promise<Plan> {
  const manifest =
    options.manifest === undefined
      ? undefined
      : parseManifest(options.manifest, readFileSync(options.manifest, 'utf8'));
  const byFile = manifest?.items.some((item) => item.file !== undefined);
  let plan: Plan;
  if (options.git !== undefined) {
    plan = await planGit(options.git, options.inputs.map(String), earlier.length, discovery.warn);
  } else {
    const steps = await discover(options.inputs, discovery);
    const ordered = manifest && byFile ? withManifest(steps, manifest) : steps;
    plan = await expandBearTb(planVersions(ordered, earlier), discovery);
    const change = plan.pieces.find((piece) => piece.role !== 'dump' || piece.graphs);
    if (change && options.relabel) {
      throw badInput(
        change.document.name,
        "--relabel needs each version as a dump: a node's surroundings are not all here.",
      );
    }
    warnOfDates([...earlier, ...plan.versions], discovery.warn);
    if (byFile) return plan;
  }
  if (!manifest) return plan;
  const paired = applyManifest(manifest, plan.versions, () => null);
  return { ...plan, versions: paired.map(([version, notes]) => ({ ...version, ...notes })) };
}
