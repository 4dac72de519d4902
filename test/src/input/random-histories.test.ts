/**
 * Random histories in each layout. A version is a list of statements, dealt out to files; a step
 * adds or removes statements, or only renames, splits and reorders the files.
 */

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hash } from '../../../datasets/random.js';
import { exportArchive } from '../../../src/index.js';
import { build, contentsOf } from '../../support/archives.js';
import { folderWith } from '../../support/files.js';
import { append, bytesOf, merge } from '../../support/histories.js';
import { parse, sameGraph } from '../../support/isomorphism.js';
import { runs } from '../../support/runs.js';
import { range } from '../../support/structures.js';
import { repository } from '../../support/tools.js';

/** Small pools, so that equal groups and equal labels meet often. N becomes a label of its own. */
const statement = fc.oneof(
  fc.nat(5).map((n) => `<ex:s> <ex:p> "${n}" .`),
  fc.nat(1).map((n) => `<ex:s> <ex:p> [ <ex:q> ${n} ] .`),
  fc.nat(1).map((n) => `<ex:s> <ex:list> ( ${n} [ <ex:q> 1 ] [ <ex:q> 1 ] ) .`),
  fc.nat(1).map((n) => `<ex:s> <ex:p> _:N . _:N <ex:q> ${n}, [ <ex:back> _:N ] .`),
);
const step = fc.record({
  add: fc.array(statement, { maxLength: 3 }),
  remove: fc.array(fc.nat(), { maxLength: 2 }),
  keepsMeaning: fc.boolean(),
  files: fc.integer({ min: 1, max: 3 }),
  shuffle: fc.nat(),
});

function versionsFrom(steps) {
  let statements = ['<ex:s> <ex:always> [] .'];
  let labels = 0;
  return steps.map(({ add, remove, keepsMeaning, files, shuffle }, index) => {
    if (!keepsMeaning) {
      statements = statements.filter(
        (_, i) => i === 0 || !remove.some((n) => n % statements.length === i),
      );
      statements.push(...add.map((text) => text.replaceAll('_:N', `_:n${labels++}`)));
    }
    const dealt = statements
      .map((text, i) => ({ text, order: hash(i, shuffle) >>> 0 }))
      .sort((a, b) => a.order - b.order);
    const parts = range(files).map((file) =>
      dealt.flatMap(({ text, order }) => (order % files === file ? `${text}\n` : [])).join(''),
    );
    const names = range(files).map(
      (file) => ['core', 'extra', 'more', 'other'][(file + shuffle) % 4],
    );
    return { parts, names, keepsMeaning: keepsMeaning && index > 0 };
  });
}

/** Each gives the files of all versions, and for each version the inputs that make it. */
const LAYOUTS = {
  dumps: (versions) => versions.map(({ parts }, v) => ({ [`r${v}.ttl`]: parts.join('') })),
  folders: (versions) =>
    versions.map(({ parts, names }, v) =>
      Object.fromEntries(parts.map((text, i) => [`r${v}/${names[i]}-${v}.ttl`, text])),
    ),
  split: (versions) =>
    versions.map(({ parts, names }, v) =>
      Object.fromEntries(
        [...parts, ''].map((text, i) => [`${names[i] ?? 'void'}_2024010${v + 1}.ttl`, text]),
      ),
    ),
};

function expectRight(built, versions) {
  versions.forEach(({ parts, keepsMeaning }, index) => {
    expect(sameGraph(built.archive.mat({}, index), parse(parts.join('')))).toBe(true);
    if (keepsMeaning) expect(built.archive.diff({}, index - 1, index).count()).toBe(0);
  });
}

const history = fc.tuple(
  fc.array(step, { minLength: 2, maxLength: 5 }).map(versionsFrom),
  fc.nat(),
);
const check = (test) =>
  fc.assert(
    fc.asyncProperty(history, ([versions, n]) => test(versions, 1 + (n % (versions.length - 1)))),
    { numRuns: runs(12) },
  );

/** `inputs` are those of each version. */
async function expectThreeWaysAgree(whole, inputs, cut, options, laterStretch) {
  const grown = await build(whole.folder, { inputs: inputs[0], ...options });
  for (const more of inputs.slice(1)) await append(grown, more);
  expect(bytesOf(grown)).toBe(bytesOf(whole));
  const stretches = [inputs.slice(0, cut), laterStretch ?? inputs.slice(cut)];
  const merged = await merge(
    await Promise.all(
      stretches.map((part) => build(whole.folder, { inputs: part.flat(), ...options })),
    ),
  );
  expect(contentsOf(merged.archive)).toEqual(contentsOf(whole.archive));
}

test.each(Object.keys(LAYOUTS))('%s', (layout) =>
  check(async (versions, cut) => {
    const files = LAYOUTS[layout](versions);
    const whole = await build(Object.assign({}, ...files));
    expectRight(whole, versions);
    const inputs = files.map((own, v) => (layout === 'folders' ? [`r${v}`] : Object.keys(own)));
    await expectThreeWaysAgree(whole, inputs, cut, layout === 'folders' ? { folders: true } : {});
  }),
);

test.each(['changesets', 'patch'])('%s', (layout) =>
  check(async (versions, cut) => {
    const dumps = await build(Object.assign({}, ...LAYOUTS.dumps(versions)));
    const folder = folderWith({
      [`dumps/${cut + 1}.nt`]: contentsOf(dumps.archive)[cut].join('\n'),
    });
    await exportArchive({ archive: dumps.output, output: join(folder, 'h'), layout });
    rmSync(join(folder, 'h/vrdf-manifest.json'));
    const whole = await build(folder, { inputs: ['h'] });
    expectRight(whole, versions);
    const changes = (v) =>
      layout === 'patch'
        ? [`h/${v + 1}.rdfp`]
        : ['added', 'deleted'].map((role) => `h/data-${role}_${v}-${v + 1}.nt`);
    const inputs = versions.map((_, v) => (v === 0 ? ['h/1.nt'] : changes(v)));
    await expectThreeWaysAgree(whole, inputs, cut, {}, [
      [`dumps/${cut + 1}.nt`],
      ...inputs.slice(cut + 1),
    ]);
  }),
);

test('git', () =>
  check(async (versions, cut) => {
    const [repo, later] = [repository(), repository()];
    const options = { git: repo.path, inputs: ['data'] };
    let [grown, early] = [];
    for (const [v, { parts, names }] of versions.entries()) {
      for (const { path, commit } of v < cut ? [repo] : [repo, later]) {
        rmSync(join(path, 'data'), { recursive: true, force: true });
        commit({
          'data/README': String(v),
          ...Object.fromEntries(parts.map((text, i) => [`data/${names[i]}.ttl`, text])),
        });
      }
      grown =
        v === 0 ? await build({}, options) : await append(grown, ['data'], { git: repo.path });
      if (v === cut - 1) early = await build({}, options);
    }
    const whole = await build({}, options);
    expectRight(whole, versions);
    expect(bytesOf(grown)).toBe(bytesOf(whole));
    const merged = await merge([early, await build({}, { ...options, git: later.path })]);
    expect(contentsOf(merged.archive)).toEqual(contentsOf(whole.archive));
  }));
