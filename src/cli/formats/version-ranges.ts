/** The rows of `ver`: a triple, and then its versions as a comment. */

import { TurnLists } from '../../../layers/ver/ver-layer.js';
import { forEachRange, rangesOf, type VersionRange } from '../../query/ranges.js';
import { NEWLINE, writeAscii, writeNumber, writeTerms } from '../../query/row-writer.js';
import type { Store } from '../../query/store.js';
import type { RowPrinter } from './rows.js';

export function rangePrinter(store: Store, within: VersionRange): RowPrinter {
  const turns = new TurnLists();
  return {
    prepare: (block) => store.ver.readTurns(block, turns),
    write(buffer, block, row): void {
      writeTerms(buffer, store.dictionary, block, row);
      let separator = '. # ';
      forEachRange(turns, row, within, (first, last) => {
        writeAscii(buffer, separator);
        separator = ',';
        writeNumber(buffer, first);
        if (last === first) return;
        writeAscii(buffer, '-');
        writeNumber(buffer, last);
      });
      buffer.push(NEWLINE);
    },
    fields: (_, row) => ({ versions: rangesOf(turns, row, within) }),
  };
}
