/** What the explorer fetches from a static host to show a term, in a browser that has seen nothing of the site. */

import { statSync } from 'node:fs';
import { openArchive, publishArchive } from 'vrdf';
import { archiveOf } from '../archives.js';
import { scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { median } from '../statistics.js';
import { type Cell, printTable, rounded } from '../tables.js';
import { hostFolder, launchChromium } from './browser.js';
import { spreadTriples } from './sample.js';

export async function countFetches(history: string, hasBrowser: boolean): Promise<void> {
  const [path, site] = [archiveOf(history), scratch('site')];
  await publishArchive({ archive: path, output: site });
  console.log(`The archive has ${rounded(statSync(path).size / 1e6)} MB.`);
  if (!hasBrowser) return console.error('Chromium is left out, so no page is visited.');
  const triples = spreadTriples(await openArchive(path, { lazy: true }), unlessSmoke(10, 1));
  const kinds = {
    Subjects: triples.map(({ subject }) => subject),
    Objects: triples.map(({ object }) => object).filter(({ termType }) => termType === 'NamedNode'),
    Predicates: triples.map(({ predicate }) => predicate),
  };
  const [host, browser] = await Promise.all([hostFolder(site), launchChromium()]);
  const rows: Cell[][] = [];
  for (const [kind, terms] of Object.entries(kinds)) {
    const visits: { requests: number; bytes: number; seconds: number }[] = [];
    for (const { value } of terms) {
      const page = await browser.newPage();
      const start = performance.now();
      Object.assign(host.sent, { requests: 0, bytes: 0 });
      await page.goto(`${host.url}#/term?id=${encodeURIComponent(`<${value}>`)}`);
      await page.waitForSelector('main[aria-busy=false] .life');
      visits.push({ ...host.sent, seconds: (performance.now() - start) / 1000 });
      await page.close();
    }
    const megabytes = visits.map(({ bytes }) => bytes / 1e6);
    rows.push([
      kind,
      terms.length,
      median(megabytes),
      Math.max(...megabytes),
      median(visits.map(({ requests }) => requests)),
      median(visits.map(({ seconds }) => seconds)),
    ]);
  }
  await browser.close();
  host.close();
  printTable(['Page of', 'Terms', 'Median MB', 'Most MB', 'Requests', 'Seconds'], rows);
}
