import { afterAll, beforeAll, expect, test } from 'vitest';
import { build } from '../support/archives.js';
import { after, page, published, texts, usePage } from '../support/explorer-page.js';

const release = (
  namespace,
  label,
) => `PREFIX : <${namespace}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  :Plant a rdfs:Class ; rdfs:label "plant" .
  :Oak a rdfs:Class ; rdfs:label "oak" ; rdfs:subClassOf :Plant .
  :Yew a rdfs:Class ; rdfs:label "yew" ; rdfs:subClassOf :Plant .
  <ex:note> rdfs:label "${label}" .`;

let host;
usePage();
beforeAll(async () => {
  const files = {
    '1.ttl': release('http://example.org/old#', 'before'),
    '2.ttl': release('http://example.org/new#', 'after'),
  };
  host = await published((await build(files)).output);
});
afterAll(() => host?.close());

const open = (address) => after(() => page.goto(`${host.url}#/${address}`));

test.each([
  ['old%23Oak', /^renamed.*oak/],
  ['before', /^relabelled.*after/],
])('the filter of changes finds the former name %s', async (filter, heading) => {
  await open(`diff?filter=${filter}`);
  expect(await texts('.change h3')).toEqual([expect.stringMatching(heading)]);
});

test('the tree has a renamed class once', async () => {
  await open('tree?since=version:0');
  expect(await texts('.tree > li > div > .badge')).toEqual(['renamed']);
});

test('the page of a former IRI leads to the new one', async () => {
  await open('term?id=http://example.org/old%23Oak');
  expect(await page.locator('.notice a').last().getAttribute('href')).toContain('new%23Oak');
});
