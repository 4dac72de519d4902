/** A file for each version, with all its triples: BEAR's IC. One document may come in several syntaxes. */

import { groupBy } from '../../../group-by.js';
import { withoutEndings } from '../../document/file-names.js';
import { fileStep, type Layout } from '../step.js';

export const dumps: Layout = {
  description: 'one file per version',
  take: (files) =>
    [...groupBy(files, ({ document }) => withoutEndings(document.name)).values()].map((twins) => ({
      ...fileStep(twins[0], dumps, 'dump'),
      files: twins,
    })),
};
