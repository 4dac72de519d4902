import type { Block } from '../../../layers/block.js';
import { formatBytes } from '../../common/units.js';
import { VrdfError } from '../../common/vrdf-error.js';
import type { Store } from '../store.js';
import type { Statistics } from './statistics.js';
import type { TableCache } from './table-cache.js';
import type { VersionSets } from './version-sets.js';

/** What all queries on one archive share. */
export interface Resources {
  readonly store: Store;
  readonly statistics: Statistics;
  readonly tables: TableCache;
  /** Scratch space, whose content is lost when a step yields. */
  readonly block: Block;
}

/** What the steps of one running query share. */
export class Run<Sets extends VersionSets = VersionSets> {
  readonly store: Store;
  readonly sets: Sets;
  /** Roughly how much work may be done before a pause. Reading one row costs one unit. */
  fuel = 0;
  /** The memory that `spend` has counted. */
  bytes = 0;

  constructor(
    readonly resources: Resources,
    SetsClass: new (store: Store, spend: (bytes: number) => void) => Sets,
    readonly maxBytes = Number.POSITIVE_INFINITY,
  ) {
    this.store = resources.store;
    this.sets = new SetsClass(this.store, (bytes) => this.spend(bytes, 'its sets of versions'));
  }

  /** Counts memory that `what` takes, or frees if `bytes` is negative. Throws if the limit is exceeded. */
  spend(bytes: number, what: string): void {
    this.bytes += bytes;
    if (this.bytes <= this.maxBytes) return;
    throw new VrdfError(
      'LIMIT',
      `the query needs more than ${formatBytes(this.maxBytes)} of memory, for ${what}. Narrow it, or raise --memory.`,
    );
  }

  /** Whether there is room for something that the query could also do without. */
  canSpend(bytes: number): boolean {
    return this.bytes + bytes <= this.maxBytes / 2;
  }
}
