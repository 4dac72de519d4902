/** A file for each version, with all its triples: BEAR's IC. One document may come in several syntaxes. */

import { groupBy } from '../../../common/group-by.js';
import { withoutEndings } from '../../document/file-names.js';
import { type Layout, oneFileSet } from '../file-set.js';

export const dumps: Layout = {
  description: 'one file per version',
  take: (files) =>
    [...groupBy(files, ({ document }) => withoutEndings(document.name)).values()].map((twins) => ({
      ...oneFileSet(twins[0], dumps, 'dump'),
      files: twins,
    })),
};
