/** The fast paths for Turtle and RDF/XML, against the parsers alone. */

import { expect, test, vi } from 'vitest';
import { Random } from '../../../datasets/random.js';
import { PieceReader } from '../../../src/builder/scan/read-piece.js';
import { Recorder } from '../../../src/builder/scan/statements/recorder.js';
import { folderWith } from '../../support/files.js';
import { outcomeOf, outcomeOfParser } from '../../support/parser-alone.js';
import { randomRevisions } from '../../support/random-documents.js';
import { runs, SEED, THOROUGH } from '../../support/runs.js';
import { range } from '../../support/structures.js';
import { onThisThread } from '../../support/this-thread.js';
import { repository } from '../../support/tools.js';

const RUNS = runs(48);
const numbered = (texts, ending) =>
  Object.fromEntries(texts.map((text, i) => [`${i + 1}.${ending}`, text]));

/** A file with two faults may be refused for either, so only the first fault of the text counts. */
const comparable = ({ refusal, ...rest }) =>
  refusal ? { refusal: refusal.replace(/ Unexpected "[^]*/, '') } : rest;

test.each(['ttl', 'rdf'])(
  'edited revisions in .%s give the same bytes, or the same refusal',
  async (ending) => {
    let accepted = 0;
    for (const run of range(RUNS)) {
      const random = new Random(SEED + run);
      const texts = randomRevisions(random, ending, run % 2 === 1);
      const options = { workers: 1, lenient: run % 4 > 1, relabel: run % 5 === 0, files: true };
      let folder = folderWith(numbered(texts, ending));
      if (run % 12 > 9) {
        const made = repository();
        texts.forEach((text, i) => made.commit({ [`a.${ending}`]: text, other: `${i}` }));
        Object.assign(options, {
          git: (folder = made.path),
          inputs: [`a.${ending}`],
          files: false,
        });
      }
      const [fast, slow] = [
        await outcomeOf(folder, options),
        await outcomeOfParser(folder, options),
      ];
      if (fast.bytes) accepted++;
      if (/not UTF-8/.test(slow.refusal) && fast.refusal) continue;
      expect(comparable(fast), `run ${run}`).toEqual(comparable(slow));
    }
    expect(accepted).toBeGreaterThanOrEqual(Math.floor(RUNS / 4));
  },
);

const TURTLE = (i) => `<s${i}> :p [ :q ${i % 7} ] .\n`;
const XML = (i) => `<p:C rdf:ID="s${i}"><p:v>${i}</p:v></p:C>\n`;
const ROOT = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:p="ex:">';

test.each([
  ['ttl', (items) => `@prefix : <ex:> .\n${items.map(TURTLE).join('')}`],
  ['rdf', (items) => `${ROOT}${items.map(XML).join('')}</rdf:RDF>`],
])(
  'the parser of .%s gets each statement once, in whatever order it returns',
  async (ending, write) => {
    const parsed = vi.spyOn(Recorder.prototype, 'start');
    const folder = folderWith(
      numbered([range(300), range(310), range(310).reverse()].map(write), ending),
    );
    const outcome = await outcomeOf(folder, { workers: 1 });
    expect(parsed.mock.calls.length).toBeGreaterThanOrEqual(310);
    expect(parsed.mock.calls.length).toBeLessThan(320);
    expect(outcome).toEqual(await outcomeOfParser(folder));
  },
);

const withEntity = (chars, body) =>
  `<!DOCTYPE rdf:RDF [<!ENTITY x "${'x'.repeat(chars)}">]>${ROOT}${body}</rdf:RDF>`;
const use = (times) => `<p:C rdf:about="ex:s"><p:v>${'&x;'.repeat(times)}</p:v></p:C>\n`;
const inXml11 = (rest) =>
  `<?xml version="1.1"?>${ROOT}<p:C rdf:about="ex:s"><p:v>\u0085\u2028</p:v></p:C>\n${rest}</rdf:RDF>`;

test.each([
  [
    'entities in repeated elements',
    'rdf',
    [withEntity(50_000, use(1).repeat(2000)), ROOT],
    /1.rdf:6\d\d: its entities/,
  ],
  ['many entities at the start', 'rdf', [withEntity(5000, use(1800)), withEntity(1, '')], /^$/],
  ['the line ends of XML 1.1', 'rdf', [inXml11(''), inXml11('<bad>')], /2.rdf:4:/],
  ['a late byte order mark', 'ttl', ['<a:a> <a:b> 1 .\n\ufeff<a:a> <a:b> 2 .\n'], /1.ttl:2:/],
])('the verdict does not depend on the path: %s', async (_, ending, texts, verdict) => {
  const folder = folderWith(numbered(texts, ending));
  const outcome = await outcomeOf(folder, { workers: 1 });
  expect(outcome.refusal ?? '').toMatch(verdict);
  expect(outcome).toEqual(await outcomeOfParser(folder));
});

test("Turtle's common forms need no parser", async () => {
  const parsed = vi.spyOn(Recorder.prototype, 'start');
  const text = `@prefix : <ex:> .\n:s a :C ; :p "x"@EN, """a\n"b" """^^:t, 1, 2.5, 1e3, true, ( :a [ :q _:b ] ), <ex:é> . # c\n`;
  expect(
    (await outcomeOf(folderWith(numbered([text, `${text}[] :p 'y' .\n`], 'ttl')), { workers: 1 }))
      .bytes,
  ).toBeDefined();
  // Once for each declaration, and once for the comment at the end of the first file.
  expect(parsed).toHaveBeenCalledTimes(3);
});

const LARGE = range(26_000).map(
  (i) =>
    `:s${i} :p "${'x'.repeat(20)} ${i}" ;\n :q [ :r ${i % 3} ], _:n${i % 9} .\n${i % 999 ? '' : '[] :p 1 .\n'}`,
);
const withMiddle = (text) =>
  `PREFIX : <ex:>\n${LARGE.slice(0, 8000).join('')}${text}${LARGE.slice(8000).join('')}`;

test.runIf(THOROUGH).each([
  ['plain', '', 2],
  ['with a prefix that changes', '@prefix : <ex:new/> .\n', 3],
  ['with statements in a long string', `:s :p """\n${':a :b :c .\n'.repeat(120_000)}""" .\n`, 3],
  ['with a fault', ':s :p .\n', 3],
])('two workers share a Turtle file, or find that they cannot: %s', async (_, middle, reads) => {
  const read = vi.spyOn(PieceReader.prototype, 'read');
  const folder = folderWith({ 'a.ttl': withMiddle(middle) });
  const outcome = await onThisThread(() => outcomeOf(folder, { workers: 2 }));
  expect(read).toHaveBeenCalledTimes(reads);
  expect(outcome).toEqual(await outcomeOfParser(folder));
});

test.runIf(THOROUGH)('spills and a very long term lose no remembered statement', async () => {
  const folder = folderWith(
    numbered(['', `:s :p "${'y'.repeat(400_000)}" .\n`, ''].map(withMiddle), 'ttl'),
  );
  expect(await outcomeOf(folder, { memory: '100M' })).toEqual(await outcomeOfParser(folder));
});
