/** An archive of release 2 opens whole and grows, and its routes still answer. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compactArchive, openArchive, serveArchive } from '../../src/index.js';
import { build, contentsOf } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { append, labelsOf, merge, stepsOf } from '../support/histories.js';
import { GRAPHS, RELEASES, taggedRepository } from '../support/release-2-fixtures.js';

const pathOf = (name, ending = 'vrdf') => `test/fixtures/release-2/${name}.${ending}`;

function copyOf(name) {
  const output = join(folderWith({ 'a.vrdf': readFileSync(pathOf(name)) }), 'a.vrdf');
  return { output, folder: folderWith(RELEASES) };
}

test.each(['graphs', 'tier', 'git', 'git-tags', 'part-1', 'part-2'])(
  '%s gives the versions and the triples that release 2 gave',
  async (name) => {
    const archive = await openArchive(pathOf(name));
    archive.verify();
    const versions = archive.versions.map((version) => `${JSON.stringify(version)}\n`).join('');
    expect(versions + (await runVrdf('.', ['ver', pathOf(name)])).stdout).toBe(
      readFileSync(pathOf(name, 'txt'), 'utf8'),
    );
  },
);

test('its parts merge, and its second tier grows and compacts, to what one build gives', async () => {
  const expected = contentsOf((await build(RELEASES)).archive);
  const merged = await merge([copyOf('part-1'), copyOf('part-2')]);
  const grown = await append(copyOf('tier'), [Object.keys(RELEASES)[3]], { quick: true });
  await compactArchive({ archive: grown.output });
  for (const archive of [merged.archive, grown.archive, await openArchive(grown.output)]) {
    expect(contentsOf(archive)).toEqual(expected);
  }
});

test.each([
  ['git', ['stable', 'draft', expect.any(String), 'v2.0', 'v3.0']],
  ['git-tags', ['stable', 'v2.0', 'v3.0']],
])('%s takes only the new commit, and keeps its names', async (name, labels) => {
  const repo = taggedRepository();
  repo.commit({ 'trees.ttl': RELEASES['trees-2024-04-15.ttl'] });
  repo.git('tag', 'v3.0');
  const grown = await append(copyOf(name), ['trees.ttl'], { git: repo.path });
  expect(labelsOf(grown)).toEqual(labels);
  expect(grown.archive.indexOf('v1.0')).toBe(0);
  expect(stepsOf(grown)).toMatch(/\+3-3$/);
});

test('its folder of releases with graphs adds nothing', async () => {
  const grown = await append({ ...copyOf('graphs'), folder: folderWith(GRAPHS) }, ['.']);
  expect([labelsOf(grown), grown.warnings]).toEqual([['1.0', '1.1'], []]);
});

describe('routes', () => {
  let server;
  beforeAll(async () => {
    server = await serveArchive({ archive: pathOf('git-tags'), port: 0, workers: 1 });
  });
  afterAll(() => server.close());
  const OAK = 'http://example.org/Oak';
  const ask = `sparql?query=${encodeURIComponent(`ASK { <${OAK}> ?p ?o }`)}`;

  test.each([
    ['', {}, 'text/html', '<title>'],
    ['sparql', { Accept: 'text/turtle' }, 'text/turtle', 'service-description#Service'],
    [ask, {}, 'application/sparql-results+json', 'false'],
    [
      `${ask}&default-graph-uri=version:0&verbatim=true`,
      { Accept: 'text/csv' },
      'text/csv',
      'true',
    ],
    [`at/v1.0/${ask}`, { Accept: 'application/sparql-results+xml' }, 'xml', 'true'],
    [ask, { 'Accept-Datetime': 'Tue, 02 Jan 2024 00:00:00 GMT' }, 'json', 'true'],
    ['fragments?predicate=http://example.org/of&page=1', {}, 'application/trig', '"Ash"'],
    [`at/0/fragments?subject=${OAK}&object=&graph=`, {}, 'application/trig', '/Tree>'],
    ['timemap', {}, 'application/link-format', 'at/version:1/fragments'],
    ['timemap?of=sparql', {}, 'application/link-format', 'at/version:1/sparql'],
    ['archive.vrdf', { Range: 'bytes=1-4' }, 'application/octet-stream', /^VRDF$/],
  ])('/%s with %j', async (path, headers, type, text) => {
    const response = await fetch(server.url + path, { headers });
    expect(response.ok).toBe(true);
    expect(response.headers.get('Content-Type')).toContain(type);
    expect(await response.text()).toMatch(text);
  });
});
