/** Turns the inputs that a user gives into the steps of a history. */

import { createReadStream, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { discard, readFileChunks } from '../document/bytes/chunks.js';
import { decompressed } from '../document/bytes/decompress.js';
import { isTar } from '../document/bytes/tar.js';
import { glance } from '../document/content.js';
import type { Warn } from '../document/document.js';
import { baseName, isTarName, stemOf, syntaxOfName } from '../document/file-names.js';
import { arrange, dumpFirst } from './arrange.js';
import type { Discovery } from './discovery.js';
import { isChangeset } from './layouts/changesets.js';
import { folderStep } from './layouts/folders.js';
import { stepsOfFiles } from './layouts/registry.js';
import { fileDocument, listFolder, listTar } from './list-files.js';
import { MANIFEST_NAME, parseManifest } from './manifest.js';
import { withManifest } from './number-versions.js';
import { type QuadInput, spoolBytes, spoolQuads } from './spool-streams.js';
import type { Listing, Step } from './step.js';
import { compareNaturally, sameKind } from './version-names.js';

/** A path or a file: URL, `-` for standard input, or the quads of one version. */
export type Input = string | URL | QuadInput;

/** Of more files than this, those with telling names are not opened until they are scanned. */
const FEW_INPUTS = 16;

async function findFile(path: string, few: boolean, discovery: Discovery): Promise<Step | Listing> {
  const isStdin = path === '-' || path === '/dev/stdin';
  const stats = isStdin ? undefined : statSync(path);
  if (stats?.isDirectory()) return listFolder(path);
  // A pipe can be read only once, and its name says nothing.
  const isPipe = !stats?.isFile();
  const stored = isPipe
    ? await spoolBytes(isStdin ? process.stdin : createReadStream(path), discovery)
    : path;
  const document = fileDocument(stored, isStdin ? 'standard input' : path);
  let syntax = discovery.options.syntax ?? syntaxOfName(path);
  if (few || !syntaxOfName(path)) {
    const { head, chunks } = await decompressed(document.name, readFileChunks(stored));
    const packed = isTar(head) || isTarName(path);
    await discard(chunks);
    if (packed) return listTar(document, discovery.signal);
    syntax = await glance(
      document.name,
      readFileChunks(stored),
      discovery.options,
      (content) => content.syntax,
    );
  }
  const [step] = stepsOfFiles([{ path: baseName(path), document, syntax }]);
  return isPipe && !syntaxOfName(path) ? { ...step, name: null } : step;
}

/** Folders that are given side by side, and have a file's name in common, are a version each. */
function areVersions(listings: readonly Listing[]): boolean {
  const paths = listings.flatMap(({ entries }) => entries.map((entry) => entry.path));
  const telling = paths.filter((path) => !/^(\d+|data-(added|deleted)_.*)$/.test(stemOf(path)));
  return new Set(telling).size < telling.length;
}

function stepsOf(listing: Listing, warn: Warn): Step[] {
  const steps = arrange(listing, warn);
  if (listing.manifest === undefined) return steps;
  return withManifest(steps, parseManifest(`${listing.name}/${MANIFEST_NAME}`, listing.manifest));
}

/** A shell's * puts 10 before 9. Changesets are sorted anyway; dumps are left as given. */
function warnOfOrder(steps: readonly Step[], warn: Warn): void {
  const names = steps.flatMap((step) =>
    isChangeset(step) || step.name === null ? [] : [stemOf(step.name)],
  );
  const early = names.findIndex(
    (name, i) => i > 0 && sameKind(names[i - 1], name) && compareNaturally(names[i - 1], name) > 0,
  );
  if (early > 0) {
    warn(
      `${names[early]} is taken as later than ${names[early - 1]}, as given. A folder is read in natural order.`,
    );
  }
}

export async function discover(inputs: readonly Input[], discovery: Discovery): Promise<Step[]> {
  const found: (Step | Listing)[] = [];
  for (const [index, input] of inputs.entries()) {
    discovery.signal.throwIfAborted();
    if (typeof input !== 'string' && !(input instanceof URL)) {
      found.push(await spoolQuads(input, `input ${index}`, discovery));
      continue;
    }
    const path = input instanceof URL ? fileURLToPath(input) : input;
    found.push(await findFile(path, inputs.length <= FEW_INPUTS, discovery));
  }
  const asVersions =
    discovery.options.folders ?? areVersions(found.filter((item) => 'entries' in item));
  const folderName = ({ name }: Listing): string =>
    basename(resolve(name)).replace(/\.t(ar(\.\w+)?|gz|bz2?|xz|zst)$/i, '');
  const given = found.map((item) =>
    'entries' in item && asVersions ? folderStep(folderName(item), item.entries) : item,
  );
  warnOfOrder(
    given.filter((item) => 'role' in item),
    discovery.warn,
  );
  const steps = given.flatMap((item) =>
    'entries' in item ? stepsOf(item, discovery.warn) : [item],
  );
  return isChangeset(steps[0]) &&
    given.every((item) => 'role' in item) &&
    steps.at(-1)?.role === 'dump'
    ? dumpFirst(steps)
    : steps;
}
