/** Stage 3: from the runs' events to the distinct triples and their histories. */

import { IntList } from '../../../succinct/buffers/int-list.js';
import { quote } from '../../common/errors.js';
import { counted, formatCount } from '../../common/units.js';
import { branchWith, type Lineage, lineTo, parentOf } from '../../format/lineage.js';
import type { Warn } from '../../input/document/document.js';
import { wholeVersions } from '../../input/plan.js';
import type { BuildContext } from '../context.js';
import type { BuildJob } from '../job.js';
import { type Extent, removeFilesOf } from '../spool/spool.js';
import type { Folded } from './folded.js';

export async function foldStage(
  events: readonly Extent[],
  termCount: number,
  job: BuildJob,
  { pool, workspace, resources, warn }: BuildContext,
): Promise<Folded> {
  const folded = await pool.run('fold', {
    events,
    termCount,
    complete: wholeVersions(job),
    parents: job.lineage.parents,
    // If the budget is less than Node itself needs, stay as close to it as possible.
    memory: Math.max(resources.dataBytes, resources.memory / 2),
    paths: {
      triples: workspace.temporary(),
      histories: workspace.temporary(),
      roles: workspace.temporary(),
    },
  });
  removeFilesOf(events);
  warnOfChanges(folded, job, warn);
  return folded;
}

type Changes = Pick<Folded, 'added' | 'removed' | 'hasGraphs' | 'idleAdditions' | 'idleDeletions'>;

export function warnOfChanges(folded: Changes, job: BuildJob, warn: Warn): void {
  warnOfOddVersions(folded, job, warn);
  if (folded.idleAdditions + folded.idleDeletions > 0) {
    warn(
      `${counted(folded.idleAdditions + folded.idleDeletions, 'change')} had no effect: ` +
        `${counted(folded.idleAdditions, 'added triple')} already held, and ` +
        `${counted(folded.idleDeletions, 'deleted triple')} absent.`,
    );
  }
}

function indexText(lineage: Lineage, version: number): string {
  const branch = branchWith(lineage, version);
  const index = lineTo(lineage, version).length - 1;
  return branch === lineage.branches[0]
    ? `${index}`
    : `${index} of the branch ${quote(branch.name)}`;
}

/** Fewer triples than this may well all change at once. */
const FEW_TRIPLES = 10;

/**
 * Warns of two likely mistakes. A failed export often leaves an empty file, which is valid RDF. And if the
 * parts of one version were taken for separate versions, each replaces all triples of the one before.
 */
function warnOfOddVersions(
  { added, removed, hasGraphs }: Changes,
  { versions, firstNew, lineage, record, isComparison }: BuildJob,
  warn: Warn,
): void {
  if (isComparison) return;
  const [empty, replacing] = [new IntList(), new IntList()];
  const sizes = new Int32Array(added.length);
  for (let version = 0; version < added.length; version++) {
    const before = sizes[parentOf(lineage, version)] ?? 0;
    const triples = (sizes[version] = before + added[version] - removed[version]);
    if (version < firstNew) continue;
    if (triples === 0) empty.push(version);
    else if (before >= FEW_TRIPLES && removed[version] >= 0.9 * before) replacing.push(version);
  }
  if (empty.length > 0) {
    warn(
      `no triple holds in ${counted(empty.length, 'version')}, first at index ${indexText(lineage, empty.items[0])}.`,
    );
  }
  if (replacing.length > 0) {
    const [first] = replacing.items;
    const { label } = versions[first];
    const others =
      replacing.length > 1 ? `, as do ${formatCount(replacing.length - 1)} later ones` : '';
    warn(
      `version ${indexText(lineage, first)}${label === null ? '' : ` (${quote(label)})`} replaces nearly everything${others}: it removes ${counted(removed[first], 'triple')} and adds ${formatCount(added[first])}. ` +
        (record.layout?.startsWith('git')
          ? 'If its data moved to other files, give their paths too.'
          : 'If the files are parts of one version, give their folder with --folders; --dry-run lists the versions.') +
        (hasGraphs
          ? ' If only the names of its graphs changed, --graphs merge leaves them out.'
          : ''),
    );
  }
}
