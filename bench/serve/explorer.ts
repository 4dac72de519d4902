/** What a slow host costs: the explorer in a browser that has seen nothing of the site, and `vrdf mat URL`. */

import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Browser } from 'playwright-core';
import { openArchive, publishArchive } from 'vrdf';
import { archiveOf } from '../archives.js';
import { CLI } from '../processes.js';
import { scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { median } from '../statistics.js';
import { type Cell, printTable, rounded } from '../tables.js';
import { hostFolder, launchChromium, type StaticHost } from './browser.js';
import { spreadTriples } from './sample.js';

const DELAY_MILLISECONDS = 100;
const SOME_TRIPLES = 'SELECT * { ?s ?p ?o } LIMIT 20';

interface Run {
  readonly seconds: number;
  /** Whether the page asked before it would fetch more. */
  readonly asks?: boolean;
}

/** The page takes the time itself, from the start of its navigation. */
async function visit(browser: Browser, address: string): Promise<Run> {
  const page = await browser.newPage();
  await page.addInitScript(`new MutationObserver(() => {
    if (document.querySelector('main[aria-busy=false]')) window.shownAt ??= performance.now();
  }).observe(document, { subtree: true, attributeFilter: ['aria-busy'] })`);
  await page.goto(address);
  await page.waitForSelector('main[aria-busy=false]', { timeout: 120_000 });
  const seconds = Number(await page.evaluate('window.shownAt')) / 1000;
  const asks = (await page.locator('#fetch-more').count()) > 0;
  const [fault] = asks ? [] : await page.locator('main [role=alert]').allTextContents();
  if (fault) throw new Error(`${address}: ${fault}`);
  await page.close();
  return { seconds, asks };
}

async function measure(
  host: StaticHost,
  inputs: readonly string[],
  run: (input: string) => Promise<Run>,
): Promise<Cell[]> {
  const [seconds, megabytes, requests]: number[][] = [[], [], []];
  let asked = 0;
  for (const input of inputs) {
    Object.assign(host.sent, { requests: 0, bytes: 0 });
    const own = await run(input);
    if (own.asks) asked++;
    seconds.push(own.seconds);
    megabytes.push(host.sent.bytes / 1e6);
    requests.push(host.sent.requests);
  }
  const spread = [seconds, megabytes].flatMap((own) => [median(own), Math.max(...own)]);
  return [inputs.length, ...spread, median(requests), asked];
}

export async function countFetches(history: string, hasBrowser: boolean): Promise<void> {
  const [path, site] = [archiveOf(history), scratch('site')];
  await publishArchive({ archive: path, output: site });
  console.log(`The archive has ${rounded(statSync(path).size / 1e6)} MB.`);
  if (!hasBrowser) return console.error('Chromium is left out, so no page is visited.');
  const triples = spreadTriples(await openArchive(path, { lazy: true }), unlessSmoke(10, 1));
  const [subjects, objects, predicates] = (['subject', 'object', 'predicate'] as const).map(
    (place) =>
      triples.flatMap(({ [place]: term }) =>
        term.termType === 'NamedNode' ? `<${term.value}>` : [],
      ),
  );
  const pageOf = (term: string): string => `term?id=${encodeURIComponent(term)}`;
  const views = {
    'Page of a subject': subjects.map(pageOf),
    'Page of an object': objects.map(pageOf),
    'Page of a predicate': [...new Set(predicates)].map(pageOf),
    'Log of a subject': [`log?id=${encodeURIComponent(subjects[0])}`],
    History: [''],
    Contents: ['summary'],
    Tree: ['tree'],
    Changes: ['diff'],
    Search: [`search?text=${encodeURIComponent(subjects[0].slice(-7, -1))}`],
    SPARQL: [`sparql?query=${encodeURIComponent(SOME_TRIPLES)}`],
  };
  const host = await hostFolder(site, { delay: DELAY_MILLISECONDS });
  const mat = async (term: string): Promise<Run> => {
    const start = performance.now();
    await promisify(execFile)(process.execPath, [
      CLI,
      'mat',
      `${host.url}archive.vrdf`,
      `${term} ? ?`,
    ]);
    return { seconds: (performance.now() - start) / 1000 };
  };
  const rows: Cell[][] = [['vrdf mat URL', ...(await measure(host, subjects, mat))]];
  const browser = await launchChromium();
  for (const [name, addresses] of Object.entries(views)) {
    const show = (address: string): Promise<Run> => visit(browser, `${host.url}#/${address}`);
    if (addresses.length > 0) rows.push([name, ...(await measure(host, addresses, show))]);
  }
  await browser.close();
  host.close();
  printTable(
    ['', 'Runs', 'Median s', 'Most s', 'Median MB', 'Most MB', 'Requests', 'Asked first'],
    rows,
  );
}
