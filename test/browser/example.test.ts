import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { context } from 'esbuild';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { build } from '../support/archives.js';
import { doc, folderWith } from '../support/files.js';
import { findTool } from '../support/tools.js';

const MARKUP = '<img src=x onerror=window.injected=1>';
let browser;
let server;
let page;
let root;
let archive;

beforeAll(async () => {
  const site = folderWith();
  for (const folder of ['dist', 'examples']) {
    cpSync(folder, join(site, folder), { recursive: true });
  }
  const manifest = JSON.stringify([{ label: MARKUP }, {}, {}]);
  archive = (
    await build({
      '1.nt': doc('"a"', '"b"'),
      '2.nt': doc('"b"'),
      '3.nt': doc('"a"', `"${MARKUP}"`),
      'vrdf-manifest.json': manifest,
    })
  ).output;
  cpSync(archive, join(site, 'a.vrdf'));
  server = await context({});
  root = `http://127.0.0.1:${(await server.serve({ servedir: site, host: '127.0.0.1', port: 0 })).port}`;
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
  ];
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? findTool('chromium'),
    args,
  });
  page = await browser.newPage();
});

afterAll(async () => {
  await browser?.close();
  await server?.dispose();
});

const texts = (selector) => page.locator(selector).allTextContents();

test('the reader opens a URL and bytes, and answers', async () => {
  await page.goto(`${root}/examples/browser/`);
  // As text, so that the test runner leaves the import alone.
  const answers = await page.evaluate(`(async () => {
    const { openArchive } = await import('vrdf');
    const bytes = new Uint8Array(await (await fetch('/a.vrdf')).arrayBuffer());
    const [byUrl, byBytes] = [await openArchive('/a.vrdf'), await openArchive(bytes)];
    const joined = [...byBytes.join([{ object: '?o', at: 0 }, { object: '?o', at: 2 }])].map((row) => row.o.value);
    bytes[bytes.length - 1] ^= 1;
    return [byUrl.mat({}, 1).count(), joined, await openArchive(bytes).catch((error) => error.code)];
  })()`);
  expect(answers).toEqual([1, ['a'], 'DAMAGED']);
});

test('SPARQL loads as a module of its own, and throws the errors of the reader', async () => {
  await page.goto(`${root}/examples/browser/`);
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

test('the page shows diffs and life spans, and terms only as text', async () => {
  await page.goto(`${root}/examples/browser/?archive=/a.vrdf`);
  await page.waitForSelector('#lives .row');
  expect(await texts('#diff .added .Literal')).toEqual([`"${MARKUP}"`, '"a"']);
  await page.fill('#pattern', '?s ?p "a"');
  await page.press('#pattern', 'Enter');
  await page.fill('#version', '1');
  expect([
    await texts('#diff .removed .Literal'),
    await page.locator('#lives .absent .bar').count(),
  ]).toEqual([['"a"'], 2]);
  await page.fill('#version', '0');
  expect(await texts('#version-name')).toEqual([`0 of 0–2 · ${MARKUP}`]);
  expect([await page.locator('img').count(), await page.evaluate('window.injected')]).toEqual([
    0,
    undefined,
  ]);
});

test('it opens a chosen file, and explains a bad one and a bad pattern', async () => {
  await page.goto(`${root}/examples/browser/`);
  await page.setInputFiles('#file', 'package.json');
  expect(await page.locator('#error:visible').textContent()).toMatch(
    /package\.json is not an archive/,
  );
  await page.setInputFiles('#file', archive);
  await page.fill('#pattern', '?s ?p');
  await page.press('#pattern', 'Enter');
  expect(await page.locator('#error:visible').textContent()).toMatch(/bad pattern/);
});
