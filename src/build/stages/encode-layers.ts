import { writeRdfLayer } from '../../../layers/rdf/registry.js';
import { writeHistories } from '../../../layers/ver/histories/write.js';
import type { Encoding } from '../settings.js';
import { withSpool } from '../spool.js';
import type { SectionParts } from './assemble.js';
import { type Folded, loadHistories } from './fold.js';
import { loadColumns } from './term-ids.js';

export interface LayersJob {
  readonly folded: Folded;
  readonly encoding: Encoding;
  readonly spoolPath: string;
}

/** The rdf-layer decides the tripleIDs, so the ver-layer comes after it. */
export function encodeLayers({ folded, encoding, spoolPath }: LayersJob): SectionParts[] {
  const columns = loadColumns(folded);
  return withSpool(spoolPath, (spool) => {
    const rdf = spool.save((out) => writeRdfLayer(out, columns, encoding));
    const histories = {
      versions: folded.added.length,
      turns: loadHistories(folded),
      numbers: columns.histories,
    };
    const ver = spool.save((out) =>
      writeHistories(out, histories, encoding.bits, encoding.compact),
    );
    return [
      { name: 'rdf-layer', codec: encoding.rdfLayer, parts: [rdf] },
      { name: 'ver-layer', codec: 'histories', parts: [ver] },
    ];
  });
}
