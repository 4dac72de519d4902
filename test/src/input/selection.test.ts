/** Which files of an input are read: `--exclude`, contexts beside their records, and names that are not UTF-8. */

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeName, encodeName } from '../../../src/system/raw-names.js';
import { build, contentsOf, refusalOf } from '../../support/archives.js';
import { folderWith, put } from '../../support/files.js';
import { append, filesOf, labelsOf, letters, lettersOf } from '../../support/histories.js';
import { runs } from '../../support/runs.js';
import { hasTool, repository } from '../../support/tools.js';

/** The folder h, and the same as packages. */
function packed(files) {
  const folder = folderWith(files);
  execFileSync('tar', ['-czf', 'h.tgz', 'h'], { cwd: folder });
  if (hasTool('zip')) execFileSync('zip', ['-qry', 'h.zip', 'h'], { cwd: folder });
  return ['h', 'h.tgz', ...(hasTool('zip') ? ['h.zip'] : [])].map(
    (input) => (options) => build(folder, { inputs: [input], ...options }),
  );
}

describe('--exclude', () => {
  const files = filesOf(
    'h/v1/o.nt:a h/v1/examples/e(1).nt:x h/v2/o.nt:b h/v2/examples/deep/e.ttl:y',
  );

  test.each([
    [['**/examples/**'], 'a b'],
    [['examples'], 'a b'],
    [['*/examples/'], 'a b'],
    [['*.ttl'], 'ax b'],
    [['h/v1/examples', './v2/o.nt'], 'a y'],
    [['e*.{nt,ttl}'], 'a b'],
    [['e(1).nt'], 'a by'],
    [['h'], 'ax by', /'h' matches no file/],
    [['examples/**'], 'ax by', /matches no file/],
  ])('%j leaves %s', async (exclude, versions, warning) => {
    for (const from of packed(files)) {
      const built = await from({ exclude });
      expect(lettersOf(built).join(' ')).toBe(versions);
      expect(built.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
    }
  });

  test('the error gives one pattern for all the broken files, and append inherits it', async () => {
    const broken = [
      'v1/bad (1).ttl',
      "v2/it's.rdf",
      'v2/x/1.jsonld',
      'v2/x/2.jsonld',
      'v2/x/3.jsonld',
    ];
    const folder = folderWith({
      ...filesOf('h/v1/o.ttl:a h/v2/o.nt:b h/v2/x/4.ttl:c'),
      ...Object.fromEntries(
        broken.map((name) => [`h/${name}`, '{"@context": "http://example.org/c"}']),
      ),
    });
    const [, pattern] = /4 other files.*--exclude '(.*)'$/s.exec(
      await refusalOf(folder, { inputs: ['h'] }),
    );
    expect(pattern).toContain('v2/x/*.jsonld');
    const built = await build(folder, { inputs: ['h'], exclude: [pattern] });
    put(folder, { 'h/v3/o.nt': letters('d'), 'h/v3/draft.ttl': '<' });
    await expect(append(built, ['h'])).rejects.toThrow(/pass --exclude 'v3\/draft\.ttl'$/);
    await append(built, ['h'], { exclude: ['draft.ttl'] });
    put(folder, { 'h/v4/o.nt': letters('e'), 'h/v4/draft.ttl': '<' });
    symlinkSync('nowhere', join(folder, 'h/v3/x'), 'file');
    expect(lettersOf(await append(built, ['h']))).toEqual(['a', 'bc', 'd', 'e']);
  });

  test('in git, also when it is first given to append', async () => {
    const repo = repository();
    repo.commit({ ...filesOf('data/o.nt:a data/t/t.nt:t'), 'data/examples/e.ttl': '<' });
    const options = { git: repo.path, inputs: ['data'] };
    expect(await refusalOf({}, options)).toMatch(/--lenient.*--exclude 'data\/examples\/e\.ttl'/);
    const built = await build({}, { ...options, exclude: ['examples/**'] });
    repo.commit({ 'data/o.nt': letters('b'), 'data/t/t.nt': '<' });
    const grown = await append(built, ['data'], { git: repo.path, exclude: ['data/t'] });
    expect(grown.warnings).toEqual([expect.stringContaining('other files are read than before')]);
    repo.commit({ 'data/o.nt': letters('c') });
    expect(lettersOf(await append(built, ['data'], { git: repo.path }))).toEqual(['at', 'b', 'c']);
  });
});

describe('a JSON-LD context with a relative address', () => {
  const record = (context, value = 'a') =>
    JSON.stringify({ '@context': context, '@id': 'ex:s', p: value });
  const context = (value) => JSON.stringify({ '@context': value });
  const predicatesOf = ({ archive }) =>
    contentsOf(archive).map((lines) => lines.map((line) => line.split(' ')[1]).join());

  test.each([
    ['beside it', 'c.jsonld', (p) => ({ 'c.jsonld': context({ p }) })],
    [
      'in an array, with an escape',
      [{ q: 'ex:q' }, 'my%20c.txt'],
      (p) => ({ 'my c.txt': context({ p }) }),
    ],
    [
      'through another',
      './x/c.json',
      (p) => ({ 'x/c.json': context('../d.json'), 'd.json': context({ p }) }),
    ],
    ['imported', { '@version': 1.1, '@import': 'c.json' }, (p) => ({ 'c.json': context({ p }) })],
  ])('is read %s, from each version its own', async (_, address, contexts) => {
    const files = [1, 2].flatMap((v) =>
      Object.entries({ 'r.jsonld': record(address), ...contexts(`ex:p${v}`) }).map(
        ([name, text]) => [`h/v${v}/${name}`, text],
      ),
    );
    for (const from of packed(Object.fromEntries(files))) {
      expect(predicatesOf(await from({ base: 'ex:/elsewhere/' }))).toEqual(['<ex:p1>', '<ex:p2>']);
    }
  });

  test('two contexts that import it keep their own definitions', async () => {
    const importing = (p) => record({ '@import': 'c.json', p });
    const files = {
      '1.jsonld': importing('q:p1'),
      '2.jsonld': importing('q:p2'),
      'c.json': context({ q: 'ex:' }),
    };
    expect(predicatesOf(await build(files))).toEqual(['<ex:p1>', '<ex:p2>']);
  });

  test('is no version, and gives way to --context', async () => {
    const files = {
      '1.jsonld': record('c.jsonld'),
      '2.jsonld': record('c.jsonld', 'b'),
      'c.jsonld': context({ p: 'ex:p' }),
    };
    expect(lettersOf(await build(files))).toEqual(['a', 'b']);
    expect(lettersOf(await build(files, { inputs: Object.keys(files) }))).toEqual(['a', 'b']);
    const contexts = { 'c.jsonld': join(folderWith({ c: context({ p: 'ex:mine' }) }), 'c') };
    expect(predicatesOf(await build(files, { contexts }))).toEqual(['<ex:mine>', '<ex:mine>']);
  });

  test('is never read from outside the input', async () => {
    const folder = folderWith({ 'c.jsonld': context({ p: 'ex:p' }) });
    for (const address of [
      '../c.jsonld',
      'x/../../c.jsonld',
      '%2e%2e/c.jsonld',
      `${folder}/c.jsonld`,
      `file://${folder}/c.jsonld`,
    ]) {
      put(folder, { 'h/r.jsonld': record(address) });
      for (const input of ['h', 'h/r.jsonld']) {
        expect(await refusalOf(folder, { inputs: [input] })).toMatch(
          /(outside this input|not fetched).*--context/,
        );
      }
    }
  });

  test('stays as it is written inside a JSON literal', async () => {
    const files = {
      'r.jsonld': record('c.json', { '@context': 'c d.json' }),
      'c.json': context({ p: { '@id': 'ex:p', '@type': '@json' } }),
    };
    expect([...(await build(files)).archive.mat()][0].object.value).toBe('{"@context":"c d.json"}');
  });

  test('in git, a change to it alone is a version, wherever it lies in the commit', async () => {
    const repo = repository();
    repo.commit({ 'data/r.json': record('../c.jsonld'), 'c.jsonld': context({ p: 'ex:p1' }) });
    const built = await build({}, { git: repo.path, inputs: ['data'] });
    repo.commit({ README: 'no data' });
    repo.commit({ 'c.jsonld': context({ p: 'ex:p2' }) });
    repo.commit({ 'c.jsonld': null });
    repo.commit({ 'c.jsonld': context({ p: 'ex:p3' }) });
    await expect(append(built, ['data'], { git: repo.path })).rejects.toThrow(
      /c\.jsonld is not in this input/,
    );
    const grown = await append(built, ['data'], { git: repo.path, lenient: true });
    expect(predicatesOf(grown)).toEqual(['<ex:p1>', '<ex:p2>', '<ex:p2>', '<ex:p3>']);
  });
});

describe('names that are not UTF-8', () => {
  test('any bytes come back from their name', () => {
    const bytes = fc.array(
      fc.constantFrom(0x41, 0x80, 0xa0, 0xb2, 0xbf, 0xc3, 0xe0, 0xed, 0xf0, 0x9f, 0xfc),
    );
    fc.assert(
      fc.property(bytes, (own) => {
        expect([...Buffer.from(encodeName(decodeName(Buffer.from(own))))]).toEqual(own);
      }),
      { numRuns: runs(8000) },
    );
  });

  const write = (folder, long = '') => {
    for (const [name, letter] of Object.entries({
      'v1\xfc/M\xfcller': 'a',
      'v1\xfc/M\xf6ller': 'b',
      'v1\xf6/o': 'c',
    })) {
      const path = (rest) => Buffer.from(`${folder}/${rest}`, 'latin1');
      mkdirSync(path(name.split('/')[0]), { recursive: true });
      writeFileSync(path(`${name}${long}.nt`), letters(letter));
    }
    return folder;
  };

  // The file systems of macOS and Windows refuse such names.
  describe.runIf(process.platform === 'linux')('stay different files', () => {
    test.each([
      ['ustar', ''],
      ['v7', ''],
      ['gnu', 'x'.repeat(150)],
      ['posix', 'x'.repeat(150)],
    ])('in a folder, and in a tar file of the format %s', async (format, long) => {
      const folder = write(folderWith(), long);
      const tar = execFileSync('tar', ['-cf', '-', `--format=${format}`, '.'], { cwd: folder });
      for (const built of [
        await build(folder),
        await build({ 'h.tar': tar }, { inputs: ['h.tar'] }),
      ]) {
        expect([lettersOf(built), labelsOf(built)]).toEqual([
          ['c', 'ab'],
          ['v1%F6', 'v1%FC'],
        ]);
      }
    });

    test('in git', async () => {
      const repo = repository();
      write(repo.path);
      repo.commit({});
      expect(lettersOf(await build({}, { git: repo.path, inputs: ['.'] }))).toEqual(['abc']);
    });
  });
});

describe('tar files', () => {
  const pack = (files, ...flags) =>
    execFileSync('tar', ['-cf', '-', ...flags, ...Object.keys(files)], { cwd: folderWith(files) });
  const fromTar = (bytes) => [{ 'h.tar': bytes }, { inputs: ['h.tar'] }];

  test('two that were joined, and a path that ustar splits in two', async () => {
    const long = `v2/${'x'.repeat(90)}/${'y'.repeat(90)}.nt`;
    const joined = Buffer.concat([
      pack(filesOf('v1/o.nt:a')),
      pack(filesOf(`${long}:b`), '--format=ustar'),
    ]);
    const built = await build(...fromTar(joined));
    expect([lettersOf(built), labelsOf(built)]).toEqual([
      ['a', 'b'],
      ['v1', 'v2'],
    ]);
  });

  test('one that is cut anywhere, or has a damaged header, is refused', async () => {
    const whole = pack(filesOf('1.nt:a 2.nt:b'), '--blocking-factor=1');
    const damaged = whole.map((byte, at) => (at === 1030 ? byte ^ 1 : byte));
    for (const bytes of [
      damaged,
      ...[520, 1024, 1300, 2048, 2560].map((end) => whole.subarray(0, end)),
    ]) {
      expect(await refusalOf(...fromTar(bytes))).toMatch(/damaged or cut short/);
    }
  });

  test.each(['gnu', 'posix'])(
    'a sparse file in the format %s is refused by name',
    async (format) => {
      const folder = folderWith({ '1.nt': letters('a') });
      execFileSync(
        'sh',
        ['-c', 'for i in 1 2 3 4 5 6; do truncate -s +64K 2.nt; echo x >>2.nt; done'],
        { cwd: folder },
      );
      execFileSync('tar', ['-cSf', 'h.tar', `--format=${format}`, '2.nt', '1.nt'], { cwd: folder });
      expect(await refusalOf(...fromTar(readFileSync(join(folder, 'h.tar'))))).toMatch(
        /h\.tar\/2\.nt: .*sparse/,
      );
    },
  );
});
