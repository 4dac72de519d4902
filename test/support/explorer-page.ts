/** Drives the explorer in Chromium. */

import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { hostFolder, launchChromium } from '../../bench/serve/browser.js';
import { publishArchive, serveArchive } from '../../src/index.js';
import { folderWith } from './files.js';

let browser;
export let page;
let faults;

/** Gives each test of a file a new `page`, of a phone's width. */
export function usePage() {
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 360, height: 700 } });
    faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      'request',
      (request) =>
        /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()),
    );
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
}

export const texts = (selector) => page.locator(selector).allTextContents();

/** Does something that leads to another view, and checks what must hold of every view. */
export async function after(action) {
  await page.evaluate(() => document.querySelector('main')?.removeAttribute('aria-busy'));
  await action();
  await page.waitForSelector('main[aria-busy=false]');
  const found = await page.evaluate(() => ({
    injected: window.injected ?? document.querySelector('main :is(img, b, script)')?.outerHTML,
    links: [...document.querySelectorAll('main a')]
      .map((link) => link.getAttribute('href'))
      .filter((href) => !/^(#\/|https?:\/\/)/.test(href)),
    overflows: document.documentElement.scrollWidth > innerWidth,
  }));
  expect(found).toEqual({ injected: undefined, links: [], overflows: false });
}

export const follow = (name) =>
  after(() => page.getByRole('link', { name, exact: true }).first().click());

export async function published(archive, options) {
  const folder = folderWith();
  await publishArchive({ archive, output: join(folder, 'site') });
  const host = await hostFolder(folder, options);
  return { ...host, url: `${host.url}site/`, file: join(folder, 'site/archive.vrdf') };
}

export const HOSTS = {
  serve: (archive) => serveArchive({ archive, port: 0, workers: 1 }),
  publish: published,
};
