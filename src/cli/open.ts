/** Opens the archive that a command names. */

import type { Command } from 'commander';
import { Selectors } from '../query/selectors.js';
import type { Store } from '../query/store.js';
import { unreadableWarning, type VersionOrRange } from '../query/unreadable.js';
import { faultyRows } from '../query/version-lookup.js';
import { onBranch } from '../query/views.js';
import { loadStore } from '../remote/load-store.js';
import { note, warn } from './messages.js';
import type { ValidTimeFlags } from './valid-time.js';

/** A smaller file is read whole in a few milliseconds, and so checked whole. */
const LAZY_BYTES = 8 * 2 ** 20;

export function openStore(file: string, lazyBytes = LAZY_BYTES): Promise<Store> {
  return loadStore(file, lazyBytes);
}

/** Opens an archive for `use`, and explains any fault that is found in it on the way. */
export async function withStore<Result>(
  file: string,
  use: (store: Store) => Result | Promise<Result>,
  lazyBytes?: number,
): Promise<Result> {
  const store = await openStore(file, lazyBytes);
  try {
    return await use(store);
  } catch (error) {
    throw store.explain(error);
  }
}

export interface ViewFlags extends ValidTimeFlags {
  readonly branch?: string | undefined;
}

export function addBranchOption(command: Command): Command {
  return command.option(
    '--branch <name>',
    'read this branch as the history (default: the main branch)',
  );
}

export function addViewOptions(command: Command): Command {
  return addBranchOption(command)
    .option('--valid-at <date>', 'hide what the data itself says does not hold at this date')
    .option(
      '--valid-from <predicate>',
      'with --valid-at: what starts a period (default: schema:validFrom)',
    )
    .option(
      '--valid-through <predicate>',
      'with --valid-at: what ends a period (default: schema:validThrough)',
    );
}

/** The branch and the valid time that the flags ask for. */
export async function viewOf(store: Store, flags: ViewFlags): Promise<Store> {
  const branch = onBranch(store, flags.branch);
  if ((flags.validAt ?? flags.validFrom ?? flags.validThrough) === undefined) return branch;
  return (await import('./valid-time.js')).validView(branch, flags);
}

/** Like `withStore`, for the commands that read one branch. */
export function withView<Result>(
  file: string,
  flags: ViewFlags,
  use: (store: Store) => Result | Promise<Result>,
): Promise<Result> {
  return withStore(file, async (store) => use(await viewOf(store, flags)));
}

export function selectorsOf(store: Store): Selectors {
  return new Selectors(store.versions, note);
}

/** Warns if a file could not be read in a version that the command asks about. */
export function warnAbout(store: Store, ...asked: VersionOrRange[]): void {
  const warning = unreadableWarning(faultyRows(store.versions), asked);
  if (warning) warn(warning);
}
