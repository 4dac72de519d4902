import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hostFolder, launchChromium } from '../../bench/serve/browser.js';
import { build } from '../support/archives.js';
import { folderWith } from '../support/files.js';
import { filesOf } from '../support/histories.js';

let browser;
let host;
let page;

beforeAll(async () => {
  const site = folderWith({ 'index.html': '' });
  cpSync('dist', join(site, 'dist'), { recursive: true });
  cpSync((await build(filesOf('1.nt:ab 2.nt:b 3.nt:ac'))).output, join(site, 'a.vrdf'));
  [host, browser] = await Promise.all([hostFolder(site), launchChromium()]);
  page = await browser.newPage();
  await page.goto(host.url);
});

afterAll(async () => {
  await browser?.close();
  host?.close();
});

test('the reader opens a URL and bytes, and answers', async () => {
  // As text, so that the test runner leaves the import alone.
  const answers = await page.evaluate(`(async () => {
    const { openArchive } = await import('/dist/browser.js');
    const bytes = new Uint8Array(await (await fetch('/a.vrdf')).arrayBuffer());
    const [byUrl, byBytes] = [await openArchive('/a.vrdf'), await openArchive(bytes)];
    const joined = [...byBytes.join([{ object: '?o', at: 0 }, { object: '?o', at: 2 }])].map((row) => row.o.value);
    bytes[bytes.length - 1] ^= 1;
    return [byUrl.mat({}, 1).count(), joined, await openArchive(bytes).catch((error) => error.code)];
  })()`);
  expect(answers).toEqual([1, ['a'], 'DAMAGED']);
});

test('SPARQL loads as a module of its own, and throws the errors of the reader', async () => {
  const answers = await page.evaluate(`(async () => {
    const [{ openArchive, VrdfError }, { sparql }] = [await import('/dist/browser.js'), await import('/dist/sparql.js')];
    const archive = await openArchive('/a.vrdf');
    const { rows } = await sparql(archive, 'SELECT ?g (MD5(?o) AS ?h) { GRAPH ?g { ?s ?p ?o FILTER (?o = "a") } } ORDER BY ?g');
    const found = [];
    for await (const { g, h } of rows) found.push(g.value + ' ' + h.value.slice(0, 8));
    return [found, await sparql(archive, 'SELECT').catch((error) => error instanceof VrdfError && error.code)];
  })()`);
  expect(answers).toEqual([['version:0 0cc175b9', 'version:2 0cc175b9'], 'BAD_QUERY']);
});

test('so do the views of a history', async () => {
  const answers = await page.evaluate(`(async () => {
    const [{ openArchive, VrdfError }, { log, search }] = [await import('/dist/browser.js'), await import('/dist/history.js')];
    const archive = await openArchive('/a.vrdf');
    const fault = await (async () => search(archive, ''))().catch((error) => error instanceof VrdfError && error.code);
    return [log(archive, '"a"').map(({ index }) => index), search(archive, 'C').hits[0].versions, fault];
  })()`);
  expect(answers).toEqual([[2, 1, 0], [[2, 2]], 'BAD_OPTION']);
});
