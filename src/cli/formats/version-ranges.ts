/** The rows of `ver`: a triple, and then its versions as a comment. */

import { TurnLists } from '../../../layers/ver/ver-layer.js';
import { rangesOf, type VersionRange } from '../../query/ranges.js';
import { NEWLINE, writeAscii, writeNumber, writeRows } from '../../query/row-writer.js';
import type { Store } from '../../query/store.js';
import type { RowPrinter } from './rows.js';

export function rangePrinter(store: Store, within: VersionRange): RowPrinter {
  const turns = new TurnLists();
  return {
    prepare: (block) => store.ver.readTurns(block, turns),
    write(buffer, block, row): number {
      writeRows(buffer, store, block, row, row + 1, 'open');
      let separator = '. # ';
      for (const [first, last] of rangesOf(turns, row, within)) {
        writeAscii(buffer, separator);
        separator = ',';
        writeNumber(buffer, first);
        if (last === first) continue;
        writeAscii(buffer, '-');
        writeNumber(buffer, last);
      }
      buffer.push(NEWLINE);
      return row + 1;
    },
    fields: (_, row) => ({ versions: rangesOf(turns, row, within) }),
  };
}
