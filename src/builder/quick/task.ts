/** Writes an archive's second tier with the new versions added. */

import type { Container } from '../../format/container.js';
import { readContainer } from '../../format/node-file.js';
import { Store } from '../../query/store.js';
import type { Folded } from '../fold/folded.js';
import { withSpool } from '../spool/spool.js';
import { copyOf, type SectionParts } from '../write/task.js';
import { type GrowthJob, TierGrower, TierOutgrown } from './tier-grower.js';

export interface GrownTier
  extends Pick<
    Folded,
    'count' | 'added' | 'removed' | 'idleAdditions' | 'idleDeletions' | 'hasGraphs'
  > {
  /** The first tier's sections, as extents of the existing archive, and the new second tier. */
  readonly sections: SectionParts[];
  readonly digests: Int32Array;
}

/**
 * The second tier may grow to this share of the first tier's triples, and its terms to twice this share of
 * the first tier's bytes. It may always grow to the sizes in LEAST.
 */
const MAX_SHARE = 1 / 10;
const LEAST = { triples: 10_000, termBytes: 2 ** 20 };
/** A quick append holds the tier in memory, at about this many bytes per triple. */
const BYTES_PER_TRIPLE = 200;
const MOST_TRIPLES = 2 ** 22;

/** Undefined if the archive must be compacted. */
export function growTier(
  job: Omit<GrowthJob, 'maxTriples' | 'maxTermBytes'> & {
    archive: string;
    spoolPath: string;
    memory: number;
  },
): GrownTier | undefined {
  const store = new Store(readContainer(job.archive, 0));
  try {
    const kept = keptSections(store.container, job.archive);
    const firstBytes = kept.reduce(
      (sum, { name }) => sum + (store.container.find(name)?.bytes ?? 0),
      0,
    );
    const firstTriples = store.tier?.first.triples ?? store.versions.triples;
    const grower = new TierGrower(store, {
      ...job,
      maxTriples: Math.max(
        LEAST.triples,
        Math.min(MAX_SHARE * firstTriples, MOST_TRIPLES, job.memory / BYTES_PER_TRIPLE),
      ),
      maxTermBytes: Math.max(
        LEAST.termBytes,
        Math.min(2 * MAX_SHARE * firstBytes, job.memory / 4, 2 ** 29),
      ),
    });
    const digests = grower.grow();
    const tier = withSpool(job.spoolPath, (spool) =>
      spool.save((out) => grower.draft.write(out, job.complete.length)),
    );
    const { triples: count, folder } = grower;
    const { added, removed } = grower.changes;
    return {
      sections: [...kept, { name: 'tier', parts: [tier] }],
      digests,
      count,
      added,
      removed,
      idleAdditions: folder.idleAdditions,
      idleDeletions: folder.idleDeletions,
      hasGraphs: store.graphs !== undefined,
    };
  } catch (error) {
    if (error instanceof TierOutgrown) return undefined;
    throw store.explain(error);
  } finally {
    store.close();
  }
}

const FIRST_TIER = [
  'phrases',
  'dictionary',
  'term-index',
  'rdf-layer',
  'graph-layer',
  'ver-layer',
  'signposts',
] as const;

function keptSections(container: Container, path: string): SectionParts[] {
  return FIRST_TIER.flatMap((name) => {
    const section = container.find(name);
    return section ? [copyOf(section, path)] : [];
  });
}
