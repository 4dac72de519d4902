/** The files of a folder on disk. */

import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { badInput } from '../../../common/errors.js';
import { decodeName, encodeName } from '../../../system/raw-names.js';
import { readFileChunks } from '../../document/bytes/chunks.js';
import { fileDocument } from '../../document/bytes/origins.js';
import {
  isHidden,
  isPackageName,
  syntaxOfName,
  withoutEndings,
  withoutPackageEnding,
} from '../../document/file-names.js';
import type { Discovery } from '../discovery.js';
import { sameKind } from '../version-names.js';
import { type FoundFile, isExcluded, noteBrokenLink } from './list-files.js';
import { filesInPackage } from './package.js';

function isReadable(folder: string): boolean {
  try {
    accessSync(encodeName(folder), constants.R_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export async function filesInFolder(
  folder: string,
  discovery: Discovery,
): Promise<Map<string, FoundFile>> {
  const files = new Map<string, FoundFile>();
  const walk = (inside: string, ancestors: readonly string[]): void => {
    const real = realpathSync.native(encodeName(join(folder, inside)), 'latin1');
    if (ancestors.includes(real)) return;
    for (const item of readdirSync(Buffer.from(real, 'latin1'), {
      withFileTypes: true,
      encoding: 'latin1',
    })) {
      if (isHidden(item.name)) continue;
      const path = posix.join(inside, decodeName(Buffer.from(item.name, 'latin1')));
      const file = join(folder, path);
      const kind = item.isSymbolicLink()
        ? existsSync(encodeName(file)) && statSync(encodeName(file))
        : item;
      // An ordinary file that is excluded may still be the JSON-LD context of another.
      const isOrdinary = kind && (kind.isFile() || (kind.isDirectory() && isReadable(file)));
      if (!isOrdinary && isExcluded(folder, path, discovery)) continue;
      if (!kind) noteBrokenLink(file, 'Fix or remove it.', discovery.warn);
      else if (kind.isDirectory()) walk(path, [...ancestors, real]);
      else if (kind.isFile()) {
        files.set(path, { ...fileDocument(file), open: () => readFileChunks(file) });
      } else if (syntaxOfName(file)) {
        throw badInput(file, 'it is a pipe or a device. Give it as an input of its own.');
      }
    }
  };
  walk('', []);
  return withPackagesOpened(folder, files, discovery);
}

/**
 * Opens each numbered tar or zip file as a folder of that name, since it is a release. The exceptions are a
 * package whose release is also there unpacked, and one that is just among a version's own files.
 */
async function withPackagesOpened(
  folder: string,
  files: Map<string, FoundFile>,
  discovery: Discovery,
): Promise<Map<string, FoundFile>> {
  const isWanted = (path: string): boolean => !isExcluded(folder, path, discovery);
  const plain = [...files.keys()].filter((path) => syntaxOfName(path) && isWanted(path));
  const taken = new Set(plain.map((path) => withoutEndings(path.split('/')[0])));
  for (const [path, { origin, size }] of [...files]) {
    const name = withoutPackageEnding(path);
    if (!isPackageName(path) || taken.has(name.split('/')[0]) || !isWanted(path)) continue;
    if (
      plain.length > 0 &&
      !(/\d/.test(name) && [...taken].some((other) => sameKind(other, name)))
    ) {
      continue;
    }
    const members = await filesInPackage({ name: join(folder, path), origin, size }, discovery);
    if (!path.includes('/')) taken.add(name);
    if (members) files.delete(path);
    for (const [inner, file] of members ?? []) files.set(`${name}/${inner}`, file);
  }
  return files;
}
