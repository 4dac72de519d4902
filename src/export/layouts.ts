/**
 * Writes a whole history in the layouts that `build` reads. Files are numbered 1, 2, 3, so that a label
 * never becomes a path.
 */

import { Block } from '../../layers/block.js';
import { TurnLists } from '../../layers/ver/ver-layer.js';
import { NOTE_PROPERTIES, VERSION_INFO, VERSIONS_GRAPH } from '../input/history/layouts/bear-tb.js';
import { MANIFEST_NAME } from '../input/history/manifest.js';
import { ALL_TRIPLES } from '../query/id-pattern.js';
import { rangesOf, type VersionRange } from '../query/ranges.js';
import { type RowStyle, writeAscii, writeRows } from '../query/row-writer.js';
import { Selection } from '../query/selection.js';
import type { Store } from '../query/store.js';
import type { Output } from '../system/output.js';
import { quoteLexical, XSD } from '../terms/canonical.js';
import { VersionRows } from './version-rows.js';

/**
 * A file's name and its content. The content is a generator that yields each time it has written some
 * output.
 */
export type ExportFile = readonly [name: string, write: (out: Output) => Iterable<void>];

function* writeBlocks(
  store: Store,
  out: Output,
  blocks: Iterable<Block>,
  style: RowStyle = 'triple',
): Iterable<void> {
  for (const block of blocks) {
    for (let row = 0; row < block.length; out.drain()) {
      row = writeRows(out.buffer, store, block, row, block.length, style);
    }
    yield;
  }
}

function endingOf(store: Store): string {
  return store.graphs ? 'nq' : 'nt';
}

/** Padded, so that a shell lists them in order. */
function numbered(store: Store, version: number): string {
  return String(version + 1).padStart(String(store.versions.count).length, '0');
}

function* dumps(store: Store): Iterable<ExportFile> {
  const rows = new VersionRows(store, ['triples']);
  for (const { index } of store.versions.rows) {
    yield [
      `${numbered(store, index)}.${endingOf(store)}`,
      (out) => writeBlocks(store, out, rows.blocksOf(index, 'triples')),
    ];
  }
}

function* changesets(store: Store): Iterable<ExportFile> {
  const rows = new VersionRows(store, ['added', 'removed']);
  yield [`1.${endingOf(store)}`, (out) => writeBlocks(store, out, rows.stream(0, 'triples'))];
  for (let version = 1; version < store.versions.count; version++) {
    const ending = `${version}-${version + 1}.${endingOf(store)}`;
    yield [
      `data-added_${ending}`,
      (out) => writeBlocks(store, out, rows.blocksOf(version, 'added')),
    ];
    yield [
      `data-deleted_${ending}`,
      (out) => writeBlocks(store, out, rows.blocksOf(version, 'removed')),
    ];
  }
}

function* patch(store: Store): Iterable<ExportFile> {
  const rows = new VersionRows(store, ['added', 'removed']);
  function* write(out: Output, version: number): Iterable<void> {
    out.text('TX .\n');
    yield* writeBlocks(store, out, rows.blocksOf(version, 'removed'), 'change');
    yield* writeBlocks(store, out, rows.blocksOf(version, 'added'), 'change');
    out.text('TC .\n');
  }
  yield [
    `${numbered(store, 0)}.${endingOf(store)}`,
    (out) => writeBlocks(store, out, rows.stream(0, 'triples')),
  ];
  for (let version = 1; version < store.versions.count; version++) {
    yield [`${numbered(store, version)}.rdfp`, (out) => write(out, version)];
  }
}

export const FOLDER_LAYOUTS = { dumps, changesets, patch };

export function manifestFile({ versions }: Store): { name: string; text: string } | undefined {
  const notes = versions.described.map(({ label, date, author, message }) => ({
    label,
    date,
    author,
    message,
  }));
  if (notes.every((own) => !Object.values(own).some(Boolean))) return undefined;
  const items = notes.map((own) => `  ${JSON.stringify(own)}`);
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
  const [block, turns] = [new Block(), new TurnLists()];
  for (
    const triples = new Selection(store, ALL_TRIPLES, store.everHeld());
    triples.next(block);
    yield
  ) {
    store.ver.readTurns(block, turns);
    for (let row = 0; row < block.length; row++, out.drain()) {
      writeRows(out.buffer, store, block, row, row + 1, 'open');
      writeAscii(out.buffer, `${graphOf(rangesOf(turns, row, all))} .\n`);
    }
  }
  // Every version gets a graph of its own, so that an empty one is listed too.
  for (const version of store.versions.described) {
    const graph = graphOf([[version.index, version.index]]);
    for (const note of ['label', 'date', 'author', 'message'] as const) {
      const value = version[note];
      if (value) {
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
