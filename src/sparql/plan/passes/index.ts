import { directPaths } from './direct-paths.js';
import { dropEmpty } from './drop-empty.js';
import { dropUnused } from './drop-unused.js';
import { filterBeforeVolatile } from './filter-before-volatile.js';
import { dropGraphChecks } from './graph-checks.js';
import { hashJoins } from './hash-joins.js';
import { inlineGroups } from './inline-groups.js';
import { addJoinKeys } from './join-keys.js';
import { joinTrees } from './join-trees.js';
import { lookUpConstants } from './look-up-constants.js';
import { orderJoins } from './order-joins.js';
import type { Pass } from './pass.js';
import { rememberParts } from './remember-parts.js';
import { streamFirstTable } from './stream-first.js';
import { keepVersionSets } from './version-sets.js';

/** In the order in which they run. Any of them may be left out, and the answer stays the same. */
export const PASSES: readonly Pass[] = [
  dropEmpty,
  inlineGroups,
  filterBeforeVolatile,
  keepVersionSets,
  lookUpConstants,
  addJoinKeys,
  orderJoins,
  directPaths,
  dropGraphChecks,
  hashJoins,
  rememberParts,
  dropUnused,
  streamFirstTable,
  joinTrees,
];
