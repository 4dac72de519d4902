/** `append` reads as the build did. */

import { expect, test } from 'vitest';
import { build } from '../../support/archives.js';
import { runVrdf } from '../../support/command.js';
import { triple } from '../../support/files.js';
import {
  append,
  bytesOf,
  filesOf,
  letters,
  lettersOf,
  merge,
  stepsOf,
} from '../../support/histories.js';

test.each([
  ['h/v1/a.nt:a h/v1/b.nt:b v2/a.nt:a v2/b.nt:c', ['v2'], 'ab ac'],
  ['h/v1/a.nt:a h/v1/b.nt:b next/core/a.nt:a next/ext/b.nt:c', ['next'], 'ab ac'],
  ['h/v1/a.nt:a h/v1/b.nt:b new/v2/a.nt:c new/v3/a.nt:d', ['new'], 'ab c d'],
  ['h/v1/a.nt:a h/v1/b.nt:b v2/part1.nt:c v2/part2.nt:d', ['v2'], 'ab cd'],
  ['h/v1.nt:a v2/a.nt:b v2/b.nt:c', ['v2'], 'a bc'],
  ['h/v1.nt:a new/v2.nt:b new/v3.nt:c', ['new'], 'a b c'],
  ['h/x_1.nt:a h/y_1.nt:b 2-x.nt:c 2.nt:d', ['2-x.nt', '2.nt'], 'ab cd'],
  ['h/dump.nt:a h/7.added.nt:b 8.added.nt:c', ['8.added.nt'], 'a ab abc'],
  ['h/dump.nt:a h/09/7.added.nt:b 10/0.added.nt:c', ['10'], 'a ab abc'],
  ['h/0.nt:a h/1.nt:b data-added_1-2.nt:c', ['data-added_1-2.nt'], 'a b bc'],
])('%s: after h, %j gives %s', async (names, inputs, versions) => {
  const built = await build(filesOf(names), { inputs: ['h'] });
  expect(lettersOf(await append(built, inputs)).join(' ')).toBe(versions);
});

test.each([
  ['h/1.nt:a h/data-added_1-2.nt:b', 'data-added_1-2.nt', /given twice/],
  ['h/1.nt:a h/2.nt:b', 'data-added_3-4.nt', /2-3 is missing/],
  ['h/base.nt:a h/data-added_7-8.nt:b', 'data-deleted_9-10.nt', /8-9 is missing/],
  ['h/dump.nt:az h/000007.added.nt:b', '000007.removed.nt', /given twice/],
  ['h/dump.nt:a h/000007.added.nt:b', '000009.added.nt', /8 is missing/],
  ['h/dump.nt:a h/10/3.added.nt:b', '09/4.added.nt', /given twice/],
  ['h/dump.nt:a h/2024-02-01.added.nt:b', '2024-01-01.added.nt', /does not come after/],
  ['h/v1/a.nt:a h/v1/b.nt:b', 'a.nt b.nt', /a folder for each version/],
])('after %s, %s is refused, also once merged', async (names, more, message) => {
  const inputs = more.split(' ');
  const built = await build(filesOf(`${names} ${inputs.join(':z ')}:z`), { inputs: ['h'] });
  for (const archive of [built, await merge([built])]) {
    await expect(append(archive, inputs)).rejects.toThrow(message);
  }
});

test('options are inherited, and a contradiction is refused', async () => {
  const files = { '1.trig': '<g> { <s> <p> _:n1 }', '2.trig': '<g> { <s> <p> _:n7 }' };
  const options = { base: 'ex:/a/', relabel: true, graphs: 'merge' };
  const built = await build(files, { inputs: ['1.trig'], ...options });
  await expect(append(built, ['2.trig'], { base: 'ex:/b/' })).rejects.toThrow(
    /built with --base ex:\/a\//,
  );
  await expect(append(built, ['2.trig'], { relabel: false })).rejects.toThrow(
    /built with --relabel/,
  );
  const grown = await append(built, ['2.trig']);
  expect([stepsOf(grown), bytesOf(grown)]).toEqual([
    '+1-0 +0-0',
    bytesOf(await build(files, options)),
  ]);

  const plain = await build(files, { inputs: ['1.trig'], graphs: 'merge' });
  await expect(append(plain, ['2.trig'], { relabel: true })).rejects.toThrow(/without --relabel/);
  await expect(append(plain, ['2.trig'], { base: 'ex:/a/' })).rejects.toThrow(/without --base/);
  expect((await merge([plain, built])).warnings).toEqual([
    expect.stringContaining('blank nodes'),
    expect.stringContaining('--base'),
  ]);
});

test('an option that changes nothing in the archive so far is no contradiction', async () => {
  const built = await build(
    { '1.nt': letters('a'), '2.ttl': '<s> <p> _:n .' },
    { inputs: ['1.nt'] },
  );
  expect(stepsOf(await append(built, ['2.ttl'], { base: 'ex:/', relabel: true }))).toBe(
    '+1-0 +1-1',
  );
});

test("a patch's prev header must follow, within a build and across appends", async () => {
  const patch = (id, prev) =>
    `H id <uuid:${id}> .\nH prev <uuid:${prev}> .\nA ${triple(`"${id}"`)}\n`;
  const files = {
    '0.nt': letters('a'),
    '1.rdfp': patch(1, 0),
    '2.rdfp': patch(2, 1),
    '4.rdfp': patch(4, 3),
  };
  const gap = [
    expect.stringContaining('4.rdfp follows number 2'),
    expect.stringMatching(
      /4\.rdfp: its prev header is 'uuid:3', but it follows the patch 'uuid:2'/,
    ),
  ];
  expect((await build(files)).warnings).toEqual(gap);
  const built = await build(files, { inputs: ['0.nt', '1.rdfp'] });
  expect((await append(built, ['2.rdfp'])).warnings).toEqual([]);
  expect((await append(built, ['4.rdfp'])).warnings).toEqual(gap);
  expect((await append(built, ['4.rdfp'])).layout).toContain('nothing is new');
  expect((await append(built, ['4.rdfp'], { label: 'again' })).warnings).toContainEqual(
    expect.stringContaining('given twice'),
  );
});

test("the sources' prefixes work in patterns, but never change a well-known one", async () => {
  const built = await build(
    {
      '1.ttl': '@prefix e: <old:> . @prefix rdfs: <ex:> . <ex:s> <ex:p> "a" .',
      '2.jsonld': '{"@context": {"e": "ex:"}, "@id": "ex:s", "ex:p": "b"}',
    },
    { inputs: ['1.ttl'] },
  );
  await append(built, ['2.jsonld']);
  const count = async (pattern) =>
    (await runVrdf('.', ['mat', built.output, pattern, '--count'])).stdout;
  expect([await count('e:s e:p ?'), await count('rdfs:s ? ?')]).toEqual(['1\n', '0\n']);
});
