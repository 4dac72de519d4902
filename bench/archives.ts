/** Makes the archives, exports and synthetic histories that the benchmarks start from. */

import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { SyntheticHistory } from '../datasets/synthetic/history.js';
import { SHAPES, type Shape } from '../datasets/synthetic/shapes.js';
import { type Written, writeSynthetic } from '../datasets/synthetic/write.js';
import { readContainer } from '../src/format/node-file.js';
import { Store } from '../src/query/store.js';
import { CLI, type Usage, vrdf } from './processes.js';
import { scratch } from './scratch.js';

export function build(input: string, output: string, ...flags: string[]): Usage {
  return vrdf('build', input, '-o', output, '--force', ...flags);
}

/** An archive of a history, which may be one already. */
export function archiveOf(history: string): string {
  if (history.endsWith('.vrdf')) return history;
  const path = scratch(`history-${basename(history)}.vrdf`);
  build(history, path);
  return path;
}

export function storeOf(archive: string): Store {
  return new Store(readContainer(archive));
}

/** Exports into `scratch(layout)`, and returns the paths of the files with triples, sorted. */
export function exportFiles(archive: string, layout: 'dumps' | 'changesets' | 'patch'): string[] {
  const folder = scratch(layout);
  vrdf('export', archive, '-o', folder, '--layout', layout, '--force');
  const names = readdirSync(folder).filter((name) => /\.(nt|rdfp)$/.test(name));
  return names.sort().map((name) => join(folder, name));
}

/** Writes what `vrdf mat` prints to a scratch file, and returns its path. */
export function dump(archive: string, name: string, ...flags: string[]): string {
  const command = [process.execPath, CLI, 'mat', archive, ...flags];
  execFileSync('sh', ['-c', '"$@" > "$0"', scratch(name), ...command]);
  return scratch(name);
}

/** Writes a synthetic history as changesets into `scratch(shape)`. */
export function synthetic(shape: string, triples?: number): [SyntheticHistory, Written] {
  const history = new SyntheticHistory(
    SHAPES.find(({ name }) => name === shape) as Shape,
    1,
    triples,
  );
  return [history, writeSynthetic(history, scratch(shape), 'changesets')];
}
