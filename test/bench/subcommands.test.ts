/** Each subcommand on tiny data. `bear` and `unseen` have test files of their own. */

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { rounded } from '../../bench/tables.js';
import { formatBytes } from '../../src/common/units.js';
import { doc, folderWith, vrdf } from '../support/files.js';
import { THOROUGH } from '../support/runs.js';
import { hasTool } from '../support/tools.js';
import { bench, FIGURE, figures, smoke, standIns, tinyHistory } from './support.js';

test('--help lists the subcommand of each alias in package.json', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const listed = bench(['--help']).stdout.match(/(?<=^ {2})(?!help|npm)[a-z][\w-]+/gm) ?? [];
  expect(listed).toHaveLength(12);
  for (const name of listed.filter((name) => name !== 'bear')) {
    expect(scripts[`bench:${name}`]).toBe(`${scripts.bench} ${name}`);
  }
});

test('a subcommand without its data names the command that fetches it', () => {
  const { status, stderr } = bench(['joins', join(folderWith(), 'nomisma')]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^.*npm run fetch-history -- nomisma\n$/),
  ]);
});

describe.runIf(THOROUGH)('on tiny data', () => {
  const history = tinyHistory();
  const archive = join(folderWith(), 'tiny.vrdf');
  const archiveKib = (): string => rounded(statSync(archive).size / 1024);
  beforeAll(() => void vrdf('.', ['build', history, '-o', archive]));

  test('sparql sets', () => {
    const queries = folderWith({
      'ranks.rq': 'SELECT ?s { ?s <ex:rank> ?r FILTER (?r < 5) }',
      'broken.rq': 'SELECT ?s {',
      'remote.rq': 'ASK { SERVICE <ex:elsewhere> {} }',
    });
    const { rows, stderr } = smoke(['sparql', archive, '--queries', queries, '--each']);
    expect([rows.ranks, rows.broken]).toEqual([figures(2), ['', '']]);
    expect(rows['tiny, Oxigraph'].slice(0, 5)).toEqual(['1', ...figures(4)]);
    expect(stderr).toMatch(/remote is left out.*vrdf has no answer to broken/s);
    expect(stderr).not.toContain('differs');
  });

  test('sparql history', () => {
    const { rows } = smoke(['sparql', 'history', archive]);
    expect(Object.keys(rows)).toHaveLength(7);
    expect(rows['Triples added per version']).toEqual(['2', ...figures(3)]);
  });

  test('sparql growth', () => {
    expect(smoke(['sparql', 'growth']).rows['20 and 200']).toEqual(['5', ...figures(3)]);
  });

  test('joins', () => {
    const { rows, stderr } = smoke(['joins', archive]);
    expect(stderr).not.toContain('the answers differ');
    expect([rows.all[0], rows.star]).toEqual(['3', ['1', '120', ...figures(6)]]);
  });

  test('variants', () => {
    const { rows } = smoke(['variants', '--presets', history]);
    expect(Object.keys(rows)).toHaveLength(4);
    expect(rows['`--preset balanced`']).toEqual([archiveKib(), ...figures(8)]);
  });

  test('graphs', () => {
    const { rows } = smoke(['graphs', archive]);
    expect(rows['Three, by predicate']).toEqual([...figures(5), '']);
    const named = rows['One per subject, with its own name'];
    expect([named, Number(named[0]) > 1]).toEqual([figures(6), true]);
  });

  test('views branches', () => {
    const forked = join(folderWith(), 'forked.vrdf');
    vrdf('.', ['build', history, '-o', forked]);
    vrdf('.', ['append', forked, join(history, '0.nt'), '--branch', 'side', '--label', 'again']);
    const { rows } = smoke(['views', 'branches', forked]);
    expect(rows.forked.slice(0, 3)).toEqual(['2', ...figures(2)]);
    expect(rows['forked, side']).toEqual(figures(5));
  });

  test('views valid-time', () => {
    expect(Number(smoke(['views', 'valid-time', archive]).rows['`sparql`'][0])).toBeGreaterThan(0);
  });

  test('hdt-input', () => {
    const file = join(history, '0.nt');
    const { rows, stderr } = smoke(['hdt-input', file]);
    expect(stderr).toContain('rdf2hdt is left out');
    expect(rows[file]).toEqual(['', FIGURE, '', '']);
  });

  test('succinct', () => {
    const PATH = `${standIns({ 'g++': 'exit 1' })}:${process.env.PATH}`;
    const { rows, stderr } = smoke(['succinct', '14'], { PATH });
    expect(stderr).toContain('sdsl-lite is left out');
    expect(rows['fast-bitset']).toEqual(['50%', '', FIGURE, '', '']);
    expect(['plain', 'sparse'].map((name) => Number(rows[`**${name}**`][1]) > 1)).toEqual([
      true,
      false,
    ]);
  });

  test.runIf(hasTool('xz'))('targets sizes', () => {
    const { rows, stderr } = smoke(['targets', 'sizes', history]);
    expect(stderr).toContain('rdf2hdt is left out');
    expect(rows.tiny).toEqual([archiveKib(), FIGURE, FIGURE, '', '', FIGURE]);
  });

  test('targets changesets', () => {
    const { rows, stderr } = smoke(['targets', 'changesets', history]);
    expect(stderr).toContain('rdf2hdt is left out');
    expect(rows.tiny).toEqual([FIGURE, FIGURE, '']);
  });

  test('targets dumps', () => {
    const { rows, stdout, stderr } = smoke(['targets', 'dumps', archive]);
    expect(stderr).toContain('rdf2hdt is left out');
    expect(stdout).toContain('| 3 dumps, ');
    expect(rows['N3.js, only parsing']).toEqual(figures(2));
  });

  test('targets revisions', () => {
    // N-Triples is Turtle already, so this writer only copies.
    const PATH = `${standIns({ serdi: '[ "$1" != -i ] || cat' })}:${process.env.PATH}`;
    const { rows, stdout } = smoke(['targets', 'revisions', archive, 'ttl'], { PATH });
    expect(stdout).toContain('tiny.vrdf: 3 revisions');
    expect(rows['vrdf, from git']).toEqual([FIGURE, '1']);
  });

  test.runIf(hasTool('bzip2'))('targets one-file', () => {
    const { rows, stderr } = smoke(['targets', 'one-file', archive]);
    const kib = (statSync(join(history, '2.nt')).size / 1024).toFixed(0);
    expect(Number.parseFloat(rows['N-Triples'][0]).toFixed(0)).toBe(kib);
    expect(stderr.includes('serdi is left out')).toBe(!('Turtle' in rows));
  });

  test('targets append', () => {
    const { rows, stdout } = smoke(['targets', 'append', '1000']);
    expect(stdout).toMatch(/\| [\d,]{3,5} synthetic triples/);
    expect(rows['the same with `--quick`']).toEqual(figures(3));
  });

  test('targets tiers', () => {
    const { rows, stdout } = smoke(['targets', 'tiers', archive]);
    expect(stdout).toContain('1 versions are in the second tier');
    expect([rows.mat, rows.diff, rows.ver]).toEqual(Array(3).fill(figures(8)));
  });

  test('targets queries', () => {
    const { rows } = smoke(['targets', 'queries', archive]);
    expect(rows['Whole-graph diff of neighbours, median, ms'][1]).toContain('to read 360 triples');
  });

  test.each([
    ['memory', [history], /--memory 512M: .*\nthe same bytes/],
    ['look-up', [archive], /sampled answers match\nlarge: .*; small: /],
    ['bear-a', ['2000'], /(sampled answers match\n.*){2}ten times the triples/],
    ['large', [], /read whole, it has the last term too/],
    ['instant', [], /sampled answers match\nMat at the last version: .* for [\d.]+ times the rows/],
  ])('scale %s', (name, args, output) => {
    expect(smoke(['scale', name, ...args]).stdout).toMatch(output);
  });

  test('serve commands', () => {
    // One of them goes ten versions back.
    const versions = Array.from({ length: 11 }, (_, i) => [`in/${i}.nt`, doc(`"${i}"`)]);
    const folder = folderWith(Object.fromEntries(versions));
    vrdf(folder, ['build', 'in', '-o', 'a.vrdf']);
    const path = join(folder, 'a.vrdf');
    const { rows } = smoke(['serve', 'commands', path]);
    expect(Object.keys(rows)).toHaveLength(16);
    expect(rows.log).toEqual([FIGURE, formatBytes(vrdf('.', ['log', path]).stdout.length)]);
  });

  test('serve load', () => {
    const { rows } = smoke(['serve', 'load', archive]);
    const wrong = [rows.SPARQL[1], rows.fragment[1]];
    expect(wrong).toEqual(['0', '0']);
  });

  test('serve explorer', () => {
    const { stdout, stderr } = smoke(['serve', 'explorer', archive, '--no-browser']);
    expect(stdout).toBe(`The archive has ${rounded(statSync(archive).size / 1e6)} MB.\n`);
    expect(stderr).toContain('Chromium is left out');
  });
});
