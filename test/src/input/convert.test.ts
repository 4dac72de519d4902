/** `--convert`, with a stand-in for a real converter. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { buildArchive } from '../../../src/index.js';
import { build, refusalOf } from '../../support/archives.js';
import { folderWith, linesOf, put } from '../../support/files.js';
import { append, labelsOf, letters, lettersOf } from '../../support/histories.js';
import { repository, tarOf } from '../../support/tools.js';

const functional = (text) =>
  `Ontology(<ex:o>\n${[...text].map((letter) => `Class(${letter})\n`).join('')})\n`;

/** It notes the ending of each file that it gets, and fails on the class `!`. */
function converter(words = '{in} {out}') {
  const script = `echo "\${1##*.}" >>"$(dirname "$0")/runs"
    if grep -q '!' "$1"; then seq 20 >&2; printf 'no such \\033class\\n\\tat Main.main\\n' >&2; exit 3; fi
    sed -n 's/^Class(\\(.*\\))/<ex:s> <ex:p> "\\1" ./p' "$1" >"\${2:-/dev/stdout}"`;
  const folder = folderWith({ 'my $script': script });
  const log = join(folder, 'runs');
  return {
    convert: `sh '${folder}/my $script' ${words}`,
    runs: () => (existsSync(log) ? linesOf(readFileSync(log, 'utf8')).sort() : []),
  };
}

test.each(['{in} {out}', '"{in}"'])(
  'with %s, each foreign content is converted once',
  async (words) => {
    const { convert, runs } = converter(words);
    const files = {
      '1.0.ttl': letters('a'),
      '2.0.owl': functional('ab'),
      '3.0.ofn.gz': gzipSync(functional('é')),
      '4.0.ofn': functional('ab'),
    };
    const built = await build(
      { 'h.tar': tarOf(files) },
      { inputs: ['h.tar'], convert, encoding: 'latin1' },
    );
    expect([lettersOf(built), labelsOf(built)]).toEqual([
      ['a', 'ab', 'é', 'ab'],
      ['1.0', '2.0', '3.0', '4.0'],
    ]);
    expect(runs()).toEqual(['ofn', 'owl']);
    expect(readFileSync(built.output, 'latin1')).not.toContain('script');
  },
);

test('a file that is given by name may be in any syntax, but RDF is never converted', async () => {
  const { convert, runs } = converter();
  const files = {
    'a.yaml': 'x: 1\nClass(a)',
    'b.txt': '<ex:s> <ex:p> "b", "c" .',
    'c.ttl': 'Class(d)',
  };
  expect(lettersOf(await build(files, { inputs: ['a.yaml', 'b.txt'], convert }))).toEqual([
    'a',
    'bc',
  ]);
  expect(await refusalOf(files, { inputs: ['c.ttl'], convert })).toMatch(/c\.ttl:1/);
  expect(runs()).toEqual(['yaml']);
});

test('a failure is a broken revision, with the last lines of the converter', async () => {
  const repo = repository();
  for (const text of ['a', '!', 'b']) repo.commit({ 'o.ofn': functional(text) });
  const options = { git: repo.path, inputs: ['o.ofn'], convert: converter().convert };
  expect(await refusalOf({}, options)).toMatch(
    /o\.ofn: .*status 3.*\n +17\n.*\n +no such \\x1bclass.*--lenient/s,
  );
  const built = await build({}, { ...options, lenient: true });
  expect(lettersOf(built)).toEqual([...'aab']);
  expect(built.archive.versions.map(({ faults }) => Boolean(faults))).toEqual([false, true, false]);
});

test('a change of syntax in a folder in git is not taken for a deletion', async () => {
  const repo = repository();
  repo.commit({ 'src/o.ttl': letters('a'), 'src/z.nt': letters('z') });
  repo.commit({ 'src/o.ttl': null, 'src/o.ofn': functional('b') });
  const options = { git: repo.path, inputs: ['src'] };
  const refusal = await refusalOf({}, options);
  expect(refusal).toMatch(/functional syntax.*--convert/);
  expect(refusal).not.toContain('--lenient');
  expect((await build({}, { ...options, lenient: true })).warnings).toEqual([
    expect.stringContaining('--convert'),
  ]);
  expect(lettersOf(await build({}, { ...options, convert: converter().convert }))).toEqual([
    'az',
    'bz',
  ]);
});

test('append needs the command again, and runs it only on what is new', async () => {
  const { convert, runs } = converter();
  const built = await build({ 'h/v1/o.ofn': functional('a') }, { inputs: ['h'], convert });
  put(built.folder, { 'h/v2/o.ofn': functional('b'), 'h/v2/more.nt': letters('c') });
  await expect(append(built, ['h'])).rejects.toThrow(/v2\/o\.ofn: .*--convert/);
  expect(lettersOf(await append(built, ['h'], { convert }))).toEqual(['a', 'bc']);
  expect(runs()).toEqual(['ofn', 'ofn']);
});

test.each([
  ['robot convert', /BAD_OPTION .*with \{in\}/],
  ["robot '{in}", /BAD_OPTION .*quote is closed/],
  ['riot {in} > {out}', /BAD_OPTION .*no shell/],
  ['./no-such-program {in}', /BAD_OPTION .*cannot be started/],
  ['true {in} {out}', /BAD_INPUT .*wrote nothing to \{out\}/],
  ['cat {in}', /BAD_INPUT .*as converted.*functional syntax/],
])('the command %s is refused, also when lenient', async (convert, message) => {
  expect(await refusalOf({ 'o.ofn': functional('a') }, { convert, lenient: true })).toMatch(
    message,
  );
});

test('converters run side by side, and an abort ends them', async () => {
  const folder = folderWith({
    'h/1.ofn': functional('a'),
    'h/2.ofn': functional('b'),
    wait: 'echo $$ >>"$(dirname "$0")/started"; exec sleep 600',
    started: '',
  });
  const [output, stop] = [join(folderWith(), 'a.vrdf'), new AbortController()];
  const convert = `sh ${folder}/wait {in}`;
  const building = buildArchive({
    inputs: [join(folder, 'h')],
    output,
    convert,
    workers: 2,
    signal: stop.signal,
  });
  const started = () => linesOf(readFileSync(join(folder, 'started'), 'utf8'));
  await expect.poll(started, { timeout: 60_000 }).toHaveLength(2);
  stop.abort(new Error('enough'));
  await expect(building).rejects.toThrow('enough');
  for (const id of started()) expect(() => process.kill(Number(id), 0)).toThrow('ESRCH');
  expect(readdirSync(dirname(output))).toEqual([]);
});
