/** Labels the anonymous nodes of a Turtle file that several workers have read, and records their triples. */

import { ByteReader } from '../../../succinct/buffers/bytes.js';
import { BlankNodes } from '../../input/document/blank-nodes/blank-nodes.js';
import { blankSuffixOf, type Piece } from '../../input/plan.js';
import type { SortedRun } from '../spool/run.js';
import { type Extent, readExtent, withSpool } from '../spool/spool.js';
import { Collector } from './collector.js';
import { targetOf } from './read-piece.js';
export interface LabelJob {
  readonly piece: Piece;
  /** What each worker's `BlankNodes` saved, in the order of the file. */
  readonly nodes: readonly Extent[];
  readonly spoolPath: string;
  readonly tableBytes: number;
}

export function labelFile({ piece, nodes, spoolPath, tableBytes }: LabelJob): SortedRun[] {
  const blanks = new BlankNodes(blankSuffixOf(piece), false);
  for (const extent of nodes) blanks.load(new ByteReader(readExtent(extent).buffer));
  const target = targetOf(piece, false);
  return withSpool(spoolPath, (spool) => {
    const collector = new Collector(spool, tableBytes);
    blanks.release((line) => collector.addLine(line, target));
    collector.spill();
    return collector.runs;
  });
}
