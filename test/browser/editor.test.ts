import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/archives.js';
import { after, follow, HOSTS, page, texts, usePage } from '../support/explorer-page.js';
import { MARKUP, RELEASES } from '../support/vocabulary.js';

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

  test('the editor runs queries, explains a bad one, and stops a runaway', async () => {
    await open('#/sparql');
    const run = async (query) => {
      await page.fill('textarea', query);
      await page.press('textarea', 'Control+Enter');
    };
    await run(`ASK { FILTER REGEX("${'a'.repeat(60)}!", "^(a+)+\\\\1$") }`);
    await page.getByRole('button', { name: 'Stop' }).click();
    expect(await page.getByRole('alert').textContent()).toContain('stopped');
    await after(() => run('SELECT {'));
    expect((await texts('[role=alert]'))[0]).toContain('line 1');
    await after(() => run('SELECT ?s ?label ?none { ?s rdfs:seeAlso ?o ; rdfs:label ?label }'));
    expect(await texts('td')).toEqual(['javascript:window.injected=1', MARKUP, '']);
    await follow('New since the first version');
    expect(await texts('td')).toEqual(['javascript:window.injected=1', 'owl:Class']);
  });
});
