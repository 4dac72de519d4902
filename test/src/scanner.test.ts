import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { LineScanner } from '../../src/builder/scan/line-scanner.js';
import { build, versionsOf } from '../support/archives.js';
import { doc, triple } from '../support/files.js';
import { runs, THOROUGH } from '../support/runs.js';
import { referenceRead, scanChunks } from '../support/scanning.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';

test.each([
  ['"\\u0041\\U0001F600\\\'"', '"A😀\'"'],
  ['"tab\there\u007f\uffff"', '"tab\\there\\u007F\\uFFFF"'],
  ['"\\u000a\\u001f"', '"\\n\\u001F"'],
  [`"a"^^<${XSD}string>`, '"a"'],
  [`"007"^^<${XSD}integer>`, `"007"^^<${XSD}integer>`],
  ['"a"@EN-Gb--rtl', '"a"@en-gb--rtl'],
  ['"a" @zh-classical', '"a"@zh-classical'],
  ['<ex:\\u00e9>', '<ex:é>'],
  ['_:é.b', '_:é.b'],
  [
    '<<(<ex:a><ex:b><<(_:c <ex:d>")>>"@EN)>>)>>',
    '<<( <ex:a> <ex:b> <<( _:c <ex:d> ")>>"@en )>> )>>',
  ],
])('%s is stored as %s', async (spelling, canonical) => {
  expect(await versionsOf({ 'a.nt': doc(spelling, canonical) })).toEqual([[triple(canonical)]]);
});

test.each([
  ['<ex:s> <ex:p> "open', /unclosed literal/],
  ['<ex:s> <ex:p> <ex:o>', /expected '\.'/],
  ['<ex:s> <ex:p> <ex:o> . <ex:s> <ex:p> <ex:o2> .', /end of the line/],
  ['"s" <ex:p> <ex:o> .', /subject/],
  ['<ex:s> _:p <ex:o> .', /predicate/],
  [triple('<ex:a b>'), /space in an IRI/],
  [triple('<relative>'), /not absolute/],
  [triple('"\\x"'), /bad escape/],
  [triple('"\\uD83D"'), /surrogate/],
  [triple('"a"@'), /language tag/],
  [triple(`${'<<( <ex:s> <ex:p> '.repeat(300)}"x"${' )>>'.repeat(300)}`), /deeper than 256/],
])('the bad line %.50s is refused with its place', async (line, cause) => {
  const error = await build({ 'a.nt': `# one\r\n${triple('"two"')}\r${line}\n` }).catch(
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ code: 'BAD_INPUT', message: expect.stringMatching(/a\.nt:3: /) });
  expect(error.message).toMatch(cause);
});

test.each([
  [[0xe9]],
  [[0xc0, 0xa0]],
  [[0xed, 0xa0, 0x80]],
  [[0xf4, 0x90, 0x80, 0x80]],
  [[0xe2, 0x82]],
])('the bytes %j are not taken for UTF-8', async (bytes) => {
  for (const [before, after] of [
    ['"', '"'],
    ['<ex:', '>'],
  ]) {
    const text = Buffer.concat([
      Buffer.from(`<ex:s> <ex:p> ${before}`),
      Buffer.from(bytes),
      Buffer.from(`${after} .\n`),
    ]);
    await expect(build({ 'a.nt': text })).rejects.toThrow(/a\.nt:1: .*not UTF-8/);
  }
});

test('a line that only starts like the predicted one is read for what it is', async () => {
  const files = {
    '1.nt': doc('"a"', '"b"', '_:c'),
    '2.nt': doc('"a"', '"b"@en', '_:c'),
    '3.nt': doc('"a"', '"b"@en', '_:c.d'),
  };
  expect((await versionsOf(files)).map((lines) => lines.join('\n'))).toEqual(
    Object.values(files).map((text) => text.trimEnd()),
  );
});

test.runIf(THOROUGH)('lines longer than the buffer, with short ones around them', async () => {
  const long = [`"${'a\\n'.repeat(400_000)}"`, `"${'\u0001'.repeat(700_000)}"`];
  const [lines] = await versionsOf({ 'a.nt': doc('"0"', long[0], '"1"', long[1], '"2"') });
  expect(lines.map((line) => line.length - triple('').length)).toEqual([
    3, 3, 3, 4_200_002, 1_200_002,
  ]);
});

test('gzip in several members is read whole, and any cut in it is refused', async () => {
  const bytes = Buffer.concat([gzipSync(doc('"1"')), gzipSync(doc('"2"'))]);
  expect(await versionsOf({ 'a.nt.gz': bytes })).toEqual([[triple('"1"'), triple('"2"')]]);
  for (const cut of [1, 8, 20, bytes.length / 2 - 1]) {
    await expect(build({ 'a.nt.gz': bytes.subarray(0, -cut) })).rejects.toThrow(
      /a\.nt\.gz.*cut short/,
    );
  }
});

const TERMS = [
  '<ex:a>',
  '<ex:b>',
  '_:n',
  '_:n.1',
  '"x"',
  '"x"@en',
  '"x"@EN-us',
  '"\\u0078"',
  '"é\\""^^<ex:t>',
  '<<( <ex:a> <ex:b> "x" )>>',
];
const NOISE = [...'<>"\\.:_@^#-() \t\0é', '\r', '\n', '\r\n', '<<(', ')>>', '\\u00', '\ufeff'];
const blanks = fc.constantFrom(' ', ' ', ' ', '', '\t ');
const line = fc
  .tuple(
    fc.constantFrom(...TERMS.slice(0, 4)),
    blanks,
    fc.constantFrom(...TERMS.slice(0, 2)),
    blanks,
    fc.constantFrom(...TERMS),
    blanks,
    fc.constantFrom('', '', '<ex:a> ', '_:n ', '<ex:\\u0067>', '"x" '),
    fc.constantFrom('.\n', '.\n', '.\r\n', '. # note\r'),
  )
  .map((parts) => parts.join(''));
const mutated = fc
  .tuple(line, fc.nat(), fc.nat(2), fc.constantFrom('', ...NOISE))
  .map(
    ([text, at, removed, noise]) =>
      text.slice(0, at % text.length) + noise + text.slice((at % text.length) + removed),
  );

test('fuzz: the kernel reads what the full grammar reads, however the input is cut', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(line, mutated), { maxLength: 30, size: 'max' }),
      fc.integer({ min: 1, max: 200 }),
      async (lines, chunkBytes) => {
        // Twice over, so that the second half goes through prediction.
        const text = `${lines.join('')}\n`.repeat(2);
        expect(await scanChunks(Buffer.from(text), chunkBytes)).toEqual(referenceRead(text));
      },
    ),
    { numRuns: runs(2400) },
  );
});

test('a spelling that is not canonical costs no parse of its line', async () => {
  const parsed = vi.spyOn(LineScanner.prototype, 'readOddLine');
  expect(await versionsOf({ 'a.nt': doc('"\\u0041"', '"b"@EN') })).toEqual([
    [triple('"A"'), triple('"b"@en')],
  ]);
  expect(parsed).not.toHaveBeenCalled();
  await build({ 'a.nt': doc('"a') }, { lenient: true }).catch(() => undefined);
  expect(parsed).toHaveBeenCalled();
});
