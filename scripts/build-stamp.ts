/** Tells whether dist/ was built from the files as they are now, so that the tests need not build again. */

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.built-from';
const FOLDERS = ['src', 'layers', 'succinct', 'scripts'];
const FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];

/** A digest of the names and contents of all that goes into a build. */
export function digestOfSources(root = '.'): string {
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((path) =>
      join(folder, path),
    ),
  );
  const hash = createHash('sha256');
  for (const path of [...FILES, ...paths.sort()]) {
    const file = join(root, path);
    // A package that is installed from git may have no lock file.
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) {
      hash.update(`\0${path}\0`).update(readFileSync(file));
    }
  }
  return hash.digest('hex');
}

export function isBuiltFrom(digest: string): boolean {
  return existsSync(STAMP) && readFileSync(STAMP, 'utf8') === digest;
}

export function markBuiltFrom(digest: string): void {
  writeFileSync(STAMP, digest);
}
