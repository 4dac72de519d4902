/** Compares the triples of releases with those of the archived versions that they seem to be. */

import { VrdfError } from '../../../common/errors.js';
import { isSameDigest } from '../../../format/digests.js';
import type { Discovery } from '../discovery.js';
import { numberVersions } from '../number-versions.js';
import { isWhole, type Match, type Release } from './release.js';

/** Undefined if the two could not be compared. */
export type Verdict = 'same' | 'different' | undefined;

/**
 * Returns undefined if a release cannot be read now, for example without its converter. It is then matched
 * by name alone.
 */
async function digestsOf(
  releases: readonly Release[],
  onArchive: boolean,
  discovery: Discovery,
): Promise<Int32Array | undefined> {
  const quiet = {
    ...discovery,
    earlier: onArchive ? discovery.earlier : [],
    options: { ...discovery.options, lenient: true },
    warn: () => undefined,
  };
  try {
    return await discovery.digestsOf(numberVersions(releases.flat(), quiet), onArchive);
  } catch (error) {
    if (error instanceof VrdfError && error.code === 'BAD_INPUT') return undefined;
    throw error;
  }
}

export async function compareWithArchive(
  releases: readonly Release[],
  matches: readonly (Match | undefined)[],
  discovery: Discovery,
): Promise<Verdict[]> {
  const verdicts = releases.map((): Verdict => undefined);
  const judge = (place: number, digests: Int32Array | undefined, index: number): void => {
    const match = matches[place];
    if (!match || !digests) return;
    verdicts[place] = isSameDigest(digests, index, discovery.digests, match.version)
      ? 'same'
      : 'different';
  };
  const last = matches.findLastIndex(Boolean);
  const first = releases.findIndex(isWhole);
  if (first >= 0 && first <= last) {
    // Changes need all the versions before them, and dumps do not.
    const between = [...releases.keys()].slice(first, last + 1);
    const places = releases.slice(first, last + 1).every(isWhole)
      ? between.filter((place) => matches[place])
      : between;
    const digests = await digestsOf(
      places.map((place) => releases[place]),
      false,
      discovery,
    );
    places.forEach((place, index) => judge(place, digests, index));
  } else if (matches[last]?.version === discovery.earlier.length - 1) {
    // Changes that made the last version have no effect when they are applied to it again.
    judge(last, await digestsOf([releases[last]], true, discovery), discovery.earlier.length);
  }
  return verdicts;
}
