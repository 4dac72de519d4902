/**
 * An export leaves a hidden list of its files with their checksums. Only what that list vouches for
 * is ever replaced.
 */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { quote, VrdfError } from '../errors.js';
import { readFileChunks } from '../input/document/bytes/chunks.js';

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
      `${folder} holds other files than an export wrote, or changed ones, such as ${quote(item.name)}. Choose a new folder, or remove this one yourself.`,
    );
  }
  return items.length;
}
