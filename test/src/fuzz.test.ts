/** Random and damaged input for the parsers and the reader. The scanner's is in scanner.test.ts. */

import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VrdfError } from '../../src/common/errors.js';
import { FaultLog } from '../../src/input/document/fault-log.js';
import { readPatch } from '../../src/input/document/syntax/patch.js';
import { isVariable, parsePattern } from '../../src/terms/pattern-text.js';
import { readTerm } from '../../src/terms/term-reader.js';
import { FIXTURES, GRAPH_FIXTURES, TIER_FIXTURES } from '../support/fixtures.js';
import { runs, SEED } from '../support/runs.js';

const numRuns = runs(3000);
const TERMS = [
  '<ex:a>',
  '_:b',
  '"x"@EN',
  '"\\u0041"^^<ex:t>',
  '<<( <ex:a> <ex:b> 1.5 )>>',
  'rdfs:label',
  '?v',
  '?',
  'a',
  '<_:b>',
];
const NOISE = [...'<>"\\.:@^#( é\0\ud800', '', '', '', '<<(', ')>>', '\\U0011', '\r'];
const term = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...TERMS) },
  {
    weight: 1,
    arbitrary: fc
      .tuple(fc.constantFrom(...TERMS), fc.nat(8), fc.constantFrom(...NOISE))
      .map(([text, at, noise]) => text.slice(0, at) + noise + text.slice(at + 1)),
  },
);
const terms = fc.array(term, { minLength: 2, maxLength: 4 }).map((parts) => `${parts.join(' ')} .`);

/** Whatever a parser accepts must be canonical, and whatever it refuses must be explained. */
async function expectSoundOrRefused(texts, parse) {
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const found = await parse(text).catch((error) =>
        error instanceof VrdfError ? [] : Promise.reject(error),
      );
      accepted += found.length;
      return found.every((part) => readTerm(part) === part);
    }),
    { numRuns },
  );
  expect(accepted).toBeGreaterThan(numRuns / 20);
}

test('the pattern parser', () =>
  expectSoundOrRefused(terms, async (text) =>
    parsePattern(text).filter((part) => !isVariable(part) && part !== 'DEFAULT'),
  ));

test('the patch parser', () => {
  const row = fc.oneof(
    terms.map((text) => `A ${text}`),
    term.map((text) => `D <ex:s> <ex:p> ${text} .`),
    fc.constantFrom('TX .', 'TC .', 'TA .', 'H id <ex:h> .', '#'),
  );
  return expectSoundOrRefused(
    fc.tuple(fc.array(row, { maxLength: 5 }), fc.boolean()),
    async ([rows, lenient]) => {
      const found = [];
      await readPatch({
        chunks: [Buffer.from(rows.join('\n'))],
        faults: new FaultLog('a', lenient),
        change: (_, { subject, predicate, object, graph }) =>
          found.push(subject, predicate, object, graph ?? subject),
      });
      return found;
    },
  );
});

test('the reader, on made-up archives with right checksums', () => {
  const args = [
    '--import',
    'tsx',
    'test/support/fuzz-reader.ts',
    String(SEED),
    String(runs(1000)),
    ...FIXTURES,
    ...TIER_FIXTURES,
    ...TIER_FIXTURES,
    ...GRAPH_FIXTURES,
    ...GRAPH_FIXTURES,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    timeout: 50 * numRuns,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const { opened, peakBytes } = JSON.parse(stdout);
  expect(opened).toBeGreaterThan(numRuns / 10);
  // Far above what it needs, and far below what a forged count could ask for.
  expect(peakBytes).toBeLessThan(2 ** 30);
});
