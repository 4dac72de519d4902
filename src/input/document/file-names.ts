/** What a file's name says about its content. */

import { sep } from 'node:path';
import { SYNTAX_NAMES, SYNTAXES, type Syntax } from './syntax/registry.js';

const COMPRESSION = /\.(gz|gzip|bz2|xz|zst|zstd)$/i;

const TAR = /\.(tar|tgz|tbz2?|txz|tzst)$/i;

const ENDINGS = new Map(
  SYNTAX_NAMES.flatMap((syntax) => SYNTAXES[syntax].endings.map((ending) => [ending, syntax])),
);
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
