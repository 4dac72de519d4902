/** Puts a finished draft in the place of the output, in one step that survives a crash. */

import {
  chmodSync,
  chownSync,
  closeSync,
  fsyncSync,
  openSync,
  renameSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { VrdfError } from '../common/errors.js';
import { encodeName } from '../system/raw-names.js';

export function statOf(path: string): Stats | undefined {
  return statSync(encodeName(path), { throwIfNoEntry: false });
}

export function isSameFile(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.ino === b?.ino && a?.dev === b?.dev;
}

function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const fd = openSync(path, 'r');
  try {
    fsyncSync(fd);
  } catch (error) {
    // Some network file systems cannot sync a folder.
    if ((error as NodeJS.ErrnoException).code !== 'EINVAL') throw error;
  } finally {
    closeSync(fd);
  }
}

/** Only root may change a file's owner. Other users may still keep its group. */
function keepOwner(draft: string, { uid, gid, mode }: Stats): boolean {
  const tryOwner = (user: number): boolean => {
    try {
      chownSync(draft, user, gid);
      return true;
    } catch {
      return false;
    }
  };
  const own = statSync(draft);
  const kept = (own.uid === uid && own.gid === gid) || tryOwner(uid);
  if (!kept) tryOwner(-1);
  chmodSync(draft, mode);
  return kept;
}

/** `replaced` describes what was at `output` when the work began. */
export function renameIntoPlace(
  draft: string,
  output: string,
  replaced: Stats | undefined,
  warn?: (message: string) => void,
): void {
  const current = statOf(output);
  if (!isSameFile(current, replaced) || current?.mtimeMs !== replaced?.mtimeMs) {
    throw new VrdfError(
      'BUSY',
      `${output} was changed by another program meanwhile, and is left as it is. Try again.`,
    );
  }
  const isFolder = statOf(draft)?.isDirectory();
  if (replaced && replaced.isDirectory() === isFolder && !keepOwner(draft, replaced)) {
    warn?.(`${output} belongs to you now, as only root can keep another user's ownership.`);
  }
  if (isFolder) syncFolder(draft);
  // A rename can replace only a file with a file, so otherwise move the old output aside first.
  if (replaced && (isFolder || replaced.isDirectory())) {
    renameSync(output, join(dirname(draft), 'replaced'));
  }
  renameSync(draft, output);
  syncFolder(dirname(output));
}
