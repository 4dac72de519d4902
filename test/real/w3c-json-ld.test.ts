import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../support/archives.js';
import { parse, sameGraph } from '../support/isomorphism.js';
import { dataSet, hasSets } from '../support/real-data.js';

/** By their reason, which docs/inputs.md repeats. */
const EXCEPTIONS = {
  'they ask for JSON-LD 1.0, and vrdf reads 1.1':
    'c029 e014 e026 e071 e115 e116 ep02 er21 er24 er32 er42 tn01',
  'they need an option of the JSON-LD API': '0118 e075 e077 di09 di10 di11 di12',
  'a text direction is kept, as RDF 1.2 allows': 'di02 di04 di05 di06',
  'an ill-formed IRI is kept or repaired, and not dropped': 'e111 e112 li12 wf01 wf03 wf04 wf07',
  'a definition of @context within a context is passed over, and not refused': 'er56',
};

async function passes(folder, baseIri, contexts, entry) {
  const built = await build(folder, {
    inputs: [entry.input],
    base: entry.option?.base ?? baseIri + entry.input,
    // JSON-LD leaves out a triple with an ill-formed term, where a strict build stops.
    lenient: true,
    contexts,
    memory: '64M',
  }).catch((error) => error);
  if (entry.expectErrorCode) return built.code === 'BAD_INPUT';
  if (built instanceof Error) return false;
  if (!entry.expect) return true;
  // No archive can hold generalized RDF, and N3.js cannot read it.
  if (entry.option?.produceGeneralizedRdf) return false;
  return sameGraph(
    built.archive.mat(),
    parse(readFileSync(join(folder, entry.expect), 'utf8'), 'N-Quads'),
  );
}

test.runIf(hasSets('w3c-jsonld-tests'))('the W3C toRdf suite', async () => {
  const folder = dataSet('w3c-jsonld-tests');
  const { baseIri, sequence } = JSON.parse(
    readFileSync(join(folder, 'toRdf-manifest.jsonld'), 'utf8'),
  );
  const contexts = Object.fromEntries(
    readdirSync(folder, { recursive: true }).map((name) => [baseIri + name, join(folder, name)]),
  );
  const failed = [];
  for (const entry of sequence) {
    if (!(await passes(folder, baseIri, contexts, entry))) failed.push(entry['@id'].slice(2));
  }
  expect({ failed: failed.sort(), size: sequence.length }).toEqual({
    failed: Object.values(EXCEPTIONS).join(' ').split(' ').sort(),
    size: 467,
  });
});
