import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Model } from '../../bench/bear/model.js';
import { readQueryFiles } from '../../bench/bear/query-files.js';
import { versionsIn } from '../../bench/bear/source.js';
import { doc, folderWith } from '../support/files.js';
import { dataSet, hasSets } from '../support/real-data.js';
import { THOROUGH } from '../support/runs.js';
import { tarOf } from '../support/tools.js';

test.runIf(THOROUGH)(
  "the harness runs BEAR's protocol on a tar file, reports a peer's wrong answers, and notes absent peers",
  () => {
    // Oxigraph rewrites 01 as 1.
    const padded = '"01"^^<http://www.w3.org/2001/XMLSchema#integer>';
    const folder = folderWith({
      '<b>.tar': tarOf({
        '1.nt': doc('"a"', '<ex:s>'),
        '2.nt': doc('"a"', padded),
        '3.nt': doc('<ex:s>'),
      }),
      'queries/p.txt': '?s <ex:p> ?o .\r\n?s <ex:absent> ?o .\r\n',
      'queries/joins.zip': zipSync({
        'join1.txt': Buffer.from('{ ?s <ex:p> ?o . ?o <ex:p> ?y . }'),
      }),
    });
    const args = [
      '--import',
      'tsx',
      'bench/main.ts',
      join(folder, '<b>.tar'),
      '--smoke',
      '--queries',
      join(folder, 'queries'),
      '--out',
      folder,
    ];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      encoding: 'utf8',
      env: { ...process.env, VRDF_PEERS: join(folder, 'none') },
    });
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/OSTRICH is left out: .*bench\/peers\/setup/);

    const { engines } = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'));
    expect(engines.map(({ name, cells }) => [name, cells.map((cell) => cell.wrong)])).toEqual([
      ['vrdf', [0, 0, 0]],
      ['vrdf small', [0, 0, 0]],
      ['vrdf fast', [0, 0, 0]],
      ['N3.Store', [0]],
      ['Oxigraph', [1]],
    ]);
    expect(
      engines[0].cells.map(({ kind, byVersion }) => [kind, byVersion.map(([version]) => version)]),
    ).toEqual([
      ['mat', [0, 1, 2]],
      ['diff', [1, 2]],
      ['ver', [2]],
    ]);
    expect(engines[0].joins.map((run) => run.rows)).toEqual([[2], [0], [1]]);
    const report = readFileSync(join(folder, 'report.html'), 'utf8');
    expect([report.match(/<svg /g).length, /<b>|<script|src=|href=/.test(report)]).toEqual([
      5,
      false,
    ]);
  },
);

test.runIf(THOROUGH)(
  'every engine visits the same few versions, and a peer that crashes ends nothing',
  () => {
    const turtle = Array.from({ length: 9 }, (_, i) => [
      `in/${i}.ttl`,
      `<ex:s> <ex:p> ${i % 4}, [ <ex:q> ${i} ] .`,
    ]);
    const folder = folderWith({
      ...Object.fromEntries(turtle),
      'peers/ostrich/ostrich-bindings/build/Release/ostrich.node': '',
      'peers/ostrich/ostrich-bindings/index.js': "process.kill(process.pid, 'SIGKILL');",
    });
    const args = [
      '--import',
      'tsx',
      'bench/main.ts',
      join(folder, 'in'),
      '--smoke',
      '--versions',
      '3',
      '--engines',
      'ostrich',
      'n3',
      '--out',
      folder,
    ];
    const { status, stderr } = spawnSync(process.execPath, args, {
      encoding: 'utf8',
      env: { ...process.env, VRDF_PEERS: join(folder, 'peers') },
    });
    expect(status, stderr).toBe(0);
    const { engines, notices } = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'));
    expect(notices).toEqual([
      expect.stringContaining('blank nodes are not checked'),
      expect.stringMatching(/^OSTRICH is left out: while building.*SIGKILL/),
    ]);
    expect(
      engines.map(({ cells }) => String(cells[0].byVersion.map(([version]) => version))),
    ).toEqual(Array(4).fill('0,4,8'));
  },
);

test('the right answers come from the files themselves', async () => {
  const folder = folderWith({
    '1.nt': `${doc('"a"@EN', '<ex:a b>')}broken\n`,
    'data-deleted_1-2.nt.gz': gzipSync(doc('"\\u0061"@en')),
    'data-added_2-3.nt': doc('"a"@en'),
  });
  const queries = ['"a"@en', '<ex:a%20b>'].map((object) => ({
    shape: '??O',
    set: '',
    pattern: ['?', '?', object],
  }));
  const model = new Model(queries, true);
  for (const files of await versionsIn([folder], folder, true)) await model.addVersion(files, true);
  expect(
    queries.map((query) => [0, 1, 2].map((version) => model.digest('mat', query, version) > 0)),
  ).toEqual([
    [true, false, true],
    [true, true, true],
  ]);
});

test.runIf(hasSets('bear-queries'))("all of BEAR's query files are read as they are", () => {
  const counts = ['beara', 'bearb', 'bearc'].map((name) =>
    readQueryFiles([join(dataSet('bear-queries'), name)]),
  );
  expect(
    counts.map(({ queries, joins, notices }) => [queries.length, joins.length, notices]),
  ).toEqual([
    [468, 0, []],
    [62, 20, []],
    [0, 10, []],
  ]);
});
