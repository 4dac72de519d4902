/**
 * One part of a download. Each part is a short job, asked for when the client has taken the one before. So a
 * slow client holds no thread, and a large download keeps no query waiting.
 */

import { GRAPH } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { ByteList } from '../../../succinct/buffers/byte-list.js';
import { type RowStyle, writeRows } from '../../query/row-writer.js';
import type { Store } from '../../query/store.js';
import { GRAPH_WRITERS } from '../../results/graphs.js';
import type { Writer } from '../../results/writer.js';
import { toRdfjs } from '../../terms/to-rdfjs.js';
import { GRAPH_TYPES, type GraphType } from '../media-types.js';
import { type Cursor, keepCursor, takeCursor } from './cursor.js';
import type { Answer, PartJob } from './job.js';

const PART_BYTES = 2 ** 18;

interface Format extends Pick<Writer, 'start' | 'end'> {
  /** Writes one or more rows from the cursor on, and returns how many. */
  write(out: ByteList, cursor: Cursor): number;
}

/** Copies the dictionary's bytes, which is many times faster than making terms. */
function lineFormat(store: Store, style: RowStyle): Format {
  return {
    start: '',
    end: '',
    write: (out, { block, row }) => writeRows(out, store, block, row, block.length, style) - row,
  };
}

function termFormat(store: Store, writer: Writer): Format {
  const { dictionary } = store;
  return {
    ...writer,
    write(out, { block, row, offset }) {
      const keys = [
        dictionary.subjectKey(block.subjects[row]),
        dictionary.predicateKey(block.predicates[row]),
        dictionary.objectKey(block.objects[row]),
        store.keyOf(GRAPH, block.graphs[row]),
      ];
      const terms = keys.filter((key) => key !== NONE).map((key) => toRdfjs(store.textOf(key)));
      out.appendText(writer.row(terms, offset));
      return 1;
    },
  };
}

function formatFor(store: Store, { test, type }: PartJob): Format {
  if (test.kind === 'diff') return lineFormat(store, 'change');
  const name = GRAPH_TYPES[type as GraphType];
  return name === 'nquads' || (name === 'trig' && !store.graphs)
    ? lineFormat(store, 'triple')
    : termFormat(store, GRAPH_WRITERS[name]);
}

export function answerPart(store: Store, job: PartJob): Answer {
  const format = formatFor(store, job);
  const cursor = takeCursor(store, job.test, job.offset);
  const out = new ByteList();
  if (job.offset === 0) out.appendText(format.start);
  while (cursor.hasRow() && out.length < PART_BYTES) cursor.skip(format.write(out, cursor));
  const hasMore = cursor.hasRow();
  if (hasMore) keepCursor(store, cursor);
  else out.appendText(format.end);
  return {
    type: job.type,
    body: out.view(),
    isRepeatable: true,
    next: hasMore ? cursor.offset : undefined,
  };
}
