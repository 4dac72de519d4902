import {
  type BitSource,
  countBits,
  onesAt,
  onesAtChanges,
} from '../../succinct/bits/bitsequence.js';
import { type BitsName, estimateBits, writeBits } from '../../succinct/bits/registry.js';
import type { ByteWriter } from '../../succinct/buffers/bytes.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import { bitLength } from '../../succinct/buffers/words.js';
import { writeGapSequence } from '../../succinct/integers/gap-sequence.js';
import { writeOffsets } from '../../succinct/integers/offsets.js';
import { writePackedInts } from '../../succinct/integers/packed-ints.js';
import { groupStarts, sortedOrder } from '../../succinct/sorting/counting-sort.js';

export interface QuadGraphs {
  /** The first quadID of each tripleID, if some triple has several. */
  readonly firstQuads: Int32Array | undefined;
  /** The graph of each item. */
  readonly graphs: Int32Array;
  /** The dictionary keys of the named graphs, ascending; and the number of all keys. */
  readonly names: Int32Array;
  readonly terms: number;
}

const MEMBER_PERIOD = 32;

/** With `compact`, the marks take the least space, but are slower to read. */
export function writeGraphLayer(
  out: ByteWriter,
  { firstQuads, graphs, names, terms }: QuadGraphs,
  compact: boolean,
): void {
  const writeSmallest = (codecs: readonly BitsName[], marks: BitSource): void => {
    const counts = countBits(marks);
    const smaller = (a: BitsName, b: BitsName): BitsName =>
      estimateBits(b, counts) < estimateBits(a, counts) ? b : a;
    writeBits(out, codecs.reduce(smaller), marks);
  };
  const writeMarks = (marks: BitSource | undefined): void => {
    out.uint(marks ? 1 : 0);
    if (marks) writeSmallest(compact ? ['plain', 'sparse', 'runs'] : ['plain'], marks);
  };
  writeSmallest(['plain', 'sparse'], onesAt(names, terms));
  writeMarks(firstQuads && onesAt(firstQuads, graphs.length));

  const runMarks = onesAtChanges(graphs);
  const runGraphs = new IntList();
  runMarks.forEachRun((quad) => runGraphs.push(graphs[quad]));
  const savedBytes = ((graphs.length - runGraphs.length) * bitLength(names.length)) / 8;
  const inRuns = savedBytes > estimateBits('plain', countBits(runMarks));
  writeMarks(inRuns ? runMarks : undefined);
  writePackedInts(out, inRuns ? runGraphs.view() : graphs);

  const starts = groupStarts(graphs, names.length + 1);
  writeOffsets(out, starts);
  writeGapSequence(out, sortedOrder(graphs, starts), compact ? 4 * MEMBER_PERIOD : MEMBER_PERIOD);
}
