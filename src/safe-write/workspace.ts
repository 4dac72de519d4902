/**
 * A hidden folder beside the output. The new output is written there and then renamed, so it is at
 * every moment either the old one or the whole new one.
 */

import { existsSync, realpathSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { explainSystemError, VrdfError } from '../common/errors.js';
import { Claim, NO_OUTPUT, sweep } from './claim.js';
import { lock } from './lock.js';
import { isSameFile, renameIntoPlace, statOf } from './rename.js';

export interface WorkspaceOptions {
  /** Whether an existing output may be replaced. */
  readonly replace: boolean;
  /** Whether the output may be a folder. */
  readonly folder?: boolean;
  /** Where temporary files go, if not beside the output. */
  readonly temp?: string | undefined;
}

export class Workspace {
  private spills: Claim;
  private files = 0;
  private readonly replaced: Stats | undefined;

  private constructor(
    private readonly output: string,
    private readonly folder: Claim,
  ) {
    this.spills = folder;
    this.replaced = statOf(output);
  }

  static async open(path: string, options: WorkspaceOptions): Promise<Workspace> {
    // Through a link, the file that it points to is replaced, and the link stays.
    const output = existsSync(path) ? realpathSync(path) : resolve(path);
    const workspace = new Workspace(output, await lock(path, output));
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
        await sweep(options.temp);
        workspace.spills = await Claim.make(options.temp, NO_OUTPUT);
      }
      return workspace;
    } catch (error) {
      workspace.remove();
      throw explainSystemError(error, options.temp);
    }
  }

  /** Where the new output is to be written. */
  get draft(): string {
    return join(this.folder.path, 'draft');
  }

  /** A new path for a temporary file. */
  temporary(): string {
    return join(this.spills.path, String(this.files++));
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

  publish(warn?: (message: string) => void): void {
    renameIntoPlace(this.draft, this.output, this.replaced, warn);
  }

  remove(): void {
    this.spills.release();
    this.folder.release();
  }
}
