/** How the feed and the service description show versions. */

import { Parser } from 'n3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveArchive } from '../../../src/index.js';
import { answerFeed } from '../../../src/server/jobs/feed.js';
import { build } from '../../support/archives.js';
import { append, filesOf } from '../../support/histories.js';

const MARKUP = '<b>&"]]>';
const ESCAPED = '&#60;b&#62;&#38;&#34;]]&#62;';

let server;
beforeAll(async () => {
  const built = await build(filesOf('a.nt:x b.nt:yz c.nt:z'), { inputs: ['a.nt'] });
  await append(built, ['b.nt'], { date: '2020-01-02', author: 'Ann', message: MARKUP });
  await append(built, ['c.nt']);
  server = await serveArchive({ archive: built.output, port: 0, workers: 1 });
});
afterAll(() => server.close());

const textAt = async (path, headers) => (await fetch(server.url + path, { headers })).text();
const all = (text, name) =>
  Array.from(text.matchAll(new RegExp(`<${name}>(.*?)</${name}>`, 'gs')), (match) => match[1]);

test('the feed has what Atom requires, even for versions without a date or an author', async () => {
  const feed = await textAt('feed');
  const [written] = all(feed, 'updated');
  expect(written).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
  expect(all(feed.split('<entry>')[0], 'name')).toEqual(['a']);
  expect(new Set(all(feed, 'id')).size).toBe(4);
  expect(
    all(feed, 'entry').map((entry) =>
      ['title', 'updated', 'name', 'summary'].flatMap((name) => all(entry, name)),
    ),
  ).toEqual([
    ['c', written, '0 triples added, 1 removed, 1 in all.'],
    [`b: ${ESCAPED}`, '2020-01-02T00:00:00Z', 'Ann', '2 triples added, 1 removed, 2 in all.'],
    ['a', '2020-01-02T00:00:00Z', '1 triple added, 0 removed, 1 in all.'],
  ]);
  const diff = /title="Diff".*?href="(.*?)"/.exec(feed)[1].replace('&#38;', '&');
  expect(await (await fetch(diff)).text()).toMatch(/^D .*"y" \.\n$/);
});

test('the feed has the last 50 versions, and no text of theirs can break it', () => {
  const text = `${MARKUP}\0\x1b\n\ud800\uffff`;
  const row = { label: text, author: text, message: text, link: `https://example.org/${text}` };
  const counts = { date: null, triples: 0, added: 0, removed: 0 };
  const rows = Array.from({ length: 60 }, (_, index) => ({ ...row, ...counts, index }));
  const { body } = answerFeed(
    { rows, describe: (own) => own },
    { root: 'http://localhost/', title: text, modified: 0 },
  );
  const feed = Buffer.from(body).toString();
  const shown = `${ESCAPED}\\x00\\x1b\\x0a\\uD800\ufffd`;
  expect(all(feed, 'title').slice(1)).toEqual(Array(50).fill(`${shown}: ${shown}`));
  expect(all(feed, 'name')).toEqual(Array(51).fill(shown));
  expect(feed).toContain(`title="Commit" href="https://example.org/${shown}"`);
});

test('the service description lists the data set and its versions', async () => {
  const quads = new Parser().parse(await textAt('at/b/sparql'));
  const objects = (subject, name) =>
    quads
      .filter((quad) => quad.subject.value === subject && quad.predicate.value.endsWith(name))
      .map(({ object }) => object.value);
  const [dataset] = objects(`${server.url}at/b/sparql`, '#defaultDataset');
  expect([objects(dataset, '#triples'), objects(dataset, '#namedGraph')]).toEqual([
    ['2'],
    ['version:0', 'version:1', 'version:2'],
  ]);
  const names = ['#label', '#generatedAtTime', '/creator', '#comment', '#dataDump'];
  expect(names.flatMap((name) => objects('version:1', name))).toEqual([
    'b',
    '2020-01-02T00:00:00Z',
    'Ann',
    MARKUP,
    `${server.url}at/version:1/data`,
  ]);
  expect(await textAt('sparql', { Accept: 'application/rdf+xml' })).toContain(ESCAPED);
});
