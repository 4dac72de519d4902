/**
 * A grammar that compresses short byte strings, "entries", each of which decodes on its own.
 *
 * An entry ends with the byte END and holds no other. It is stored as a list of phrases, each as a
 * Huffman code. The first is an opening phrase and the others are following phrases; the two kinds
 * have a code each. A phrase's number is the rank of its code, the opening phrases first, so no
 * table stands between the two.
 *
 * A phrase is defined as one byte, or as two or more shorter phrases in the same codes: γ(2) and 8
 * bits for a byte, γ(1) for a pair, γ(n) for n ≥ 3 parts. Every eighth definition has a pointer.
 * A phrase is spelled out when it is first used, so opening costs nothing.
 */
import { ByteList } from '../buffers/byte-list.js';
import { type ByteReader, check } from '../buffers/bytes.js';
import { peek, readBits } from '../buffers/words.js';
import { gammaLength } from '../codes/elias-codes.js';
import { HuffmanDecoder } from '../codes/huffman.js';
import { Offsets } from '../integers/offsets.js';

export const END = 0xff;
export const MAX_PHRASE_BYTES = 255;
export const PHRASES_PER_POINTER = 8;
export const PAIR_MARK = 1;
export const BYTE_MARK = 2;

export class PhraseBook {
  private readonly opening: HuffmanDecoder;
  private readonly following: HuffmanDecoder;
  private readonly pointers: Offsets;
  private readonly definitions: Int32Array;
  private readonly spellings = new ByteList(1 << 14);
  /** Start and length in `spellings` of each phrase; the length is 0 until it is spelled. */
  private readonly spans: Int32Array;

  constructor(from: ByteReader) {
    this.opening = new HuffmanDecoder(from);
    this.following = new HuffmanDecoder(from);
    this.pointers = new Offsets(from);
    this.definitions = from.array(Int32Array);
    const size = this.opening.size + this.following.size;
    check(size <= this.definitions.length * 16, 'phrases have no definition');
    this.spans = new Int32Array(2 * size);
  }

  /** Appends the entry at `position` of `stream` to `out`, and returns the position after it. */
  decode(stream: Int32Array, position: number, out: ByteList, maxBytes: number): number {
    const { spans, spellings } = this;
    const streamEnd = stream.length * 32;
    const outEnd = out.length + maxBytes;
    let code = this.opening;
    let firstPhrase = 0;
    let at = position;
    do {
      const window = peek(stream, at);
      const length = code.lengthAt(window);
      const span = 2 * (firstPhrase + code.rankAt(window, length));
      at += length;
      check(span < spans.length && at < streamEnd && out.length < outEnd, 'an entry has no end');
      if (spans[span + 1] === 0) this.spell(span >> 1, 0);
      out.copy(spellings, spans[span], spans[span + 1]);
      code = this.following;
      firstPhrase = this.opening.size;
    } while (out.bytes[out.length - 1] !== END);
    return at;
  }

  private spell(phrase: number, depth: number): void {
    check(depth <= MAX_PHRASE_BYTES, 'a phrase is defined by itself');
    const { spans, spellings } = this;
    let position = this.pointers.get((phrase / PHRASES_PER_POINTER) | 0);
    for (let earlier = phrase - (phrase % PHRASES_PER_POINTER); earlier < phrase; earlier++) {
      position = this.walk(earlier, position, SKIP, depth);
    }
    this.walk(phrase, position, SPELL_PARTS, depth);
    const start = spellings.length;
    this.walk(phrase, position, JOIN_PARTS, depth);
    check(spellings.length - start <= MAX_PHRASE_BYTES, 'a phrase is too long');
    spans[2 * phrase] = start;
    spans[2 * phrase + 1] = spellings.length - start;
  }

  /** Goes through the definition at `start`, and returns the position after it. */
  private walk(phrase: number, start: number, action: number, depth: number): number {
    const { definitions, spans, spellings } = this;
    const markLength = gammaLength(peek(definitions, start));
    const mark = readBits(definitions, start, markLength);
    let position = start + markLength;
    if (mark === BYTE_MARK) {
      if (action === JOIN_PARTS) spellings.push(readBits(definitions, position, 8));
      return position + 8;
    }
    check(mark > 0 && mark <= MAX_PHRASE_BYTES, 'a phrase has too many parts');
    for (let i = 0, parts = mark === PAIR_MARK ? 2 : mark; i < parts; i++) {
      const opens = i === 0 && phrase < this.opening.size;
      const code = opens ? this.opening : this.following;
      const window = peek(definitions, position);
      const length = code.lengthAt(window);
      position += length;
      if (action === SKIP) continue;
      const part = (opens ? 0 : this.opening.size) + code.rankAt(window, length);
      check(2 * part < spans.length, 'a phrase has an unknown part');
      if (action === JOIN_PARTS) spellings.copy(spellings, spans[2 * part], spans[2 * part + 1]);
      else if (spans[2 * part + 1] === 0) this.spell(part, depth + 1);
    }
    return position;
  }
}

const SKIP = 0;
const SPELL_PARTS = 1;
const JOIN_PARTS = 2;
