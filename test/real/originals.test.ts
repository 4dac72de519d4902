import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sum } from '../../bench/statistics.js';
import { build } from '../support/archives.js';
import { outcomeOf, outcomeOfParser } from '../support/parser-alone.js';
import { countsOf, dataSet, expectedCounts, hasSets } from '../support/real-data.js';
import { repository } from '../support/tools.js';

describe.runIf(hasSets('qudt-turtle', 'qudt-units', 'dbpedia-rdfxml', 'dbpedia-ontology')).each([
  ['qudt-turtle', 'qudt-units'],
  ['dbpedia-rdfxml', 'dbpedia-ontology'],
])('%s', (name, history) => {
  test('gives the bytes of the parser alone', async () => {
    const options = {
      inputs: readdirSync(dataSet(name))
        .sort()
        .filter((_, i) => i % 6 === 1),
    };
    expect(await outcomeOf(dataSet(name), options)).toEqual(
      await outcomeOfParser(dataSet(name), options),
    );
  });

  test('builds alike from its files and from git, with no more changes than its history', async () => {
    const folder = dataSet(name);
    const counts = countsOf((await build(folder)).archive);
    const expected = expectedCounts(history).slice(-20);
    expect(counts.map(([triples]) => triples)).toEqual(expected.map(([triples]) => triples));
    for (const column of [1, 2]) {
      const total = (rows) => sum(rows.slice(1).map((row) => row[column]));
      expect(total(counts)).toBeLessThanOrEqual(1.2 * total(expected));
    }

    const { path, commit } = repository();
    const files = readdirSync(folder).sort();
    const tracked = `data${extname(files[0])}`;
    for (const file of files) commit({ [tracked]: readFileSync(join(folder, file)) });
    expect(countsOf((await build({}, { git: path, inputs: [tracked] })).archive)).toEqual(counts);
  });
});
