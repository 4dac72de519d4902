/** Builds, beside N3.js and rdf2hdt. */
import { execFileSync } from 'node:child_process';
import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Parser } from 'n3';
import { formatBytes } from '../../src/units.js';
import { hasHdt, PEERS, rdf2hdt } from '../peers/peers.js';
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

/**
 * Size and build time of each history, against one HDT file of its distinct triples, which knows no
 * versions.
 */
export function fromChangesets(...histories: string[]): void {
  if (!hasHdt(PEERS)) throw new Error('This needs rdf2hdt: run bench/peers/setup.');
  const folder = scratchFolder();
  const [archive, distinct, hdt] = ['a.vrdf', 'distinct.nt', 'a.hdt'].map((name) =>
    join(folder, name),
  );
  const measured = histories.map((history) => {
    const smallSeconds = buildSeconds(history, archive, '--preset', 'small');
    const small = statSync(archive).size;
    execFileSync('sh', [
      '-c',
      '"$0" "$1" mat "$2" --any .. > "$3"',
      process.execPath,
      CLI,
      archive,
      distinct,
    ]);
    const runs = Array.from({ length: REPEATS }, () => {
      return [buildSeconds(history, archive), rdf2hdt(PEERS, distinct, hdt).seconds];
    });
    const hdtBytes = sum(
      readdirSync(folder).map((name) =>
        name.startsWith('a.hdt') ? statSync(join(folder, name)).size : 0,
      ),
    );
    const packed = join(process.env.VRDF_DATA ?? '.', `${basename(history)}.tar.xz`);
    const sizes = {
      balanced: statSync(archive).size,
      small,
      xz: existsSync(packed) ? statSync(packed).size : Number.NaN,
      hdtBytes,
    };
    return {
      name: basename(history),
      ...sizes,
      seconds: [median(runs.map((run) => run[0])), smallSeconds, median(runs.map((run) => run[1]))],
    };
  });
  const ratios = ({ balanced, small, xz, hdtBytes }: (typeof measured)[number]): number[] => [
    balanced / hdtBytes,
    small / hdtBytes,
    small / xz,
  ];
  const rows = measured.map((row) => [
    row.name,
    ...[
      ...[row.balanced, row.small, row.xz, row.hdtBytes].map((bytes) => bytes / 1024),
      ...ratios(row),
      ...row.seconds,
    ].map(rounded),
  ]);
  const means = [0, 1, 2].map((i) => rounded(geometricMean(measured.map((row) => ratios(row)[i]))));
  const header = [
    'History',
    'default KiB',
    '`small` KiB',
    'xz KiB',
    'HDT KiB',
    'default / HDT',
    '`small` / HDT',
    '`small` / xz',
    'default s',
    '`small` s',
    '`rdf2hdt` s',
  ];
  console.log(
    markdownTable(header, [...rows, ['geometric mean', '', '', '', '', ...means, '', '', '']]),
  );
}
