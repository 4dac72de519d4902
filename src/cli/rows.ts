/** What `mat`, `diff` and `ver` share: counting, paging and printing. */
import type { Command } from 'commander';
import { Block } from '../../layers/block.js';
import { Output } from '../output.js';
import type { Page, Selection } from '../query/selection.js';
import type { Store } from '../query/store.js';
import { formatOption, type Prefixes, patternCommand, wholeNumber } from './arguments.js';

export interface RowOptions extends Page {
  readonly count?: boolean;
  readonly format: string;
  readonly prefix?: Prefixes;
}

export function rowCommand(
  program: Command,
  name: string,
  description: string,
  formats: string[],
): Command {
  return patternCommand(program, name, description)
    .option('--count', 'print only the number of all matches')
    .option('--offset <n>', 'pass over this many matches', wholeNumber)
    .option('--limit <n>', 'print at most this many', wholeNumber)
    .addOption(formatOption([...formats, 'jsonl']));
}

export interface RowPrinter {
  prepare?(block: Block): void;
  /** Writes a row in the command's own format. */
  write(out: Output, block: Block, row: number): void;
  /** What a row of `jsonl` has besides its terms. */
  fields?(block: Block, row: number): object;
  finish?(out: Output): void;
}

export function printRows(
  store: Store,
  selection: Selection,
  options: RowOptions,
  printer: RowPrinter,
): void {
  const out = new Output();
  const block = new Block();
  if (options.count) out.text(`${selection.count(block)}\n`);
  else {
    const asJson = options.format === 'jsonl';
    for (selection.page(options); selection.next(block); ) {
      printer.prepare?.(block);
      for (let row = 0; row < block.length; row++) {
        if (asJson)
          out.text(
            `${JSON.stringify({ ...termsOf(store, block, row), ...printer.fields?.(block, row) })}\n`,
          );
        else printer.write(out, block, row);
        out.drain();
      }
    }
    printer.finish?.(out);
  }
  out.flush();
}

export function termsOf(
  store: Store,
  block: Block,
  row: number,
): Record<'subject' | 'predicate' | 'object', string> {
  const { dictionary } = store;
  return {
    subject: store.textOf(block.subjects[row]),
    predicate: store.textOf(dictionary.predicateKey(block.predicates[row])),
    object: store.textOf(dictionary.objectKey(block.objects[row])),
  };
}
