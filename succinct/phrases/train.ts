/** Chooses the phrases of a `PhraseBook` from a sample of entries. */

import { IntList } from '../buffers/int-list.js';
import { codeLengths, MAX_CODE_LENGTH } from '../codes/huffman.js';
import { END } from './phrase-book.js';
import { PhraseParser } from './phrase-parser.js';
import { BYTE_PHRASES, idealBits, type PhraseSet, subsetOf } from './phrase-set.js';
import { findPhrases } from './re-pair.js';

export interface TrainingEffort {
  /** How often a pair must occur for Re-Pair to replace it. */
  readonly minUses: number;
  /** How many times to parse the sample again and drop the phrases that cost more than they save. */
  readonly prunings: number;
  /** See `PhraseParser`. */
  readonly breadth: number;
}

/** A definition's mark and its share of a pointer. */
const DEFINITION_BITS = 4;

/** `scale` is the size of all entries divided by the size of the sample. */
export function trainPhrases(sample: Uint8Array, scale: number, effort: TrainingEffort): PhraseSet {
  let phrases = findPhrases(sample, effort.minUses);
  for (let round = 0; ; round++) {
    const { uses, definitionBits } = countUses(phrases, sample, scale, effort.breadth);
    if (round === effort.prunings) {
      return subsetOf(withCodeLengths(phrases, uses), (phrase) => uses[phrase] > 0);
    }
    const bits = idealBits(uses, phrases.opens);
    phrases = subsetOf({ ...phrases, bits }, (phrase) => {
      const saved = uses[phrase] * (definitionBits[phrase] - bits[phrase]);
      return saved > definitionBits[phrase] + DEFINITION_BITS;
    });
  }
}

/** The uses to expect in all entries and in definitions, and the cost of each definition. */
function countUses(
  phrases: PhraseSet,
  sample: Uint8Array,
  scale: number,
  breadth: number,
): { uses: Int32Array; definitionBits: Float32Array } {
  const parser = new PhraseParser(phrases);
  const count = phrases.opens.length;
  const uses = new Int32Array(count);
  const parts = new IntList();
  for (let start = 0, end: number; start < sample.length; start = end) {
    end = sample.indexOf(END, start) + 1;
    parts.length = 0;
    parser.parseEntry(sample, start, end, breadth, parts);
    for (let i = 0; i < parts.length; i++) uses[parts.items[i]]++;
  }
  // A phrase was chosen because the sample has it, so outside the sample expect one use fewer.
  const unseen = Math.min(scale, 64) - 1;
  for (let phrase = 0; phrase < count; phrase++) {
    uses[phrase] += Math.round(Math.max(0, uses[phrase] - 1) * unseen);
  }

  const { starts } = phrases;
  const longestFirst = Int32Array.from(
    { length: count - BYTE_PHRASES },
    (_, i) => i + BYTE_PHRASES,
  );
  longestFirst.sort((a, b) => starts[b + 1] - starts[b] - (starts[a + 1] - starts[a]) || a - b);
  const definitionBits = new Float32Array(count);
  for (const phrase of longestFirst) {
    if (uses[phrase] === 0) continue;
    parts.length = 0;
    parser.parseDefinition(phrase, parts);
    for (let i = 0; i < parts.length; i++) {
      uses[parts.items[i]]++;
      definitionBits[phrase] += phrases.bits[parts.items[i]];
    }
  }
  return { uses, definitionBits };
}

/** Every single byte gets a code, so that any entry can be written. */
function withCodeLengths(phrases: PhraseSet, uses: Int32Array): PhraseSet {
  const [following, opening] = [0, 1].map((kind) => {
    const counts = uses.map((count, phrase) => {
      if (phrases.opens[phrase] !== kind) return 0;
      return phrase < BYTE_PHRASES ? Math.max(1, count) : count;
    });
    return codeLengths(counts, MAX_CODE_LENGTH);
  });
  return { ...phrases, bits: Float32Array.from(following, (bits, i) => bits + opening[i]) };
}
