/** Builds, beside N3.js and rdf2hdt. */

import { execFileSync } from 'node:child_process';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { Parser } from 'n3';
import { formatBytes } from '../../src/common/units.js';
import { archiveOf, build, dump, exportFiles } from '../archives.js';
import { race } from '../clock.js';
import { compressedBytes, hasHdt, PEERS, rdf2hdt, takesPart } from '../peers/peers.js';
import { folderBytes, scratch } from '../scratch.js';
import { geometricMean, sum } from '../statistics.js';
import { printTable } from '../tables.js';

const REPEATS = 3;

function parseAll(path: string): Promise<void> {
  return new Promise((resolve, reject) => {
    new Parser({ format: 'N-Triples' }).parse(createReadStream(path), (error, quad) =>
      error ? reject(error) : quad || resolve(),
    );
  });
}

export async function fromDumps(history: string): Promise<void> {
  const [dumps, output] = [scratch('dumps'), scratch('out')];
  const paths = exportFiles(archiveOf(history), 'dumps');
  execFileSync('sync');
  // Every contender finds the files in the page cache.
  for (const path of paths) readFileSync(path);
  const [two, one] = race(
    REPEATS,
    ['2', '1'],
    (workers) => build(dumps, output, '--workers', workers).seconds,
  );
  const start = performance.now();
  for (const path of paths) await parseAll(path);
  const times: [string, number][] = [
    ['vrdf, two workers', two],
    ['vrdf, one worker', one],
    ['N3.js, only parsing', (performance.now() - start) / 1000],
  ];
  if (takesPart('rdf2hdt', hasHdt(PEERS))) {
    times.push([
      '`rdf2hdt -i` on each',
      sum(paths.map((path) => rdf2hdt(PEERS, path, output).seconds)),
    ]);
  }
  printTable(
    [`${paths.length} dumps, ${formatBytes(folderBytes(dumps))}`, 's', 'Ratio'],
    times.map(([name, seconds]) => [name, seconds, seconds / two]),
  );
}

const [archive, hdt] = [scratch('a.vrdf'), scratch('a.hdt')];

/**
 * For each history, figures that compare with one HDT file of its distinct triples, which knows no
 * versions. `distinct` is those triples as N-Triples, or undefined without rdf2hdt.
 */
function besideHdt(
  histories: readonly string[],
  measure: (history: string, distinct: string | undefined) => number[],
): [name: string, ...figures: number[]][] {
  const hasPeer = takesPart('rdf2hdt', hasHdt(PEERS));
  return histories.map((history) => {
    build(history, archive);
    const distinct = hasPeer ? dump(archive, 'distinct.nt', '--any', '..') : undefined;
    return [basename(history), ...measure(history, distinct)];
  });
}

export function compareSizes(histories: readonly string[]): void {
  const kib = (path: string): number => statSync(path).size / 1024;
  const rows = besideHdt(histories, (history, distinct) => {
    exportFiles(archive, 'changesets');
    const balanced = kib(archive);
    build(history, archive, '--preset', 'small');
    if (distinct) rdf2hdt(PEERS, distinct, hdt);
    const peer = distinct ? kib(hdt) + kib(`${hdt}.index.v1-1`) : Number.NaN;
    const [small, xz] = [kib(archive), compressedBytes('xz', scratch('changesets')) / 1024];
    return [balanced, small, xz, peer, balanced / peer, small / xz];
  });
  const means = [5, 6].map((column) => geometricMean(rows.map((row) => row[column] as number)));
  printTable(
    ['History', 'vrdf, KiB', '`small`, KiB', 'xz, KiB', 'HDT, KiB', 'vrdf / HDT', '`small` / xz'],
    [...rows, ['geometric mean', '', '', '', '', ...means]],
  );
}

export function fromChangesets(histories: readonly string[]): void {
  const rows = besideHdt(histories, (history, distinct) => {
    const builders = [() => build(history, archive).seconds];
    if (distinct) builders.push(() => rdf2hdt(PEERS, distinct, hdt).seconds);
    const [own, peer] = race(REPEATS, builders, (run) => run());
    return [own, build(history, archive, '--preset', 'small').seconds, peer];
  });
  printTable(['History', 'vrdf, s', '`small`, s', '`rdf2hdt -i`, s'], rows);
}
