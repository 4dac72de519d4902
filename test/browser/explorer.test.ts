import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { build } from '../support/archives.js';
import { after, follow, HOSTS, page, published, texts, usePage } from '../support/explorer-page.js';
import { LONG_TEXT, MARKUP, RELEASES, ZOO } from '../support/vocabulary.js';

let zoo;

usePage();
beforeAll(async () => {
  zoo = await build(RELEASES);
});

describe.each(Object.keys(HOSTS))('from %s', (way) => {
  let host;
  beforeAll(async () => {
    host = await HOSTS[way](zoo.output);
  });
  afterAll(() => host.close());
  const open = (address) => after(() => page.goto(host.url + address));

  test('the chart and the list of versions lead to changes', async () => {
    await open('');
    expect(await texts('tbody tr:first-child td')).toEqual([
      '<b>3.0</b>',
      '2022-01-01',
      '20',
      '7',
      '0',
    ]);
    expect(await texts('.axis span')).toEqual(['1.0', '2.0', '<b>3.0</b>']);
    await after(() => page.locator('.chart g').nth(1).click());
    expect([await texts('h3 .badge'), await texts('.words')]).toEqual([
      ['removed', 'relabelled', 'changed'],
      ['"Dgo"', '"Dog"'],
    ]);
    expect(await texts('ins .nested li')).toEqual([
      expect.stringContaining('owl:onProperty zoo:legs'),
      expect.stringMatching(/owl:oneOf \( 3 .*, 4 /),
    ]);
  });

  test('any two versions can be compared, and the address shows the same again', async () => {
    await open('#/diff');
    await page.getByLabel('From', { exact: true }).selectOption('version:2');
    await page.getByLabel('To', { exact: true }).selectOption('version:0');
    await after(() => page.getByRole('button', { name: 'Compare' }).click());
    const shown = await texts('main');
    expect(shown[0]).toContain('1 triple added, 12 removed');
    await after(() => page.reload());
    expect(await texts('main')).toEqual(shown);
  });

  test('by keyboard alone, search leads to a term with its life spans and its log', async () => {
    await open('#/search');
    await page.keyboard.type('DODO');
    await after(() => page.keyboard.press('Enter'));
    while ((await page.evaluate(() => document.activeElement.textContent)) !== 'Dodo') {
      await page.keyboard.press('Tab');
    }
    await after(() => page.keyboard.press('Enter'));
    expect([
      await texts('h1'),
      await texts('#subject .axis span'),
      await texts('#subject li:first-child .life title'),
    ]).toEqual([['Dodo'], ['1.0', '2.0', '<b>3.0</b>'], ['in 1.0', 'since <b>3.0</b>']]);
    await follow('Its changes, version by version');
    expect(await texts('.badge')).toEqual(['added', 'removed', 'added']);
  });

  test('a long text opens on request, and only http IRIs lead outside', async () => {
    await open('#/term?id=zoo:Dog');
    expect((await texts('#subject'))[0]).not.toContain('The end.');
    await page.getByRole('button', { name: /Show all/ }).click();
    expect(await texts('.literal')).toContain(LONG_TEXT);
    expect(await page.locator('a[target]').getAttribute('href')).toBe(`${ZOO}Dog`);
    await after(() => page.locator('#object a').first().click());
    expect([await texts('h1'), await page.locator('a[target]').count()]).toEqual([[MARKUP], 0]);
  });

  test('the contents count classes', async () => {
    await open('#/summary?at=2.0');
    expect(await texts('section:first-child td')).toEqual(['owl:Class', '2']);
  });

  test.each([
    ['#/constructor', 'no view'],
    [`#/term?id=${encodeURIComponent(MARKUP)}`, MARKUP],
    ['#/diff?from=9.9', '9.9'],
  ])('%s is explained', async (address, cause) => {
    await open(address);
    expect(await texts('[role=alert]')).toEqual([expect.stringContaining(cause)]);
  });
});

test('it opens a file from the device, and explains one that is no archive', async () => {
  const host = await published(zoo.output);
  onTestFinished(host.close);
  await after(() => page.goto(host.url));
  await after(() => page.setInputFiles('#file', 'package.json'));
  expect(await texts('[role=alert]')).toEqual([
    expect.stringContaining('package.json is not an archive'),
  ]);
  await after(() => page.setInputFiles('#file', 'test/fixtures/format-1-hdt-tpv-sparse.vrdf'));
  expect(await texts('h1')).toEqual(['History']);
});

test.each([
  ['', 1],
  ['#/diff?from=version:1&to=version:2', 1],
  ['#/diff?from=version:1&to=version:3', 0],
  ['#/summary?at=version:2', 1],
  ['#/search?text=oak', 1],
  ['#/term?id=http://example.org/Oak', 1],
  [`#/sparql?at=version:2&query=${encodeURIComponent('ASK { ?s ?p ?o }')}`, 1],
])('of an unreadable version, the view "%s" has %i warnings', async (address, count) => {
  const host = await published('test/fixtures/release-2/git.vrdf');
  onTestFinished(host.close);
  await after(() => page.goto(host.url + address));
  expect(await texts('.warning')).toEqual(
    Array(count).fill(expect.stringContaining('could not be read')),
  );
});
