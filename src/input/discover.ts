/** Turns the paths that a user gives into documents, in the order of their versions. */
import { readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { explainSystemError, VrdfError } from '../errors.js';
import { compareNaturally, isHidden, isRdfName, parseChangesetName, stemOf } from './names.js';
import type { Document, Warn } from './plan.js';

function stat(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw explainSystemError(error, path);
  }
}

function fileDocument(path: string, { size }: Stats): Document {
  return { name: path, origin: { kind: 'file', path }, size };
}

function inFolder(folder: string): Document[] {
  const names = readdirSync(folder).filter((name) => !isHidden(name) && isRdfName(name));
  names.sort((a, b) => compareNaturally(stemOf(a), stemOf(b)));
  if (names.length > 0)
    return names.map((name) => fileDocument(join(folder, name), stat(join(folder, name))));
  throw new VrdfError(
    'BAD_INPUT',
    `${folder} holds no RDF file. Name the files, or end them in .nt.`,
  );
}

export function discover(inputs: readonly string[], warn: Warn): Document[] {
  const dumps = inputs.filter((path) => !parseChangesetName(path)).map(stemOf);
  const early = dumps.findIndex((stem, i) => i > 0 && compareNaturally(dumps[i - 1], stem) > 0);
  if (early > 0) warn(`${dumps[early]} is taken as later than ${dumps[early - 1]}, as given.`);
  return inputs.flatMap((path) => {
    const stats = stat(path);
    return stats.isDirectory() ? inFolder(path) : [fileDocument(path, stats)];
  });
}
