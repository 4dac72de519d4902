/** Queries outside BEAR's protocol: on IDs, on whole versions, and as whole processes. */
import { execFileSync } from 'node:child_process';
import { formatCount } from '../../src/common/units.js';
import { archiveOf, dump, storeOf } from '../archives.js';
import { race, secondsOf } from '../clock.js';
import { hasCommand, takesPart } from '../peers/peers.js';
import { bundled, CLI, runScript } from '../processes.js';
import { sampleQueries } from '../query-sets.js';
import { saveJson } from '../scratch.js';
import { type Cell, printTable, rounded } from '../tables.js';
import type { IdTimes } from '../variants/time-queries.js';
import type { ReadTimes } from './reads.js';

/** Some variables slow Node's start, so the command gets none. */
function commandSeconds([program, ...args]: string[]): number {
  return secondsOf(() => execFileSync(program, args, { env: { PATH: process.env.PATH } }));
}

export async function timeQueries(history: string): Promise<void> {
  const archive = archiveOf(history);
  const queries = sampleQueries(storeOf(archive), 20, 1, Number.POSITIVE_INFINITY);
  const rows: Cell[][] = [];

  const timer = await bundled('variants/time-queries');
  const { cells } = runScript<IdTimes>(timer, archive, saveJson('queries', queries));
  for (const shape of ['?P?', '?PO', '??O']) {
    const [scan, mat] = [cells.scan, cells.mat].map((list) =>
      rounded(list.find((cell) => cell.shape === shape)?.perRow),
    );
    rows.push([`\`${shape}\` on IDs, µs per result`, `${mat} as Mat`, `${scan} without versions`]);
  }

  const reads = runScript<ReadTimes>(await bundled('targets/reads'), archive);
  const compared = (name: string, own: number, other: number, otherName: string): void =>
    void rows.push([
      `${name}, ms`,
      1000 * own,
      `${rounded(1000 * other)} ${otherName}`,
      other / own,
    ]);
  compared(
    'Whole-graph diff of neighbours, median',
    reads.diff,
    reads.whole,
    `to read ${formatCount(reads.rows)} triples`,
  );

  if (takesPart('serdi', hasCommand('serdi'), 'install serdi')) {
    const parts = [process.execPath, CLI, archive, dump(archive, 'last.nt')];
    const commands = ['"$0" "$1" mat "$2"', 'serdi -b -i ntriples -o ntriples "$3"'].map(
      (script) => ['sh', '-c', `${script} | cat > /dev/null`, ...parts],
    );
    const [own, serdi] = race(7, commands, commandSeconds);
    compared('`mat` of a whole version to a pipe', own, serdi, '`serdi -b`');
  }

  const pattern = queries.findLast((query) => query.shape === 'S??')?.pattern.join(' ') ?? '';
  const lookUp = [process.execPath, CLI, 'mat', archive, pattern];
  const [own, bare] = race(31, [lookUp, [process.execPath, '-e', '0']], commandSeconds);
  compared('One `mat` look-up, whole process', own, bare, '`node -e 0`');
  printTable(['What', 'vrdf', 'Compared with', 'Its time / vrdf'], rows);
}
