/** The kernel takes terms apart itself, and must agree with a parser of their text. */

import fc from 'fast-check';
import { Parser } from 'n3';
import { afterEach, expect, test, vi } from 'vitest';
import { openArchive } from '../../src/index.js';
import { quoteLexical } from '../../src/terms/canonical.js';
import { build } from '../support/archives.js';
import { doc } from '../support/files.js';
import { runs } from '../support/runs.js';
import { range } from '../support/structures.js';

afterEach(() => vi.unstubAllGlobals());

const piece = fc.constantFrom(
  'a',
  'x'.repeat(15),
  'é',
  '語',
  '😀',
  '\uFEFF',
  '\n',
  '\t',
  '"',
  '\\',
  '\u0001',
  '\b',
);
const suffix = fc.constantFrom('', '@en', '@ar--rtl', '^^<ex:é>', `^^<ex:${'long'.repeat(40)}>`);
const literals = fc.sample(fc.tuple(fc.array(piece, { maxLength: 12 }), suffix), {
  numRuns: runs(6000),
});
const objects = [
  ...new Set(literals.map(([pieces, end]) => quoteLexical(pieces.join('')) + end)),
  ...range(700).map((i) => `"1"^^<ex:type${i}>`),
  ...['<ex:語>', '_:é1', `"${'é'.repeat(200_000)}"@fr`, '<<( <ex:a> <ex:b> "\\n" )>>'],
];
const partsOf = ({ termType, value, language, direction, datatype, object }) =>
  JSON.stringify([termType, value, language, direction || '', datatype?.value, object?.value]);

test.each([
  ['balanced', true],
  ['fast', true],
  ['balanced', false],
])("%s, with Node's Buffer: %s", async (preset, hasBuffer) => {
  const text = doc(...objects);
  const parsed = new Parser({ blankNodePrefix: '' }).parse(text).map(({ object }) => object);
  const { output } = await build({ 'a.nt': text }, { preset });
  const opened = [
    await openArchive(output, { lazy: true }),
    await openArchive(output, { lazy: true }),
  ];
  if (!hasBuffer) vi.stubGlobal('Buffer', undefined);
  const read = Array.from(opened[0].mat(), ({ object }) => partsOf(object));
  const lost = parsed.filter((object) => opened[1].mat({ object }).count() !== 1);
  vi.unstubAllGlobals();
  expect([read.sort(), lost]).toEqual([parsed.map(partsOf).sort(), []]);
});

test('an IRI whose text spells a triple term matches none', async () => {
  const { archive } = await build({ 'a.nt': doc('<<( <ex:a> <ex:b> <ex:c> )>>') });
  const object = { termType: 'NamedNode', value: '<( <ex:a> <ex:b> <ex:c> )>' };
  expect(archive.mat({ object }).count()).toBe(0);
});
