/** Whatever answers about a version in which a file could not be read says so. */

import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openArchive, serveArchive, sparql } from '../../src/index.js';
import { runVrdf } from '../support/command.js';
import { folderWith } from '../support/files.js';

/** Of its four versions, the one with index 2 is unreadable. */
const ARCHIVE = 'test/fixtures/release-2/git.vrdf';
const WARNING = 'a file could not be read in 1cf8c66';

test.each([
  ['mat --at version:2', 'mat'],
  ['mat --any version:1..', 'mat --all ..version:1'],
  ['diff --from version:2 --count', 'diff --from version:1'],
  ['ver', 'ver --within ..version:1'],
  ['summary --from version:2', 'summary --at version:1'],
  ['search Oak', 'search Oak --at v2.0'],
  ['changes', 'info'],
  ['log', 'verify'],
  ['versions', 'info'],
])('%s warns, even when quiet, and %s does not', async (warns, silent) => {
  const run = (words) => runVrdf('.', [...words.split(' ').toSpliced(1, 0, ARCHIVE), '-q']);
  expect(await run(warns)).toMatchObject({ status: 0, stderr: expect.stringContaining(WARNING) });
  expect(await run(silent)).toMatchObject({ status: 0, stderr: '' });
});

test('so do an export, and release notes themselves', async () => {
  expect(
    (await runVrdf('.', ['export', ARCHIVE, '-o', join(folderWith(), 'out')])).stderr,
  ).toContain(WARNING);
  expect(
    (
      await runVrdf('.', ['diff', ARCHIVE, '--from', 'version:2', '--format', 'markdown'])
    ).stdout.replaceAll('`', ''),
  ).toContain(WARNING);
});

test.each([
  ['{ ?s ?p ?o }', 2, true],
  ['{ ?s ?p ?o }', 3, false],
  ['{ ?s <ex:p>* ?o }', 2, true],
  ['{ GRAPH <version:1> { ?s ?p ?o } }', 2, false],
  ['{ GRAPH <urn:vrdf:versions> { ?s ?p ?o } }', 2, false],
  ['{ ?s ?p ?o MINUS { SERVICE <version:2> { ?s ?p ?o } } }', 3, true],
  ['{ GRAPH ?g { ?s ?p ?o } }', 3, true],
  ['FROM <version:2> { ?s ?p ?o }', 3, true],
])('ASK %s at %i warns: %s', async (pattern, at, warns) => {
  const { warnings } = await sparql(await openArchive(ARCHIVE), `ASK ${pattern}`, { at });
  expect(warnings).toEqual(warns ? [expect.stringContaining(WARNING)] : []);
});

test('the server warns in a header', async () => {
  const { url, close } = await serveArchive({ archive: ARCHIVE, port: 0, workers: 1 });
  onTestFinished(close);
  for (const route of ['fragments', `sparql?query=${encodeURIComponent('ASK { ?s ?p ?o }')}`]) {
    const [bad, good] = await Promise.all(
      [2, 3].map((at) => fetch(`${url}at/version:${at}/${route}`)),
    );
    expect(bad.headers.get('Vrdf-Warning')).toContain(WARNING);
    expect(good.headers.get('Vrdf-Warning')).toBeNull();
  }
});
