import { describe, expect, test } from 'vitest';
import { describeChanges, describeDiff, diffStat, log } from '../../../src/index.js';
import { historyOf, notesOf } from '../../support/notes.js';

const some = (property, filler) => `[ owl:onProperty ${property} ; owl:someValuesFrom ${filler} ]`;
const axiom = (target, more) =>
  `[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty :p ; owl:annotatedTarget ${target} ; ${more} .`;

test('expressions and axioms read as phrases, with labels', async () => {
  const labels =
    ':p rdfs:label "part of" . :B rdfs:label "wood" . :C rdfs:label "or" . :A a owl:Class .';
  const atom = (name, variable) =>
    `[ a swrl:ClassAtom ; swrl:classPredicate ${name} ; swrl:argument1 <urn:swrl:var#${variable}> ]`;
  const lines = await notesOf(
    labels,
    `${labels} :A rdfs:subClassOf ${some(':p', '[ owl:unionOf ( :B :C ) ]')},
      [ owl:onProperty [ owl:inverseOf :p ] ; owl:maxQualifiedCardinality 2 ; owl:onClass [ owl:complementOf :B ] ],
      [ owl:onProperty :q ; owl:hasSelf true ], [ owl:onProperty :q ; owl:cardinality 0 ], [ owl:oneOf ( :x :y ) ],
      ${some(':q', '[ owl:onDatatype xsd:int ; owl:withRestrictions ( [ xsd:minInclusive 1 ] [ xsd:pattern "x" ] ) ]')},
      [ owl:onProperty :q ; owl:hasValue 1 ; :note 2 ] .
    :p owl:propertyChainAxiom ( :p [ owl:inverseOf :q ] ) .
    [ owl:onProperty :q ; owl:allValuesFrom :B ; rdfs:subClassOf :A ] .
    [ a owl:AllDisjointClasses ; owl:members ( :A :B :D ) ; :note 3 ] .
    [ a owl:NegativePropertyAssertion ; owl:sourceIndividual :x ; owl:assertionProperty :q ; owl:targetValue 4 ] .
    [ a swrl:Imp ; swrl:body ( ${atom(':A', 'x')} ${atom(':B', 'x')} ) ; swrl:head ( ${atom(':D', 'x')} ) ] .`,
  );
  expect(lines.sort()).toEqual(
    [
      '~ :A',
      "+ rdfs:subClassOf 'part of' some (wood or 'or')",
      "+ rdfs:subClassOf (inverse 'part of') max 2 (not wood)",
      '+ rdfs:subClassOf :q Self',
      '+ rdfs:subClassOf :q exactly 0',
      '+ rdfs:subClassOf {:x, :y}',
      '+ rdfs:subClassOf :q some xsd:int[>= 1, pattern "x"]',
      '+ rdfs:subClassOf [ :note 2 ; owl:hasValue 1 ; owl:onProperty :q ]',
      '~ :p  "part of"',
      "+ owl:propertyChainAxiom 'part of' o (inverse :q)",
      '+ (:q only wood) rdfs:subClassOf :A',
      '+ disjoint classes: :A, wood, :D',
      '+ annotation :note 3',
      '+ not true: :x :q 4',
      '+ rule: if :A (?x) and wood (?x) then :D (?x)',
    ].sort(),
  );
});

test.each([
  [
    'blankLabels',
    ':A :p _:a . _:a :v 1 . :B :p _:b . _:b :v 2 .',
    ':A :p _:b . _:b :v 1 . :B :p _:a . _:a :v 2 .',
  ],
  [
    'blankLabels',
    ':A :p _:a . :B :p _:a . _:a :q _:b . _:b :q _:a .',
    ':A :p _:x . :B :p _:x . _:x :q _:y . _:y :q _:x .',
  ],
  [
    'order',
    ':S sh:or ( [ sh:class :A ] [ sh:class :B ] ) .',
    ':S sh:or ( [ sh:class :B ] [ sh:class :A ] ) .',
  ],
  [
    'order',
    `[ owl:complementOf :A ; owl:disjointWith ${some(':p', ':B')} ] .`,
    '[ owl:onProperty :p ; owl:someValuesFrom :B ; owl:disjointWith [ owl:complementOf :A ] ] .',
  ],
  ['direction', ':A skos:related :B . :B skos:related :A .', ':B skos:related :A .'],
  [
    'direction',
    ':A owl:equivalentClass [ owl:complementOf :B ] .',
    '[ owl:complementOf :B ; owl:equivalentClass :A ] .',
  ],
  [
    'repeats',
    ':A rdfs:subClassOf _:a . _:a owl:complementOf :B .',
    ':A rdfs:subClassOf _:a, _:b . _:a owl:complementOf :B . _:b owl:complementOf :B .',
  ],
])('the rule %s hides all between %s and %s', async (rule, before, after) => {
  const { archive } = await historyOf(before, after);
  const hidden = { [rule]: archive.diff({}, 0, 1).count() };
  expect(describeChanges(archive, 0, 1)).toEqual({ subjects: [], shown: 0, hidden });
  expect(describeChanges(archive, 0, 1, { exact: true })).toMatchObject({ shown: hidden[rule] });
});

const LONG = 'One more sentence. '.repeat(9);
const shape = (path, count) => `[ sh:path ${path} ; sh:minCount ${count} ; sh:maxCount 5 ]`;

test.each([
  ['an ordered list', ':S sh:in ( 1 2 ) .', ':S sh:in ( 2 1 ) .', ['~ sh:in ( 1 2 ) → ( 2 1 )']],
  ['a second, equal node', ':S :p [ :v 1 ] .', ':S :p [ :v 1 ], [ :v 1 ] .', ['+ :p [ :v 1 ]']],
  [
    'a type that no phrase shows',
    ':S :p [ owl:complementOf :A ] .',
    ':S :p [ a owl:Class ; owl:complementOf :A ] .',
    ['~ :p [ owl:complementOf :A ] → [ rdf:type owl:Class ; owl:complementOf :A ]'],
  ],
  [
    'a constraint',
    `:S sh:property ${shape(':a', 0)}, ${shape(':b', 0)} .`,
    `:S sh:property ${shape(':a', 1)}, ${shape(':b', 2)} .`,
    [
      '~ sh:property [ sh:path :a … ] sh:minCount 0 → 1',
      '~ sh:property [ sh:path :b … ] sh:minCount 0 → 2',
    ],
  ],
  [
    'a word',
    `:S :p "${LONG}It is silver. ${LONG}"@en .`,
    `:S :p "${LONG}It is gold. ${LONG}"@en .`,
    ['~ :p "… more sentence. It is [-silver-]{+gold+}. One more sentence. One …"@en'],
  ],
  ['a kind of space', ':S :p "a b" .', ':S :p "a\\u00A0b" .', ['~ :p "a b" → "a\\u00A0b"']],
  ['a predicate', ':S :p "text" .', ':S :q "text" .', ['~ :p → :q "text"']],
  [
    'a namesake',
    ':S :p :A . :A rdfs:label "x" . :B rdfs:label "x" .',
    ':S :p :B . :A rdfs:label "x" . :B rdfs:label "x" .',
    ['~ :p x (:A) → x (:B)'],
  ],
  [
    'a reifier',
    ':S :p 1 {| :by :x |} .',
    ':S :p 1 {| :by :y |} .',
    ['~ :p 1', '~ annotation :by :x → :y'],
  ],
])('a change to %s is shown', async (_, before, after, lines) => {
  expect((await notesOf(before, after)).slice(1).sort()).toEqual(lines.toSorted());
});

test('the annotations of a changed statement are shown only if they change too', async () => {
  expect(
    await notesOf(
      `:A :p 1 . ${axiom(1, ':by :x ; :on 5')}`,
      `:A :p 2 . ${axiom(2, ':by :x ; :on 6')}`,
    ),
  ).toEqual(['~ :A', '~ :p 1 → 2', '~ annotation :on 5 → 6']);
});

test('what annotates a statement that does not hold is under its subject, and names it', async () => {
  const stray = (source) => `:A a :C . << :A :p :B >> :src ${source} .`;
  expect(await notesOf(stray(1), stray(2), '--only', ':')).toEqual([
    '~ :A / :p / [ ]  with rdf:reifies <<( :A :p :B )>>',
    '~ :src 1 → 2',
  ]);
});

test('a node that two terms share changes for both, and is not the same as two copies', async () => {
  const shared = (count) =>
    `old:S sh:property _:p . new:T sh:property _:p . _:p sh:path :a ; sh:minCount ${count} .`;
  const lines = (owner) => [
    `~ ${owner} / sh:property / _:p  with sh:path :a`,
    '~ sh:minCount 1 → 2',
  ];
  expect(await notesOf(shared(1), shared(2))).toEqual([...lines('old:S'), ...lines('new:T')]);
  expect(await notesOf(shared(1), shared(2), '--only', 'new')).toEqual(lines('new:T'));
  expect(
    await notesOf(':A :p _:n . :B :p _:n . _:n :v 1 .', ':A :p [ :v 1 ] . :B :p [ :v 1 ] .'),
  ).not.toEqual([]);
});

test('deep and doubling structures take neither the stack nor exponential time', async () => {
  const chain = (length, links) =>
    Array.from({ length }, (_, i) => `_:n${i} ${links(`_:n${i + 1}`)} .`).join('\n');
  const versions = [
    chain(3000, (next) => `:p ${next}`),
    chain(60, (next) => `owl:unionOf ( ${next} ${next} )`) + '_:n60 owl:complementOf :B .',
  ];
  const { archive, run } = await historyOf(...versions.map((text) => `:A :p _:n0 . ${text}`));
  expect(describeChanges(archive, 0, 1).shown).toBe(archive.diff({}, 0, 1).count());
  expect((await run('diff', '--from', '0', '--format', 'text')).stdout.length).toBeLessThan(3e6);
});

test('a pattern and a log find an edit inside a node that has kept its label', async () => {
  const restriction = (filler) =>
    `:A rdfs:subClassOf _:x . _:x owl:onProperty :p ; owl:someValuesFrom ${filler} .`;
  const { archive } = await historyOf(restriction(':B'), restriction(':D'));
  expect(
    describeDiff(archive, 0, 1, { pattern: { subject: '<http://example.org/A>' } }),
  ).toHaveLength(1);
  for (const about of ['<http://example.org/p>', { subject: '<http://example.org/A>' }]) {
    expect(log(archive, about).map(({ index }) => index)).toEqual([1, 0]);
  }
});

describe('kinds', () => {
  const kindsOf = async (before, after) =>
    describeDiff((await historyOf(before, after)).archive, 0).map(
      ({ subject, kinds }) => `${subject.value.at(-1)} ${kinds}`,
    );

  test.each([
    [':A rdfs:label "a" .', ':A rdfs:label "b"@en .', ['A relabelled']],
    [':A rdfs:label "a" .', ':A rdfs:label "a"@en, "b"@de .', ['A changed']],
    [
      ':A rdfs:label "a" ; skos:prefLabel "x" ; rdfs:subClassOf :B .',
      ':A rdfs:label "a" ; skos:prefLabel "y" ; rdfs:subClassOf :C ; :p 1 .',
      ['A relabelled,moved,changed'],
    ],
    [
      ':A rdfs:label "a" ; rdfs:subClassOf :B .',
      ':A rdfs:label "obsolete a" ; owl:deprecated true .',
      ['A deprecated'],
    ],
    [':A :p 1 ; owl:deprecated false .', ':A :p 1 ; :deprecated true .', ['A deprecated']],
    [':A owl:deprecated true .', ':A owl:deprecated true ; a owl:DeprecatedClass .', ['A changed']],
    [
      ':A a :T . :B a :T .',
      ':A a :T ; skos:broader :B . :B a :T ; skos:narrower :A .',
      ['A moved'],
    ],
    [':A a :T ; skos:broader :B . :B skos:narrower :A .', ':A a :T .', ['A moved', 'B removed']],
    [
      ':A a :T ; skos:broader :B . :B a :T .',
      ':A a :T ; skos:broader :B . :B a :T ; skos:narrower :A .',
      ['B changed'],
    ],
  ])('from %s to %s', async (before, after, kinds) =>
    expect(await kindsOf(before, after)).toEqual(kinds),
  );
});

describe('renames', () => {
  const NAMES = ['ash', 'box', 'elm', 'fir', 'oak', 'yew'];
  const trees = (nameOf, note = 1) =>
    NAMES.map(
      (name, i) =>
        `${nameOf(name, i)} a owl:Class ; rdfs:label "${name}" ; :height ${i === 2 ? note : i} .`,
    ).join('\n');

  test('a move is said once, and only the real edits follow', async () => {
    expect(
      await notesOf(
        `${trees((name) => `old:${name}`)} :x :p old:used .`,
        `${trees((name) => `new:${name}`, 9)} :x :p new:used .`,
      ),
    ).toEqual([
      '6 terms have gone from <http://example.org/1/> to <http://example.org/2/>, paired by their local names.',
      '~ new:elm  "elm"  was old:elm',
      '~ :height 1 → 9',
    ]);
    const { archive } = await historyOf(
      trees((_, i) => `old:t${i}`),
      trees((_, i) => `new:t${(i + 1) % 6}`, 9),
    );
    const subjects = describeDiff(archive, 0);
    expect(
      subjects.map(({ renamed, changes }) => [renamed.move.by, changes.length]).sort(),
    ).toEqual([0, 0, 0, 0, 0, 1].map((count) => ['label', count]));
    expect(diffStat(archive, 0).subjects).toEqual({ added: 0, removed: 0, changed: 6 });
  });

  test('namespaces that are rewritten alike are one move', async () => {
    const nested = (root) =>
      trees((name, i) => `<http://example.org/${root}/part${i % 3}/${name}>`);
    expect(await notesOf(nested(1), nested(2))).toEqual([
      expect.stringMatching(/^6 terms have gone from <.*\/1\/> to <.*\/2\/>/),
    ]);
  });

  test.each([
    ['two heirs', ':A rdfs:label "x" .', ':B rdfs:label "x" . :C rdfs:label "x" .'],
    [
      'another type',
      ':A a owl:Class ; rdfs:label "x" .',
      ':B a owl:ObjectProperty ; rdfs:label "x" .',
    ],
    [
      'other facts',
      ':A a :T ; rdfs:label "x" ; :father :y ; :height 1 .',
      ':B a :T ; rdfs:label "x" ; :son :y ; :weight 1 .',
    ],
    [
      'rows of another table',
      'old:1 a :Row ; :v 1 . old:2 a :Row ; :v 2 .',
      'new:1 a :Row ; :v 3 . new:2 a :Row ; :v 4 .',
    ],
  ])('a term is not paired in case of %s', async (_, before, after) => {
    expect(
      describeDiff((await historyOf(before, after)).archive, 0).filter(({ renamed }) => renamed),
    ).toEqual([]);
  });

  test('a log follows a term there and back', async () => {
    const term = (name, more = '') => `${name} a owl:Class ; rdfs:label "a" ${more} .`;
    const { archive } = await historyOf(term(':A'), term(':B'), term(':A'), term(':A', '; :p 1'));
    for (const name of 'AB') {
      const kinds = log(archive, `<http://example.org/${name}>`).map(({ subjects }) =>
        subjects[0].kinds.join(),
      );
      expect(kinds).toEqual(['changed', 'renamed', 'renamed', 'added']);
    }
  });
});

test('labels are those of the version shown, in the language asked for', async () => {
  const version = (value, label) =>
    `:S :p ${value} . :A rdfs:label "${label}"@en, "Eiche"@de-AT . :B rdfs:label "elm"@en ; skos:prefLabel "Ulme"@de .`;
  const [before, after] = [version(':A', 'oka'), version(':B', 'oak')];
  expect(await notesOf(before, after)).toContain('~ :p oka → elm');
  expect(await notesOf(before, after, '--language', 'DE')).toContain('~ :p Eiche → Ulme');
  expect(await notesOf(before, after, '--exact')).toContain('~ :p :A → :B');
});

test('an OBO ID works in every command, if the archive has its ID space', async () => {
  const { run } = await historyOf(
    'obo:RO_0002211 rdfs:label "a" .',
    'obo:RO_0002211 rdfs:label "b" .',
  );
  for (const args of [
    ['log', 'RO:0002211'],
    ['search', 'RO:0002211'],
    ['diff', '--from', '0', '--only', 'RO'],
  ]) {
    expect((await run(...args)).stdout).toContain('RO:0002211');
  }
  expect((await run('mat', 'RO:0002211 ? ?', '--count')).stdout).toBe('1\n');
  expect((await run('sparql', 'ASK { RO:0002211 ?p "b" }', '--format', 'table')).stdout).toContain(
    'true',
  );
  expect((await run('log', 'GO:0002211')).stderr).toContain("unknown prefix 'GO:'");
});
