import { readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { build, contentsOf } from '../support/archives.js';
import { folderWith, linesOf } from '../support/files.js';
import { parse, sameGraph } from '../support/isomorphism.js';
import { outcomeOf, outcomeOfParser } from '../support/parser-alone.js';
import { dataSet, hasSets } from '../support/real-data.js';
import { manifestEntries } from '../support/w3c.js';

const SUITES = {
  'rdf11/rdf-n-triples': 70,
  'rdf12/rdf-n-triples/syntax': 29,
  'rdf12/rdf-n-triples/c14n': 41,
  'rdf11/rdf-n-quads': 87,
  'rdf12/rdf-n-quads/syntax': 27,
  'rdf11/rdf-turtle': 313,
  'rdf12/rdf-turtle/syntax': 74,
  'rdf12/rdf-turtle/eval': 29,
  'rdf11/rdf-trig': 356,
  'rdf12/rdf-trig/syntax': 35,
  'rdf12/rdf-trig/eval': 25,
  'rdf11/rdf-xml': 166,
  'rdf12/rdf-xml/eval': 31,
};

/** docs/inputs.md gives the reasons. */
const EXCEPTIONS = {};

async function passes({ type, action, result, base }) {
  const built = await build(dirname(action), {
    inputs: [basename(action)],
    base,
    memory: '64M',
  }).catch((error) => error);
  if (type.includes('Negative')) return built.code === 'BAD_INPUT';
  if (built instanceof Error) return false;
  if (!result) return true;
  const expected = readFileSync(result, 'utf8');
  if (!type.includes('C14N')) return sameGraph(built.archive.mat(), parse(expected, 'N-Quads'));
  // The stored bytes, which the command line prints, and not only the terms made from them.
  const store = new Store(readContainer(built.output));
  const stored = Array.from({ length: store.dictionary.size }, (_, key) => store.textOf(key));
  const sameLines = contentsOf(built.archive)[0].join('\n') === linesOf(expected).sort().join('\n');
  return sameLines && stored.every((term) => expected.includes(`${term} `));
}

describe.runIf(hasSets('w3c-rdf-tests'))('W3C syntax suites', () => {
  test.each(Object.keys(SUITES).filter((suite) => /turtle|xml/.test(suite)))(
    '%s, read twice over, gives the bytes of the parser alone',
    async (suite) => {
      const entries = manifestEntries(join(dataSet('w3c-rdf-tests'), 'rdf', suite)).filter(
        ({ type }) => !type.includes('Negative'),
      );
      const texts = [...entries, ...entries].map(({ action }, i) => [
        `${i + 1}${extname(action)}`,
        readFileSync(action),
      ]);
      const [folder, options] = [
        folderWith(Object.fromEntries(texts)),
        { workers: 1, base: 'http://example.org/a/b' },
      ];
      const outcome = await outcomeOf(folder, options);
      expect(outcome.refusal).toBeUndefined();
      expect(outcome).toEqual(await outcomeOfParser(folder, options));
    },
  );

  test.each(Object.entries(SUITES))('%s', async (suite, size) => {
    const entries = manifestEntries(join(dataSet('w3c-rdf-tests'), 'rdf', suite));
    const failed = [];
    for (const entry of entries) if (!(await passes(entry))) failed.push(entry.name);
    expect({ failed, size: entries.length }).toEqual({ failed: EXCEPTIONS[suite] ?? [], size });
  });
});
