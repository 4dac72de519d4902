/** RDF Patch: a file for each version, with its changes in order. */
import { type Layout, oneFileSet } from '../file-set.js';

export const patches: Layout = {
  description: 'RDF Patch files',
  take: (files) =>
    files
      .filter(({ syntax }) => syntax === 'patch')
      .map((file) => oneFileSet(file, patches, 'patch')),
};
