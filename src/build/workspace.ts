/**
 * A hidden folder beside the output. The new archive is written there and then renamed, so the
 * output is at every moment either the old file or the whole new one.
 */
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { VrdfError } from '../errors.js';

export class Workspace {
  private readonly folder: string;
  private files = 0;

  constructor(
    private readonly output: string,
    replace: boolean,
  ) {
    if (!replace && existsSync(output)) {
      throw new VrdfError('OUTPUT_EXISTS', `${output} exists. Pass --force to replace it.`);
    }
    this.folder = mkdtempSync(join(dirname(output), `.${basename(output)}.`));
  }

  get draft(): string {
    return join(this.folder, 'draft');
  }

  /** A new path for a temporary file. */
  temporary(): string {
    return join(this.folder, String(this.files++));
  }

  publish(): void {
    renameSync(this.draft, this.output);
    const fd = openSync(dirname(this.output), 'r');
    fsyncSync(fd);
    closeSync(fd);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
