import fc from 'fast-check';
import { expect, test } from 'vitest';
import { longestQuickText } from '../../../src/sparql/functions/regex/cost.js';
import { regexOf, replaceAll } from '../../../src/sparql/functions/regex/regex.js';
import { runs } from '../../support/runs.js';

test.each([
  ['abc|de', Number.POSITIVE_INFINITY],
  ['^[a-z]+:', Number.POSITIVE_INFINITY],
  ['(ab){2,3}\\(\\*', Number.POSITIVE_INFINITY],
  ['a+b', 500],
  ['^a|b+c', 250],
  ['.+ +$', 22],
  ['^(a+)+$', -1],
  ['(a|ab)*c', -1],
  ['(a?){30}a{30}', -1],
])('backtracking on %s is trusted up to %d characters', (source, length) => {
  expect(Math.floor(longestQuickText(source, false))).toBe(length);
});

// A backtracking engine would take years for each of these.
test.each([
  ['^(a+)+$', '', false],
  ['^(\\w|[^\\s,])+$', '', true],
  ['^(A|[\\S-[!]])*$', 'i', false],
  ['^([^\\W\\d]+ ?)+$', 'm', false],
  ['(.*)*!$', 's', true],
])('%s with the flags "%s" takes linear time', (pattern, flags, matches) => {
  expect(regexOf(pattern, flags).test(`${'a'.repeat(20_000)}!`)).toBe(matches);
});

test('a pattern with a back-reference is still matched', () => {
  expect(['abab', 'abba'].map((text) => regexOf('^(\\w+)+\\1$', '').test(text))).toEqual([
    true,
    false,
  ]);
});

test('only a line feed ends a line', () => {
  expect(['a\nb', 'a\rb'].map((text) => regexOf('a$', 'm').test(text))).toEqual([true, false]);
});

const ATOM = fc.constantFrom(
  ...'a b É . \\. \\n \\w \\W \\s \\d \\p{Lu} \\u00e9 😀 [a-c] [^a] [\\w-] [^\\s,] [^\\S]'.split(
    ' ',
  ),
);
const COUNT = fc.constantFrom('', '', '*', '+', '?', '{2}', '{1,2}', '*?', '+?');
const PIECES = fc
  .array(fc.tuple(ATOM, COUNT), { minLength: 1, maxLength: 3 })
  .map((own) => own.flat().join(''));
const PATTERN = fc
  .tuple(fc.constantFrom('', '^'), PIECES, PIECES, PIECES, fc.constantFrom('', '$'))
  .map(([start, a, b, c, end]) => `${start}${a}(${b}|${c})${end}`);
const TEXT = fc.string({ unit: fc.constantFrom(...'aabÉé 1.,-\n\r😀'), maxLength: 8 });

test('both engines give the same matches and groups', () => {
  const property = fc.property(
    PATTERN,
    fc.constantFrom('', 'i', 'm', 's'),
    TEXT,
    (pattern, flags, text) => {
      const regex = regexOf(pattern, flags);
      const [native, linear] = [Number.POSITIVE_INFINITY, -1].map((length) => {
        regex.longestQuick = length;
        return [regex.test(text), replaceAll(text, pattern, '<$0|$1>', flags)];
      });
      expect([regex.linear !== undefined, linear]).toEqual([true, native]);
    },
  );
  fc.assert(property, { numRuns: runs(2000) });
});
