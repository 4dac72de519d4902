import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { build, contentsOf, refusalOf, versionsOf } from '../../support/archives.js';
import { doc, folderWith, triple } from '../../support/files.js';

vi.mock('../../../src/builder/threads/pool.js', () => import('../../support/inline-pool.js'));

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const xml = (body, doctype = '') =>
  `${doctype}<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="ex:">\n${body}\n</rdf:RDF>`;
const about = (body, doctype) =>
  xml(`<rdf:Description rdf:about="ex:s">${body}</rdf:Description>`, doctype);

const SAMPLES = {
  nt: doc('"a"'),
  ttl: '# comment\n@prefix e: <ex:> .\ne:s e:p "a" .',
  trig: 'PREFIX e: <ex:>\n{ e:s e:p "a" }',
  rdf: about('<e:p>a</e:p>'),
  jsonld: '{"@context": {"p": "ex:p"}, "@id": "ex:s", "p": "a"}',
};

test.each(Object.keys(SAMPLES))('%s is read under any name', async (syntax) => {
  for (const ending of [...Object.keys(SAMPLES), 'owl', 'txt']) {
    if (syntax === 'trig' && ending === 'ttl') continue;
    const name = `a.${ending}`;
    expect(await versionsOf({ [name]: SAMPLES[syntax] }, { inputs: [name] }), name).toEqual([
      [triple('"a"')],
    ]);
  }
});

test.each(Object.keys(SAMPLES))(
  '%s that is cut short is refused, even leniently',
  async (syntax) => {
    for (const cut of [2, 4, 9]) {
      expect(
        await refusalOf({ [`a.${syntax}`]: SAMPLES[syntax].slice(0, -cut) }, { lenient: true }),
      ).toMatch(/^BAD_INPUT .*a\.\w+.*cut short/);
    }
  },
);

test.each([
  ['a.ttl', '@prefix e: <ex:> .\n\ne:s nope:p 1 .', /a\.ttl:3: .*nope/],
  ['a.rdf', about('\n<e:p rdf:resource="ex:a b"/>'), /a\.rdf:3: space in an IRI.*--lenient/],
  ['a.jsonld', '{"@id": "ex:s",\n"ex:p": 1,,}', /a\.jsonld:2: /],
  [
    'a.owl',
    '<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="ex:o"/>',
    /not RDF\/XML/,
  ],
  ['a.rdf', '<!DOCTYPE html>\n<html><body>Not found</body></html>', /not RDF\/XML/],
  ['a.rdf', about('stray'), /text stands/],
  ['a.nt', 'PK\x03\x04....', /zip/],
  ['a.ttl', `<ex:s> <ex:p> ${'[ <ex:p> '.repeat(100_000)}`, /^LIMIT .*nest/],
  ['a.rdf', about('<e:p rdf:parseType="Resource">'.repeat(100_000)), /^LIMIT .*nest/],
  ['a.jsonld', '{"ex:p":'.repeat(100_000), /^LIMIT .*nest/],
])('%# %s is refused with its place and cause', async (name, content, message) => {
  expect(await refusalOf({ [name]: content })).toMatch(message);
});

describe('RDF/XML', () => {
  const literal = (text) => `"${text}"^^<${RDF}XMLLiteral>`;
  test.each([
    ['<e:p>a<!-- note -->b<![CDATA[<c>]]>d</e:p>', '"ab<c>d"'],
    [
      '<e:p rdf:parseType="Literal">1 &lt; 2<e:b z="&quot;" a="&amp;"/></e:p>',
      literal('1 &lt; 2<e:b xmlns:e=\\"ex:\\" a=\\"&amp;\\" z=\\"&quot;\\"></e:b>'),
    ],
    ['<e:p rdf:resource="o" xml:base="http://example.org/"/>', '<http://example.org/o>'],
    ['<e:p resource="ex:o"/>', '<ex:o>'],
  ])('%s', async (body, object) => {
    expect(await versionsOf({ 'a.rdf': about(body) })).toEqual([[triple(object)]]);
  });

  test('a root that is a node, and attributes in any order', async () => {
    const root = `<rdf:Description xmlns:rdf="${RDF}" xmlns:e="ex:" rdf:about="ex:s"><e:p e:q="x" xml:lang="de" rdf:type="ex:T" rdf:resource="ex:o"/></rdf:Description>`;
    expect(await versionsOf({ 'a.rdf': root })).toEqual([
      ['<ex:o> <ex:q> "x"@de .', `<ex:o> <${RDF}type> <ex:T> .`, triple('<ex:o>')],
    ]);
  });

  test('entities expand within entities', async () => {
    const doctype = `<!DOCTYPE rdf:RDF [<!-- <!ENTITY a "no"> --><!ENTITY a "it's"><!ENTITY b '&a; &#233; &amp; "so"'><!ENTITY none "">]>`;
    expect(await versionsOf({ 'a.rdf': about('<e:p>&b;&none;</e:p>', doctype) })).toEqual([
      [triple('"it\'s é & \\"so\\""')],
    ]);
  });

  test('no entity is loaded, and none runs away', async () => {
    const secret = join(folderWith({ secret: 'text' }), 'secret');
    const refusal = (entities, text) =>
      refusalOf({ 'a.rdf': about(`<e:p>${text}</e:p>`, `<!DOCTYPE rdf:RDF [${entities}]>`) });
    expect(await refusal(`<!ENTITY x SYSTEM "file://${secret}">`, '&x;')).toMatch(/external/);
    const laughs = Array.from(
      { length: 12 },
      (_, i) => `<!ENTITY l${i + 1} "${`&l${i};`.repeat(10)}">`,
    ).join('');
    expect(await refusal(`<!ENTITY l0 "ha">${laughs}`, '&l12;')).toMatch(/without bound/);
    expect(await refusal('<!ENTITY a "&b;"><!ENTITY b "&a;">', '&a;')).toMatch(/without bound/);
    expect(await refusal(`<!ENTITY big "${'x'.repeat(100_000)}">`, '&big;'.repeat(50_000))).toMatch(
      /without bound/,
    );
  });
});

describe('JSON-LD', () => {
  const files = {
    'a.jsonld': '{"@context": "https://example.org/context", "@id": "ex:s", "p": "a"}',
  };

  test('a remote context is an error that names it, unless a copy is given', async () => {
    expect(await refusalOf(files)).toMatch(
      /remote context https:\/\/example\.org\/context .*--context/,
    );
    const copy = join(folderWith({ copy: '{"@context": {"p": "ex:p"}}' }), 'copy');
    expect(await versionsOf(files, { contexts: { 'https://example.org/context': copy } })).toEqual([
      [triple('"a"')],
    ]);
  });

  test('what it drops is not dropped silently', async () => {
    const { archive, warnings } = await build({
      'a.jsonld': '{"@id": "ex:s", "ex:p": "a", "unmapped": 1}',
    });
    expect([contentsOf(archive), warnings]).toEqual([
      [[triple('"a"')]],
      [expect.stringContaining('unmapped')],
    ]);
  });
});

test.each([
  ['a.nq', doc('"a" <ex:g1>', '"a" <ex:g2>')],
  ['a.trig', '<ex:g> { <ex:s> <ex:p> "a" }'],
  ['a.jsonld', '{"@id": "ex:g", "@graph": {"@id": "ex:s", "ex:p": "a"}}'],
])('named graphs in %s are refused, and merged on request', async (name, content) => {
  expect(await refusalOf({ [name]: content }, { lenient: true })).toMatch(
    /named graph.*--graphs merge/,
  );
  expect(await versionsOf({ [name]: content }, { graphs: 'merge' })).toEqual([[triple('"a"')]]);
});

test('relative IRIs have one base for the whole build', async () => {
  const files = { 'a.ttl': doc('<#x>'), 'b.rdf': about('<e:p rdf:resource="#x"/>') };
  const { archive, warnings } = await build(files);
  expect([contentsOf(archive), warnings]).toEqual([
    Array(2).fill([triple('<http://base.invalid/#x>')]),
    [expect.stringContaining('--base')],
  ]);
  const based = await build(files, { base: 'http://example.org/doc' });
  expect([contentsOf(based.archive)[1], based.warnings]).toEqual([
    [triple('<http://example.org/doc#x>')],
    [],
  ]);
});

test('a lenient build repairs, skips and counts, for each version', async () => {
  const repairable = doc('<ex:a b>', '"<not an IRI> \\uD83D\\uDE00"');
  const files = {
    '1.nt': `${repairable + repairable}nonsense\n${doc('"\\uD83D"', '<ex:a <ex:b>')}`,
    '2.nt': doc('"fine"'),
    '3.ttl': `# <a b> "\n${repairable}`,
  };
  const { archive, warnings } = await build(files, { lenient: true });
  const repaired = [triple('"<not an IRI> 😀"'), triple('<ex:a%20b>')];
  expect(contentsOf(archive)).toEqual([repaired, [triple('"fine"')], repaired]);
  expect(archive.versions.map((row) => row.faults)).toEqual([
    {
      skipped: { 'half of a surrogate pair': 1, 'not a term': 1, 'unclosed IRI': 1 },
      repaired: { 'escaped surrogate pair': 2, 'space in an IRI': 2 },
    },
    undefined,
    { skipped: {}, repaired: { 'escaped surrogate pair': 1, 'space in an IRI': 1 } },
  ]);
  expect(warnings.join('\n')).toMatch(
    /skipped 3 lines:.*not a term, first at .*1\.nt:5.*repaired 6 lines/s,
  );
});

describe('RDF Patch', () => {
  const patched = (patch) => ({ 'base.nt': doc('"a"'), '001.rdfp': patch });

  test('rows apply in order, and an aborted transaction leaves no trace', async () => {
    const rows = [
      'H id <uuid:1> .',
      'TX .',
      'PA "e" "ex:" .',
      `A ${triple('"brief"')}`,
      `D ${triple('"brief"')}`,
      `D ${triple('"a"')}`,
      `A ${triple('"a"')}`,
      'TC .',
      'TX .',
      `A ${triple('"never"')}`,
      'TA .',
      `A ${triple('<_:b1>')}`,
    ];
    const { archive } = await build(patched(rows.join('\r\n')));
    expect(contentsOf(archive)).toEqual([[triple('"a"')], [triple('"a"'), triple('_:b1')]]);
    expect(archive.info()).toMatchObject({ triples: 2, objects: 2 });
  });

  test.each([
    [`TX .\nA ${triple('"b"')}\n`, /001\.rdfp:2: .*inside a transaction/],
    ['TC .\n', /outside a transaction/],
    ['TX .\nX something .\nTC .\n', /001\.rdfp:2: a row starts with/],
    [`A ${triple('"b" <ex:g>')}\n`, /named graph/],
  ])('%j is refused', async (patch, message) => {
    expect(await refusalOf(patched(patch))).toMatch(message);
  });
});
