/** Counts, pages and prints the rows of `mat`, `diff` and `ver`. */

import { Block } from '../../../layers/block.js';
import { GRAPH, ROLES } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import type { ByteList } from '../../../succinct/buffers/byte-list.js';
import type { Page, Selection } from '../../query/selection.js';
import type { Store } from '../../query/store.js';
import { OverlappedOutput, print } from '../../system/output.js';
import type { Statement } from '../../terms/term-reader.js';
import type { Prefixes } from '../options.js';

export interface RowOptions extends Page {
  readonly count?: boolean;
  readonly format?: string;
  readonly prefix?: Prefixes;
}

export interface RowPrinter {
  prepare?(block: Block): void;
  /**
   * Writes one or more rows from `row` on, in the command's own format, and returns the index of the next
   * row.
   */
  write(out: ByteList, block: Block, row: number): number;
  /** What a row of `jsonl` has besides its terms. */
  fields?(block: Block, row: number): object;
  finish?(out: ByteList): void;
}

export async function printRows(
  store: Store,
  selection: Selection,
  options: RowOptions,
  printer: RowPrinter,
): Promise<void> {
  const block = new Block();
  if (options.count) {
    print(`${selection.count(block)}\n`);
    return;
  }
  const out = new OverlappedOutput();
  const writeJson: RowPrinter['write'] = (buffer, _, row) => {
    buffer.appendText(
      `${JSON.stringify({ ...termsOf(store, block, row), ...printer.fields?.(block, row) })}\n`,
    );
    return row + 1;
  };
  const write = options.format === 'jsonl' ? writeJson : printer.write;
  const writeUntilFull = (first: number): number => {
    let row = first;
    while (row < block.length && !out.isFull) row = write(out.buffer, block, row);
    return row;
  };
  for (selection.page(options); selection.next(block); ) {
    store.rehearse?.(ROLES, (role) =>
      store.rehearse?.([...block.columns[role].subarray(0, block.length)], (id) =>
        store.textOf(store.keyOf(role, id)),
      ),
    );
    printer.prepare?.(block);
    for (let row = writeUntilFull(0); row < block.length; row = writeUntilFull(row)) {
      await out.swap();
    }
  }
  printer.finish?.(out.buffer);
  await out.finish();
}

export function termsOf(store: Store, block: Block, row: number): Statement {
  const { dictionary } = store;
  const graph = store.keyOf(GRAPH, block.graphs[row]);
  return {
    subject: store.textOf(dictionary.subjectKey(block.subjects[row])),
    predicate: store.textOf(dictionary.predicateKey(block.predicates[row])),
    object: store.textOf(dictionary.objectKey(block.objects[row])),
    graph: graph === NONE ? undefined : store.textOf(graph),
  };
}
