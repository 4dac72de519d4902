/** What branches and authors cost, in archives that `build --git --all-branches` has made. */

import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Block } from '../../layers/block.js';
import { byText } from '../../src/common/comparing.js';
import { type Branch, lineTo } from '../../src/format/lineage.js';
import { MANIFEST_NAME } from '../../src/input/history/manifest.js';
import { ALL_TRIPLES } from '../../src/query/id-pattern.js';
import { writeRows } from '../../src/query/row-writer.js';
import { Selection } from '../../src/query/selection.js';
import type { Store } from '../../src/query/store.js';
import { ByteList } from '../../succinct/buffers/byte-list.js';
import { build, storeOf } from '../archives.js';
import { saveJson, scratch } from '../scratch.js';
import { geometricMean } from '../statistics.js';
import { printTable } from '../tables.js';
import { ownJob, timeJobs, timeRatios } from '../unseen/jobs.js';
import { drawRounds, withPredicates } from '../unseen/rounds.js';
import type { Job } from '../unseen/time-rounds.js';

/** Builds an archive of some stored versions in one line, with their labels, dates and authors. */
function inOneLine(store: Store, line: readonly number[], name: string): string {
  const [folder, file, block] = [scratch('line'), scratch(`${name}.vrdf`), new Block()];
  mkdirSync(folder);
  line.forEach((to, index) => {
    const from = line[index - 1] ?? to;
    const filter = store.ver.filter({ kind: index === 0 ? 'any' : 'diff', from, to });
    const out = new ByteList();
    for (const rows = new Selection(store, ALL_TRIPLES, filter); rows.next(block); ) {
      for (let row = 0; row < block.length; ) {
        row = writeRows(out, store, block, row, block.length, index === 0 ? 'triple' : 'change');
      }
    }
    writeFileSync(join(folder, `${index + 1}.${index === 0 ? 'nq' : 'rdfp'}`), out.view());
  });
  const notes = line.map((version) => {
    const { label, date, author, message } = store.versions.described[version];
    return { label, date, author, message };
  });
  writeFileSync(join(folder, MANIFEST_NAME), JSON.stringify(notes));
  build(folder, file, '--preset', String(store.settings().preset));
  rmSync(folder, { recursive: true });
  return file;
}

/** Mat and Diff against all versions in one line; then those and Ver against the branch alone. */
function timeBranch(archive: string, store: Store, { name: branch, head }: Branch): number[] {
  const line = lineTo(store.versions.lineage, head);
  const others = store.versions.rows.flatMap(({ index }) => (line.includes(index) ? [] : index));
  const [alone, all] = [
    inOneLine(store, line, 'alone'),
    inOneLine(store, [...others, ...line], 'all'),
  ];
  const job = ownJob(
    alone,
    saveJson('shapes', withPredicates(drawRounds(storeOf(alone)))),
    storeOf(alone),
  );
  const between = [
    others.length + (job.between?.[0] ?? 0),
    others.length + line.length - 1,
  ] as const;
  const kinds = [{}, { query: 'diff' }, { query: 'ver' }] as const;
  const times = timeJobs([
    ...kinds.map((kind): Job => ({ ...job, ...kind, file: archive, branch })),
    ...kinds.slice(0, 2).map((kind): Job => ({ ...job, ...kind, file: all, between })),
    ...kinds.map((kind): Job => ({ ...job, ...kind })),
  ]);
  return [0, 1, 0, 1, 2].map((kind, i) =>
    geometricMean(timeRatios(branch, times[kind], times[3 + i])),
  );
}

export function compareBranches(archives: readonly string[]): void {
  const [sizes, times]: (string | number)[][][] = [[], []];
  for (const archive of archives) {
    const [name, store] = [basename(archive, '.vrdf'), storeOf(archive)];
    const { lineage, rows } = store.versions;
    const stored = rows.map(({ index }) => index);
    const byDate = stored.toSorted((a, b) => byText(rows[a].date ?? '', rows[b].date ?? ''));
    // The smaller of two orders stands for "in a line".
    const line = Math.min(
      ...[stored, byDate].map((order) => statSync(inOneLine(store, order, 'line')).size),
    );
    const authors = store.container.find('authors')?.bytes ?? 0;
    sizes.push([
      name,
      lineage.branches.length,
      rows.length,
      statSync(archive).size / line,
      authors / rows.length,
    ]);
    // The branch that is stored in the most stretches has the most work in its view.
    const stretchesOf = (head: number): number =>
      lineTo(lineage, head).filter((own) => own in lineage.parents).length;
    const [main, ...others] = lineage.branches;
    const scattered = others
      .toSorted((a, b) => stretchesOf(b.head) - stretchesOf(a.head))
      .slice(0, 1);
    for (const branch of [main, ...scattered]) {
      times.push([`${name}, ${branch.name}`, ...timeBranch(archive, store, branch)]);
    }
  }
  printTable(
    ['Archive', 'Branches', 'Versions', 'Size against one line', 'Bytes of authors per version'],
    sizes,
  );
  printTable(
    [
      'Time on a branch',
      'Mat against one line',
      'Diff',
      'Mat against the branch alone',
      'Diff',
      'Ver',
    ],
    times,
  );
}
