import type { Bitsequence } from '../../succinct/bits/bitsequence.js';
import { readBitsequence } from '../../succinct/bits/registry.js';
import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { PLACES } from '../dictionary/dictionary.js';
import { Histories } from '../ver/histories/histories.js';
import type { VersionCounts } from '../ver/ver-layer.js';
import { NewIds, NewTerms } from './new-terms.js';
import { NewTriples } from './new-triples.js';

/**
 * The second tier: what `append --quick` has added to an archive whose other layers stay as they were
 * built. It holds the new terms, the new triples, and the histories of the new triples and of the old
 * triples that have changed. Keys, IDs and tripleIDs continue from those of the first tier, in the order of
 * arrival.
 *
 * Nothing in it is compressed, so it is only ever a small share of an archive.
 */
export interface FirstTier {
  readonly versions: number;
  /** The number of triples, or of quads if there are named graphs. */
  readonly triples: number;
}

export class Tier {
  readonly first: FirstTier;
  readonly terms: NewTerms;
  /** The new IDs of each place of a quad. */
  readonly ids: readonly NewIds[];
  readonly triples: NewTriples;
  /** A one for each triple of the first tier whose history is here. */
  readonly changed: Bitsequence;
  /** The histories of the changed triples, followed by those of the new triples. */
  readonly histories: Histories;

  /** `all` are the counts of the whole archive. */
  constructor(from: ByteReader, all: VersionCounts) {
    this.first = { versions: from.uint(all.versions), triples: from.uint(all.triples) };
    this.terms = new NewTerms(from);
    this.ids = PLACES.map(() => new NewIds(from));
    this.triples = new NewTriples(from, this.first.triples);
    this.changed = readBitsequence(from);
    const { length } = this.triples;
    this.histories = new Histories(from, {
      triples: this.changed.ones + length,
      versions: all.versions,
    });
    check(
      this.first.versions > 0 &&
        this.changed.length === this.first.triples &&
        this.first.triples + length === all.triples,
      'its tiers differ in size',
    );
  }
}
