import { beforeAll, expect, test } from 'vitest';
import { Random } from '../../../datasets/random.js';
import { buildArchive, compactArchive, listBranches, previewVersions } from '../../../src/index.js';
import { answersOf } from '../../support/agreement.js';
import { build, refusalOf } from '../../support/archives.js';
import { runVrdf } from '../../support/command.js';
import { append, bytesOf, labelsOf, letters, lettersOf } from '../../support/histories.js';
import { runs, SEED } from '../../support/runs.js';
import { range } from '../../support/structures.js';
import { repository } from '../../support/tools.js';

const buildAll = (git, options) => build({}, { git, inputs: ['.'], allBranches: true, ...options });
const appendAll = (built, git, options) => append(built, ['.'], { git, ...options });

/** By branch: the letters of each of its versions. */
function linesOf({ archive }) {
  const lineOf = ({ name }) => [name, lettersOf({ archive: archive.branch(name) }).join(' ')];
  return Object.fromEntries(listBranches(archive).map(lineOf));
}

/** main has a, ab and abm. topic forks after ab, and has abt. */
let forked;
beforeAll(() => {
  const { git, commit, copy } = repository();
  commit({ 'a.nt': letters('a') });
  commit({ 'a.nt': letters('ab') });
  git('checkout', '-qb', 'topic');
  commit({ 't.nt': letters('t') });
  git('checkout', '-q', 'main');
  commit({ 'm.nt': letters('m') });
  forked = copy;
});
const FORKED = { main: 'a ab abm', topic: 'a ab abt' };

test.each(range(runs(16)))(
  'random forks, merges and appends give what single builds give (%i)',
  async (round) => {
    const random = new Random(SEED + round);
    const pick = (items) => items[random.below(items.length)];
    const { path, git, commit } = repository();
    const names = ['main'];
    const content = (step) =>
      `${letters([...'abcd'].filter(() => random.below(2)).join(''))}# ${pick([step, ''])}\n`;
    commit({ 'x.nt': letters('a'), 'y.nt': letters('b') });
    let built = await buildAll(path);
    for (let step = 0; step < 10; step++) {
      const name = pick(names);
      git('checkout', '-q', name);
      const other = pick(names);
      if (random.below(3) === 0) {
        names.push(`${pick([...'az'])}${step}`);
        git(
          'checkout',
          '-qb',
          names.at(-1),
          pick(git('rev-list', '--first-parent', 'HEAD').split('\n')),
        );
      } else if (other !== name) git('merge', '-q', '--no-ff', '--no-commit', '-s', 'ours', other);
      commit({
        [pick(['x.nt', 'y.nt', 'z.nt', 'other.txt'])]: content(step),
        'step.txt': `${step}`,
      });
      if (random.below(3) === 0) {
        built = await appendAll(built, path, { quick: random.below(2) === 0 });
      }
    }
    built = await appendAll(built, path, { quick: true });
    built.archive.verify();
    for (const branch of names) {
      const alone = await build({}, { git: path, inputs: ['.'], branch });
      expect(await answersOf(built.archive.branch(branch))).toEqual(await answersOf(alone.archive));
    }
    await compactArchive({ archive: built.output });
    expect(bytesOf(built)).toBe(bytesOf(await buildAll(path, { branch: 'main' })));
  },
);

test('the first named branch, or else the one checked out, is the main one; appends keep it', async () => {
  const { path, git, commit } = forked();
  let built = await build({}, { git: path, inputs: ['.'], branch: ['topic'] });
  git('checkout', '-q', 'topic');
  expect(listBranches((await buildAll(path)).archive).map(({ name }) => name)).toEqual([
    'topic',
    'main',
  ]);
  commit({ 'u.nt': letters('u') });
  git('checkout', '-q', 'main');
  built = await appendAll(built, path);
  expect(linesOf(built)).toEqual({ topic: 'a ab abt abtu' });
  expect(Object.keys(linesOf(await appendAll(built, path, { branch: 'main' })))).toEqual([
    'topic',
    'main',
  ]);
});

test('a fresh clone has all the branches of its remote', async () => {
  expect(linesOf(await buildAll(forked().clone()))).toEqual(FORKED);
});

test('an archive without names gets branches later, whichever is checked out', async () => {
  const { path, git, commit } = forked();
  const built = await build({}, { git: path, inputs: ['.'] });
  git('checkout', '-qb', 'ahead');
  commit({ 'n.nt': letters('n') });
  expect(linesOf(await appendAll(built, path, { branch: 'ahead' }))).toEqual({
    main: FORKED.main,
    ahead: 'a ab abm abmn',
  });
});

test('a revision is read once, however many branches have it', async () => {
  const { path, git, commit } = forked();
  git('checkout', '-q', 'topic');
  commit({ 'm.nt': letters('m') });
  const { versions } = await previewVersions({
    git: path,
    inputs: ['.'],
    branch: ['main', 'topic'],
  });
  expect(versions.map(({ branch = 'main', index }) => `${branch} ${index}`)).toEqual([
    'main 0',
    'main 1',
    'main 2',
    'topic 2',
    'topic 3',
  ]);
  const { inputBytes } = await buildArchive({
    git: path,
    inputs: ['.'],
    allBranches: true,
    output: `${path}/a.vrdf`,
  });
  expect(inputBytes).toBe(letters('aabtm').length);
});

test('a deleted branch stays, with a warning', async () => {
  const { path, git, commit } = forked();
  const built = await buildAll(path);
  git('branch', '-D', 'topic');
  commit({ 'n.nt': letters('n') });
  const grown = await appendAll(built, path);
  expect(linesOf(grown)).toEqual({ ...FORKED, main: 'a ab abm abmn' });
  expect(grown.warnings).toEqual([
    expect.stringMatching(/^the branches topic are not in .*They stay/),
  ]);
});

test('a rebased branch leaves its old versions under another name, once', async () => {
  const { path, git } = forked();
  const built = await buildAll(path);
  const old = `topic-at-${git('rev-parse', '--short', 'topic')}`;
  git('rebase', '-q', 'main', 'topic');
  const grown = await appendAll(built, path);
  expect(linesOf(grown)).toEqual({
    main: FORKED.main,
    topic: 'a ab abm abmt',
    [old]: FORKED.topic,
  });
  expect(grown.warnings).toEqual([expect.stringContaining(`They stay as the branch '${old}'`)]);
  expect(await appendAll(grown, path)).toMatchObject({
    warnings: [],
    layout: expect.stringContaining('nothing is new'),
  });
});

test('a branch that is behind the archive keeps its later versions', async () => {
  const { path, git } = forked();
  const built = await buildAll(path);
  git('branch', '-f', 'topic', 'topic~1');
  const grown = await appendAll(built, path);
  expect([linesOf(grown), grown.warnings]).toEqual([
    FORKED,
    [expect.stringContaining('behind the archive')],
  ]);
});

test('after a fast-forward, the main branch shares the versions that the archive has', async () => {
  const { path, git, commit } = forked();
  git('checkout', '-qb', 'next');
  commit({ 'n.nt': letters('n') });
  git('checkout', '-q', 'main');
  const built = await buildAll(path);
  git('merge', '-q', '--ff-only', 'next');
  expect(bytesOf(await appendAll(built, path))).toBe(bytesOf(await buildAll(path)));
});

test.each([
  ['a merge', ({ git }) => git('merge', '-q', '--no-edit', 'topic')],
  [
    'a branch that was deleted after its merge',
    ({ git, commit }) => {
      git('checkout', '-qb', 'release', 'topic');
      commit({ 'notes.txt': '' });
      git('checkout', '-q', 'main');
      git('merge', '-q', '--no-edit', 'release');
      git('branch', '-qD', 'release');
    },
  ],
  ...[false, true].map((goesOn) => [
    `a merge that changed no data, with${goesOn ? '' : 'out'} a version after it`,
    ({ git, commit }) => {
      commit({ 't.nt': letters('t') });
      git('merge', '-q', '--no-edit', 'topic');
      if (goesOn) commit({ 'n.nt': letters('n') });
    },
  ]),
])('--since-fork follows %s', async (_, merge) => {
  const repo = forked();
  const { path, git, commit } = repo;
  const fork = git('rev-parse', '--short', 'topic');
  merge(repo);
  git('checkout', '-q', 'topic');
  commit({ 'u.nt': letters('u') });
  const { output } = await buildAll(path, { branch: 'main' });
  const ask = ['diff', output, '--from', 'main', '--to', 'topic', '--since-fork'];
  expect(await runVrdf(path, ask)).toMatchObject({
    stdout: `A ${letters('u')}`,
    stderr: `note: the last version that both have is '${fork}'.\n`,
  });
});

test('a local branch that is behind its remote gives way to it', async () => {
  const { git, commit, clone } = forked();
  const copy = clone();
  git('-C', copy, 'branch', 'topic', 'origin/topic');
  git('checkout', '-q', 'topic');
  commit({ 'u.nt': letters('u') });
  git('-C', copy, 'fetch', '-q');
  expect(linesOf(await buildAll(copy)).topic).toBe('a ab abt abtu');
});

test('a branch keeps its own line when the main branch is fast-forwarded to it', async () => {
  const { path, git, commit } = forked();
  let built = await buildAll(path);
  for (const letter of 'uv') {
    git('checkout', '-q', 'topic');
    git('merge', '-q', '--no-edit', 'main');
    commit({ [`${letter}.nt`]: letters(letter) });
    git('tag', letter);
    git('checkout', '-q', 'main');
    git('merge', '-q', '--ff-only', 'topic');
    built = await appendAll(built, path);
    expect(built.warnings).toEqual([]);
  }
  expect(linesOf(built)).toEqual({
    main: 'a ab abm abmt abmtu abmtuv',
    topic: 'a ab abt abmt abmtu abmtuv',
  });
  for (const archive of [built.archive, built.archive.branch('topic')]) {
    expect(labelsOf({ archive }).slice(-2)).toEqual(['u', 'v']);
  }
});

test('a tag of a merged branch stays with the same content on the main branch', async () => {
  const { path, git, commit } = forked();
  git('checkout', '-qb', 'release');
  commit({ 'm.nt': letters('mr') });
  git('tag', '2.0');
  git('checkout', '-q', 'main');
  git('merge', '-q', '--no-ff', '--no-edit', 'release');
  const alone = await build({}, { git: path, inputs: ['.'] });
  const labels = labelsOf(alone);
  expect(labels.at(-1)).toBe('2.0');
  const grown = await appendAll(alone, path, { allBranches: true });
  for (const built of [await buildAll(path), grown]) {
    expect([labelsOf(built), built.warnings]).toEqual([labels, []]);
    expect(labelsOf({ archive: built.archive.branch('release') }).at(-1)).toBe('2.0');
  }
});

test('a main branch that was renamed goes on under its new name', async () => {
  const { path, git, commit } = forked();
  const built = await buildAll(path);
  git('branch', '-m', 'main', 'trunk');
  await expect(appendAll(built, path)).rejects.toThrow(/main branch.*--branch NEW_NAME/);
  const renamed = await appendAll(built, path, { branch: 'trunk' });
  expect(renamed.warnings).toEqual([expect.stringMatching(/^took 'trunk' for the new name/)]);
  commit({ 'n.nt': letters('n') });
  const lines = linesOf(await appendAll(renamed, path));
  expect(Object.entries(lines)).toEqual([
    ['trunk', 'a ab abm abmn'],
    ['topic', FORKED.topic],
  ]);
});

test('a note says when another branch may be meant', async () => {
  const { path, git } = forked();
  git('branch', '1', 'topic');
  const { output } = await buildAll(path);
  const noteOf = async (command, ...rest) =>
    (await runVrdf(path, [command, output, ...rest])).stderr;
  expect(await noteOf('mat', '--at', '1')).toContain("write 'branch:1'");
  expect(await noteOf('search', 'absent')).toContain('--branch picks another');
  expect(await noteOf('mat', '--at', 'branch:typo')).toContain("'vrdf branches'");
});

test('a branch keeps the name that a file had at its fork, and its content if a revision is broken', async () => {
  const { path, git, commit } = repository();
  commit({ 'old.nt': letters('abcdef') });
  commit({ 'old.nt': 'broken' });
  git('checkout', '-qb', 'old-line');
  commit({ 'old.nt': 'still broken' });
  commit({ 'old.nt': letters('abcdex') });
  git('checkout', '-q', 'main');
  commit({ 'old.nt': letters('abcdeg') });
  commit({ 'old.nt': null, 'new.nt': letters('abcdeg') });
  const built = await buildAll(path, { inputs: ['new.nt'], lenient: true, syntax: 'turtle' });
  expect(linesOf(built)['old-line']).toBe('abcdef abcdef abcdef abcdex');
});

test('tags of other branches get versions, and the warning names the option', async () => {
  const { path, git } = forked();
  git('tag', '1.1', 'topic');
  const { warnings } = await build({}, { git: path, inputs: ['.'] });
  expect(warnings).toEqual([
    expect.stringMatching(/^no version has the tags 1\.1: .*--all-branches/),
  ]);
  const built = await buildAll(path);
  expect([built.warnings, labelsOf({ archive: built.archive.branch('topic') }).at(-1)]).toEqual([
    [],
    '1.1',
  ]);
});

test('a branch with no ancestor in common has a line of its own, unless it has no data', async () => {
  const { path, git, commit } = forked();
  for (const [name, files] of [
    ['pages', { 'index.html': '' }],
    ['apart', { 'z.nt': letters('z') }],
  ]) {
    git('switch', '-q', '--orphan', name);
    commit(files);
  }
  const built = await buildAll(path, { branch: 'main' });
  expect(linesOf(built)).toEqual({ ...FORKED, apart: 'z' });
  expect(built.archive.branch('apart').versions).toMatchObject([{ added: 1, removed: 0 }]);
  expect(built.warnings).toEqual([expect.stringMatching(/^left out the branches pages/)]);
  expect(await refusalOf({}, { git: path, inputs: ['.'], branch: ['main', 'pages'] })).toMatch(
    /'pages' has no RDF file/,
  );
  const { stderr } = await runVrdf(path, ['diff', built.output, '--from', 'apart', '--since-fork']);
  expect(stderr).toContain('no ancestor in common');
});

test('a shallow clone extends the branches whose last versions it has', async () => {
  const { path, git, commit, clone } = forked();
  const built = await buildAll(path);
  git('checkout', '-q', 'topic');
  commit({ 'u.nt': letters('u') });
  git('checkout', '-q', 'main');
  const shallow = (depth) => clone('--no-single-branch', `--depth=${depth}`);
  await expect(appendAll(built, shallow(1))).rejects.toThrow(
    /where the branch 'topic' forks.*--unshallow/,
  );
  expect(linesOf(await appendAll(built, shallow(2)))).toEqual({
    ...FORKED,
    topic: 'a ab abt abtu',
  });
});

test('what cannot take branches says so', async () => {
  const { path, git } = forked();
  const refusal = (options) => refusalOf({}, { git: path, inputs: ['.'], ...options });
  expect(await refusal({ branch: 'typo' })).toMatch(/no branch 'typo'. It has main, topic/);
  expect(await refusal({ allBranches: true, onlyTags: true })).toMatch(/^BAD_OPTION --only-tags/);
  expect(await refusal({ allBranches: true, part: '1/2' })).toMatch(/^BAD_OPTION --part/);
  expect(await refusal({ allBranches: true, inputs: ['a.nt', 't.nt'] })).toMatch(
    /the main branch 'main' never has an RDF file at t\.nt/,
  );
  git('checkout', '-q', '--detach');
  expect(await refusal({ allBranches: true })).toMatch(/Name it with --branch/);
});
