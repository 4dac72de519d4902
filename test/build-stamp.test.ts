import { expect, test } from 'vitest';
import { digestOfSources } from '../scripts/build-stamp.js';
import { folderWith } from './support/files.js';

const SOURCES = { 'src/a/b.ts': '1', 'layers/a.ts': '', 'succinct/a.ts': '', 'scripts/a.ts': '' };
const digestWith = (files) => digestOfSources(folderWith({ ...SOURCES, ...files }));

test('the tests build again after any change to the source, and only then', () => {
  const changes = [{ 'src/a/b.ts': '2' }, { 'layers/new.ts': '' }, { 'package-lock.json': '{}' }];
  expect(new Set([{}, ...changes].map(digestWith)).size).toBe(4);
  expect(digestWith({ 'docs/a.md': 'text' })).toBe(digestWith({}));
});
