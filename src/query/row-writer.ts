/** Prints rows as N-Triples or N-Quads, straight from the dictionary's bytes: no string is made. */

import type { Block } from '../../layers/block.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { ROW_KEYS } from '../../layers/dictionary/protocol.js';
import { HOLDS } from '../../layers/ver/ver-layer.js';
import type { ByteList } from '../../succinct/buffers/byte-list.js';
import type { Store } from './store.js';

export const NEWLINE = 0x0a;
/** The first byte of a row: `A` or `D` in RDF Patch, and none otherwise. */
const [ADD_CODE, DELETE_CODE, NO_CODE] = [0x41, 0x44, 0];

function patchCodeOf(verdict: number): number {
  return verdict === HOLDS ? ADD_CODE : DELETE_CODE;
}

/** `s p o .` and a line end; the same after `A` or `D`, as the verdict says; or only `s p o `. */
export type RowStyle = 'triple' | 'change' | 'open';

/** Writes at least one of the block's rows from `first` to before `end`. Returns the index of the next row. */
export function writeRows(
  out: ByteList,
  { dictionary, graphs: layer }: Store,
  { subjects, predicates, objects, graphs, verdicts }: Block,
  first: number,
  end: number,
  style: RowStyle,
): number {
  const { terms } = dictionary;
  const { keys } = terms;
  for (let row = first, at = 0, graph = NONE; row < end; row++, at += ROW_KEYS) {
    keys[at] = dictionary.subjectKey(subjects[row]);
    keys[at + 1] = dictionary.predicateKey(predicates[row]);
    keys[at + 2] = dictionary.objectKey(objects[row]);
    if (layer && (row === first || graphs[row] !== graphs[row - 1])) {
      graph = layer.keyOf(graphs[row]);
    }
    keys[at + 3] = graph;
    keys[at + 4] = style === 'change' ? patchCodeOf(verdicts[row]) : NO_CODE;
  }
  return first + terms.writeRows(out, end - first, style === 'open');
}

export function writeAscii(out: ByteList, text: string): void {
  for (let i = 0; i < text.length; i++) out.push(text.charCodeAt(i));
}

export function writeNumber(out: ByteList, value: number): void {
  if (value >= 10) writeNumber(out, (value / 10) | 0);
  out.push(0x30 + (value % 10));
}
