import { randomBytes } from 'node:crypto';
import { cpSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { publishArchive } from '../../src/index.js';
import { build } from '../support/archives.js';
import { after, HOSTS, page, published, texts, usePage } from '../support/explorer-page.js';
import { folderWith } from '../support/files.js';
import { awkwardHost } from '../support/hosts.js';
import { RELEASES } from '../support/vocabulary.js';

usePage();

/** The links of a statement, without those to its versions. */
const TERMS = 'a[href^="#/term"]';

async function archiveOf(subjects) {
  const lines = Array.from(
    { length: subjects },
    (_, i) =>
      `<ex:s${i}> <ex:p> "${randomBytes(600).toString('hex')}" .\n<ex:s${i}> <ex:next> <ex:s${i + 1}> .\n`,
  );
  return (await build({ '1.nt': lines.join('') })).output;
}

test('before a view fetches much of a very large archive, the page asks', async () => {
  const host = await published(await archiveOf(75_000));
  onTestFinished(host.close);
  await after(() => page.goto(`${host.url}#/search?text=S74999`));
  expect(host.sent.bytes).toBeLessThan(12e6);
  await after(() => page.getByRole('button', { name: 'Fetch what it needs' }).click());
  expect(await texts('.hits a')).toEqual(['ex:s74999']);
});

describe('a large archive', () => {
  let large;
  beforeAll(async () => {
    large = await archiveOf(30_000);
  });

  const showTerm = async (host) => {
    onTestFinished(host.close);
    await after(() => page.goto(`${host.url}#/term?id=ex:s777`));
    expect([
      await texts(`#subject li:first-child ${TERMS}`),
      await texts(`#object ${TERMS}`),
    ]).toEqual([
      ['ex:next', 'ex:s778'],
      ['ex:s776', 'ex:next'],
    ]);
    return host;
  };

  test('is read by ranges, and a new file is noticed', async () => {
    const host = await showTerm(await published(large));
    expect(host.sent.bytes).toBeLessThan(statSync(large).size / 7);
    await after(() => page.goto(`${host.url}#/search?text=S29999`));
    expect(await texts('.hits a')).toEqual(['ex:s29999']);
    await after(() => page.goto(`${host.url}#/term?id=ex:s777`));
    await after(() => page.reload());
    cpSync((await build(RELEASES)).output, host.file);
    await after(() => page.goto(`${host.url}#/term?id=ex:s20000`));
    expect(await texts('[role=alert]')).toEqual([expect.stringContaining('has been replaced')]);
  });

  test('is read by ranges from serve too', async () => {
    await showTerm(await HOSTS.serve(large));
  });

  test.each([
    ['weak ETags', {}, true],
    ['gzip unless a range is asked', { gzips: (request) => !request.headers.range }, true],
    ['ranges of the gzip', { gzips: () => true }, false],
    ['one range, and then no more', { ranges: 1 }, false],
  ])('opens, and opens again, on a host with %s', async (_, habits, isByRanges) => {
    const output = join(folderWith(), 'site');
    await publishArchive({ archive: large, output });
    const host = await showTerm(await awkwardHost(output, habits));
    await after(() => page.reload());
    expect(await texts(`#object ${TERMS}`)).toEqual(['ex:s776', 'ex:next']);
    expect(host.sent.bytes < statSync(large).size / 4).toBe(isByRanges);
  });

  test('is read whole where the host has no ranges', async () => {
    const host = await showTerm(await published(large, { hasRanges: false }));
    expect(host.sent.bytes).toBeGreaterThan(statSync(large).size);
  });
});
