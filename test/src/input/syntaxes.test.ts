import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { build, contentsOf, refusalOf, versionsOf } from '../../support/archives.js';
import { doc, folderWith, triple } from '../../support/files.js';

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
  ['a.rdf', '<!DOCTYPE html>\n<html><body>Not found</body></html>', /web page.*raw file/],
  ['a.rdf', about('stray'), /'stray' stands .*--lenient/],
  [
    'a.owl',
    '<?xml version="1.0"?>\n<!DOCTYPE Ontology [<!ENTITY a "b">]>\n<Ontology xmlns="http://www.w3.org/2002/07/owl#">\n<Prefix name="" IRI="ex:"/></Ontology>',
    /OWL\/XML.*robot convert/,
  ],
  ['a.owl', '# A comment\nPrefix(:=<ex:>)\nOntology(<ex:o>)', /functional syntax.*robot convert/],
  ['a.owl', 'Prefix: : <ex:>\nOntology: <ex:o>', /Manchester syntax.*robot convert/],
  ['a.owl', 'format-version: 1.2', /OBO.*robot convert/],
  ['a.ttl', '\n\n<html lang="en"><head>', /web page/],
  ['a.nt', 'version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
  ['a.nt.lz4', Buffer.from('04224d186440a7', 'hex'), /lz4, which is unsupported/],
  ['a.ttl', '<ex:s> <ex:p> [ <ex:q> 2 ]', /^(?!.*(undefined|\\x01)).*cut short/],
  ['a.ttl', '<ex:s> <ex:p> [] <ex:o> .', /^(?!.*(undefined|\\x01)).*Fix the file/],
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

  test.each([
    ['"unmapped": 1, "other": 2', /2 × key without an IRI: 'other', 'unmapped'/],
    ['"_:p": 1', /key that is a blank node/],
    ['"@graph": [5, {"@value": "v"}]', /2 × value without a subject/],
    [
      '"@context": {"@base": null}, "ex:q": {"@id": "relative"}',
      /without an absolute IRI: 'relative'/,
    ],
    ['"ex:q": {"@language": "en"}', /language without a value/],
    ['"@context": {"@direction": "rtl"}', /text direction without a language/],
  ])('what it drops of %s is reported', async (members, warning) => {
    const { archive, warnings } = await build({
      'a.jsonld': `{"@id": "ex:s", "ex:p": "a", ${members}}`,
    });
    expect([contentsOf(archive), warnings]).toEqual([
      [[triple('"a"')]],
      [expect.stringMatching(warning)],
    ]);
  });

  const XSD = 'http://www.w3.org/2001/XMLSchema#';
  test.each([
    ['{"@value": 5, "@type": "ex:t"}', '"5"^^<ex:t>'],
    [`{"@value": 5, "@type": "${XSD}double"}`, `"5.0E0"^^<${XSD}double>`],
    ['{"@value": true, "@type": "ex:t"}', '"true"^^<ex:t>'],
    ['1e-7', `"1.0E-7"^^<${XSD}double>`],
    ['1e20', `"100000000000000000000"^^<${XSD}integer>`],
    ['{"@value": "a", "@language": "AR", "@direction": "rtl"}', '"a"@ar--rtl'],
    [
      '{"@value": {"b": 1, "a": [null]}, "@type": "@json"}',
      `"{\\"a\\":[null],\\"b\\":1}"^^<${RDF}JSON>`,
    ],
  ])('the value %s', async (value, object) => {
    const { archive, warnings } = await build({ 'a.jsonld': `{"@id": "ex:s", "ex:p": ${value}}` });
    expect([contentsOf(archive), warnings]).toEqual([[[triple(object)]], []]);
  });

  test("a type's context ends with its node, and keeps the default direction", async () => {
    const context = {
      '@vocab': 'ex:',
      '@language': 'ar',
      '@direction': 'rtl',
      T: { '@context': { p: 'ex:inner' } },
    };
    const node = { '@context': context, '@id': 'ex:t', '@type': 'T', p: { '@id': 'ex:s', p: 'a' } };
    expect((await versionsOf({ 'a.jsonld': JSON.stringify(node) }))[0]).toEqual([
      triple('"a"@ar--rtl'),
      '<ex:t> <ex:inner> <ex:s> .',
      `<ex:t> <${RDF}type> <ex:T> .`,
    ]);
  });

  test('documents in a row, with the line of a broken one', async () => {
    const line = (value) => `{"@id": "ex:s", "ex:p": ${value}}\r\n`;
    expect(await versionsOf({ 'a.jsonl': `${line('"}\\""')}\n${line('"b"')}` })).toEqual([
      [triple('"b"'), triple('"}\\""')],
    ]);
    expect(await refusalOf({ 'a.ndjson': line(1) + line(2) + line('{"@id": 3}') })).toMatch(
      /a\.ndjson:3: /,
    );
    expect(await refusalOf({ 'a.ndjson': line(1) + line(2).slice(0, -4) })).toMatch(
      /a\.ndjson:2: .*cut short/,
    );
  });
});

test.each([
  ['a.nq', doc('"a" <ex:g>', '"a" <ex:\\u0067>')],
  ['a.trig', '<ex:g> { <ex:s> <ex:p> "a" }'],
  ['a.jsonld', '{"@id": "ex:g", "@graph": {"@id": "ex:s", "ex:p": "a"}}'],
])('named graphs in %s are kept, and merged on request', async (name, content) => {
  expect(await versionsOf({ [name]: content })).toEqual([[triple('"a" <ex:g>')]]);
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
    ['TX . A <ex:s> <ex:p> "b" . TC . Z .', '"b"'],
    ['A <ex:s> # a comment . \n  <ex:p>\n  "b"\n.', '"b"'],
    ["PA e <ex:> <ex:g> . PA '' 'ex:' . PD e: . H \"key\" 'a . b' . A<ex:s><ex:p>'b'.", '"b"'],
    [
      'A <ex:s> <ex:p> ' + '"'.repeat(3) + 'b\nD "c" .\n' + '"'.repeat(3) + '@en .',
      '"b\\nD \\"c\\" .\\n"@en',
    ],
    ['A <ex:s> <ex:p> << <ex:a> <ex:b> _:c >> .', '<<( <ex:a> <ex:b> _:c )>>'],
    ['A <ex:s> <ex:p> <_:-1a:b> .', '_:hex-002D00310061003A0062'],
  ])('%j', async (patch, object) => {
    expect((await versionsOf(patched(patch)))[1]).toEqual([triple('"a"'), triple(object)]);
  });

  test('a broken row does not swallow the next', async () => {
    const patch = `A <ex:s> <ex:p> "no dot"\nA ${triple('"b"')}\nnonsense\nD ${triple('"a"')}\n`;
    const { archive } = await build(patched(patch), { lenient: true });
    expect([contentsOf(archive)[1], archive.versions[1].faults.skipped]).toEqual([
      [triple('"b"')],
      { 'missing dot': 1, 'unknown row': 1 },
    ]);
  });

  test.each([
    [`TX .\nA ${triple('"b"')}\n`, /001\.rdfp:2: .*inside a transaction/],
    ['TC .\n', /outside a transaction/],
    ['TX .\nX something .\nTC .\n', /001\.rdfp:2: a row must start with/],
    [`A ${triple('"b" "g"')}\n`, /expected '\.'/],
  ])('%j is refused', async (patch, message) => {
    expect(await refusalOf(patched(patch))).toMatch(message);
  });
});

test.each([
  ['a.nt', doc(`"a"^^<${RDF}langString>`)],
  ['a.ttl', `@prefix r: <${RDF}> . <ex:s> <ex:p> "a"^^r:dirLangString .`],
  ['a.rdf', about(`<e:p rdf:datatype="${RDF}langString">a</e:p>`)],
  ['a.jsonld', `{"@id": "ex:s", "ex:p": {"@value": "a", "@type": "${RDF}langString"}}`],
  ['a.rdf', about('oops <e:p>a</e:p> again')],
  ['a.rdf', `${xml('<rdf:Description rdf:about="ex:s" e:p="a"/> oops')}\noops`],
])('%# a lenient build keeps the text of %s, and a strict one says so', async (name, content) => {
  expect(await refusalOf({ [name]: content })).toContain('--lenient');
  const { archive, warnings } = await build({ [name]: content }, { lenient: true });
  expect([contentsOf(archive), warnings]).toEqual([
    [[triple('"a"')]],
    [expect.stringMatching(/without a tag|stray text/)],
  ]);
});
