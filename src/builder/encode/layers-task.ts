/** Encodes the rdf-layer, the graph layer and the ver-layer. */

import { writeGraphLayer } from '../../../layers/graph/write.js';
import { writeRdfLayer } from '../../../layers/rdf/registry.js';
import { writeVerLayer } from '../../../layers/ver/write.js';
import type { ByteWriter } from '../../../succinct/buffers/bytes.js';
import { gather } from '../../../succinct/sorting/counting-sort.js';
import { type ByteRange, LAYER_SECTIONS, noteLargeArrays } from '../../format/signposts.js';
import { type Folded, loadHistories } from '../fold/folded.js';
import type { Encoding } from '../options/presets.js';
import { type Extent, withSpool } from '../spool/spool.js';
import type { SectionParts } from '../write/task.js';
import { graphsOfSubjects, loadQuads } from './quad-ids.js';
import { loadColumns } from './term-ids.js';

export interface LayersJob {
  readonly folded: Folded;
  readonly encoding: Encoding;
  readonly spoolPath: string;
}

/** The rdf-layer decides the tripleIDs, so the others come after it. */
export function encodeLayers({ folded, encoding, spoolPath }: LayersJob): {
  sections: SectionParts[];
  largeArrays: ByteRange[][];
} {
  const columns = loadColumns(folded);
  return withSpool(spoolPath, (spool) => {
    const largeArrays = LAYER_SECTIONS.map((): ByteRange[] => []);
    const save = (
      name: (typeof LAYER_SECTIONS)[number],
      write: (out: ByteWriter) => void,
    ): Extent =>
      spool.save((out) => {
        noteLargeArrays(out, largeArrays[LAYER_SECTIONS.indexOf(name)]);
        write(out);
      });
    let numbers = columns.histories;
    const rdf = save('rdf-layer', (out) => {
      const order = writeRdfLayer(out, columns, encoding);
      if (order) numbers = gather(numbers, order, order);
    });
    const sections: SectionParts[] = [
      { name: 'rdf-layer', codec: encoding.rdfLayer, parts: [rdf] },
    ];
    if (folded.hasGraphs) {
      const quads = loadQuads(folded, numbers);
      numbers = quads.numbers;
      // The other rdf-layers keep a subject's triples together, so their graphs already form runs.
      const bySubject = encoding.rdfLayer === 'k2' ? graphsOfSubjects(folded) : undefined;
      const items = { ...quads, graphs: bySubject ?? quads.graphs };
      sections.push({
        name: 'graph-layer',
        codec: bySubject ? 'subjects' : 'members',
        parts: [save('graph-layer', (out) => writeGraphLayer(out, items, encoding.compact))],
      });
    }
    const histories = { versions: folded.added.length, turns: loadHistories(folded), numbers };
    let codec = '';
    const ver = save('ver-layer', (out) => {
      codec = writeVerLayer(out, histories, encoding);
    });
    return { sections: [...sections, { name: 'ver-layer', codec, parts: [ver] }], largeArrays };
  });
}
