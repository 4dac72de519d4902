/**
 * A hidden folder beside the output. The new output is written there and then renamed, so it is at
 * every moment either the old one or the whole new one.
 *
 * The folder is also the lock. Each writer makes its own and then looks for others: so two can both
 * give way, but never both go on. Its name tells the process, and the next writer clears it if that
 * has died.
 */
import { createHash, randomBytes } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { explainSystemError, VrdfError } from '../errors.js';

export interface WorkspaceOptions {
  /** Whether an existing output may be replaced. */
  readonly replace: boolean;
  /** Whether the output may be a folder. */
  readonly folder?: boolean;
  /** Where temporary files go, if not beside the output. */
  readonly temp?: string | undefined;
}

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

function removeAll(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Clears the folders of dead writers, and returns those of the others that write `output`. */
function sweep(parent: string, output: string): string[] {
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

function statOf(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

function isSameFile(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.ino === b?.ino && a?.dev === b?.dev;
}

function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const fd = openSync(path, 'r');
  try {
    fsyncSync(fd);
  } catch (error) {
    // Some network file systems cannot.
    if ((error as NodeJS.ErrnoException).code !== 'EINVAL') throw error;
  } finally {
    closeSync(fd);
  }
}

export class Workspace {
  private spills: string;
  private files = 0;
  private readonly replaced: Stats | undefined;

  private constructor(
    private readonly output: string,
    private readonly folder: string,
  ) {
    this.spills = folder;
    this.replaced = statOf(output);
  }

  static async open(path: string, options: WorkspaceOptions): Promise<Workspace> {
    // Through a link, the file that it points to is replaced, and the link stays.
    const output = existsSync(path) ? realpathSync(path) : resolve(path);
    const workspace = new Workspace(output, await Workspace.lock(path, output));
    try {
      const { replaced } = workspace;
      if (replaced && !replaced.isFile() && !(options.folder && replaced.isDirectory())) {
        throw new VrdfError(
          'OUTPUT_EXISTS',
          `${path} exists and is not a file. Give a file's name.`,
        );
      }
      if (replaced && !options.replace) {
        throw new VrdfError('OUTPUT_EXISTS', `${path} exists. Pass --force to replace it.`);
      }
      if (options.temp !== undefined) {
        sweep(options.temp, '');
        // Named for no output, so that it is never taken for a lock.
        workspace.spills = join(
          options.temp,
          basename(workspace.folder).replace(/[0-9a-f]{8}/, '00000000'),
        );
        mkdirSync(workspace.spills, { mode: 0o700 });
      }
      return workspace;
    } catch (error) {
      workspace.remove();
      throw explainSystemError(error, options.temp);
    }
  }

  private static async lock(path: string, output: string): Promise<string> {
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

  /** Where the new output is to be written. */
  get draft(): string {
    return join(this.folder, 'draft');
  }

  /** A new path for a temporary file. */
  temporary(): string {
    return join(this.spills, String(this.files++));
  }

  /** Refuses to go on if the output is one of these files, by whatever name. */
  protect(inputs: Iterable<string>): void {
    if (!this.replaced) return;
    for (const input of inputs) {
      if (!isSameFile(statOf(input), this.replaced)) continue;
      throw new VrdfError(
        'OUTPUT_EXISTS',
        `${input} is both an input and the output. Choose another output.`,
      );
    }
  }

  publish(): void {
    const { output, replaced, draft } = this;
    const current = statOf(output);
    if (!isSameFile(current, replaced) || current?.mtimeMs !== replaced?.mtimeMs) {
      throw new VrdfError(
        'BUSY',
        `${output} was changed by another program meanwhile, and is left as it is. Try again.`,
      );
    }
    const isFolder = statOf(draft)?.isDirectory();
    // A rename replaces only a file by a file.
    if (replaced && (isFolder || replaced.isDirectory())) {
      renameSync(output, join(this.folder, 'replaced'));
    } else if (replaced) chmodSync(draft, replaced.mode);
    renameSync(draft, output);
    syncFolder(dirname(output));
  }

  remove(): void {
    removeAll(this.spills);
    removeAll(this.folder);
  }
}
