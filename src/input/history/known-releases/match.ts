/** Finds, for each release among the inputs, the archived version that its name points to. */

import { groupBy } from '../../../common/group-by.js';
import { inputLabelOf } from '../../../format/version-table.js';
import type { Discovery } from '../discovery.js';
import { isReleaseName } from '../version-names.js';
import { ArchivedNames } from './archived-names.js';
import { isWhole, type Match, nameOf, type Release } from './release.js';

/**
 * Whether the last release has a name like `dump` or `current`, which is reused for each new state of the
 * data.
 */
export function endsInReusedName(releases: readonly Release[]): boolean {
  const [last, before] = releases.slice(-2).reverse();
  const isNumbered = (release: Release): boolean => isReleaseName(nameOf(release) ?? '');
  return !isNumbered(last) && (!before || isNumbered(before) || !isWhole(last));
}

function byName(releases: readonly Release[], discovery: Discovery): (Match | undefined)[] {
  const names = new ArchivedNames(discovery, releases.map(nameOf));
  const matches = releases.map((): Match | undefined => undefined);
  for (const [name, places] of groupBy(releases.keys(), (place) => nameOf(releases[place]))) {
    if (name === null) continue;
    // The files v1/o.ttl and v2/o.ttl have the same name. Pair them in order with the last versions of that
    // name.
    const versions = names.allByInputLabel(name).slice(-places.length);
    versions.forEach((version, i) => (matches[places[i]] = { version, isSure: true }));
    if (versions.length > 0) continue;
    // The version may have been relabelled since, by hand or by a manifest.
    const [place] = places;
    const version =
      names.byLabel(name) ??
      names.byInputLabel(releases[place][0].label ?? name) ??
      names.bySimilarLabel(name);
    if (version !== undefined) matches[place] = { version, isSure: false };
  }
  return matches;
}

export function matchReleases(
  releases: readonly Release[],
  discovery: Discovery,
): (Match | undefined)[] {
  const { earlier } = discovery;
  const named = byName(releases, discovery);
  const claimed = new Set(named.flatMap((match) => (match?.isSure ? match.version : [])));
  const matches = named.map((match) =>
    !match || match.isSure || claimed.size < claimed.add(match.version).size ? match : undefined,
  );
  const last = matches.at(-1);
  if (last && endsInReusedName(releases)) matches[matches.length - 1] = { ...last, isSure: false };

  // A version whose name has another form may be the same release: release 2 forgot the name that a
  // label replaced, and a package that is given alone is named after the file in it.
  const guess = (place: number, version: number): void => {
    if (matches[place] || !earlier[version] || claimed.has(version)) return;
    const [old, name] = [inputLabelOf(earlier[version]), nameOf(releases[place])].map((own) =>
      own?.replace(/\d+/g, '0'),
    );
    if (old === name) return;
    matches[place] = { version, isSure: false };
    claimed.add(version);
  };
  const firstName = inputLabelOf(earlier[0]);
  if (
    claimed.size === 0 &&
    releases.length > earlier.length &&
    firstName &&
    !isReleaseName(firstName)
  ) {
    guess(0, 0);
  }
  for (const direction of [1, -1]) {
    for (const place of direction > 0 ? releases.keys() : [...releases.keys()].reverse()) {
      const neighbour = matches[place - direction];
      if (neighbour) guess(place, neighbour.version + direction);
    }
  }
  return matches;
}
