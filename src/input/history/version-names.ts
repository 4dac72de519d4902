/** What file names say: whether a file is RDF, its place in a history, its label and its date. */
import { sep } from 'node:path';
import { normalizeDate } from '../../dates.js';
import type { Syntax } from '../plan.js';

const COMPRESSION = /\.(gz|gzip|bz2|xz|zst|zstd)$/i;
const TAR = /\.(tar|tgz|tbz2?|txz|tzst)$/i;

const ENDINGS = new Map<string, Syntax>([
  ['nt', 'ntriples'],
  ['ntriples', 'ntriples'],
  ['nq', 'nquads'],
  ['nquads', 'nquads'],
  ['ttl', 'turtle'],
  ['turtle', 'turtle'],
  ['n3', 'turtle'],
  ['trig', 'trig'],
  ['rdf', 'rdfxml'],
  ['rdfs', 'rdfxml'],
  ['owl', 'rdfxml'],
  ['jsonld', 'jsonld'],
  ['rdfp', 'patch'],
  ['rdfpatch', 'patch'],
]);
/** In a folder these are RDF only if their content says so. */
const VAGUE_ENDING = /\.(xml|json|patch)$/i;

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf(sep)) + 1);
}

export function isHidden(name: string): boolean {
  return name.startsWith('.') || name === '__MACOSX';
}

export function isCompressedName(name: string): boolean {
  return COMPRESSION.test(name) || (TAR.test(name) && !/\.tar$/i.test(name));
}

export function isTarName(name: string): boolean {
  return TAR.test(name.replace(COMPRESSION, ''));
}

export function syntaxOfName(name: string): Syntax | undefined {
  // A zipped dump cannot be read, but must be refused and not passed over.
  return ENDINGS.get(
    /\.(\w+?)(?:\.zip)?$/.exec(name.replace(COMPRESSION, ''))?.[1].toLowerCase() ?? '',
  );
}

export function hasVagueName(name: string): boolean {
  return VAGUE_ENDING.test(name.replace(COMPRESSION, ''));
}

/** The path without its known endings. */
export function withoutEndings(path: string): string {
  const plain = path.replace(COMPRESSION, '');
  return syntaxOfName(plain) || hasVagueName(plain)
    ? plain.slice(0, plain.lastIndexOf('.'))
    : plain;
}

export function stemOf(path: string): string {
  return withoutEndings(baseName(path));
}

const PRERELEASE = /^[-._]?(?:alpha|beta|pre|rc)(?![a-z])/i;

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Numbers by value, so 9.0 comes before 10.0, and 2.0-rc1 before 2.0. No locale is involved. */
export function compareNaturally(a: string, b: string): number {
  // Splitting puts text at the even places and numbers at the odd ones.
  const [left, right] = [a, b].map((name) => name.toLowerCase().split(/(\d+)/));
  for (let i = 0; i < left.length && i < right.length; i++) {
    const order =
      i % 2 === 1
        ? Math.sign(Number(BigInt(left[i]) - BigInt(right[i])))
        : Number(i > 0 && PRERELEASE.test(right[i])) - Number(i > 0 && PRERELEASE.test(left[i])) ||
          compareText(left[i], right[i]);
    if (order !== 0) return order;
  }
  return left.length - right.length || compareText(a, b);
}

/** Years far from ours count only with hyphens: without, such digits are likelier a serial number. */
const DATE =
  /(?<!\d)((?:19|20)\d\d|[12]\d{3}(?=-))([-_.]?)(\d\d)\2(\d\d)(?:T(\d\d)[-:]?(\d\d)(?:[-:]?(\d\d))?(Z|[+-]\d\d:?\d\d)?)?(?!\d)/;
/** Eight digits in a hexadecimal hash are no date. */
const HASH = /(?<![a-z\d])(?=\d*[a-f])[\da-f]{9,}(?![a-z\d])/g;

/** The first date in a name, year first. */
export function dateIn(name: string): string | null {
  const match = DATE.exec(name.replace(HASH, ''));
  if (!match) return null;
  const [, year, , month, day, hour, minute, second = '00', zone = ''] = match;
  const time = hour === undefined ? '' : `T${hour}:${minute}:${second}${zone}`;
  return normalizeDate(`${year}-${month}-${day}${time}`) ?? null;
}

/**
 * Whether the labels only count the versions, from 0 or from 1, when `before` versions precede
 * them. A version without a label fits any count.
 */
export function isCounter(labels: readonly (string | null)[], before: number): boolean {
  const counts = (first: number): boolean =>
    labels.every((label, i) => label === null || (/^\d+$/.test(label) && +label === first + i));
  return counts(before) || counts(before + 1);
}

export interface ChangesetName {
  readonly role: 'added' | 'deleted';
  readonly from: number;
  readonly to: number;
}

/** BEAR's `data-added_1-2.nt` and `data-deleted_1-2.nt`. */
export function parseChangesetName(path: string): ChangesetName | undefined {
  const match = /^data-(added|deleted)_(\d+)-(\d+)$/.exec(stemOf(path));
  if (!match) return undefined;
  return { role: match[1] as ChangesetName['role'], from: +match[2], to: +match[3] };
}

/** Whether two names differ in their numbers at most, as those of two versions do. */
export function sameKind(a: string, b: string): boolean {
  return a.replace(/[\d.]+/g, '') === b.replace(/[\d.]+/g, '');
}
