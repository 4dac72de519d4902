import { join } from 'node:path';
import type * as RDF from '@rdfjs/types';
import { buildArchive, openArchive, sparql } from 'vrdf';
import type { Row } from '../answers.js';
import { type Engine, readQuad } from '../engine.js';

export const vrdf: Engine<RDF.Quad | Row> = {
  build: ({ history, store, settings }) =>
    buildArchive({ ...settings, inputs: [history.folder], output: join(store, 'a.vrdf') }),

  async open({ store }) {
    const archive = await openArchive(join(store, 'a.vrdf'));
    return {
      prepare(terms, text) {
        const [subject, predicate, object] = terms.map((term, role) => term ?? text[role]);
        const pattern = { subject, predicate, object };
        return {
          mat: (version) => archive.mat(pattern, version),
          diff: (version) => archive.diff(pattern, 0, version),
          ver: () => archive.ver(pattern),
        };
      },
      async join(query, at) {
        const result = await sparql(archive, query, { at });
        let rows = 0;
        if (result.type === 'select') {
          for await (const row of result.rows) {
            rows += Number(Object.values(row).every((term) => term.value.length >= 0));
          }
        }
        return rows;
      },
      read: (row) => readQuad('quad' in row ? row.quad : row),
      normal: (row) => ('quad' in row ? row : { quad: row }),
    };
  },
};
