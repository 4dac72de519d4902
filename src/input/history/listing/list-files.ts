/** Tells which of the files in a folder, a package or a commit are RDF, and names the doubtful ones. */

import { basename, join, resolve } from 'node:path';
import { badInput, printable, VrdfError } from '../../../common/errors.js';
import { groupBy } from '../../../common/group-by.js';
import { type Chunks, collected } from '../../document/bytes/chunks.js';
import { evidenceOf } from '../../document/content.js';
import type { Document, Warn } from '../../document/document.js';
import {
  baseName,
  hasForeignName,
  hasVagueName,
  isCompressedName,
  isPackageName,
  syntaxOfName,
} from '../../document/file-names.js';
import type { ForeignFormat } from '../../document/syntax/foreign.js';
import type { Syntax } from '../../document/syntax/registry.js';
import { type Discovery, someOf } from '../discovery.js';
import type { InputFile, Listing } from '../file-set.js';
import { MANIFEST_NAME, type Manifest, parseManifest } from '../manifest.js';
import { withContexts } from './contexts.js';

export interface FoundFile extends Pick<Document, 'origin' | 'size'> {
  /** Its bytes as stored, or at least their start. */
  open(): Chunks;
  /** As `tar -t` lists it, with any folder that wraps the whole package. */
  readonly pathInPackage?: string;
}

/**
 * A pattern may match the path within the folder or package `name`, that path with the name in front, or
 * the path that messages show.
 */
export function isExcluded(
  name: string,
  path: string,
  { exclusion }: Discovery,
  pathInPackage = path,
): boolean {
  return exclusion.has(path, `${basename(resolve(name))}/${path}`, join(name, path), pathInPackage);
}

/** Why a file is not read, though it may be RDF. */
interface Doubt {
  readonly doubt: string;
  /** Whether a converter could read it. */
  readonly isConvertible?: boolean | undefined;
}

/** Files with these endings are never RDF, or only quote some. */
const NEVER_RDF =
  /\.(md|rst|adoc|tex|pdf|docx?|xlsx?|csv|tsv|png|jpe?g|gif|svg|ico|css|[cm]?js|ts|py|java|jar|sh|ya?ml|rq|ru|sparql|shexc?|html?|vrdf)$/i;

export function needsSniffing(name: string): boolean {
  return !syntaxOfName(name) && !NEVER_RDF.test(name) && !isPackageName(name);
}

/** Returns the syntax of a file to read, a doubt about a file that may be RDF but is not read, or undefined. */
export async function classify(
  name: string,
  open: () => Chunks,
): Promise<Syntax | Doubt | undefined> {
  if (isPackageName(name)) {
    return { doubt: 'a tar or zip file here is read only if it is given as an input.' };
  }
  if (!needsSniffing(name)) return syntaxOfName(name);
  const expected = hasVagueName(name) || isCompressedName(name);
  const evidence = await evidenceOf(name, open()).catch((error: unknown) => {
    // A file whose name does not even suggest RDF must not stop a build.
    if (!(error instanceof VrdfError) || error.code !== 'BAD_INPUT') throw error;
    if (isCompressedName(name) && !/\.(7z|rar)$/i.test(name)) throw error;
    return isCompressedName(name)
      ? ({
          isData: true,
          name: 'packed in an unsupported format',
          remedy: 'Unpack it first',
        } as ForeignFormat)
      : undefined;
  });
  if (typeof evidence === 'object') {
    const { isData, isConvertible, remedy } = evidence;
    return isData ? { doubt: `it is ${evidence.name}. ${remedy}.`, isConvertible } : undefined;
  }
  if (evidence === undefined && hasForeignName(name)) {
    return {
      doubt: 'its ending is that of a syntax that only --convert can read.',
      isConvertible: true,
    };
  }
  if (evidence === undefined || expected) return evidence;
  return {
    doubt:
      'it looks like RDF, but its name does not say so. To read it, end its name in .nt, .ttl or the like.',
  };
}

export function warnOfDoubts(
  doubts: Iterable<readonly [name: string, doubt: string]>,
  warn: Warn,
): void {
  for (const [doubt, files] of groupBy(doubts, ([, text]) => text)) {
    warn(`passed over ${someOf(files.map(([name]) => name))}: ${doubt}`);
  }
}

/** `files` is keyed by the paths within the folder or package `name`. */
export async function listFiles(
  name: string,
  files: ReadonlyMap<string, FoundFile>,
  discovery: Discovery,
): Promise<Listing> {
  const { warn, options, record } = discovery;
  const contexts = new Set(Object.values(options.contexts ?? {}).map((path) => resolve(path)));
  const entries: InputFile[] = [];
  const manifests = new Map<string, Manifest>();
  const doubts: [string, string][] = [];
  const documentOf = (path: string, { origin, size }: FoundFile): Document => ({
    name: join(name, path),
    origin,
    size,
    pathInInput: path,
  });
  for (const [path, file] of files) {
    if (isExcluded(name, path, discovery, file.pathInPackage)) continue;
    const [document, { open }] = [documentOf(path, file), file];
    if (baseName(path) === MANIFEST_NAME) {
      manifests.set(
        path.slice(0, -MANIFEST_NAME.length),
        parseManifest(document.name, (await collected(open())).toString(), warn),
      );
      continue;
    }
    if (contexts.size > 0 && contexts.has(resolve(document.name))) continue;
    const syntax = await classify(document.name, open);
    if (typeof syntax === 'string') entries.push({ path, document, syntax });
    else if (syntax?.isConvertible && record.converted) {
      entries.push({ path, document, syntax: undefined });
    } else if (syntax) doubts.push([document.name, syntax.doubt]);
  }
  if (entries.length === 0) {
    const [doubt] = doubts;
    throw badInput(
      name,
      `it holds no RDF file that can be read. ${doubt ? `As to ${printable(doubt[0])}: ${doubt[1]}` : 'Give the files themselves, or end their names in .nt, .ttl or the like.'}`,
    );
  }
  warnOfDoubts(doubts, warn);
  entries.sort((a, b) => (a.path < b.path ? -1 : 1));
  const documentAt = (path: string): Document | undefined => {
    const file = files.get(path);
    return file && documentOf(path, file);
  };
  return { name, entries: await withContexts(entries, documentAt, options), manifests };
}

/**
 * A broken link with an RDF name means missing data, and is an error. Any other may have been a folder, and
 * gets a warning.
 */
export function noteBrokenLink(name: string, remedy: string, warn: Warn): void {
  if (syntaxOfName(name)) throw badInput(name, `it is a link that leads to no file. ${remedy}`);
  warn(`passed over ${printable(name)}: it is a link that leads nowhere. ${remedy}`);
}
