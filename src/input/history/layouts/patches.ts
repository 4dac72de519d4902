/** RDF Patch: a file for each version, with its changes in order. */
import { fileStep, type Layout } from '../step.js';

export const patches: Layout = {
  description: 'RDF Patch files',
  take: (files) =>
    files
      .filter(({ syntax }) => syntax === 'patch')
      .map((file) => fileStep(file, patches, 'patch')),
};
