import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkAgreement } from '../../bench/unseen/agreement.js';
import { folderWith, vrdf } from '../support/files.js';
import { THOROUGH } from '../support/runs.js';
import { bench, figures, smoke, standIns, tinyHistory } from './support.js';

test('the check fails on other rows, and on another number of rows in a timed pass', () => {
  const right = { rows: 2, digest: 5 };
  const check = (rows: number, answer?: typeof right) => () =>
    checkAgreement(
      {
        name: 'X',
        rounds: [[[['<s>', '<p>', '<o>']]]],
        expected: [[[right]]],
        comparesCounts: true,
      },
      { timings: [[{ seconds: 1, rows }]], answers: answer && [[[answer]]] },
    );
  expect(check(2, right)).not.toThrow();
  expect(check(2)).not.toThrow();
  expect(check(2, { rows: 2, digest: 6 })).toThrow('on <s> <p> <o>: it gives other rows');
  expect(check(2, { rows: 1, digest: 5 })).toThrow('it gives 1 rows, not 2');
  expect(check(3)).toThrow('X disagrees with N3.Store on the SPO patterns of round 1');
});

describe.runIf(THOROUGH)('unseen', () => {
  const archive = join(folderWith(), 'tiny.vrdf');
  beforeAll(() => void vrdf('.', ['build', tinyHistory(), '-o', archive]));

  test('the engines agree, and hdt-cpp is left out', () => {
    const { rows, stdout, stderr } = smoke(['unseen', archive]);
    expect(stderr).toContain('hdt-cpp is left out');
    // 9 rounds of 6 shapes, with 120 / 9 patterns each, and for Diff 80 / 9.
    expect(stdout).toContain('All engines agree with N3.Store on 702 patterns, and Diff on 432.');
    expect(rows.vrdf).toEqual([...figures(6), rows['N3.Store'][6]]);
    expect(rows['vrdf against N3.Store']).toEqual(figures(2));
  });

  test('a build that gives as many rows, but with a wrong term, fails the run', () => {
    const folder = folderWith({
      'wrong.mjs': `import * as vrdf from '${pathToFileURL(resolve('dist/index.js'))}';
        export async function openArchive(path) {
          const archive = await vrdf.openArchive(path);
          const spoil = ({ subject, predicate }) => ({ subject, predicate, object: subject });
          return { mat: (pattern) => Array.from(archive.mat(pattern), spoil) };
        }`,
    });
    const { status, stdout, stderr } = bench([
      'unseen',
      archive,
      '--smoke',
      '--earlier',
      join(folder, 'wrong.mjs'),
    ]);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/error: earlier disagrees with N3.Store on .+: it gives other rows/);
  });

  test('a native peer with wrong counts fails the run', () => {
    const VRDF_PEERS = standIns({
      'hdt/bin/rdf2hdt': '',
      'hdt/bin/hdt-rounds': 'for i in $(seq 54); do echo 0.1 12; done',
    });
    const { status, stderr } = bench(['unseen', archive, '--smoke'], { VRDF_PEERS });
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /hdt-cpp disagrees .* SPO patterns of round 1: it gives 12 rows, not 13/,
    );
  });
});
