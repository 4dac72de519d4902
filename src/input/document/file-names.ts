/** What a file's name says about its content. */

import { sep } from 'node:path';
import { SYNTAX_NAMES, SYNTAXES, type Syntax } from './syntax/registry.js';

const COMPRESSION = /\.(gz|gzip|bz2|xz|zst|zstd|zip|lzma|lz|lz4|lzo|z|7z|rar)$/i;

const TAR = /\.(tar|tgz|tbz2?|txz|tzst)$/i;

const ENDINGS = new Map(
  SYNTAX_NAMES.flatMap((syntax) => SYNTAXES[syntax].endings.map((ending) => [ending, syntax])),
);
/** In a folder, a file with one of these endings is read only if its content looks like RDF. */
const VAGUE_ENDING = /\.(xml|json|ndjson|jsonl|patch)$/i;
/** The endings of the syntaxes that need a converter. */
const FOREIGN_ENDING = /\.(obo|ofn|omn|owx|trix|rj)$/i;

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf(sep)) + 1);
}

export function isHidden(name: string): boolean {
  return name.startsWith('.') || name === '__MACOSX';
}

export function isCompressedName(name: string): boolean {
  return COMPRESSION.test(name) || (TAR.test(name) && !/\.tar$/i.test(name));
}

/**
 * Whether the name is that of a package: a tar or zip file that is read as a folder. `a.nt.zip` is only a
 * compressed file.
 */
export function isPackageName(name: string): boolean {
  return isTarName(name) || (/\.zip$/i.test(name) && !syntaxOfName(name));
}

export function withoutPackageEnding(name: string): string {
  return name.replace(COMPRESSION, '').replace(TAR, '');
}

export function isTarName(name: string): boolean {
  return TAR.test(name.replace(COMPRESSION, ''));
}

export function syntaxOfName(name: string): Syntax | undefined {
  return ENDINGS.get(/\.(\w+)$/.exec(name.replace(COMPRESSION, ''))?.[1].toLowerCase() ?? '');
}

export function hasVagueName(name: string): boolean {
  return VAGUE_ENDING.test(name.replace(COMPRESSION, ''));
}

export function hasForeignName(name: string): boolean {
  return FOREIGN_ENDING.test(name.replace(COMPRESSION, ''));
}

/** The file's ending with its dot, ignoring any compression ending; or '' if it has none. */
export function endingOf(name: string): string {
  return /\.\w+$/.exec(name.replace(COMPRESSION, ''))?.[0] ?? '';
}

/** The path without its known endings. */
export function withoutEndings(path: string): string {
  const plain = path.replace(COMPRESSION, '');
  return syntaxOfName(plain) || hasVagueName(plain) || hasForeignName(plain)
    ? plain.slice(0, plain.lastIndexOf('.'))
    : plain;
}

export function stemOf(path: string): string {
  return withoutEndings(baseName(path));
}
