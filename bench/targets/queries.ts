/** Queries outside BEAR's protocol: on IDs, on whole versions, and as whole processes. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '../../src/common/units.js';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { secondsOf } from '../clock.js';
import { hasCommand } from '../peers/peers.js';
import { sampleQueries } from '../query-sets.js';
import { median } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import type { IdTimes } from '../variants/time-queries.js';
import { archiveOf, beside, bundled, CLI, runScript, scratchFolder } from '../workbench.js';
import type { ReadTimes } from './reads.js';

/**
 * The median time of each command; they take turns, so that noise meets them alike. Some variables
 * slow Node's start, so they get none.
 */
function race(repeats: number, ...commands: string[][]): number[] {
  const runs = Array.from({ length: repeats }, () =>
    commands.map(([program, ...args]) =>
      secondsOf(() => execFileSync(program, args, { env: { PATH: process.env.PATH } })),
    ),
  );
  return commands.map((_, i) => median(runs.map((run) => run[i])));
}

export async function timeQueries(history: string): Promise<void> {
  const folder = scratchFolder();
  const [archive, queryFile, dump] = [
    archiveOf(history, folder),
    join(folder, 'queries.json'),
    join(folder, 'last.nt'),
  ];
  const queries = sampleQueries(new Store(readContainer(archive)), 20, 1, Number.POSITIVE_INFINITY);
  writeFileSync(queryFile, JSON.stringify(queries));
  const rows: string[][] = [];

  const { cells } = runScript<IdTimes>(
    await bundled(beside(import.meta.url, '../variants/time-queries.ts')),
    archive,
    queryFile,
  );
  for (const shape of ['?P?', '?PO', '??O']) {
    const [scan, mat] = [cells.scan, cells.mat].map((list) =>
      rounded(list.find((cell) => cell.shape === shape)?.perRow),
    );
    rows.push([
      `\`${shape}\` on IDs, µs per result`,
      `${mat} as Mat`,
      `${scan} without versions`,
      '',
    ]);
  }

  const reads = runScript<ReadTimes>(await bundled(beside(import.meta.url, 'reads.ts')), archive);
  const compared = (name: string, own: number, other: number, otherName: string): void =>
    void rows.push([
      `${name}, ms`,
      rounded(1000 * own),
      `${rounded(1000 * other)} ${otherName}`,
      rounded(other / own),
    ]);
  compared(
    'Whole-graph diff of neighbours, median',
    reads.diff,
    reads.whole,
    `to read ${formatCount(reads.rows)} triples`,
  );

  const shell = (script: string): string[] => [
    'sh',
    '-c',
    script,
    process.execPath,
    CLI,
    archive,
    dump,
  ];
  race(1, shell('"$0" "$1" mat "$2" > "$3"'));
  if (hasCommand('serdi')) {
    const [own, serdi] = race(
      7,
      shell('"$0" "$1" mat "$2" | cat > /dev/null'),
      shell('serdi -b -i ntriples -o ntriples "$3" | cat > /dev/null'),
    );
    compared('`mat` of a whole version to a pipe', own, serdi, '`serdi -b`');
  } else console.error('serdi is left out: it is not installed.');

  const lookUp = queries.findLast((query) => query.shape === 'S??')?.pattern.join(' ') ?? '';
  const [own, bare] = race(
    31,
    [process.execPath, CLI, 'mat', archive, lookUp],
    [process.execPath, '-e', '0'],
  );
  compared('One `mat` look-up, whole process', own, bare, '`node -e 0`');
  console.log(markdownTable(['What', 'vrdf', 'Compared with', 'Its time / vrdf'], rows));
}
