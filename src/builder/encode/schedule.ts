/** Stage 4: encodes the dictionary, the two layers and the digests, side by side. */

import { writeDictionaryHead } from '../../../layers/dictionary/write.js';
import { toBytes } from '../../../succinct/buffers/bytes.js';
import { type Signposts, WHOLE_BYTES, writeSignposts } from '../../format/signposts.js';
import type { BuildContext } from '../context.js';
import { bytesPerTriple, type Folded } from '../fold/folded.js';
import type { Extent } from '../spool/spool.js';
import type { SectionParts } from '../write/task.js';

/** Rough upper bounds on memory. */
const BYTES_PER_SAMPLE_BYTE = 40;
const BYTES_PER_TERM = 10;

export interface Encoded {
  readonly encoded: SectionParts[];
  readonly digests: Int32Array;
}

/**
 * Encodes all sections at once if the memory budget allows, and otherwise one after another. For `watched`,
 * see `ShiftDetector`.
 */
export async function encodeStage(
  terms: Extent,
  folded: Folded,
  watched: Uint8Array,
  context: BuildContext,
): Promise<Encoded> {
  const { pool, encoding, workspace, resources } = context;
  const sampleBytes = Math.min(encoding.sampleBytes, terms.end);
  const needed =
    folded.count * bytesPerTriple(folded.hasGraphs) +
    folded.termCount * BYTES_PER_TERM * (encoding.indexesTerms ? 3 : 1) +
    sampleBytes * BYTES_PER_SAMPLE_BYTE;
  const tight = needed > resources.dataBytes;
  let previous: Promise<unknown> = Promise.resolve();
  const start = <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = tight ? previous.then(() => pool.renew()).then(task) : task();
    previous = result;
    return result;
  };
  const [dictionary, layers, { digests, labelsShift }] = await Promise.all([
    start(() => encodeDictionary(terms, folded, context)),
    start(() => pool.run('encodeLayers', { folded, encoding, spoolPath: workspace.temporary() })),
    start(() => pool.run('digest', { terms, folded, watched })),
  ]);
  if (labelsShift) {
    context.warn(
      'many changes are only blank nodes that got new labels; some exporters renumber them every time. Build with --relabel, which labels each by the triples around it.',
    );
  }
  const encoded = [...dictionary.sections, ...layers.sections];
  const sizes = encoded.flatMap(({ parts }) =>
    parts.map((part) => (part instanceof Uint8Array ? part.length : part.end - part.start)),
  );
  if (sizes.reduce((sum, size) => sum + size, 0) > WHOLE_BYTES) {
    const signposts = { largeArrays: layers.largeArrays, landmarks: dictionary.landmarks };
    encoded.push({ name: 'signposts', parts: [toBytes((out) => writeSignposts(out, signposts))] });
  }
  return { encoded, digests };
}

async function encodeDictionary(
  terms: Extent,
  { roles, hasGraphs }: Folded,
  { pool, workspace, encoding }: BuildContext,
): Promise<{ sections: SectionParts[] } & Pick<Signposts, 'landmarks'>> {
  const { pages, phrases, index, bucketSize, landmarks } = await pool.run('prepareDictionary', {
    terms,
    roles,
    encoding,
    spoolPath: workspace.temporary(),
  });
  const nextTask = new Int32Array(new SharedArrayBuffer(4));
  const shares = await Promise.all(
    Array.from({ length: Math.min(pool.size, pages.length + 1) }, () =>
      pool.run('compressPages', {
        pages,
        phrases,
        encoding: { ...encoding, bucketSize },
        nextTask,
        spoolPath: workspace.temporary(),
      }),
    ),
  );
  const extents = shares
    .flatMap((share) => share.pages)
    .sort(([a], [b]) => a - b)
    .map(([, extent]) => extent);
  const summaries = pages.map((page, i) => ({ ...page, bytes: extents[i].end - extents[i].start }));
  const head = toBytes((out) => writeDictionaryHead(out, bucketSize, summaries, hasGraphs));
  const sections: SectionParts[] = [
    { name: 'phrases', parts: shares.flatMap((share) => share.book ?? []) },
    { name: 'dictionary', parts: [head, ...extents] },
    ...(index ? [{ name: 'term-index' as const, parts: [index] }] : []),
  ];
  return { sections, landmarks };
}
