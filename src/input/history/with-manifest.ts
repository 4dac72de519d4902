import { baseName } from '../document/file-names.js';
import { groupChangesets } from './layouts/changesets.js';
import { applyManifest, type Manifest } from './manifest.js';
import type { Step } from './step.js';

export function withManifest(steps: readonly Step[], manifest: Manifest): Step[] {
  const namesOf = (group: Step[]): (string | null)[] =>
    group.flatMap(({ name, layout, files }) =>
      layout.manyFiles === 'folders' ? [name] : [name, ...files.map(({ path }) => baseName(path))],
    );
  const paired = applyManifest(manifest, groupChangesets(steps), namesOf);
  return paired.flatMap(([group, notes]) => group.map((step) => ({ ...step, notes })));
}
