import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sizeWarning } from '../../src/export/publish.js';
import { publishArchive } from '../../src/index.js';
import { build } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { letters } from '../support/histories.js';

test('publish writes the explorer and the archive, and replaces only its own unchanged site', async () => {
  const { output, folder } = await build({ '1.nt': letters('a') });
  cpSync(output, join(folder, '<i>&.vrdf'));
  const publish = (...more) => runVrdf(folder, ['publish', '<i>&.vrdf', '-o', 'site', ...more]);
  expect((await publish()).status).toBe(0);
  expect(readFileSync(join(folder, 'site/archive.vrdf'))).toEqual(readFileSync(output));
  expect(readFileSync(join(folder, 'site/index.html'), 'utf8')).toContain(
    '<title>&#60;i&#62;&#38;</title>',
  );
  expect([(await publish()).status, (await publish('--force')).status]).toEqual([1, 0]);
  writeFileSync(join(folder, 'site/notes.txt'), 'mine');
  expect([(await publish('--force')).stderr, existsSync(join(folder, 'site/notes.txt'))]).toEqual([
    expect.stringContaining('notes.txt'),
    true,
  ]);
  expect((await runVrdf(folder, ['publish', '1.nt', '-o', 'other'])).stderr).toContain(
    'is not an archive',
  );
});

test('it makes missing folders, and warns of the limits that the archive is over', async () => {
  const { output: archive, folder } = await build({ '1.nt': letters('a') });
  const warnings = [];
  await publishArchive({
    archive,
    output: join(folder, 'a/b/site'),
    onWarning: (text) => warnings.push(text),
  });
  expect([existsSync(join(folder, 'a/b/site/index.html')), warnings]).toEqual([true, []]);
  const hostsAt = (mebibytes) =>
    sizeWarning(mebibytes * 2 ** 20)?.match(/Cloudflare|GitHub( Pages)?/g);
  expect([25, 26, 101, 1000].map(hostsAt)).toEqual([
    undefined,
    ['Cloudflare'],
    ['Cloudflare', 'GitHub'],
    ['Cloudflare', 'GitHub', 'GitHub Pages'],
  ]);
});
