import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { labelVersion } from '../../src/index.js';
import { build } from '../support/archives.js';
import { after, follow, page, published, texts, usePage } from '../support/explorer-page.js';
import { put } from '../support/files.js';
import { repository } from '../support/tools.js';
import { MARKUP } from '../support/vocabulary.js';

const START = `PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
:Plant rdfs:label "plant" . :Tree rdfs:label "tree" ; rdfs:subClassOf :Plant .
:Shrub rdfs:label "shrub" ; rdfs:subClassOf :Plant . :part rdfs:label "part of" . :Wood rdfs:label "${MARKUP}" .
:Hazel rdfs:label "hazel" ; skos:altLabel "hazelnut" ; owl:equivalentClass [ owl:intersectionOf ( :Tree :Shrub ) ] .
:Egg skos:broader :Hen ; skos:narrower :Hen .
${Array.from({ length: 150 }, (_, i) => `:Seeds skos:narrower :s${i} .`).join('\n')}\n`;
const oak = (
  fruit,
  places,
) => `:Oak rdfs:label "oak" ; skos:definition "${'It grows slowly. '.repeat(30)}Its fruit is the ${fruit}." ;
  rdfs:subClassOf :Tree, [ owl:onProperty :part ; owl:someValuesFrom [ owl:unionOf ( ${places} ) ] ] .\n`;
const FIRST = `${START + oak('beechnut', ':Wood :Park')} :Yew rdfs:label "yew" ; rdfs:subClassOf :Shrub .
  :Fern rdfs:label "fern" ; rdfs:subClassOf :Plant . :Bush rdfs:label "bush" .`;
const SECOND = `${START + oak('acorn', ':Park :Wood')} :Yew rdfs:label "yew" ; rdfs:subClassOf :Tree .
  :Moss rdfs:label "moss" ; rdfs:subClassOf :Plant .
  :Bush rdfs:label "bush" ; owl:deprecated true ; <http://purl.org/dc/terms/isReplacedBy> :Shrub .`;
const AUTHOR = '<b>editor</b>';
const BRANCH = 'draft<b>';

let host;

usePage();
beforeAll(async () => {
  const { git, path } = repository();
  const commit = (message, text) => {
    put(path, { 'o.ttl': text });
    git('add', '-A');
    git('commit', '-qm', message, '--author', 'editor <editor@example.org>');
  };
  commit('Start', FIRST);
  git('tag', 'v1');
  git('checkout', '-qb', BRANCH);
  commit('Add a palm', `${FIRST} :Palm rdfs:label "palm" ; rdfs:subClassOf :Tree .`);
  git('tag', 'proposal');
  git('checkout', '-q', '-');
  commit(MARKUP, SECOND);
  git('tag', 'v2');
  git('remote', 'add', 'origin', 'https://example.org/o/r.git');
  const { output } = await build({}, { git: path, inputs: ['o.ttl'], allBranches: true });
  // git would drop the brackets from a name.
  await labelVersion({ archive: output, version: 'v2', author: AUTHOR });
  host = await published(output);
});
afterAll(() => host.close());

const open = (address) => after(() => page.goto(`${host.url}#/${address}`));
const focused = () => page.evaluate(() => document.activeElement.textContent);
const submit = (name) => after(() => page.getByRole('button', { name, exact: true }).click());
const TOP = '.tree > li > div';

test("a term's page says what it is in the chosen version, and who made each statement", async () => {
  await open('term?id=:Oak');
  expect([await texts('h1'), await texts('#parents a'), await texts('.definition')]).toEqual([
    ['oak'],
    ['tree'],
    [expect.stringContaining('acorn')],
  ]);
  // The list was only reordered, so the restriction is one statement that has always held.
  expect(await texts('.phrase a')).toEqual(['part of', ':Park', MARKUP]);
  expect(await texts('li:has(.phrase) .life title')).toEqual(['in all versions']);
  const commits = page.locator('#former .life a[href^="https://example.org/o/r/commit/"]');
  expect(await commits.allTextContents()).toEqual(['editor: Start', `${AUTHOR}: ${MARKUP}`]);
  await page.getByLabel('As of').selectOption('version:0');
  await submit('Show');
  expect(await texts('.definition')).toEqual([expect.stringContaining('beechnut')]);
  await follow(MARKUP);
  expect([await texts('h1'), await page.getByLabel('As of').inputValue()]).toEqual([
    [MARKUP],
    'version:0',
  ]);
  expect(await texts('#object li:not(.gone) > div:not(.life)')).toEqual([
    'oak',
    'rdfs:subClassOf (within an expression)',
  ]);
});

test('a deprecated term names its replacement, and a removed one its last version', async () => {
  await open('term?id=:Bush');
  expect(await texts('.notice')).toEqual(['Deprecated. Replaced by shrub.']);
  await open('term?id=:Fern');
  expect([await texts('h1'), await texts('.notice a')]).toEqual([
    ['fern'],
    [expect.stringContaining('v1')],
  ]);
});

test('the tree opens by keyboard, ends at a cycle, and pages a long level', async () => {
  await open('tree');
  expect(await texts(TOP)).toEqual([
    expect.stringMatching(/^:(Egg|Hen) 1$/),
    ':Seeds 150',
    'plant 3',
  ]);
  await page.locator(`${TOP} a`).first().focus();
  for (const depth of [1, 2]) {
    await page.keyboard.press('ArrowRight');
    await page.waitForSelector(`.tree${' ul'.repeat(depth)} a`);
    await page.keyboard.press('ArrowDown');
  }
  expect(await texts('.tree ul ul li')).toEqual([expect.stringContaining('a cycle')]);
  for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowDown']) await page.keyboard.press(key);
  expect(await focused()).toBe(':Seeds');
  await page.keyboard.press('ArrowRight');
  await page.getByRole('button', { name: 'Show more (50 left)' }).press('Enter');
  await expect.poll(focused).toBe(':s100');
  await open('tree?id=:s149');
  expect(await focused()).toBe(':s149');
});

test('the tree has a term under each parent, and marks what changed', async () => {
  await open('tree?since=v1&id=:Oak');
  await page.getByRole('button', { name: 'Children of shrub' }).click();
  await expect
    .poll(() => texts('.tree ul div'))
    .toEqual([
      'fern removed',
      'moss added',
      'shrub 2 changes below',
      'hazel',
      'yew moved away',
      'tree 3 changes below',
      'hazel',
      'oak changed',
      'yew moved',
    ]);
  await page.getByLabel('Only changes').check();
  await submit('Show');
  expect(await texts('.tree a')).toEqual(['plant', 'fern', 'moss', 'shrub', 'tree', 'oak', 'yew']);
});

test('changes come by kind, with marked words and a filter', async () => {
  await open('diff');
  expect(await texts('h2')).toEqual(['added', 'deprecated', 'removed', 'moved', 'changed']);
  expect(await texts('.words')).toEqual(['beechnut', 'acorn']);
  expect((await texts('main'))[0]).toMatch(/Not shown: \d+ triples in lists/);
  await follow('1 moved');
  expect(await texts('.change a')).toEqual(['yew', 'rdfs:subClassOf', 'shrub', 'tree']);
  await page.getByLabel('Kind', { exact: true }).selectOption('');
  await page.getByLabel('Term').fill('MOS');
  await submit('Compare');
  expect(await texts('h3 a')).toEqual(['moss']);
  await open('log?id=:Oak&kind=changed');
  expect([await texts('.words'), await texts('a[href*="/commit/"]')]).toEqual([
    ['beechnut', 'acorn'],
    [`${AUTHOR}: ${MARKUP}`],
  ]);
});

test('search gives one hit per term, and suggests while typing', async () => {
  await open('search?text=hazel');
  expect(await texts('.hits li')).toEqual(['hazel :Hazel']);
  await page.getByLabel('Text').fill('onerror');
  await expect.poll(() => texts('[role=option]')).toEqual([`${MARKUP} :Wood`]);
  await page.keyboard.press('ArrowDown');
  await after(() => page.keyboard.press('Enter'));
  expect(await texts('h1')).toEqual([MARKUP]);
});

test('the branch stays while following links, and a selector reaches another', async () => {
  await open('');
  expect(await texts('tbody tr:first-child bdi')).toEqual(['v2', AUTHOR, MARKUP]);
  await after(() => page.getByLabel('Branch').selectOption(BRANCH));
  await follow('Changes');
  await follow('palm');
  await follow('SPARQL');
  await open(
    `${page.url().split('#/')[1]}&query=${encodeURIComponent('SELECT ?s { ?s ?p "palm" }')}`,
  );
  await follow(':Palm');
  expect([await texts('#parents a'), await page.getByLabel('Branch').inputValue()]).toEqual([
    ['tree'],
    BRANCH,
  ]);
  await open('diff?from=v1&to=proposal');
  expect([await texts('h3 a'), await page.getByLabel('To', { exact: true }).inputValue()]).toEqual([
    ['palm'],
    'proposal',
  ]);
  await follow('palm');
  expect([await texts('#parents a'), await page.getByLabel('Branch').inputValue()]).toEqual([
    ['tree'],
    BRANCH,
  ]);
  await open('tree?at=proposal&since=v2&id=:Palm');
  expect(await texts('.tree div:has([aria-current])')).toEqual(['palm added']);
});

test.each(['light', 'dark'])(
  'axe finds nothing serious in any view, in the %s scheme',
  async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const found = [];
    const views = [
      '',
      'summary',
      'tree?since=v1&id=:Yew',
      'term?id=:Oak',
      'log?id=:Oak',
      'diff',
      'search?text=fruit',
    ];
    for (const view of views) {
      await open(view);
      if (view === '') await page.evaluate(axe.source);
      if (view.startsWith('search')) {
        await page.getByLabel('Text').fill('haz');
        await page.getByRole('listbox').waitFor();
        await page.keyboard.press('ArrowDown');
      }
      const { violations } = await page.evaluate(() =>
        window.axe.run({ resultTypes: ['violations'] }),
      );
      for (const { id, impact, nodes } of violations) {
        if (impact === 'serious' || impact === 'critical') {
          found.push([view, id, nodes.map(({ html }) => html)]);
        }
      }
    }
    expect(found).toEqual([]);
  },
  60_000,
);
