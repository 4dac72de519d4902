import type { Archive } from 'vrdf';
import { spellTerm } from '../../src/terms/from-rdfjs.js';
import { Random } from '../random.js';
import type { SyntheticHistory } from './history.js';
import type { Written } from './write.js';

/**
 * What is wrong with an archive of a synthetic history: its counts, and Ver and Mat on sampled
 * subjects.
 */
export function faultsOfArchive(
  archive: Archive,
  history: SyntheticHistory,
  written: Written,
  samples: number,
): string[] {
  const faults = archive.versions
    .filter(
      ({ index, added, removed }) =>
        added !== written.added[index] || removed !== written.removed[index],
    )
    .map(({ index }) => `the counts of version ${index}`);
  if (archive.ver().count() !== written.triples) faults.push('the number of triples');
  const { versions } = history.shape;
  const random = new Random(samples);
  for (let sample = 0; sample < samples; sample++) {
    const index = random.below(history.subjects);
    const subject = history.subject(index);
    const triples = history.triplesOf(index);
    const expected = triples.map(
      ({ predicate, object, turns }) => `${predicate} ${object} ${turns}`,
    );
    const found = Array.from(archive.ver({ subject }), ({ quad, versions: ranges }) => {
      const turns = ranges.flatMap(([first, last]) =>
        last + 1 < versions ? [first, last + 1] : [first],
      );
      return `${spellTerm(quad.predicate, String)} ${spellTerm(quad.object, String)} ${turns}`;
    });
    const { predicate, object, turns } = random.pick(triples);
    const reached = [
      ...archive.mat({ subject, predicate, object }, turns[0]),
      ...archive.mat({ subject, object }, turns[0], { limit: 1 }),
    ];
    if (found.sort().join('\n') !== expected.sort().join('\n') || reached.length !== 2) {
      faults.push(`the triples of ${subject}`);
    }
  }
  return faults;
}
