/** Finds out what each of the inputs that a user gives is. */

import { createReadStream, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { badInput } from '../../common/errors.js';
import { discard, readFileChunks } from '../document/bytes/chunks.js';
import { fileDocument } from '../document/bytes/origins.js';
import { needsConverter, openContent, startOf } from '../document/content.js';
import type { Document } from '../document/document.js';
import { baseName, hasVagueName, syntaxOfName } from '../document/file-names.js';
import type { Syntax } from '../document/syntax/registry.js';
import type { Discovery } from './discovery.js';
import type { FileSet, InputFile, Listing } from './file-set.js';
import { fileSetsOfFiles } from './layouts/registry.js';
import { withContextsBeside, withoutContexts } from './listing/contexts.js';
import { filesInFolder } from './listing/folder.js';
import { listFiles } from './listing/list-files.js';
import { filesInPackage } from './listing/package.js';
import { MANIFEST_NAME, type Manifest, parseManifest } from './manifest.js';
import { type QuadInput, spoolBytes, spoolQuads } from './spool-streams.js';

/** A path or a file: URL, `-` for standard input, or the quads of one version. */
export type Input = string | URL | QuadInput;

/** A folder or a package, consecutive files that were given by name, or a version without a name. */
export type FoundInput = Listing | InputFile[] | FileSet;

/** With more inputs than this, a file whose name shows its syntax is not opened until it is scanned. */
const FEW_INPUTS = 16;

/** Returns undefined if the file needs the converter. */
async function syntaxOf(
  { name, origin }: Document,
  { options }: Discovery,
): Promise<Syntax | undefined> {
  if (options.convert !== undefined) {
    const start = await startOf(name, readFileChunks(origin.path));
    const isForeign = await needsConverter(name, start.head);
    await discard(start.chunks);
    if (isForeign) return undefined;
  }
  const { syntax, head, chunks } = await openContent(name, readFileChunks(origin.path), options);
  // Other JSON would be read as a version without triples.
  const isPlainJson =
    syntax === 'jsonld' &&
    !options.syntax &&
    hasVagueName(name) &&
    !/"(@\w+|\w+:[^"]*)"\s*:/.test(head.toString());
  await discard(chunks);
  if (!isPlainJson) return syntax;
  throw badInput(
    name,
    'it is JSON, but has nothing of JSON-LD. Leave it out; or pass --syntax jsonld to read it anyway.',
  );
}

/** A manifest with a non-standard name is recognised as a JSON array of objects without JSON-LD keywords. */
function looksLikeManifest({ name, origin, size }: Document): boolean {
  if (!/\.json$/i.test(name) || size > 2 ** 26) return false;
  const text = readFileSync(origin.path, 'utf8');
  return /^\s*\[\s*\{\s*"(file|label|date|index)"\s*:/.test(text) && !text.includes('"@');
}

async function findPath(
  path: string,
  few: boolean,
  discovery: Discovery,
): Promise<Listing | InputFile | FileSet | Manifest> {
  const isStdin = path === '-' || path === '/dev/stdin';
  const stats = isStdin ? undefined : statSync(path);
  if (stats?.isDirectory()) return listFiles(path, await filesInFolder(path, discovery), discovery);
  // A pipe can be read only once, and its name says nothing.
  const isPipe = !stats?.isFile();
  const stored = isPipe
    ? await spoolBytes(isStdin ? process.stdin : createReadStream(path), discovery)
    : path;
  const document = fileDocument(stored, isStdin ? 'standard input' : path);
  if (baseName(path) === MANIFEST_NAME || looksLikeManifest(document)) {
    return parseManifest(path, readFileSync(stored, 'utf8'), discovery.warn);
  }
  let syntax = discovery.options.syntax ?? syntaxOfName(path);
  if (few || !syntaxOfName(path)) {
    const packed = await filesInPackage(document, discovery);
    if (packed) return listFiles(document.name, packed, discovery);
    syntax = await syntaxOf(document, discovery);
  }
  const plain = { path: baseName(path), document, syntax };
  const entry = isPipe ? plain : await withContextsBeside(plain, discovery.options);
  return isPipe && !syntaxOfName(path)
    ? { ...fileSetsOfFiles([entry], 'files')[0], name: null, label: null }
    : entry;
}

export async function findInputs(
  inputs: readonly Input[],
  discovery: Discovery,
): Promise<{ found: FoundInput[]; manifests: Manifest[] }> {
  const found: FoundInput[] = [];
  const manifests: Manifest[] = [];
  for (const [index, input] of inputs.entries()) {
    discovery.signal.throwIfAborted();
    const item =
      typeof input === 'string' || input instanceof URL
        ? await findPath(
            input instanceof URL ? fileURLToPath(input) : input,
            inputs.length <= FEW_INPUTS,
            discovery,
          )
        : await spoolQuads(input, `input ${index}`, discovery);
    const last = found.at(-1);
    if ('items' in item) manifests.push(item);
    else if (!('document' in item)) found.push(item);
    else if (Array.isArray(last)) last.push(item);
    else found.push([item]);
  }
  if (found.length === 0) {
    throw badInput(manifests[0].name, 'it is a manifest. Give the files that it describes too.');
  }
  const pathOf = ({ document }: InputFile, path: string): string =>
    resolve(dirname(document.name), path);
  return {
    found: found.map((item) => (Array.isArray(item) ? withoutContexts(item, pathOf) : item)),
    manifests,
  };
}

/** The RDF files of a path that is one whole version. */
export async function documentsAt(path: string, discovery: Discovery): Promise<Document[]> {
  const [item] = (await findInputs([path], discovery)).found;
  const files = Array.isArray(item) ? item : 'entries' in item ? item.entries : item.files;
  return files.map(({ document }) => document);
}
