/** Writes entries, and the `PhraseBook` that reads them. */

import type { ByteWriter } from '../buffers/bytes.js';
import { IntList } from '../buffers/int-list.js';
import { BitWriter } from '../codes/bit-writer.js';
import { writeGamma } from '../codes/elias-codes.js';
import { canonicalCodes, writeCodeShape } from '../codes/huffman.js';
import { writeOffsets } from '../integers/offsets.js';
import { groupStarts, sortedOrder } from '../sorting/counting-sort.js';
import { BYTE_MARK, PAIR_MARK, PHRASES_PER_POINTER } from './phrase-book.js';
import { PhraseParser } from './phrase-parser.js';
import { BYTE_PHRASES, type PhraseSet } from './phrase-set.js';

export class PhraseWriter {
  private readonly parser: PhraseParser;
  /** Code lengths of the opening and of the following phrases; 0 for the other kind. */
  private readonly lengthsByKind: Uint8Array[];
  private readonly codes: Int32Array;
  private readonly parts = new IntList();

  /** `phrases` come from `trainPhrases`. */
  constructor(
    private readonly phrases: PhraseSet,
    private readonly breadth: number,
  ) {
    this.parser = new PhraseParser(phrases);
    this.lengthsByKind = [1, 0].map((kind) =>
      phrases.opens.map((opens, phrase) => (opens === kind ? phrases.bits[phrase] : 0)),
    );
    const [opening, following] = this.lengthsByKind.map(canonicalCodes);
    this.codes = opening.map((code, phrase) => code + following[phrase]);
  }

  writeEntry(out: BitWriter, text: Uint8Array, start: number, end: number): void {
    this.parts.length = 0;
    this.parser.parseEntry(text, start, end, this.breadth, this.parts);
    this.writeParts(out);
  }

  writeBook(out: ByteWriter): void {
    const { opens, bits } = this.phrases;
    const keys = Int32Array.from(opens, (kind, phrase) => (1 - kind) * 32 + bits[phrase]);
    const definitions = new BitWriter();
    const pointers: number[] = [];
    sortedOrder(keys, groupStarts(keys, 64)).forEach((phrase, rank) => {
      if (rank % PHRASES_PER_POINTER === 0) pointers.push(definitions.length);
      if (phrase < BYTE_PHRASES) {
        writeGamma(definitions, BYTE_MARK);
        definitions.write(phrase & 255, 8);
        return;
      }
      this.parts.length = 0;
      this.parser.parseDefinition(phrase, this.parts);
      writeGamma(definitions, this.parts.length === 2 ? PAIR_MARK : this.parts.length);
      this.writeParts(definitions);
    });
    for (const lengths of this.lengthsByKind) writeCodeShape(out, lengths);
    writeOffsets(out, pointers);
    out.array(definitions.finish());
  }

  private writeParts(out: BitWriter): void {
    const { items, length } = this.parts;
    for (let i = 0; i < length; i++) out.write(this.codes[items[i]], this.phrases.bits[items[i]]);
  }
}
