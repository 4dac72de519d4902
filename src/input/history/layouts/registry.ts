/**
 * The layouts that are told from the names of files. `git.ts` is chosen by an option, and
 * `bear-tb.ts` by the content of a lone file.
 */
import type { Entry, Layout, Step } from '../step.js';
import { changesets } from './changesets.js';
import { dumps } from './dumps.js';
import { folders } from './folders.js';
import { patches } from './patches.js';

/** Each takes the files that it recognises; the last takes whatever is left. */
const LAYOUTS: readonly Layout[] = [folders, changesets, patches, dumps];

export function stepsOfFiles(files: readonly Entry[]): Step[] {
  let left = files;
  return LAYOUTS.flatMap((layout) => {
    const steps = layout.take(left);
    const taken = new Set(steps.flatMap((step) => step.documents.map(({ document }) => document)));
    left = left.filter(({ document }) => !taken.has(document));
    return steps;
  });
}
