import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { Parser } from 'n3';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { build } from '../support/archives.js';
import { after, follow, HOSTS, page, published, texts, usePage } from '../support/explorer-page.js';
import { MARKUP, RELEASES, ZOO } from '../support/vocabulary.js';

let zoo;
let host;

usePage();
beforeAll(async () => {
  zoo = await build(RELEASES);
  host = await published(zoo.output);
});
afterAll(() => host.close());

const open = (query, { url } = host) =>
  after(() => page.goto(`${url}#/sparql${query ? `?query=${encodeURIComponent(query)}` : ''}`));
const editor = () => page.getByRole('textbox', { name: /^Query/ });
const written = () => page.inputValue('textarea');

async function write(text) {
  await editor().press('Control+a');
  await page.keyboard.insertText(text);
}

async function run(query) {
  await write(query);
  await page.keyboard.press('Control+Enter');
}

async function download(format) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: format }).click(),
  ]);
  return readFileSync(await file.path(), 'utf8');
}

test.each(Object.keys(HOSTS))('from %s, only the SPARQL view loads the editor', async (way) => {
  const own = await HOSTS[way](zoo.output);
  onTestFinished(() => own.close());
  const loaded = [];
  page.on('request', (request) => request.url().endsWith('/editor.js') && loaded.push(page.url()));
  for (const view of ['', 'summary', 'search', 'diff', 'term?id=zoo:Dog', 'sparql']) {
    await after(() => page.goto(`${own.url}#/${view}`));
  }
  expect(loaded).toEqual([`${own.url}#/sparql`]);
  expect(await texts('.cm-line')).toContain('LIMIT 20');
  expect(await (await fetch(`${own.url}editor.licences.txt`)).text()).toContain('@codemirror/view');
});

test('it runs a query, and stops a runaway', async () => {
  await open();
  await run(`ASK { FILTER REGEX("${'a'.repeat(60)}!", "^(a+)+\\\\1$") }`);
  await page.getByRole('button', { name: 'Stop' }).click();
  expect(await page.getByRole('alert').textContent()).toContain('stopped');
  await after(() => run('SELECT ?s ?label ?none { ?s rdfs:seeAlso ?o ; rdfs:label ?label }'));
  expect(await texts('td')).toEqual(['javascript:window.injected=1', MARKUP, '']);
});

test('a run keeps the focus, the cursor and the undo history, and Tab leaves', async () => {
  await open('ASK {}');
  await after(() => run('ASK { ?s ?p ?o }'));
  await page.keyboard.type(' ');
  expect(await written()).toBe('ASK { ?s ?p ?o } ');
  await page.keyboard.press('Control+z');
  await page.keyboard.press('Control+z');
  expect(await written()).toBe('ASK {}');
  await page.keyboard.press('Tab');
  expect(await page.evaluate(() => document.activeElement.name)).toBe('at');
});

test('a syntax error is marked until the next edit', async () => {
  await open('SELECT * {\n  ?s ?p ?o oops }');
  expect([await texts('[role=alert]'), await texts('.fault')]).toEqual([
    [expect.stringContaining('line 2')],
    ['oops'],
  ]);
  await after(() => run('SELECT *\n{ ?s\n'));
  expect(await texts('.fault-line')).toEqual(['{ ?s']);
  await page.keyboard.type(' ');
  expect(await texts('.fault-line')).toEqual([]);
});

test('without its bundle, the text area runs queries', async () => {
  await page.route('**/editor.js', (route) => route.abort());
  await open();
  await after(() => run('ASK { zoo:Dog a owl:Class }'));
  expect([await texts('#outcome'), await texts('.cm-line')]).toEqual([['The answer is yes.'], []]);
});

test('it completes keywords, variables, prefixes, terms and versions', async () => {
  await open();
  for (const [typed, offered, completed] of [
    ['sele', ['SELECT'], 'SELECT'],
    ['?animal ?an', ['?animal'], '?animal ?animal'],
    ['PREFIX zo', [`zoo:${ZOO}`], `PREFIX zoo: <${ZOO}>`],
    ['zoo:Do', ['zoo:DodoDodo', 'zoo:DogDog'], 'zoo:Dodo'],
    [`PREFIX z: <${ZOO}> z:l`, ['z:legs'], `PREFIX z: <${ZOO}> z:legs`],
    ['<java', [`<javascript:window.injected=1>${MARKUP}`], '<javascript:window.injected=1>'],
    ['<version:3.', ['<version:2><b>3.0</b> (2022-01-01)'], '<version:2>'],
  ]) {
    await write(typed);
    await expect.poll(() => texts('.cm-tooltip:not([class*=disabled]) li')).toEqual(offered);
    await page.keyboard.press('Tab');
    expect(await written()).toBe(completed);
  }
});

test('IRIs and versions are shown with their labels', async () => {
  await open('SELECT ?s ?g { GRAPH ?g { ?s rdfs:seeAlso ?o } }');
  expect(await texts('td')).toEqual([
    `javascript:window.injected=1 ${MARKUP}`,
    'version:2 <b>3.0</b> (2022-01-01)',
  ]);
});

test('a download has every row, and no formula', async () => {
  await open('SELECT ("=1+1" AS ?x) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }');
  expect(await page.locator('tbody tr').count()).toBe(1000);
  expect(await download('CSV')).toBe(`x\r\n${"'=1+1\r\n".repeat(20 ** 3)}`);
  await open('ASK { ?s ?p ?o }');
  expect(JSON.parse(await download('JSON')).boolean).toBe(true);
  await open('CONSTRUCT WHERE { ?s ?p ?o }');
  const parse = (text) => new Parser({ blankNodePrefix: '' }).parse(text);
  const triples = parse(await download('N-Triples'));
  expect(triples).toHaveLength(20);
  expect(parse(await download('Turtle'))).toEqual(triples);
});

test.each([
  ['without', ''],
  ['with', '<urn:graph>'],
])('every example finds something in an archive %s named graphs', async (_, graph) => {
  const thing = (name, label) =>
    `<urn:${name}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:Thing> ${graph} .
    <urn:${name}> <http://www.w3.org/2000/01/rdf-schema#label> "${label}" ${graph} .\n`;
  const { output } = await build({
    'a.nq': thing('a', 'old'),
    'b.nq': thing('a', 'new') + thing('b', 'other'),
  });
  const own = await published(output);
  onTestFinished(own.close);
  await page.setViewportSize({ width: 1000, height: 700 });
  await open(undefined, own);
  const counts = [];
  for (const name of await texts('main details a')) {
    await follow(name);
    counts.push(await page.locator('tbody tr').count());
  }
  expect(counts).toEqual([4, 1, 1, 3, 1, 1, 4, 1, 2, 1]);
});

test.each(['light', 'dark'])('axe finds nothing serious in the %s scheme', async (colorScheme) => {
  await page.emulateMedia({ colorScheme });
  await open('# A comment\nSELECT * { ?s rdfs:label ?o FILTER (?o != "x"@en) }');
  await editor().press('Control+End');
  await page.keyboard.insertText(' zoo:');
  await page.getByRole('listbox').waitFor();
  await page.keyboard.press('ArrowDown');
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  expect(
    violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]),
  ).toEqual([]);
});
