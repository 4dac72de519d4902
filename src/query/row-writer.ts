/** Prints rows as N-Triples, straight from the dictionary's bytes: no string is made. */
import type { Block } from '../../layers/block.js';
import type { Dictionary } from '../../layers/dictionary/dictionary.js';
import type { ByteList } from '../../succinct/buffers/byte-list.js';

const SPACE = 0x20;
const DOT = 0x2e;
export const NEWLINE = 0x0a;

function writeTerm(out: ByteList, dictionary: Dictionary, key: number): void {
  dictionary.load(key);
  out.copy(dictionary.text, dictionary.start, dictionary.end - dictionary.start);
  // A copy leaves room to spare.
  out.bytes[out.length++] = SPACE;
}

/** `s p o ` */
export function writeTerms(out: ByteList, dictionary: Dictionary, block: Block, row: number): void {
  writeTerm(out, dictionary, block.subjects[row]);
  writeTerm(out, dictionary, dictionary.predicateKey(block.predicates[row]));
  writeTerm(out, dictionary, dictionary.objectKey(block.objects[row]));
}

/** `s p o .` and a line end. */
export function writeTriple(
  out: ByteList,
  dictionary: Dictionary,
  block: Block,
  row: number,
): void {
  writeTerms(out, dictionary, block, row);
  out.bytes[out.length++] = DOT;
  out.bytes[out.length++] = NEWLINE;
}

/** A row of RDF Patch. */
export function writeChange(
  out: ByteList,
  dictionary: Dictionary,
  block: Block,
  row: number,
  adds: boolean,
): void {
  out.push(adds ? 0x41 : 0x44);
  out.push(SPACE);
  writeTriple(out, dictionary, block, row);
}

export function writeAscii(out: ByteList, text: string): void {
  for (let i = 0; i < text.length; i++) out.push(text.charCodeAt(i));
}

export function writeNumber(out: ByteList, value: number): void {
  if (value >= 10) writeNumber(out, (value / 10) | 0);
  out.push(0x30 + (value % 10));
}
