import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { expectAgreement } from '../support/agreement.js';
import { build } from '../support/archives.js';
import { linesOf } from '../support/files.js';
import { Model, shapesOf } from '../support/model.js';
import {
  countsOf,
  dataSet,
  expectedCounts,
  HISTORIES,
  hasSets,
  packedSet,
} from '../support/real-data.js';
import { SEED } from '../support/runs.js';
import { LAYER_PAIRS } from '../support/variants.js';

/** The model of a folder of changesets. Their lines are canonical, but for the case of tags. */
function modelOf(folder, versions) {
  const read = (name) =>
    linesOf(readFileSync(join(folder, name), 'utf8')).map((line) =>
      line.replace(/"@[\w-]+ \.$/, (tag) => tag.toLowerCase()),
    );
  const model = new Model();
  model.change([], read('1.nt'));
  for (let v = 1; v < versions; v++) {
    model.change(read(`data-deleted_${v}-${v + 1}.nt`), read(`data-added_${v}-${v + 1}.nt`));
  }
  return model;
}

describe.runIf(hasSets('schemaorg', 'qudt-units')).each(['schemaorg', 'qudt-units'])(
  '%s',
  (name) => {
    let model;
    beforeAll(() => {
      model = modelOf(dataSet(name), expectedCounts(name).length);
    });

    // With 597 versions, a bitsequence for each makes Ver take a minute.
    test.each(LAYER_PAIRS.filter(({ verLayer }) => name === 'schemaorg' || verLayer !== 'tpv'))(
      '%j gives the answers of the model',
      async (settings) => {
        const { archive } = await build(dataSet(name), settings);
        expect(archive.info()).toMatchObject(settings);
        const random = new Random(SEED);
        const triples = [...model.triples.values()];
        const patterns = [random.pick(triples), random.pick(triples)].flatMap(({ terms }) =>
          shapesOf(terms),
        );
        // The first and the ninth are both the whole graph.
        for (const pattern of patterns.slice(1)) {
          const page = { offset: random.below(4) ** 6, limit: 1 + random.below(50) };
          expectAgreement(
            archive,
            model,
            pattern,
            random.below(model.size),
            random.below(model.size),
            page,
          );
        }
      },
    );
  },
);

// The three largest take a minute more; `npm run bench:variants` has their figures.
test.runIf(hasSets(...HISTORIES)).each(HISTORIES.slice(0, 3))(
  'the small preset beats xz on %s',
  async (name) => {
    const { archive, output } = await build(dataSet(name), { preset: 'small' });
    expect(statSync(output).size).toBeLessThan(statSync(packedSet(name)).size);
    expect([...archive.mat()]).toHaveLength(countsOf(archive).at(-1)[0]);
  },
);
