/**
 * An export leaves a receipt: a hidden list of its files with their checksums. A later export replaces only
 * files that match that list.
 */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quote, VrdfError } from '../common/errors.js';
import { readFileChunks } from '../input/document/bytes/chunks.js';
import { statOf } from '../safe-write/rename.js';

export const RECEIPT_NAME = '.vrdf-export';

/** In the form that `sha256sum --check` reads. */
export function receiptLine(name: string, digest: string): string {
  return `${digest}  ${name}\n`;
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of readFileChunks(path)) hash.update(chunk);
  return hash.digest('hex');
}

/** Throws unless every file in the folder is as an export wrote it. Returns how many there are. */
export async function checkReceipt(folder: string): Promise<number> {
  const items = readdirSync(folder, { withFileTypes: true });
  const hasReceipt = items.some((item) => item.name === RECEIPT_NAME && item.isFile());
  const receipt = new Set(
    hasReceipt ? readFileSync(join(folder, RECEIPT_NAME), 'utf8').split(/(?<=\n)/) : [],
  );
  for (const item of items) {
    if (item.name === RECEIPT_NAME && hasReceipt) continue;
    const path = join(folder, item.name);
    if (hasReceipt && item.isFile() && receipt.has(receiptLine(item.name, await digestOf(path)))) {
      continue;
    }
    throw new VrdfError(
      'OUTPUT_EXISTS',
      `${folder} has files that vrdf did not write, or that have changed since, such as ${quote(item.name)}. Choose a new folder, or remove this one yourself.`,
    );
  }
  return items.length;
}

/** A folder may be replaced if it is empty, or with `force` if an export wrote everything in it. */
export async function mayReplace(
  output: string,
  asFolder: boolean,
  force: boolean,
): Promise<boolean> {
  const existing = statOf(output);
  if (existing?.isDirectory()) return (await checkReceipt(output)) === 0 || force;
  if (!existing || !asFolder) return force;
  throw new VrdfError(
    'OUTPUT_EXISTS',
    `${output} is a file, where a folder is needed. Choose another output.`,
  );
}

/** Writes the receipt for the files in a new folder. */
export async function writeReceipt(folder: string): Promise<void> {
  let receipt = '';
  for (const name of readdirSync(folder)) {
    receipt += receiptLine(name, await digestOf(join(folder, name)));
  }
  writeFileSync(join(folder, RECEIPT_NAME), receipt, { flush: true });
}
