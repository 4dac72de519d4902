/**
 * The hidden folder of a writer is also its lock. Each writer makes its own and then looks for
 * others: so two can both give way, but never both go on. Its name tells the process, and the next
 * writer clears it if that has died.
 */
import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { explainSystemError, VrdfError } from '../errors.js';

/** .vrdf-OUTPUT-HOST-PROCESS-RANDOM.tmp */
const FOLDER_NAME = /^\.vrdf-([0-9a-f]{8})-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.tmp$/;

const ATTEMPTS = 4;

function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

export function removeAll(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Clears the folders of dead writers, and returns those of the others that write `output`. */
export function sweep(parent: string, output: string): string[] {
  return readdirSync(parent).filter((name) => {
    const [, target, host, pid] = FOLDER_NAME.exec(name) ?? [];
    // Whether a process of another machine lives cannot be known.
    if (host !== shortHash(hostname()) || isRunning(Number(pid))) return target === output;
    try {
      removeAll(join(parent, name));
    } catch {
      // It is another user's.
    }
    return false;
  });
}

/** Makes the hidden folder for `output`, which the user calls `path`. */
export async function lock(path: string, output: string): Promise<string> {
  const [parent, target] = [dirname(output), shortHash(basename(output))];
  const name = `.vrdf-${target}-${shortHash(hostname())}-${process.pid}-${randomBytes(4).toString('hex')}.tmp`;
  for (let attempt = 1; ; attempt++) {
    try {
      mkdirSync(join(parent, name), { mode: 0o700 });
    } catch (error) {
      throw explainSystemError(error, path);
    }
    const rival = sweep(parent, target).find((other) => other !== name);
    if (rival === undefined) return join(parent, name);
    removeAll(join(parent, name));
    if (attempt === ATTEMPTS) {
      throw new VrdfError(
        'BUSY',
        `another vrdf is writing ${path}. Try again when it has ended; if none runs, remove ${join(parent, rival)}.`,
      );
    }
    await setTimeout(10 + Math.random() * 60);
  }
}
