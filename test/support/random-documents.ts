/** Seeded Turtle and RDF/XML as lists of parts, and edits that lead from one revision to the next. */
import { range } from './structures.js';

/** Text that looks like the end of a statement, or of an element, and is none. */
const DECOYS = [' .\n', '.\n:a :p :b .\n', '</p:v>', '/>', '# ', ' ; ', '@prefix p: <ex:no/> .\n'];

function turtle(random) {
  const pick = (items) => random.pick(items);
  const some = (make, glue) =>
    range(1 + random.below(3))
      .map(make)
      .join(glue);
  const space = () => pick([' ', ' ', ' ', '\n  ', '\t', '\r\n', ' # é "\n', ' #.\n', '\r']);
  const name = () =>
    pick(['p:', 'p:', 'q.r:', ':', 'a:', 'true:']) +
    pick([
      'a',
      'b',
      'c',
      '',
      '1',
      'a.b',
      'a-',
      'a:b',
      '%41',
      'é',
      '中',
      '·'.padStart(2, 'a'),
      'a\\/b',
      '\\-',
      'a\\.',
      'a..b',
    ]);
  const iri = () =>
    pick([
      name,
      name,
      name,
      () => pick(['<ex:a>', '<ex:é>', '<rel>', '<#f>', '<ex:\\u0041>', '<a+b:c>']),
    ])();
  const text = () =>
    some(
      () =>
        pick([
          'x',
          'é',
          '😀',
          '\\n',
          '\\"',
          "\\'",
          '\\\\',
          '\t',
          '\\u00e9',
          '\\u0022',
          '\\u000A',
          '\\u4e2D',
          '\\u007f',
          '\\U0001F600',
          '\\b',
          '\x7f',
          '# ',
          ' . ',
          '<',
        ]),
      '',
    );
  const string = () =>
    pick([
      `"${text()}'"`,
      `'${text()}"'`,
      '""',
      `"""${text()}""${pick(DECOYS)}\r\n"""`,
      `'''${pick(DECOYS)}'${text()}'''`,
      '""""""',
    ]);
  const literal = () =>
    random.below(3)
      ? string() +
        pick([
          '',
          '',
          '@en',
          '@EN-gb',
          '@ar--rtl',
          '^^xsd:string',
          '^^xsd:token',
          `^^${iri()}`,
          '^^<http://www.w3.org/2001/XMLSchema#string>',
        ])
      : pick(['1', '-01', '+1.50', '.5', '1e3', '1.E-3', '-.5e+1', 'true', 'false']);
  const blank = () => pick(['_:x', '_:y', '_:x.y', '_:1', '_:b0123456789abcdef']);
  const object = (depth) =>
    pick([
      iri,
      iri,
      literal,
      literal,
      literal,
      blank,
      () => '[]',
      () => '()',
      ...(depth > 0
        ? [
            () => `[${space()}${predicates(depth - 1)}${space()}]`,
            () => `(${some(() => object(depth - 1), space())} )`,
          ]
        : []),
      ...(random.below(8)
        ? []
        : [
            () => `<<( ${pick([iri, blank])()} p:a ${literal()} )>>`,
            () => `${iri()}${depth === 2 ? ' {| p:a 1 |}' : ''}`,
          ]),
    ])();
  const predicates = (depth) =>
    some(
      () =>
        `${pick([iri, iri, () => 'a'])()}${space()}${some(() => object(depth), pick([', ', ' ,\n']))}`,
      pick([' ;\n', '; ', ' ;; ']),
    ) + pick(['', '', ' ;']);
  const declaration = () =>
    pick([
      `@prefix p: <ex:${random.below(2)}/> .\n`,
      `PREFIX : <ex:${random.below(2)}#>\n`,
      `@base <http://ex/${random.below(2)}/> .\n`,
      'BASE <sub/>\n',
      '@prefix a: <rel/> .\n',
    ]);
  const statement = () =>
    `${random.below(9) ? pick([iri, iri, iri, blank, () => '[]', () => '( 1 )'])() + space() + predicates(2) : `[ ${predicates(1)} ]`}${pick([' .\n', ' .\n', ' .\r\n', ' . ', '.\n', ' . # c\n', ' .\r'])}`;
  return {
    head: () =>
      `${['p', 'q.r', '', 'a', 'true'].map((prefix) => `@prefix ${prefix}: <ex:${prefix}/> .\n`).join('')}PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n${random.below(2) ? declaration() : ''}`,
    part: () => (random.below(12) ? statement() : declaration()),
    tail: '',
  };
}

function rdfXml(random) {
  const pick = (items) => random.pick(items);
  const some = (make) =>
    range(random.below(4))
      .map(make)
      .join(pick(['', '\n', '\r\n', '<!-- </p:C> -->']));
  const text = () =>
    some(() =>
      pick(['x', 'é😀', '&e;', '&amp;', '&#10;', `<![CDATA[${pick(DECOYS)}</p:C>]]>`, ' /> ']),
    );
  const name = () =>
    pick([
      'rdf:about="a"',
      'rdf:about="&e;b"',
      'rdf:about="ex:c"',
      'rdf:nodeID="x"',
      'rdf:nodeID="y"',
      '',
      `rdf:ID="i${random.below(300)}"`,
      'p:w="/>"',
      'xml:base="http://ex/in/" rdf:about="a"',
    ]);
  const property = (depth) =>
    pick([
      () => `<p:v${pick(['', ' xml:lang="DE"', ' rdf:datatype="#t"'])}>${text()}</p:v>`,
      () => `<p:r ${pick(['rdf:resource="a"', 'rdf:nodeID="x"', 'p:w="1"'])}/>`,
      () => `<n:v xmlns:n="ex:${random.below(2)}#">${text()}</n:v>`,
      () => `<rdf:li rdf:parseType="Literal"><p:C>${text()}</p:C></rdf:li>`,
      ...(depth > 0
        ? [
            () => `<p:n>${node(depth - 1)}</p:n>`,
            () => `<p:l rdf:parseType="Collection">${some(() => node(depth - 1))}</p:l>`,
          ]
        : []),
    ])();
  const node = (depth) =>
    random.below(5) ? `<p:C ${name()}>${some(() => property(depth))}</p:C\n>` : `<p:C ${name()}/>`;
  return {
    head: () =>
      `<?xml version="1.0"?><!-- ${random.below(9)} --><!DOCTYPE r [<!ENTITY e "ex:${random.below(2)}">]>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:p="ex:${random.below(2)}/" ${pick(['', 'xml:lang="en"', 'xml:base="http://ex/"'])}>`,
    part: () => pick(['\n', '\n', '', '\r\n<!-- <p:C/> -->', '<?pi /> ?>']) + node(2),
    tail: '\n</rdf:RDF>\n',
  };
}

const GRAMMARS = { ttl: turtle, rdf: rdfXml };

/** With `breaks`, some revisions lose or gain a byte. */
export function randomRevisions(random, ending, breaks) {
  const grammar = GRAMMARS[ending](random);
  let head = grammar.head();
  const parts = range(3 + random.below(12)).map(grammar.part);
  const somewhere = () => random.below(parts.length);
  const edits = [
    () => (head = grammar.head()),
    () => parts.splice(somewhere(), 0, grammar.part()),
    () => parts.splice(somewhere(), 1, grammar.part()),
    () => parts.splice(somewhere(), 0, ...parts.splice(somewhere(), 1)),
    () => parts.splice(somewhere(), 0, parts[somewhere()]),
  ];
  return range(5).map(() => {
    for (let count = random.below(3); count > 0; count--) random.pick(edits)();
    const bytes = [...Buffer.from(head + parts.join('') + grammar.tail)];
    if (breaks && random.below(3) === 0) {
      bytes.splice(
        random.below(bytes.length),
        random.below(2),
        ...Buffer.from(random.pick(['', ...'"\'<>#. \\[]:\n\0\xff']), 'latin1'),
      );
    }
    return Buffer.from(bytes);
  });
}
