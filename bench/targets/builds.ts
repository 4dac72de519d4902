/** Builds, beside N3.js and rdf2hdt. */

import { execFileSync } from 'node:child_process';
import { createReadStream, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Parser } from 'n3';
import { formatBytes } from '../../src/common/units.js';
import { refuse } from '../arguments.js';
import { compressedBytes, hasHdt, PEERS, rdf2hdt } from '../peers/peers.js';
import { geometricMean, median, sum } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { archiveOf, CLI, folderBytes, scratchFolder, vrdf } from '../workbench.js';

const REPEATS = 3;

function buildSeconds(input: string, output: string, ...flags: string[]): number {
  return vrdf('build', input, '-o', output, '--force', ...flags).seconds;
}

function parseAll(path: string): Promise<void> {
  return new Promise((resolve, reject) => {
    new Parser({ format: 'N-Triples' }).parse(createReadStream(path), (error, quad) =>
      error ? reject(error) : quad || resolve(),
    );
  });
}

export async function fromDumps(history: string): Promise<void> {
  const folder = scratchFolder();
  const [dumps, output] = [join(folder, 'dumps'), join(folder, 'out')];
  vrdf('export', archiveOf(history, folder), '-o', dumps);
  execFileSync('sync');
  const paths = readdirSync(dumps)
    .filter((name) => name.endsWith('.nt'))
    .map((name) => join(dumps, name));
  // Every contender finds the files in the page cache.
  for (const path of paths) readFileSync(path);
  const runs = Array.from({ length: REPEATS }, () =>
    ['2', '1'].map((workers) => buildSeconds(dumps, output, '--workers', workers)),
  );
  const [two, one] = [0, 1].map((i) => median(runs.map((run) => run[i])));
  const start = performance.now();
  for (const path of paths) await parseAll(path);
  const others: [string, number][] = [
    ['vrdf, one worker', one],
    ['N3.js, only parsing', (performance.now() - start) / 1000],
  ];
  if (hasHdt(PEERS)) {
    others.push([
      '`rdf2hdt -i` on each',
      sum(paths.map((path) => rdf2hdt(PEERS, path, output).seconds)),
    ]);
  } else console.error('rdf2hdt is left out: run bench/peers/setup.');
  const rows = [['vrdf, two workers', two] as const, ...others].map(([name, seconds]) => [
    name,
    rounded(seconds),
    rounded(seconds / two),
  ]);
  console.log(
    markdownTable(
      [`${paths.length} dumps, ${formatBytes(folderBytes(dumps))}`, 's', 'Ratio'],
      rows,
    ),
  );
}

interface Files {
  readonly archive: string;
  /** Of all versions together, as N-Triples. */
  readonly distinct: string;
  readonly hdt: string;
}

/** For each history, a row that compares with one HDT file of its distinct triples, which knows no versions. */
function besideHdt(
  histories: readonly string[],
  measure: (history: string, files: Files) => number[],
): number[][] {
  if (!hasHdt(PEERS)) refuse('This needs rdf2hdt. To build it, run: bench/peers/setup');
  const folder = scratchFolder();
  const [archive, distinct, hdt] = ['a.vrdf', 'distinct.nt', 'a.hdt'].map((name) =>
    join(folder, name),
  );
  return histories.map((history) => {
    buildSeconds(history, archive);
    execFileSync('sh', [
      '-c',
      '"$0" "$1" mat "$2" --any .. > "$3"',
      process.execPath,
      CLI,
      archive,
      distinct,
    ]);
    return measure(history, { archive, distinct, hdt });
  });
}

export function compareSizes(histories: readonly string[]): void {
  const rows = besideHdt(histories, (history, { archive, distinct, hdt }) => {
    const changesets = `${archive}.changesets`;
    vrdf('export', archive, '-o', changesets, '--layout', 'changesets', '--force');
    const balanced = statSync(archive).size;
    buildSeconds(history, archive, '--preset', 'small');
    rdf2hdt(PEERS, distinct, hdt);
    const [small, xz, hdtBytes] = [
      statSync(archive).size,
      compressedBytes('xz', changesets),
      statSync(hdt).size + statSync(`${hdt}.index.v1-1`).size,
    ];
    return [
      ...[balanced, small, xz, hdtBytes].map((bytes) => bytes / 1024),
      balanced / hdtBytes,
      small / xz,
    ];
  });
  const means = [4, 5].map((column) => rounded(geometricMean(rows.map((row) => row[column]))));
  const header = [
    'History',
    'vrdf, KiB',
    '`small`, KiB',
    'xz, KiB',
    'HDT, KiB',
    'vrdf / HDT',
    '`small` / xz',
  ];
  console.log(
    markdownTable(header, [
      ...rows.map((row, i) => [basename(histories[i]), ...row.map(rounded)]),
      ['geometric mean', '', '', '', '', ...means],
    ]),
  );
}

export function fromChangesets(histories: readonly string[]): void {
  const rows = besideHdt(histories, (history, { archive, distinct, hdt }) => {
    const runs = Array.from({ length: REPEATS }, () => [
      buildSeconds(history, archive),
      rdf2hdt(PEERS, distinct, hdt).seconds,
    ]);
    const [own, peer] = [0, 1].map((i) => median(runs.map((run) => run[i])));
    return [own, buildSeconds(history, archive, '--preset', 'small'), peer];
  });
  console.log(
    markdownTable(
      ['History', 'vrdf, s', '`small`, s', '`rdf2hdt -i`, s'],
      rows.map((row, i) => [basename(histories[i]), ...row.map(rounded)]),
    ),
  );
}
