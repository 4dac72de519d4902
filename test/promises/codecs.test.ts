import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHOICES } from '../../src/builder/options/choices.js';
import { readContainer } from '../../src/format/node-file.js';
import { appendToArchive, listBranches, openArchive } from '../../src/index.js';
import { expectAgreement } from '../support/agreement.js';
import { doc, folderWith, vrdf } from '../support/files.js';
import {
  BRANCHED,
  FIXTURES,
  fixtureModel,
  GRAPH_FIXTURES,
  graphFixtureModel,
  TIER_FIXTURES,
} from '../support/fixtures.js';
import { lettersOf } from '../support/histories.js';
import { shapesOf } from '../support/model.js';

const model = fixtureModel();

test.each(FIXTURES)('%s opens, answers, verifies and grows', async (path) => {
  const archive = await openArchive(path);
  for (const pattern of shapesOf([...model.triples.values()][50].terms.slice(0, 3))) {
    expectAgreement(archive, model, pattern, 1, 4, { offset: 1, limit: 5 });
  }
  expect(archive.versions[0]).toMatchObject({
    label: 'first',
    date: '2024-01-15',
    faults: { skipped: { 'not a term': 1 } },
  });
  archive.verify();

  const folder = folderWith({ 'more.nt': doc('"more"') });
  copyFileSync(path, join(folder, 'a.vrdf'));
  expect(
    await appendToArchive({ archive: join(folder, 'a.vrdf'), inputs: [folder] }),
  ).toMatchObject({ versions: 6, triples: model.triples.size + 1 });
});

test.each(GRAPH_FIXTURES)('%s opens, answers and verifies', async (path) => {
  const [archive, quads] = [await openArchive(path), graphFixtureModel(path)];
  for (const pattern of shapesOf([...quads.triples.values()][50].terms)) {
    expectAgreement(archive, quads, pattern, 1, 4, { offset: 1, limit: 5 });
  }
  archive.verify();
  // Release 1 calls an archive too new if it has an unknown section without this flag.
  expect(readContainer(path).find('graph-layer').optional).toBe(false);
});

test.each(TIER_FIXTURES)('%s opens, answers and verifies', async (path) => {
  const [archive, held] = [
    await openArchive(path),
    path.includes('repeated') ? graphFixtureModel(path) : model,
  ];
  for (const pattern of shapesOf([...held.triples.values()].at(-1).terms)) {
    expectAgreement(archive, held, pattern, 1, 4, { offset: 1, limit: 5 });
  }
  archive.verify();
  expect(archive.info().quickVersions).toBe(4);
});

test.each([
  ['several', ['main', 'topic']],
  ['one', ['main']],
])('the fixture with %s branch(es) opens, answers and verifies', async (name, branches) => {
  const path = `test/fixtures/branches/${name}.vrdf`;
  const archive = await openArchive(path);
  expect(listBranches(archive).map((own) => own.name)).toEqual(branches);
  for (const branch of branches) {
    const view = archive.branch(branch);
    const texts = lettersOf({ archive: view }).map(
      (own, i) => `${own} ${view.versions[i].author}: ${view.versions[i].message}`,
    );
    expect(texts).toEqual(BRANCHED[branch]);
  }
  expect(archive.versions[0].link).toMatch(/^https:..example.org.r.commit.[\da-f]{12}$/);
  archive.verify();
});

test('the fixture with several branches knows its merge', () => {
  const args = [
    'diff',
    'test/fixtures/branches/several.vrdf',
    '--from',
    'main',
    '--to',
    'topic',
    '--since-fork',
  ];
  expect(vrdf('.', args).stdout).toBe(`A ${doc('"u"')}`);
});

test('every codec has a fixture', () => {
  const settings = FIXTURES.map((path) => readFileSync(path, 'latin1')).join();
  const missing = Object.entries(CHOICES).flatMap(([name, values]) =>
    values.filter((value) => !settings.includes(`"${name}":"${value}"`)),
  );
  expect(missing).toEqual([]);
});

test('verify says what it checked', () => {
  expect(vrdf('.', ['verify', FIXTURES[0]])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('is sound: 5 versions'),
  });
});
