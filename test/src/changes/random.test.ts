import fc from 'fast-check';
import { isomorphic } from 'rdf-isomorphic';
import { expect, test } from 'vitest';
import { describeChanges, diffStat, log } from '../../../src/index.js';
import { build } from '../../support/archives.js';
import { append } from '../../support/histories.js';
import {
  axiom,
  CLASSES,
  claimOf,
  documentOf,
  isSymmetric,
  meaningOf,
  style,
} from '../../support/random-ontologies.js';
import { runs } from '../../support/runs.js';

const [OLD, NEW] = ['http://example.org/1/', 'http://example.org/2/'];
const localOf = ({ value }) => value.replace(/.*[/#]/, '');

/** Each triple of the exact diff must be shown, or be hidden by a rule. */
function changesOf(archive, from, to, options = {}) {
  const changes = describeChanges(archive, from, to, options);
  const accounted = Object.values(changes.hidden).reduce(
    (sum, count) => sum + count,
    changes.shown,
  );
  expect(accounted).toBe(archive.diff(options.pattern, from, to).count());
  return changes;
}

/** `TERM predicate` for each change, and `general` for each axiom that is about no term. */
const placesOf = (subjects) =>
  subjects.flatMap(({ subject, changes, axiom }) =>
    axiom ? 'general' : changes.map(({ predicate }) => `${localOf(subject)} ${localOf(predicate)}`),
  );

/** Where an axiom may be listed. */
function placesFor(own) {
  if (own.members || typeof own.subject !== 'string') return ['general'];
  const terms = isSymmetric(own) ? [own.subject, own.value] : [own.subject];
  return terms.map((term) => `${term} ${own.predicate.split(':')[1]}`);
}

test('the notes show each edit of an ontology under its term, and nothing else', async () => {
  const edit = fc.record({
    axioms: fc.uniqueArray(axiom, { minLength: 3, maxLength: 9, selector: claimOf }),
    fates: fc.array(fc.constantFrom('kept', 'kept', 'added', 'removed', 'annotated'), {
      minLength: 9,
      maxLength: 9,
    }),
  });
  const property = fc.asyncProperty(
    edit,
    fc.tuple(style, style, style, style),
    fc.boolean(),
    async ({ axioms, fates }, styles, quick) => {
      const before = axioms.filter((_, i) => fates[i] !== 'added');
      const after = axioms
        .map((own, i) =>
          fates[i] === 'annotated' && own.notes ? { ...own, notes: ['"new"'] } : own,
        )
        .filter((_, i) => fates[i] !== 'removed');
      const versions = [
        [before, OLD],
        [before, OLD],
        [after, OLD],
        [after, NEW],
      ];
      const files = Object.fromEntries(
        versions.map(([own, namespace], i) => [
          `${i}.${styles[i].syntax}`,
          documentOf(own, styles[i], namespace),
        ]),
      );
      const names = Object.keys(files);
      const { archive } = await append(
        await build(files, { inputs: names.slice(0, 2) }),
        names.slice(2),
        { quick },
      );

      expect(changesOf(archive, 0, 1)).toMatchObject({ subjects: [], shown: 0 });
      expect(placesOf(changesOf(archive, 2, 3).subjects)).toEqual([]);

      const [olds, news] = [before, after].map((own) => new Set(own.map(meaningOf)));
      const edited = [...before, ...after].filter(
        (own) => olds.has(meaningOf(own)) !== news.has(meaningOf(own)),
      );
      for (const [from, to] of [
        [0, 2],
        [2, 1],
        [1, 3],
      ]) {
        const { subjects } = changesOf(archive, from, to);
        const places = placesOf(subjects);
        expect(
          edited.filter((own) => !placesFor(own).some((place) => places.includes(place))),
        ).toEqual([]);
        expect(edited.flatMap(placesFor)).toEqual(expect.arrayContaining(places));
        const terms = subjects.filter(({ subject }) => subject.termType === 'NamedNode');
        expect(diffStat(archive, from, to).subjects).toEqual({
          added: 0,
          removed: 0,
          changed: terms.length,
        });
      }

      // A part of the diff, as `log` reads it, must agree with the whole.
      const whole = placesOf(changesOf(archive, 1, 2).subjects);
      for (const name of CLASSES) {
        const entries = log(archive, `<${NEW}${name}>`);
        expect(entries.map(({ index }) => index).filter((index) => index !== 2)).toEqual([3, 0]);
        expect(entries[0].subjects.map((own) => [localOf(own.subject), own.kinds])).toEqual([
          [name, ['renamed']],
        ]);
        const logged = placesOf(entries.find(({ index }) => index === 2)?.subjects ?? []);
        expect(whole).toEqual(expect.arrayContaining(logged));
        expect(logged).toEqual(
          expect.arrayContaining(whole.filter((place) => place.startsWith(`${name} `))),
        );
        const own = whole.filter(
          (place) => place.startsWith(`${name} `) && !edited.some((one) => one.notes?.length > 0),
        );
        expect(
          placesOf(changesOf(archive, 1, 2, { pattern: { subject: `<${OLD}${name}>` } }).subjects),
        ).toEqual(expect.arrayContaining(own));
        changesOf(archive, 1, 2, { pattern: { object: `<${OLD}${name}>` } });
      }
    },
  );
  await fc.assert(property, { numRuns: runs(120) });
});

test('whatever the blank nodes form, the notes are empty only if the graphs are the same', async () => {
  const blank = fc.constantFrom('_:a', '_:b', '_:c', '_:d');
  const rdf = (name) => `<http://www.w3.org/1999/02/22-rdf-syntax-ns#${name}>`;
  const quad = fc.tuple(
    fc.oneof(blank, blank, fc.constant('<ex:s>')),
    fc.constantFrom('<ex:p>', '<ex:p>', '<ex:q>', rdf('first')),
    fc.oneof(blank, blank, fc.constantFrom('"1"', '"2"')),
    fc.constantFrom('', '', '', '', '', '', '', '<ex:g>'),
  );
  const labels = fc.shuffledSubarray(['a', 'b', 'c', 'd'], { minLength: 4 });
  const variants = fc.array(fc.tuple(labels, fc.option(fc.tuple(fc.nat(), quad))), {
    minLength: 8,
    maxLength: 8,
  });
  const property = fc.asyncProperty(
    fc.array(quad, { minLength: 1, maxLength: 6 }),
    variants,
    async (quads, others) => {
      const textOf = (own) => own.map((terms) => `${terms.join(' ')} .\n`).join('');
      const texts = others.map(([order, edit]) =>
        textOf(edit ? quads.with(edit[0] % quads.length, edit[1]) : quads).replace(
          /_:(.)/g,
          (_, label) => `_:${order['abcd'.indexOf(label)]}`,
        ),
      );
      const { archive } = await build(
        Object.fromEntries([textOf(quads), ...texts].map((text, i) => [`${i}.nq`, text])),
      );
      for (let version = 1; version <= texts.length; version++) {
        const { subjects } = changesOf(archive, 0, version);
        if (subjects.length === 0) {
          expect(isomorphic([...archive.mat({}, 0)], [...archive.mat({}, version)])).toBe(true);
        }
        const exact = changesOf(archive, 0, version, { exact: true });
        expect([exact.hidden, exact.subjects.length > 0]).toEqual([
          {},
          archive.diff({}, 0, version).count() > 0,
        ]);
      }
    },
  );
  await fc.assert(property, { numRuns: runs(120) });
});
