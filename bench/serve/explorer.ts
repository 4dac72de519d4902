/** What the explorer fetches from a static host to show a term, in a browser that has seen nothing of the site. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { openArchive, publishArchive } from 'vrdf';
import { median } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { scratchFolder } from '../workbench.js';
import { hostFolder, launchChromium } from './browser.js';
import { spreadTriples } from './sample.js';

export async function countFetches(path: string): Promise<void> {
  const site = join(scratchFolder(), 'site');
  await publishArchive({ archive: path, output: site });
  const triples = spreadTriples(await openArchive(path, { lazy: true }), 10);
  const kinds = {
    Subjects: triples.map(({ subject }) => subject),
    Objects: triples.map(({ object }) => object).filter(({ termType }) => termType === 'NamedNode'),
    Predicates: triples.map(({ predicate }) => predicate),
  };
  const [host, browser] = await Promise.all([hostFolder(site), launchChromium()]);
  const rows: string[][] = [];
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
      ...[
        terms.length,
        median(megabytes),
        Math.max(...megabytes),
        median(visits.map(({ requests }) => requests)),
        median(visits.map(({ seconds }) => seconds)),
      ].map(rounded),
    ]);
  }
  await browser.close();
  host.close();
  console.log(
    `The archive has ${rounded(statSync(path).size / 1e6)} MB.\n${markdownTable(['Page of', 'Terms', 'Median MB', 'Most MB', 'Requests', 'Seconds'], rows)}`,
  );
}
