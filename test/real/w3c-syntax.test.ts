import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { build, contentsOf } from '../support/archives.js';
import { linesOf } from '../support/files.js';
import { DATA, dataSet } from '../support/real-data.js';
import { manifestEntries } from '../support/w3c.js';

vi.mock('../../src/build/pool.js', () => import('../support/inline-pool.js'));

const SUITES = {
  'rdf11/rdf-n-triples': 70,
  'rdf12/rdf-n-triples/syntax': 29,
  'rdf12/rdf-n-triples/c14n': 41,
};

async function passes({ type, action, result }) {
  const built = await build(dirname(action), { inputs: [basename(action)] }).catch(
    (error) => error,
  );
  if (type.includes('Negative')) return built.code === 'BAD_INPUT';
  if (built instanceof Error) return false;
  if (!result) return true;
  const expected = linesOf(readFileSync(result, 'utf8')).sort();
  // The stored bytes, which the command line prints, and not only the terms made from them.
  const store = new Store(readContainer(built.output));
  const stored = Array.from({ length: store.dictionary.size }, (_, key) => store.textOf(key));
  return (
    contentsOf(built.archive)[0].join('\n') === expected.join('\n') &&
    stored.every((term) => expected.some((line) => line.includes(`${term} `)))
  );
}

describe.runIf(DATA)('W3C syntax suites', () => {
  test.each(Object.entries(SUITES))('%s', async (suite, size) => {
    const entries = manifestEntries(join(dataSet('w3c-rdf-tests'), 'rdf', suite));
    const failed = [];
    for (const entry of entries) if (!(await passes(entry))) failed.push(entry.name);
    expect({ failed, size: entries.length }).toEqual({ failed: [], size });
  });
});
