/** Finds the JSON-LD contexts that the files of a folder or a package name by relative addresses. */

import { statSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { VrdfError } from '../../../common/errors.js';
import { type Chunks, collected, readFileChunks } from '../../document/bytes/chunks.js';
import { openEach } from '../../document/bytes/origins.js';
import { openContent } from '../../document/content.js';
import type { Document, LocalContexts } from '../../document/document.js';
import type { ReadOptions } from '../../document/read-options.js';
import {
  gatherContexts,
  relativeAddressesIn,
} from '../../document/syntax/json-ld/local-contexts.js';
import type { InputFile } from '../file-set.js';

/**
 * A file may have a document on each line, and be larger than any string. It is searched in parts of this
 * size.
 */
const SEARCHED_BYTES = 2 ** 26;

/** A file that cannot be read gives nothing here. The scan reports it. */
async function readText<Result>(
  name: string,
  stored: Chunks,
  { encoding }: ReadOptions,
  read: (chunks: Chunks) => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await read((await openContent(name, stored, { encoding, syntax: 'jsonld' })).chunks);
  } catch (error) {
    if (error instanceof VrdfError && error.code === 'BAD_INPUT') return undefined;
    throw error;
  }
}

export function contextTextOf(
  name: string,
  stored: Chunks,
  options: ReadOptions,
): Promise<string | undefined> {
  return readText(name, stored, options, async (chunks) => (await collected(chunks)).toString());
}

export async function contextAddressesOf(
  name: string,
  stored: Chunks,
  options: ReadOptions,
): Promise<string[]> {
  const addresses = new Set<string>();
  await readText(name, stored, options, async (chunks) => {
    const decoder = new TextDecoder();
    let text = '';
    const search = (): void => relativeAddressesIn(text).forEach((own) => addresses.add(own));
    for await (const chunk of chunks) {
      if (text.length > SEARCHED_BYTES) {
        search();
        text = text.slice(-SEARCHED_BYTES / 64);
      }
      text += decoder.decode(chunk, { stream: true });
    }
    search();
  });
  return [...addresses];
}

/** For a file that was given by name, the input is its folder. */
export async function withContextsBeside(
  entry: InputFile,
  options: ReadOptions,
): Promise<InputFile> {
  if (entry.syntax !== 'jsonld') return entry;
  const { document } = entry;
  const addresses = await contextAddressesOf(
    document.name,
    readFileChunks(document.origin.path),
    options,
  );
  if (addresses.length === 0) return entry;
  const contexts = await gatherContexts('', addresses, async (path) => {
    const file = join(dirname(document.origin.path), path);
    const isFile = !file.includes('\0') && statSync(file, { throwIfNoEntry: false })?.isFile();
    return isFile ? contextTextOf(file, readFileChunks(file), options) : undefined;
  });
  return { ...entry, document: { ...document, contexts } };
}

function isOnlyContext(text: string): boolean {
  try {
    return Object.keys(JSON.parse(text)).join() === '@context';
  } catch {
    return false;
  }
}

/** Leaves out the files that are only the context of another file, so that they are not taken for versions. */
export function withoutContexts(
  entries: readonly InputFile[],
  pathOf: (entry: InputFile, context: string) => string,
): InputFile[] {
  const texts = new Map(
    entries.flatMap((entry) =>
      [...(entry.document.contexts?.texts ?? [])].map(([path, text]) => [
        pathOf(entry, path),
        text,
      ]),
    ),
  );
  const data = entries.filter((entry) => {
    const text = texts.get(pathOf(entry, entry.path));
    return text === undefined || !isOnlyContext(text);
  });
  return data.length > 0 ? data : [...entries];
}

/** `documentAt` returns any file of the input by its path, even one that is not read as data. */
export async function withContexts(
  entries: readonly InputFile[],
  documentAt: (path: string) => Document | undefined,
  options: ReadOptions,
): Promise<InputFile[]> {
  const addressesOf = new Map<InputFile, string[]>();
  for await (const [entry, open] of openEach(entries.filter(({ syntax }) => syntax === 'jsonld'))) {
    const addresses = await contextAddressesOf(entry.document.name, open(), options);
    if (addresses.length > 0) addressesOf.set(entry, addresses);
  }
  // A tar file is read from its start each time, so all the contexts that are wanted are read together.
  const texts = new Map<string, string | undefined>();
  for (;;) {
    const wanted = new Set<string>();
    const read = async (path: string): Promise<string | undefined> => {
      if (!texts.has(path)) wanted.add(path);
      return texts.get(path);
    };
    const gathered = new Map<string, LocalContexts>();
    const complete: InputFile[] = [];
    for (const entry of entries) {
      const [folder, addresses] = [posix.dirname(entry.path), addressesOf.get(entry)];
      const key = JSON.stringify([folder, addresses]);
      if (addresses && !gathered.has(key)) {
        gathered.set(key, await gatherContexts(folder, addresses, read));
      }
      const contexts = gathered.get(key);
      complete.push(contexts ? { ...entry, document: { ...entry.document, contexts } } : entry);
    }
    if (wanted.size === 0) return withoutContexts(complete, (_, path) => path);
    const files = [...wanted].flatMap((path) => {
      texts.set(path, undefined);
      const document = documentAt(path);
      return document ? [{ path, document }] : [];
    });
    for await (const [{ path, document }, open] of openEach(files)) {
      texts.set(path, await contextTextOf(document.name, open(), options));
    }
  }
}
