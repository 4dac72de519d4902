import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { build, contentsOf, refusalOf, versionsOf } from '../../support/archives.js';
import { stepsOf } from '../../support/histories.js';
import { parse, sameGraph } from '../../support/isomorphism.js';
import { runs } from '../../support/runs.js';
import { range } from '../../support/structures.js';

const changesOf = (archive) => archive.versions.map(({ added, removed }) => [added, removed]);
const nodesIn = (archive) =>
  new Set(
    [...archive.mat()].flatMap(({ subject, object }) =>
      [subject, object].filter((term) => term.termType === 'BlankNode').map((term) => term.value),
    ),
  ).size;

const { node } = fc.letrec((tie) => ({
  object: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('1', '<ex:a>', '_:named'),
    tie('node'),
    tie('list'),
  ),
  list: fc.array(tie('object'), { maxLength: 3 }).map((items) => `( ${items.join(' ')} )`),
  node: fc
    .array(fc.tuple(fc.constantFrom('<ex:p>', '<ex:q>'), tie('object')), { maxLength: 3 })
    .map((pairs) => `[ ${pairs.map((pair) => pair.join(' ')).join(' ; ')} ]`),
}));
const statement = fc
  .tuple(fc.constantFrom('<ex:a>', '<ex:b>', '[]'), node)
  .map(([subject, object]) => `${subject} <ex:p> ${object} .\n`);

test('moving statements is no change, adding one changes nothing else, and no triple is lost', async () => {
  const shuffled = fc
    .array(statement, { maxLength: 6 })
    .chain((all) =>
      fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
    );
  await fc.assert(
    fc.asyncProperty(shuffled, statement, async ([statements, moved], extra) => {
      const texts = [statements, moved, [extra, ...moved]].map((list) => list.join(''));
      const { archive } = await build(
        Object.fromEntries(texts.map((text, i) => [`${i}.ttl`, text])),
      );
      const size = (text) => new Set(parse(text).map((quad) => JSON.stringify(quad))).size;
      expect(changesOf(archive)).toEqual([
        [size(texts[0]), 0],
        [0, 0],
        [size(extra), 0],
      ]);
    }),
    { numRuns: runs(80) },
  );
});

test('each version is isomorphic to its source', async () => {
  const text =
    '<ex:a> <ex:p> [ <ex:q> ( 1 [ <ex:r> _:x ] ( ) ) ], [ <ex:q> 1 ], [ <ex:q> 1 ] . _:x <ex:says> <<( [] <ex:p> _:x )>> . <ex:a> <ex:p> 2 {| <ex:since> 3 |} .';
  const { archive } = await build({ 'a.ttl': text });
  expect(sameGraph(archive.mat(), parse(text))).toBe(true);
});

test('the same structure has the same labels in every syntax, and they never change', async () => {
  const { archive } = await build({
    '1.ttl': '<ex:s> <ex:p> [ <ex:q> "x" ] .',
    '2.jsonld': '{"@id": "ex:s", "ex:p": {"ex:q": "x"}}',
    '3.rdf':
      '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="ex:"><r:Description r:about="ex:s"><e:p e:q="x"/></r:Description></r:RDF>',
  });
  expect(contentsOf(archive)).toEqual(
    Array(3).fill(['<ex:s> <ex:p> _:b9efafb8fe06e8fc2 .', '_:b9efafb8fe06e8fc2 <ex:q> "x" .']),
  );
});

test('a made label never lands on a written one', async () => {
  const text = '<ex:s> <ex:p> [ <ex:q> "x" ] .\n';
  const [exported] = contentsOf((await build({ 'a.ttl': text })).archive);
  expect(nodesIn((await build({ 'a.ttl': text + exported.join('\n') })).archive)).toBe(2);
});

/** The graph twice, with other labels and in another order. */
function relabelled(edges) {
  const text = (list, name) =>
    list
      .map(
        ([s, p, o]) => `_:${name(s)} <ex:${p}> ${typeof o === 'number' ? `_:${name(o)}` : o} .\n`,
      )
      .join('');
  return build(
    {
      '1.nt': text(edges, (n) => `a${n}`),
      '2.nt': text([...edges.slice(1).reverse(), edges[0], edges[0]], (n) => `z${n * 7}`),
    },
    { relabel: true },
  );
}

test('relabelling finds no change in any small graph, with its cycles and its equal nodes', async () => {
  const edge = fc.tuple(
    fc.nat(6),
    fc.constantFrom('p', 'q'),
    fc.oneof({ weight: 4, arbitrary: fc.nat(6) }, { weight: 1, arbitrary: fc.constant('"x"') }),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(edge, { minLength: 1, maxLength: 12, selector: String }),
      async (edges) => {
        const { archive } = await relabelled(edges);
        expect(changesOf(archive)).toEqual([
          [edges.length, 0],
          [0, 0],
        ]);
        expect(nodesIn(archive)).toBe(
          new Set(edges.flat().filter((part) => typeof part === 'number')).size,
        );
      },
    ),
    { numRuns: runs(80) },
  );
});

test.each([
  ['a ring', range(5000).map((i) => [i, 'next', (i + 1) % 5000])],
  [
    'a ring with one mark',
    [...range(5000).map((i) => [i, 'next', (i + 1) % 5000]), [77, 'mark', '"x"']],
  ],
  [
    'a long list of equal items',
    range(20_000).flatMap((i) => [
      [i, 'rest', i + 1],
      [i, 'first', '"x"'],
    ]),
  ],
  ['many equal siblings', range(20_000).map((i) => [0, 'has', i + 1])],
])('relabelling %s', async (_, edges) => {
  expect(changesOf((await relabelled(edges)).archive)).toEqual([
    [edges.length, 0],
    [0, 0],
  ]);
});

test('relabelling needs whole versions', async () => {
  expect(await refusalOf({ '1.nt': '', 'data-added_1-2.nt': '' }, { relabel: true })).toMatch(
    /--relabel needs each version as a complete dump/,
  );
});

describe('in versions of several files', () => {
  const anonymous = '<ex:s> <ex:p> [ <ex:q> 1 ] .\n';
  const named = (value, more = '') => `<ex:s> <ex:p> _:n . _:n <ex:q> ${value} ${more} .\n`;
  const history = (...versions) =>
    build(
      Object.fromEntries(
        versions.flatMap((files, v) =>
          Object.entries(files).map(([name, text]) => [`v${v}/${name}`, text]),
        ),
      ),
    );

  test.each([
    [
      'a move',
      [{ 'a.ttl': anonymous + named(2) }, { 'deep/b.ttl': anonymous + named(2) }],
      '+4-0 +0-0',
    ],
    [
      'two files that swap names',
      [
        { 'a.ttl': named(1), 'b.ttl': named(2) },
        { 'a.ttl': named(2), 'b.ttl': named(1) },
      ],
      '+4-0 +0-0',
    ],
    [
      'equal groups that are split',
      [{ 'a.ttl': anonymous.repeat(3) }, { 'a.ttl': anonymous, 'b.ttl': anonymous.repeat(2) }],
      '+6-0 +0-0',
    ],
    [
      'a copy that comes and goes',
      [{ 'b.ttl': named(1) }, { 'a.ttl': named(1), 'b.ttl': named(1) }, { 'a.ttl': named(1) }],
      '+2-0 +2-0 +0-2',
    ],
    [
      'the same label for another node',
      [{ 'b.ttl': named(1) }, { 'a.ttl': '<ex:t> <ex:p> _:n .', 'b.ttl': named(1) }],
      '+2-0 +1-0',
    ],
    [
      'an edit to a labelled node',
      [{ 'a.ttl': named(1, ', 2') }, { 'a.ttl': named(1, ', 3') }],
      '+3-0 +1-1',
    ],
    [
      'one document in two syntaxes',
      [{ 'ttl/o.ttl': anonymous, 'nt/o.trig': named(1) }, { 'o.ttl': anonymous }],
      '+2-0 +0-0',
    ],
    [
      'files of one name that differ',
      [{ 'o.ttl': anonymous, 'o.trig': named(2) }, { 'o.ttl': anonymous }],
      '+4-0 +0-2',
    ],
    [
      'files of one name and one syntax',
      [{ 'a/o.ttl': anonymous, 'b/o.ttl': anonymous }, { 'o.ttl': anonymous }],
      '+4-0 +0-2',
    ],
  ])('%s', async (_, versions, steps) => {
    expect(stepsOf(await history(...versions))).toBe(steps);
  });

  test('the labels never change, and those of anonymous nodes are as in one file', async () => {
    const text = anonymous.repeat(2);
    const { archive } = await history(
      { 'a.ttl': anonymous, 'b.ttl': anonymous },
      { 'a.ttl': named(1), 'b.ttl': named(2) },
    );
    expect(contentsOf(archive)[0]).toEqual((await versionsOf({ 'a.ttl': text }))[0]);
    expect(contentsOf(archive)[1].slice(0, 2)).toMatchInlineSnapshot(`
      [
        "<ex:s> <ex:p> _:n_54e8d94c2b30 .",
        "<ex:s> <ex:p> _:n_54e8d94c2b30_1 .",
      ]
    `);
  });
});

test.each([
  [
    'shift',
    (v) =>
      range(5)
        .map((i) => `<ex:c${i}> <ex:p> _:genid${i + v} . _:genid${i + v} <ex:q> "${i}" .\n`)
        .join(''),
    1,
  ],
  ['stay', (v) => `<ex:s> <ex:p> _:n . _:n <ex:q> "${v}" .`, 0],
  ['are made by the build', (v) => `<ex:s> <ex:p> [ <ex:a> 1 ; <ex:b> 2 ; <ex:q> "${v}" ] .`, 0],
])('labels that %s get a hint only if they shift', async (_, text, hints) => {
  const { warnings } = await build({ '1.ttl': text(1), '2.ttl': text(2) });
  expect(warnings.filter((warning) => warning.includes('--relabel'))).toHaveLength(hints);
});
