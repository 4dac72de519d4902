import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sum } from '../../bench/statistics.js';
import { Random } from '../../datasets/random.js';
import { faultsOfArchive } from '../../datasets/synthetic/check.js';
import { SyntheticHistory } from '../../datasets/synthetic/history.js';
import { Lives } from '../../datasets/synthetic/lives.js';
import { SHAPES } from '../../datasets/synthetic/shapes.js';
import { writeSynthetic } from '../../datasets/synthetic/write.js';
import { build } from '../support/archives.js';
import { folderWith } from '../support/files.js';
import { THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';

test.each(SHAPES)(
  '$name has its published sizes and change ratio, and triples that return',
  (shape) => {
    const [lives, random, draws] = [new Lives(shape), new Random(1), 100_000];
    const histories = range(draws).map(() => lives.draw(random));
    const scaled = (count) => (count * lives.distinct) / draws;
    const [added, removed] = [0, 1].map(() => new Array(shape.versions).fill(0));
    for (const turns of histories) turns.forEach((turn, i) => (i % 2 ? removed : added)[turn]++);
    let size = added[0];
    const ratios = range(shape.versions)
      .slice(1)
      .map((v) => {
        const ratio = (added[v] + removed[v]) / (size + added[v]);
        size += added[v] - removed[v];
        return ratio;
      });
    const measured = [
      scaled(added[0]) / shape.first,
      scaled(size) / shape.last,
      sum(ratios) / ratios.length / shape.change,
      lives.distinct / (shape.distinct ?? lives.distinct),
    ];
    for (const ratio of measured) expect(ratio).toBeCloseTo(1, 1);
    expect(histories.filter((turns) => turns.length > 2).length).toBeGreaterThan(draws / 50);
  },
);

test.runIf(THOROUGH)(
  'both layouts are labelled synthetic, repeat with their seed, and build to the history that was meant',
  async () => {
    const history = new SyntheticHistory(SHAPES[0], 5, 20_000);
    const [changesets, dumps] = [folderWith(), folderWith()];
    const written = writeSynthetic(history, changesets, 'changesets');
    writeSynthetic(new SyntheticHistory(SHAPES[0], 5, 20_000), dumps, 'dumps');
    expect(
      readdirSync(changesets).filter(
        (name) => !readFileSync(join(changesets, name), 'utf8').slice(0, 20).includes('Synthetic'),
      ),
    ).toEqual([]);
    const [a, b] = [await build(changesets), await build(dumps)];
    expect([
      faultsOfArchive(a.archive, history, written, 200),
      a.warnings,
      readFileSync(a.output).equals(readFileSync(b.output)),
    ]).toEqual([[], [], true]);
    expect(
      faultsOfArchive(a.archive, new SyntheticHistory(SHAPES[0], 6, 20_000), written, 5),
    ).toHaveLength(5);
  },
);
