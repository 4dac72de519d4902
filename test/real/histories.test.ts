import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser } from 'n3';
import { describe, expect, test } from 'vitest';
import { build } from '../support/archives.js';
import { countsOf, dataSet, expectedCounts, HISTORIES, hasSets } from '../support/real-data.js';

describe.runIf(hasSets(...HISTORIES, 'schemaorg-releases'))('real histories', () => {
  test.each(HISTORIES)('%s has the right counts at every version', async (name) => {
    const { archive, warnings } = await build(dataSet(name));
    const counts = expectedCounts(name);
    expect(countsOf(archive)).toEqual(counts);
    const sampled = [...counts.keys()].filter((v) => v % Math.ceil(counts.length / 60) === 0);
    const queried = sampled.map((v) => [
      archive.mat({}, v).count(),
      v ? archive.diff({}, v - 1, v).count() : counts[0][1],
    ]);
    expect(queried).toEqual(sampled.map((v) => [counts[v][0], counts[v][1] + counts[v][2]]));
    expect(warnings).toEqual([]);
  });

  test('every release of schema.org reads back as N3.js reads its file', async () => {
    const folder = dataSet('schemaorg-releases');
    const { archive } = await build(folder);
    expect([archive.versions.length, archive.ver().count(), archive.mat().count()]).toEqual([
      52, 22_440, 18_061,
    ]);
    const key = ({ subject, predicate, object }) =>
      [
        subject.value,
        predicate.value,
        object.termType,
        object.value,
        object.language,
        object.datatype?.value,
      ].join('|');
    const setOf = (quads) => [...new Set(Array.from(quads, key))].sort().join('\n');
    for (const { index, label } of archive.versions) {
      const source = new Parser({ format: 'N-Triples', blankNodePrefix: '' }).parse(
        readFileSync(join(folder, `${label}.nt`), 'utf8'),
      );
      expect(setOf(archive.mat({}, index)) === setOf(source), label).toBe(true);
    }
  });
});
