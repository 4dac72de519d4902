/**
 * Writes a whole history in the layouts that `build` reads. File names only count: a label is never
 * a path.
 */

import { Block } from '../../layers/block.js';
import { EVERY_TRIPLE, HOLDS, TurnLists, type VersionTest } from '../../layers/ver/ver-layer.js';
import { NOTE_PROPERTIES, VERSION_INFO, VERSIONS_GRAPH } from '../input/history/layouts/bear-tb.js';
import { MANIFEST_NAME } from '../input/history/manifest.js';
import type { Output } from '../output.js';
import { ALL_TRIPLES } from '../query/id-pattern.js';
import { rangesOf, type VersionRange } from '../query/ranges.js';
import { writeAscii, writeRows } from '../query/row-writer.js';
import { Selection } from '../query/selection.js';
import type { Store } from '../query/store.js';
import { quoteLexical, XSD } from '../terms/canonical.js';

/**
 * A file's name, and its content: a generator that pauses whenever it has filled the output a
 * little.
 */
export type ExportFile = readonly [name: string, write: (out: Output) => Iterable<void>];

/** `write` takes one or more rows, and returns the next. */
function* writeMatches(
  store: Store,
  out: Output,
  test: VersionTest | undefined,
  write: (block: Block, row: number) => number,
): Iterable<void> {
  const block = new Block();
  const selection = new Selection(store, ALL_TRIPLES, test ? store.ver.filter(test) : EVERY_TRIPLE);
  while (selection.next(block)) {
    for (let row = 0; row < block.length; ) {
      row = write(block, row);
      out.drain();
    }
    yield;
  }
}

function dump(store: Store, name: string, version: number): ExportFile {
  const test = { kind: 'any', from: version, to: version } as const;
  return [
    name,
    (out) =>
      writeMatches(store, out, test, (block, row) =>
        writeRows(out.buffer, store, block, row, block.length, 'triple'),
      ),
  ];
}

/** The triples that `version` adds, or those that it removes. */
function changes(
  store: Store,
  out: Output,
  version: number,
  adds: boolean,
  asPatch: boolean,
): Iterable<void> {
  return writeMatches(
    store,
    out,
    { kind: 'diff', from: version - 1, to: version },
    (block, row) => {
      if ((block.verdicts[row] === HOLDS) !== adds) return row + 1;
      return writeRows(out.buffer, store, block, row, row + 1, asPatch ? 'change' : 'triple');
    },
  );
}

function endingOf(store: Store): string {
  return store.graphs ? 'nq' : 'nt';
}

/** Padded, so that a shell lists them in order. */
function numbered(store: Store, version: number): string {
  return String(version + 1).padStart(String(store.versions.count).length, '0');
}

function* dumps(store: Store): Iterable<ExportFile> {
  for (const { index } of store.versions.rows) {
    yield dump(store, `${numbered(store, index)}.${endingOf(store)}`, index);
  }
}

function* changesets(store: Store): Iterable<ExportFile> {
  yield dump(store, `1.${endingOf(store)}`, 0);
  for (let version = 1; version < store.versions.count; version++) {
    yield [
      `data-added_${version}-${version + 1}.${endingOf(store)}`,
      (out) => changes(store, out, version, true, false),
    ];
    yield [
      `data-deleted_${version}-${version + 1}.${endingOf(store)}`,
      (out) => changes(store, out, version, false, false),
    ];
  }
}

function* patch(store: Store): Iterable<ExportFile> {
  function* write(out: Output, version: number): Iterable<void> {
    out.text('TX .\n');
    yield* changes(store, out, version, false, true);
    yield* changes(store, out, version, true, true);
    out.text('TC .\n');
  }
  yield dump(store, `${numbered(store, 0)}.${endingOf(store)}`, 0);
  for (let version = 1; version < store.versions.count; version++) {
    yield [`${numbered(store, version)}.rdfp`, (out) => write(out, version)];
  }
}

export const FOLDER_LAYOUTS = { dumps, changesets, patch };

export function manifestFile({ versions }: Store): { name: string; text: string } | undefined {
  if (versions.rows.every(({ label, date }) => label === null && date === null)) return undefined;
  const items = versions.rows.map(({ label, date }) => `  ${JSON.stringify({ label, date })}`);
  return { name: MANIFEST_NAME, text: `[\n${items.join(',\n')}\n]\n` };
}

/** BEAR spells out every version in a graph's name; past this many, ranges keep the lines short. */
const MAX_SPELLED_VERSIONS = 64;

function versionsIn(ranges: readonly VersionRange[]): number[] {
  return ranges.flatMap(([first, last]) =>
    Array.from({ length: last + 1 - first }, (_, i) => first + i),
  );
}

export function* writeBearTb(store: Store, out: Output): Iterable<void> {
  const all: VersionRange = [0, store.versions.count - 1];
  const graphs = new Map<string, { name: string; ranges: VersionRange[] }>();
  const graphOf = (ranges: VersionRange[]): string => {
    const key = ranges
      .map(([first, last]) => (first === last ? first : `${first}-${last}`))
      .join('_');
    if (!graphs.has(key)) {
      const few =
        ranges.reduce((sum, [first, last]) => sum + last + 1 - first, 0) <= MAX_SPELLED_VERSIONS;
      graphs.set(key, {
        name: `<http://example.org/v${few ? versionsIn(ranges).join('_') : key}>`,
        ranges,
      });
    }
    return graphs.get(key)?.name ?? '';
  };
  const turns = new TurnLists();
  yield* writeMatches(store, out, undefined, (block, row) => {
    if (row === 0) store.ver.readTurns(block, turns);
    writeRows(out.buffer, store, block, row, row + 1, 'open');
    writeAscii(out.buffer, `${graphOf(rangesOf(turns, row, all))} .\n`);
    return row + 1;
  });
  // Every version gets a graph of its own, so that an empty one is listed too.
  for (const version of store.versions.rows) {
    const graph = graphOf([[version.index, version.index]]);
    for (const note of ['label', 'date'] as const) {
      const value = version[note];
      if (value !== null) {
        out.text(`${graph} ${NOTE_PROPERTIES[note]} ${quoteLexical(value)} ${VERSIONS_GRAPH} .\n`);
      }
    }
  }
  for (const { name, ranges } of graphs.values()) {
    for (const version of versionsIn(ranges)) {
      out.text(`${name} ${VERSION_INFO} "${version}"^^<${XSD}integer> ${VERSIONS_GRAPH} .\n`);
    }
    yield;
  }
}
