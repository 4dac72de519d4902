import { join } from 'node:path';
import { buildArchive, openArchive } from '../../src/index.js';
import { spellTerm } from '../../src/terms/from-rdfjs.js';
import { folderWith } from './files.js';

export const spell = (term) =>
  term.termType === 'DefaultGraph' ? 'DEFAULT' : spellTerm(term, (node) => `_:${node.value}`);
export const lineOf = (quad) =>
  `${spell(quad.subject)} ${spell(quad.predicate)} ${spell(quad.object)} ${quad.graph.value && `${spell(quad.graph)} `}.`;

/** Builds from files in a new folder. `inputs` are names in it; by default the folder itself. */
export async function build(files, { inputs = ['.'], ...options } = {}) {
  const folder = typeof files === 'string' ? files : folderWith(files);
  const output = join(folderWith(), 'a.vrdf');
  const summary = await buildArchive({
    inputs: inputs.map((name) =>
      typeof name === 'string' && !options.git ? join(folder, name) : name,
    ),
    output,
    ...options,
  });
  return {
    archive: await openArchive(output),
    output,
    folder,
    warnings: summary.warnings,
    layout: summary.layout,
  };
}

/** The sorted lines of each version. */
export function contentsOf(archive) {
  return archive.versions.map(({ index }) => Array.from(archive.mat({}, index), lineOf).sort());
}

export async function versionsOf(files, options) {
  return contentsOf((await build(files, options)).archive);
}

/** The message with which a build is refused. */
export function refusalOf(files, options) {
  return build(files, options).then(
    () => 'accepted',
    (error) => (error.code ? `${error.code} ${error.message}` : Promise.reject(error)),
  );
}
