/** A file for each version, with all its triples: BEAR's IC. */
import { fileStep, type Layout } from '../step.js';

export const dumps: Layout = {
  take: (files) => files.map((file) => fileStep(file, 'dump')),
};
