import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { build, refusalOf } from '../support/archives.js';
import { CLI, folderWith } from '../support/files.js';
import { append, bytesOf, filesOf, letters, merge } from '../support/histories.js';
import { range } from '../support/structures.js';
import { repository } from '../support/tools.js';

const partsOf = (folder, count, options) =>
  Promise.all(range(count).map((i) => build(folder, { ...options, part: `${i + 1}/${count}` })));
const turtle = (prefix, text) => `@prefix p: <ex:${prefix}> .\n${letters(text)}[] p:q _:x .\n`;

function history() {
  const { path, commit, git } = repository();
  commit({ 'a.ttl': turtle(1, 'ab'), 'b.ttl': turtle(2, 'c') });
  commit({ 'a.ttl': turtle(1, 'a') });
  git('tag', 'v1');
  for (const text of ['broken', 'still broken']) commit({ 'a.ttl': text });
  commit({ 'a.ttl': turtle(1, 'ab') });
  return [path, { git: path, inputs: ['.'], lenient: true }];
}

test.each([
  ['numbered dumps', () => [folderWith(filesOf('1.nt:ab 2.nt:b 3.nt:bc 4.nt:a 5.nt:ad')), {}]],
  [
    'folders of releases',
    () => [
      folderWith(
        Object.fromEntries(
          range(10).map((i) => [`v${i >> 1}/${i & 1}.ttl`, turtle(i % 3, 'abc'[i % 3])]),
        ),
      ),
      {},
    ],
  ],
  ['commits, some of them unreadable', history],
])('the parts of %s merge to the bytes of one build', async (_, make) => {
  const [folder, options] = make();
  const whole = await build(folder, options);
  expect(whole.archive.versions).toHaveLength(5);
  for (const count of [1, 2, 5]) {
    expect(bytesOf(await merge(await partsOf(folder, count, options)))).toBe(bytesOf(whole));
  }
});

test('merge refuses parts that do not make one history', async () => {
  const folder = folderWith(filesOf('1.nt:a 2.nt:b 3.nt:c'));
  const [a, b, c] = await partsOf(folder, 3);
  const [half, whole, small] = await Promise.all(
    [{ part: '2/2' }, {}, { part: '3/3', preset: 'small' }].map((options) =>
      build(folder, options),
    ),
  );
  writeFileSync(join(folder, '1.nt'), letters('x'));
  const other = await build(folder, { part: '3/3' });
  for (const [parts, cause] of [
    [[a, c], /part 2 is missing.*--part 2\/3/],
    [[a, b, b, c], /it is part 2, and so is/],
    [[a, c, b], /it is part 3, and is given out of order/],
    [[a, b, other], /other inputs or with other options/],
    [[a, b, small], /other inputs or with other options/],
    [[a, half], /one of 2 parts/],
    [[a, b, c, whole], /not built with --part/],
  ]) {
    await expect(merge(parts)).rejects.toThrow(cause);
  }
  await expect(append(a, ['2.nt'])).rejects.toThrow(/part 2 is missing/);
});

test.each([
  ['1.nt:a 2.nt:b', '3/2', /K from 1 to N/],
  ['1.nt:a 2.nt:b', '1/3', /too few for 3 parts/],
  ['1.nt:a data-added_1-2.nt:b data-deleted_1-2.nt:a', '1/2', /only on dumps/],
])('%s cannot be part %s', async (files, part, cause) => {
  expect(await refusalOf(filesOf(files), { part })).toMatch(cause);
});

// Only on request, as it submits jobs to whatever cluster `sbatch` knows.
test.runIf(process.env.VRDF_SLURM)(
  'the example builds on Slurm, and a part that failed is run again alone',
  async () => {
    const folder = folderWith({
      ...filesOf('in/1.nt:ab in/2.nt:b in/3.nt:bc in/4.nt:a'),
      vrdf: `case "$*" in *"--part 2/"*) [ -e broken ] && exit 1;; esac; echo "$*" >> calls; exec node ${CLI} "$@"`,
      broken: '',
    });
    const submit = (env) => {
      spawnSync('bash', [resolve('examples/slurm-build.sh'), '3', 'a.vrdf', 'in'], {
        cwd: folder,
        env: { ...process.env, VRDF: 'sh vrdf', ...env },
      });
      spawnSync('sh', ['-c', 'while [ -n "$(squeue -h --me)" ]; do sleep 1; done']);
    };
    submit();
    expect(readdirSync(folder)).not.toContain('a.vrdf');
    for (const name of ['broken', 'calls']) rmSync(join(folder, name));
    submit({ ONLY: '2' });
    expect(readFileSync(join(folder, 'calls'), 'utf8')).toMatch(
      /^build .*--part 2\/3.*\nmerge .*\n$/,
    );
    expect(bytesOf({ output: join(folder, 'a.vrdf') })).toBe(
      bytesOf(await build(join(folder, 'in'))),
    );
  },
);
