/**
 * The packed files alone, outside the checkout, with only the declared dependencies beside them.
 */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { doc, folderWith } from './support/files.js';

const PROGRAM = `
import { buildArchive, openArchive, type Results, VrdfError } from 'vrdf';
await buildArchive({ inputs: ['in'], output: 'a.vrdf' });
const archive = await openArchive('a.vrdf');
const rows: Results<{ added: boolean }> = archive.diff({ object: '"b"' }, 0, 'latest');
// @ts-expect-error A page holds numbers, which only real types can know.
export const wrong = () => archive.mat({}, 0, { limit: 'ten' });
const [row] = archive.join([{ object: '?o', at: '?when' }]);
export const typed: [string, number] = [row.o.value, row.when[0][1]];
const code = await openArchive('in/1.nt').catch((error) => error instanceof VrdfError && error.code);
console.log([...rows][0].added, rows.count(), code);
`;

test('the command, the library and its types work when installed', () => {
  const folder = folderWith({ 'in/1.nt': doc('"a"'), 'in/2.nt': doc('"b"'), 'main.mts': PROGRAM });
  const run = (...args) =>
    execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  const { files, dependencies, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  const installed = join(folder, 'node_modules/vrdf');
  for (const name of ['package.json', ...files]) {
    cpSync(name, join(installed, name), { recursive: true });
  }
  for (const name of Object.keys(dependencies)) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link, 'junction');
  }
  run(
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'main.mts',
  );
  expect(run('main.mjs')).toBe('true 1 NOT_AN_ARCHIVE\n');
  expect(run(join(installed, bin.vrdf), 'mat', 'a.vrdf')).toBe(doc('"b"'));
  expect(
    JSON.parse(run(join(installed, bin.vrdf), 'sparql', 'a.vrdf', 'ASK { ?s ?p "b" }')).boolean,
  ).toBe(true);
});
