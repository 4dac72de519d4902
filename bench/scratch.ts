/** The scratch folder of a run. It is made at its first use, and removed when the process ends. */

import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let folder: string | undefined;

/** A path in the scratch folder, or the folder itself. */
export function scratch(name = ''): string {
  if (folder === undefined) {
    folder = mkdtempSync(join(tmpdir(), 'vrdf-bench-'));
    process.on('exit', () => rmSync(scratch(), { recursive: true, force: true }));
    process.once('SIGINT', () => process.exit(130));
  }
  return join(folder, name);
}

/** Writes a scratch file for a child process to read, and returns its path. */
export function saveJson(name: string, value: unknown): string {
  const path = scratch(`${name}.json`);
  writeFileSync(path, JSON.stringify(value));
  return path;
}

export function folderBytes(path: string): number {
  return readdirSync(path).reduce((bytes, name) => bytes + statSync(join(path, name)).size, 0);
}
