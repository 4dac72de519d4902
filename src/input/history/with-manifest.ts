import { baseName } from '../document/file-names.js';
import type { FileSet } from './file-set.js';
import { groupChangesets } from './layouts/changesets.js';
import { applyManifest, type Manifest } from './manifest.js';

export function withManifest(fileSets: readonly FileSet[], manifest: Manifest): FileSet[] {
  const namesOf = (group: FileSet[]): (string | null)[] =>
    group.flatMap(({ name, layout, files }) =>
      layout.manyFiles === 'folders' ? [name] : [name, ...files.map(({ path }) => baseName(path))],
    );
  const paired = applyManifest(manifest, groupChangesets(fileSets), namesOf);
  return paired.flatMap(([group, notes]) => group.map((fileSet) => ({ ...fileSet, notes })));
}
