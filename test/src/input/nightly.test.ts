/** The same `append` can run every night: nothing is lost, and nothing is doubled. */

import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Pool } from '../../../src/builder/threads/pool.js';
import {
  exportArchive,
  labelVersion,
  openArchive,
  previewVersions,
  VrdfError,
} from '../../../src/index.js';
import { build } from '../../support/archives.js';
import { folderWith, put } from '../../support/files.js';
import { append, bytesOf, filesOf, labelsOf, letters, lettersOf } from '../../support/histories.js';
import { RELEASES } from '../../support/release-2-fixtures.js';
import { runs } from '../../support/runs.js';
import { repository } from '../../support/tools.js';

const inFolder = (names) => filesOf(names.replace(/\S+/g, 'h/$&'));
const fromFolder = (names) => build(inFolder(names), { inputs: ['h'] });
const label = ({ output }, version, name) => labelVersion({ archive: output, version, ...name });
const told = (built) => lettersOf(built).join(' ');

describe.each([
  ['1.nt:a 2.nt:b', '3.nt:c'],
  ['0.nt:a 1.nt:a', '2.nt:a'],
  ['v1.0.nt:a', 'v1.1.nt:b v2.0.nt:a'],
  ['1/a.nt:a 1/b.nt:b 2/a.nt:c', '3/a.nt:d 3/b.nt:e'],
  ['v1/a.nt:a v2/a.nt:b notes.nt:z', 'v3/a.nt:c'],
  ['2023/12/d.nt:a 2024/01/d.nt:b', '2024/02/d.nt:c'],
  ['x_1.0.nt:a y_1.0.nt:b', 'x_2.0.nt:c y_2.0.nt:d'],
  ['dump.nt:a 000001.added.nt:b', '000002.added.nt:c 000002.removed.nt:a'],
  ['1.nt:a data-added_1-2.nt:b', 'data-deleted_2-3.nt:a'],
  ['alpha.nt:a beta.nt:b', 'gamma.nt:c'],
])('the folder %s', (first, more) => {
  test('adds nothing until it grows, and then gives the bytes of one build', async () => {
    const built = await fromFolder(first);
    const { ino } = statSync(built.output);
    expect((await append(built, ['h'])).layout).toContain('nothing is new');
    expect(statSync(built.output).ino).toBe(ino);
    put(built.folder, inFolder(more));
    const expected = await build(built.folder, { inputs: ['h'] });
    execFileSync('tar', ['-cf', 'h.tar', 'h'], { cwd: built.folder });
    for (const input of ['h.tar', 'h']) {
      const grown = await append(built, [input], { lenient: true });
      expect(bytesOf(grown)).toBe(bytesOf(expected));
      expect(grown.warnings.filter((text) => !text.startsWith('passed over'))).toEqual([]);
    }
  });

  test('is known again after its versions were labelled by hand', async () => {
    const built = await fromFolder(first);
    for (const { index } of built.archive.versions) {
      await label(built, index, { label: `mine-${index}` });
    }
    put(built.folder, inFolder(more));
    expect(told(await append(built, ['h']))).toBe(
      told(await build(built.folder, { inputs: ['h'] })),
    );
  });
});

test.each([
  ['v1.nt:a v2.nt:b', 'v1.nt:x v3.nt:c', 'a b c', /skipped v1\.nt: .*other triples/],
  ['1.nt:a 2.nt:b', '2.nt:x', 'a b', /skipped 2\.nt/],
  ['v1/o.nt:a v2/o.nt:b', 'v2/more.nt:x', 'a b', /skipped v2:/],
  ['d.nt:a 1.added.nt:b', '1.removed.nt:a', 'a ab', /skipped 1\.(added|removed)\.nt/],
  ['v1.nt:a v3.nt:c', 'v2.nt:b', 'a c b', /v2 should stand before/],
  ['1.nt:a 2.nt:b', '1.nt:x 2.nt:y', 'a b x y', /all the inputs are taken as new/],
  ['v1.nt:a latest.nt:b', 'latest.nt:c', 'a b c', /labelled 'latest' already/],
])('after %s, %s gives %s, and says why', async (first, edits, versions, warning) => {
  const built = await fromFolder(first);
  put(built.folder, inFolder(edits));
  const grown = await append(built, ['h']);
  expect(told(grown)).toBe(versions);
  expect(grown.warnings).toContainEqual(expect.stringMatching(warning));
  expect(told(await append(built, ['h']))).toBe(versions);
});

test.each([
  ['2023/11/d.nt:a 2023/12/d.nt:b', '2024/01/d.nt:c', 'a b c'],
  ['2023/01/d.nt:a 2023/02/d.nt:b', '2024/01/d.nt:a', 'a b a'],
  ['x_1.0.nt:a x_1.1.nt:b', 'x_2.0.nt:c y_2.0.nt:d', 'a b cd'],
])('%s is known again when %s gives it other names', async (first, more, versions) => {
  const built = await fromFolder(first);
  put(built.folder, inFolder(more));
  for (const night of [1, 2]) {
    expect(told(await append(built, ['h'])), `night ${night}`).toBe(versions);
  }
});

test.each([
  ['v1/o.nt:a v2/o.nt:b v3/o.nt:c v4/o.nt:d', 'v1/o.nt v2/o.nt', 'v3/o.nt v4/o.nt', 'a b c d'],
  ['v1/o.nt:a v2/o.nt:b v3/o.nt:c', 'v1/o.nt v2/o.nt', 'v1/o.nt v2/o.nt v3/o.nt', 'a b c'],
  ['old/x.nt:a old/y.nt:b new/x.nt:c new/y.nt:d', 'old', 'new', 'a b c d'],
  ['o-1.0/o-v2.nt:a o-1.1/o-v2.nt:b', 'o-1.0', 'o-1.1', 'a b'],
  ['h/o-1.0/o.nt:a h/o-1.1/o.nt:b', 'h/o-1.0/o.nt', 'h', 'a b'],
  ['h/v1.nt:a h/latest.nt:b h/v2.nt:c', 'h/v1.nt h/latest.nt', 'h', 'a b c'],
  ['0.nt:a c/1.added.nt:b c/2.added.nt:c snap.nt:z', '0.nt c snap.nt', 'c', 'a ab abc z'],
])('%s: after %s, %s gives %s each night', async (files, first, more, versions) => {
  const built = await build(filesOf(files), { inputs: first.split(' ') });
  for (const night of [1, 2]) {
    expect(told(await append(built, more.split(' '))), `night ${night}`).toBe(versions);
  }
});

test('the late half of an archived changeset is warned of', async () => {
  const built = await build(filesOf('base.nt:a c/1.added.nt:b c/2.removed.nt:b'), {
    inputs: ['base.nt', 'c'],
  });
  put(built.folder, filesOf('c/2.added.nt:z c/3.added.nt:c'));
  const grown = await append(built, ['c']);
  expect([told(grown), grown.warnings]).toEqual([
    'a ab a ac',
    [expect.stringMatching(/^skipped 2\./)],
  ]);
});

test('old releases may leave the folder, and a preview lists only the new ones', async () => {
  const built = await fromFolder('1.nt:a 2.nt:b 3.nt:c');
  put(built.folder, { 'h/1.nt': null, 'h/2.nt': null, ...inFolder('4.nt:d') });
  const preview = await previewVersions({
    archive: built.output,
    inputs: [join(built.folder, 'h')],
  });
  expect(preview.versions).toMatchObject([{ index: 3, label: null }]);
  expect(told(await append(built, ['h']))).toBe('a b c d');
});

test.each([false, true])('a folder of patches alone, with quick: %s', async (quick) => {
  const patch = (letter) => `A ${letters(letter)}`;
  const built = await build({ '0.nt': letters('a'), 'p/1.rdfp': patch('b') }, { inputs: ['0.nt'] });
  for (const [files, versions] of [
    [{}, 'a ab'],
    [{}, 'a ab'],
    [{ 'p/2.rdfp': patch('c') }, 'a ab abc'],
    [{}, 'a ab abc'],
  ]) {
    put(built.folder, files);
    expect(told(await append(built, ['p'], { quick }))).toBe(versions);
  }
  put(built.folder, { 'p/2.rdfp': patch('x') });
  await expect(append(built, ['p'], { quick })).rejects.toThrow(/Give only the new patches/);
});

test('one file is added whenever its triples, its label or its date are new', async () => {
  const built = await build({ 'dump.nt': letters('a') }, { inputs: ['dump.nt'] });
  for (const [content, options, versions] of [
    ['a', {}, 'a'],
    ['b', {}, 'a b'],
    ['a', { quick: true }, 'a b a'],
    ['a', { quick: true }, 'a b a'],
    ['a', { label: '2.0' }, 'a b a a'],
    ['a', { label: '2.0' }, 'a b a a'],
    ['a', { date: '2024-01-15' }, 'a b a a a'],
    ['a', { date: '2024-01-15' }, 'a b a a a'],
  ]) {
    put(built.folder, { 'dump.nt': letters(content) });
    expect(told(await append(built, ['dump.nt'], options))).toBe(versions);
  }
});

test.each(['dumps', 'changesets', 'patch', 'bear-tb'])(
  'its own export as %s adds nothing',
  async (layout) => {
    const built = await fromFolder('v1.nt:a v2.nt:ab v3.nt:c');
    await exportArchive({ archive: built.output, output: join(built.folder, 'out'), layout });
    expect(told(await append(built, ['out']))).toBe('a ab c');
  },
);

test('a version that release 2 relabelled is known by its triples', async () => {
  const folder = folderWith(RELEASES);
  const labels = ['first', 'trees-2024-02-15', 'stable'];
  const manifest = join(
    folderWith({ 'm.json': JSON.stringify(labels.map((label) => ({ label }))) }),
    'm.json',
  );
  const built = await build(folder, { inputs: Object.keys(RELEASES).slice(0, 3), manifest });
  expect(labelsOf(await append(built, ['.']))).toEqual([...labels, 'trees-2024-04-15']);
});

describe('git', () => {
  const namesOf = ({ archive }) =>
    archive.versions.map(({ label, tags = [] }) => [label, ...tags].join());
  const start = async (options) => {
    const repo = repository();
    for (const letter of 'ab') {
      repo.commit({ 'o.nt': letters(letter) });
      repo.git('tag', `v-${letter}`);
    }
    return [repo, await build({}, { git: repo.path, inputs: ['o.nt'], ...options })];
  };

  test('a label that was set by hand wins over a tag of that name', async () => {
    const [repo, built] = await start();
    await label(built, 0, { label: 'v-c' });
    const hash = repo.commit({ 'o.nt': letters('c') });
    repo.git('tag', 'v-c');
    const grown = await append(built, ['o.nt'], { git: repo.path });
    expect(namesOf(grown)).toEqual(['v-c,v-a', 'v-b', hash]);
    expect(grown.warnings).toEqual([expect.stringContaining('the tags v-c are left out')]);
  });

  test.each([false, true])(
    'a shallow clone is enough if it has the last commit, with onlyTags: %s',
    async (onlyTags) => {
      const [repo, built] = await start({ onlyTags });
      repo.commit({ 'o.nt': letters('c') });
      repo.git('tag', 'v-c');
      const refusal = await append(built, ['o.nt'], { git: repo.clone('--depth=1') }).catch(String);
      expect(refusal).toMatch(/git fetch --unshallow/);
      expect(refusal).not.toMatch(/build/);
      const grown = await append(built, ['o.nt'], { git: repo.clone('--depth=2') });
      expect([told(grown), namesOf(grown)]).toEqual(['a b c', ['v-a', 'v-b', 'v-c']]);
    },
  );

  test('old tags in a shallow clone stay where they are', async () => {
    const [repo] = await start();
    repo.commit({ 'o.nt': letters('a') });
    const built = await build({}, { git: repo.path, inputs: ['o.nt'] });
    const git = repo.clone('--depth=1');
    execFileSync('git', ['-C', git, 'fetch', '-q', '--tags', '--depth=1']);
    const grown = await append(built, ['o.nt'], { git });
    expect([namesOf(grown), grown.warnings]).toEqual([namesOf(built), []]);
  });

  test('a tag that moves back is warned of', async () => {
    const [repo, built] = await start();
    repo.git('tag', '-f', 'v-b', 'v-a');
    expect((await append(built, ['o.nt'], { git: repo.path })).warnings).toEqual([
      expect.stringContaining('v-b now name earlier'),
    ]);
  });

  test.each([
    [{ 'o.nt': '<a' }, { 'o.nt': '<b' }],
    [{ 'o.nt': null, 'p.nt': letters('b') }, { 'p.nt': letters('c') }],
  ])('after %j, a shallow clone that lacks too much says so', async (first, second) => {
    const [repo, built] = await start();
    repo.commit(first);
    await append(built, ['o.nt'], { git: repo.path, lenient: true });
    repo.commit(second);
    await expect(
      append(built, ['o.nt'], { git: repo.clone('--depth=2'), lenient: true }),
    ).rejects.toThrow(/--unshallow/);
  });

  test('a clone that is behind changes nothing', async () => {
    const [repo, built] = await start();
    const before = readFileSync(built.output);
    const { warnings } = await append(built, ['o.nt'], {
      git: repo.clone('--single-branch', '--branch=v-a'),
    });
    expect(readFileSync(built.output)).toEqual(before);
    expect(warnings).toEqual([expect.stringContaining('is behind the archive')]);
  });
});

describe('random nights', () => {
  const steps = (...kinds) =>
    fc.array(fc.record({ kind: fc.constantFrom(...kinds), pick: fc.nat(), quick: fc.boolean() }), {
      minLength: 6,
      maxLength: 12,
    });
  const numRuns = runs(20);

  /** Sets a label or a date by hand, in the archive and in the model of its versions. */
  async function rename(built, model, { pick, quick }, night) {
    const index = pick % (await openArchive(built.output)).versions.length;
    const name = quick ? { date: `2030-01-${10 + night}` } : { label: `mine-${night}` };
    await label(built, index, name);
    Object.assign(model[index], name);
  }

  test('of releases in a folder', async () => {
    const names = fc.constantFrom(
      (n) => `${n}.nt`,
      (n) => `v1.${n}.nt`,
      (n) => `2024-01-${10 + n}/o.nt`,
    );
    const nights = steps('release', 'release', 'append', 'append', 'label', 'edit', 'prune');
    const property = fc.asyncProperty(names, nights, async (nameOf, nights) => {
      const model = [{ content: 'a' }, { content: 'b' }];
      const built = await fromFolder(`${nameOf(1)}:a ${nameOf(2)}:b`);
      let [archived, pruned] = [2, 0];
      for (const [night, step] of [...nights, { kind: 'append' }].entries()) {
        if (step.kind === 'release') {
          model.push({ content: 'abc'[step.pick % 3] });
          put(built.folder, inFolder(`${nameOf(model.length)}:${model.at(-1).content}`));
        } else if (step.kind === 'label') await rename(built, model, step, night);
        else if (step.kind === 'append') {
          const { archive } = await append(built, ['h'], { quick: step.quick });
          archived = model.length;
          expect(lettersOf({ archive })).toEqual(model.map(({ content }) => content));
          const first = (
            await build(inFolder(model.map((_, i) => `${nameOf(i + 1)}:a`).join(' ')), {
              inputs: ['h'],
            })
          ).archive;
          expect(archive.versions).toMatchObject(
            first.versions.map((own, i) => ({
              label: model[i].label ?? own.label,
              date: model[i].date ?? own.date,
            })),
          );
        } else if (pruned + 1 < archived) {
          // The last archived release stays as it is, as numbered files are known only by their content.
          put(built.folder, {
            [`h/${nameOf(pruned + 1)}`]: step.kind === 'edit' ? letters('z') : null,
          });
          if (step.kind === 'prune') pruned++;
        }
      }
    });
    await fc.assert(property, { numRuns });
  });

  test('of commits and tags, from clones that lack some', async () => {
    const nights = steps('commit', 'commit', 'tag', 'move', 'append', 'append', 'label');
    const property = fc.asyncProperty(fc.boolean(), nights, async (onlyTags, nights) => {
      const repo = repository();
      const model = [];
      const tags = new Map();
      const tag = (name, index) => {
        repo.git('tag', '-f', name, model[index].hash);
        tags.set(name, index);
      };
      const commit = () => {
        const content = 'abc'[model.length % 3];
        const date = `2024-01-${String(model.length + 1).padStart(2, '0')}T12:00:00Z`;
        model.push({ content, date, hash: repo.commit({ 'o.nt': letters(content) }) });
        if (onlyTags) tag(`release-${model.length}`, model.length - 1);
      };
      commit();
      const built = await build({}, { git: repo.path, inputs: ['o.nt'], onlyTags });
      // Where the archive last saw each tag.
      const seen = new Map(tags);
      for (const [night, step] of [...nights, { kind: 'append', pick: 0 }].entries()) {
        if (step.kind === 'commit') commit();
        else if (step.kind === 'label') await rename(built, model, step, night);
        else if (step.kind !== 'append') {
          tag(step.kind === 'move' ? 'stable' : `t${night}`, step.pick % model.length);
        } else {
          const count = (await openArchive(built.output)).versions.length;
          const isNeeded = (name) => name.startsWith('release-') && tags.get(name) >= count;
          const lacking = [...tags.keys()].filter(
            (name, i) => step.pick & (1 << (i % 4)) && !isNeeded(name),
          );
          const git = repo.clone();
          if (lacking.length > 0) execFileSync('git', ['-C', git, 'tag', '-d', ...lacking]);
          for (const [name, index] of tags) if (!lacking.includes(name)) seen.set(name, index);
          const { archive } = await append(built, ['o.nt'], { git, quick: step.quick });
          expect(lettersOf({ archive })).toEqual(model.map(({ content }) => content));
          expect(archive.versions).toMatchObject(
            model.map(({ label, date }) => (label ? { label, date } : { date })),
          );
          // A name that two versions had would be refused here.
          for (const [name, index] of seen) expect(archive.indexOf(name), name).toBe(index);
          expect(model.map(({ hash }) => archive.indexOf(hash))).toEqual([...model.keys()]);
        }
      }
    });
    await fc.assert(property, { numRuns });
  });
});

test('only a release that cannot be read is matched by its name alone', async () => {
  const built = await fromFolder('1.nt:a');
  const run = Pool.prototype.run;
  const failWith = (code) =>
    vi.spyOn(Pool.prototype, 'run').mockImplementation(function (task, job) {
      if (task === 'summarizeArchive') return run.call(this, task, job);
      return Promise.reject(new VrdfError(code, 'it failed'));
    });
  failWith('IO');
  await expect(append(built, ['h'])).rejects.toMatchObject({ code: 'IO' });
  failWith('BAD_INPUT');
  expect(told(await append(built, ['h']))).toBe('a');
});
