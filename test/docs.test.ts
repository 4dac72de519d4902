/** The manual's examples and links. docs/development.md says how to write an example. */

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile, projectWith } from './support/installed.js';
import { THOROUGH } from './support/runs.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const BLOCK =
  /(<!-- not run: .+ -->\n)?^```(sh|console|js|ts)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```\n)?/gm;

const textOf = (page) => readFileSync(page, 'utf8');

/** Each is code, and perhaps its output. */
function examplesOf(page) {
  return [...textOf(page).matchAll(BLOCK)].flatMap(([, skipped, language, code, output]) => {
    if (skipped) return [];
    if (language !== 'console') return { language, code, output };
    return code
      .split(/^\$ /m)
      .slice(1)
      .map((part) => ({
        language: 'sh',
        code: part.slice(0, part.indexOf('\n')),
        output: part.slice(part.indexOf('\n') + 1),
      }));
  });
}

/** `…` stands for any text. */
const matcherOf = (output) =>
  new RegExp(
    `^${output
      .trim()
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replace(/…\n?/g, '[^]*')}$`,
  );

describe.runIf(THOROUGH)('the examples run against the packed package', () => {
  test.each(PAGES.filter((page) => examplesOf(page).length > 0))('%s', (page) => {
    const examples = examplesOf(page).map((example, i) => ({
      ...example,
      file: `${i}.${{ sh: 'sh', ts: 'mts', js: 'cjs' }[example.language]}`,
    }));
    const folder = projectWith(Object.fromEntries(examples.map(({ file, code }) => [file, code])));
    for (const name of ['datasets/sample', 'examples']) {
      cpSync(name, join(folder, name), { recursive: true });
    }
    const identity = Object.fromEntries(
      ['AUTHOR', 'COMMITTER'].flatMap((role) => [
        [`GIT_${role}_NAME`, 'test'],
        [`GIT_${role}_EMAIL`, 'test@example.org'],
      ]),
    );
    const env = {
      ...process.env,
      ...identity,
      PATH: `${folder}/node_modules/.bin:${process.env.PATH}`,
      GIT_CONFIG_GLOBAL: '/dev/null',
      NO_COLOR: '1',
    };
    const shell = (script) =>
      spawnSync('bash', ['-ec', `exec 2>&1\n${script}`], { cwd: folder, env, encoding: 'utf8' });
    // As `npm run demo` leaves it.
    shell('mkdir out; vrdf build datasets/sample -o out/sky.vrdf');
    const typed = examples.filter(({ language }) => language === 'ts').map(({ file }) => file);
    if (typed.length > 0) compile(folder, typed);
    for (const { language, code, file, output } of examples) {
      const { status, stdout } = shell(
        language === 'sh' ? code : `node ${file.replace('.mts', '.mjs')}`,
      );
      expect(status, `${code}\n${stdout}`).toBe(0);
      if (output !== undefined) expect(stdout.trim(), code).toMatch(matcherOf(output));
    }
  });
});

test('every link leads to a file and a heading, and every npm script exists', () => {
  const { scripts } = JSON.parse(textOf('package.json'));
  const anchorsOf = (page) =>
    Array.from(textOf(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) => [
    ...[...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
          ? []
          : `${page}: ${link}`;
      },
    ),
    ...[...textOf(page).matchAll(/npm run ([\w:-]+)/g)].flatMap(([command, name]) =>
      name in scripts ? [] : `${page}: ${command}`,
    ),
  ]);
  expect(broken).toEqual([]);
});
