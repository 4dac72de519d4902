/** Phrases 0 to 255 are the single bytes as following phrases, and 256 to 511 the same as opening phrases. */
export const BYTE_PHRASES = 512;
export const OPENING_BYTE = 256;

/** The phrases during a build. This is plain data, so that it can be sent to a worker. */
export interface PhraseSet {
  /** Phrase i is `text` from `starts[i]` to `starts[i + 1]`. */
  readonly text: Uint8Array;
  readonly starts: Int32Array;
  /** 1 for an opening phrase. */
  readonly opens: Uint8Array;
  /** What a use of each phrase costs: an estimate during training, then its code's length. */
  readonly bits: Float32Array;
}

/** The phrases for which `keep` is true. The single bytes always stay. */
export function subsetOf(phrases: PhraseSet, keep: (phrase: number) => boolean): PhraseSet {
  const kept: number[] = [];
  for (let phrase = 0; phrase < phrases.opens.length; phrase++) {
    if (phrase < BYTE_PHRASES || keep(phrase)) kept.push(phrase);
  }
  const starts = new Int32Array(kept.length + 1);
  const text = new Uint8Array(phrases.text.length);
  kept.forEach((phrase, i) => {
    let to = starts[i];
    for (let at = phrases.starts[phrase]; at < phrases.starts[phrase + 1]; at++) {
      text[to++] = phrases.text[at];
    }
    starts[i + 1] = to;
  });
  return {
    text: text.slice(0, starts[kept.length]),
    starts,
    opens: Uint8Array.from(kept, (phrase) => phrases.opens[phrase]),
    bits: Float32Array.from(kept, (phrase) => phrases.bits[phrase]),
  };
}

/** The cost of each phrase under an ideal code for these counts, one code for each kind. */
export function idealBits(uses: ArrayLike<number>, opens: Uint8Array): Float32Array {
  const totals = [1, 1];
  for (let phrase = 0; phrase < opens.length; phrase++) totals[opens[phrase]] += uses[phrase];
  return Float32Array.from(opens, (kind, phrase) => {
    return Math.max(1, roughLog2(totals[kind]) - roughLog2(Math.max(1, uses[phrase])));
  });
}

/**
 * Approximates `Math.log2` to within 0.01. The real one may round differently in each engine, which would
 * change the archive's bytes.
 */
function roughLog2(value: number): number {
  const whole = 31 - Math.clz32(value);
  const fraction = value / ((1 << whole) >>> 0) - 1;
  return whole + fraction + 0.3466 * fraction * (1 - fraction);
}
