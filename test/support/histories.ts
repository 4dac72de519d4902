/** Short ways to write small histories, and to read them back. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appendToArchive, mergeArchives, openArchive } from '../../src/index.js';
import { contentsOf } from './archives.js';
import { doc, folderWith } from './files.js';

/** A triple for each letter. */
export const letters = (text) => doc(...[...text].map((letter) => `"${letter}"`));

/** Each version as the letters of its literals. */
export const lettersOf = ({ archive }) =>
  contentsOf(archive).map((lines) => lines.map((line) => /"(.*)"/.exec(line)[1]).join(''));

export const labelsOf = ({ archive }) => archive.versions.map(({ label }) => label);

/** Each version as +ADDED-REMOVED. */
export const stepsOf = ({ archive }) =>
  archive.versions.map(({ added, removed }) => `+${added}-${removed}`).join(' ');

/** Files of letters, from text like `a.nt:xy b/c.nt:z`. */
export const filesOf = (text) =>
  Object.fromEntries(
    text
      .split(' ')
      .map((item) => item.split(':'))
      .map(([name, content]) => [name, letters(content)]),
  );

/** Appends to what `build` gave, and gives the same again. */
export async function append(built, inputs, options = {}) {
  const { warnings, layout } = await appendToArchive({
    archive: built.output,
    inputs: options.git ? inputs : inputs.map((name) => join(built.folder, name)),
    ...options,
  });
  return { ...built, archive: await openArchive(built.output), warnings, layout };
}

export async function merge(parts, options = {}) {
  const output = join(folderWith(), 'merged.vrdf');
  const { warnings } = await mergeArchives({
    inputs: parts.map((part) => part.output),
    output,
    ...options,
  });
  return { ...parts[0], output, archive: await openArchive(output), warnings };
}

export const bytesOf = ({ output }) => readFileSync(output).toString('hex');
