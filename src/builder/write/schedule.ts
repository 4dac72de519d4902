/** Stage 5: from the encoded sections to a synced draft of the archive. */

import { toBytes } from '../../../succinct/buffers/bytes.js';
import { type ReadingRecord, writeReadingRecord } from '../../format/reading-record.js';
import { type VersionNotes, writeVersionTable } from '../../format/version-table.js';
import type { BuildContext } from '../context.js';
import type { Encoded } from '../encode/schedule.js';
import type { Folded } from '../fold/folded.js';
import type { SectionParts } from './task.js';

/** Returns the size of the draft. */
export function writeStage(
  { encoded, digests }: Encoded,
  { notes, record }: { notes: readonly VersionNotes[]; record: ReadingRecord },
  folded: Pick<Folded, 'count' | 'added' | 'removed'>,
  { pool, workspace, settings }: BuildContext,
): Promise<number> {
  const sections: SectionParts[] = [
    { name: 'settings', parts: [toBytes((out) => out.text(JSON.stringify(settings)))] },
    { name: 'reading', parts: [toBytes((out) => writeReadingRecord(out, record))] },
    {
      name: 'versions',
      parts: [toBytes((out) => writeVersionTable(out, folded.count, notes, folded))],
    },
    ...encoded,
    { name: 'digests', parts: [toBytes((out) => out.array(digests))] },
  ];
  return pool.run('assemble', { sections, path: workspace.draft });
}
