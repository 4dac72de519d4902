/** Each release as several files side by side, which share its date or number: `persons_20190213.nt`. */

import { groupBy } from '../../../common/group-by.js';
import { stemOf } from '../../document/file-names.js';
import type { FileSet, InputFile, Layout } from '../file-set.js';
import { spelledOut } from '../spell-out.js';
import { dateMatchIn, HASH, PRERELEASE } from '../version-names.js';

/** The separators at either end of the text before or after a release's name. */
const EDGES = /^[-_. ]+|[-_. ]+$/g;
const CHUNK = /(?<![a-z])(part|chunk|shard|split|segment|piece)[-_. ]?\d+/i;
/** A number that is a word of its own, with any dotted parts and any mark of a pre-release. */
const NUMBER = new RegExp(
  `(?<![a-z\\d])v?\\d+(?:[._-]\\d+)*(?:${PRERELEASE.source}[.-]?\\d*)?(?![a-z\\d])`,
  'gi',
);

interface DumpPart {
  readonly file: InputFile;
  readonly release: string;
  /** The rest of the name, on each side. */
  readonly before: string;
  readonly after: string;
}

function partOf(file: InputFile): DumpPart | undefined {
  const stem = spelledOut(stemOf(file.path));
  const chunk = CHUNK.exec(stem)?.[0] ?? '';
  const rest = stem.replace(chunk, '').replace(HASH, '');
  const match = dateMatchIn(rest) ?? [...rest.matchAll(NUMBER)].at(-1);
  if (!match) return undefined;
  const [before, after] = [rest.slice(0, match.index), rest.slice(match.index + match[0].length)];
  return {
    file,
    release: match[0],
    before: `${before.replace(EDGES, '')} ${chunk}`,
    after: after.replace(EDGES, ''),
  };
}

/** Whether the parts are numbered as an exporter numbers its files: 00000, 00001... */
function areCounted(parts: readonly DumpPart[]): boolean {
  const numbers = parts
    .map(({ after }) => (/^00\d+$/.test(after) ? +after : Number.NaN))
    .sort((a, b) => a - b);
  return numbers[0] <= 1 && numbers.every((number, i) => number === numbers[0] + i);
}

/**
 * Whether the files of a release are parts of one dump. Different words before the release's name mean that
 * they are. Words after it count only if several recur in other releases, because `1.0-fixed` is a version
 * of its own. Hashes never count.
 */
function areParts(releases: readonly DumpPart[][]): boolean {
  const wordsOf = (text: string): string =>
    CHUNK.test(text) ? text : text.replace(/\b[\da-f]{7,}\b|[\d\W_]+/gi, '');
  const kinds = (parts: readonly DumpPart[], side: 'before' | 'after'): Set<string> =>
    new Set(parts.map((part) => wordsOf(part[side])));
  if (releases.some((parts) => kinds(parts, 'before').size > 1)) return true;
  if (releases.length > 1 && releases.every(areCounted)) {
    return releases.some((parts) => parts.length > 1);
  }
  const uses = groupBy(
    releases.flatMap((parts) => [...kinds(parts, 'after')]),
    String,
  );
  const recurring = [...uses].filter(
    ([kind, all]) => kind !== '' && all.length >= Math.min(2, releases.length),
  );
  return recurring.length > 1 && releases.some((parts) => kinds(parts, 'after').size > 1);
}

function releasesIn(files: readonly InputFile[]): DumpPart[][] {
  return [
    ...groupBy(
      files.flatMap((file) => partOf(file) ?? []),
      (part) => part.release,
    ).values(),
  ];
}

function fileSetOf(parts: readonly DumpPart[]): FileSet {
  const label = parts[0].release;
  return {
    name: label,
    label,
    layout: splitDumps,
    role: 'dump',
    files: parts.map((part) => part.file),
  };
}

export const splitDumps: Layout = {
  description: 'several files per version, which share a date or a number',
  manyFiles: 'split',
  take(files) {
    const releases = releasesIn(files);
    return areParts(releases) ? releases.map(fileSetOf) : [];
  },
};

/** For an archive that is known to have this layout, where one release alone would not show it. */
export const knownSplitDumps: Layout = {
  ...splitDumps,
  take: (files) => releasesIn(files).map(fileSetOf),
};

export function isChunkName(name: string): boolean {
  return CHUNK.test(name);
}
