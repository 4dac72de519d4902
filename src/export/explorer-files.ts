/** The built explorer, as `serve` and `publish` hand it out. */

import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { distFile } from '../system/dist-file.js';

/** The explorer's Content Security Policy: it may load only its own files, and run only its own code. */
export const EXPLORER_POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'";

/** Returns the explorer's files by name. The page gets the archive's file name as its title. */
export function explorerFiles(archive: string): Map<string, Buffer> {
  const folder = dirname(distFile('#vrdf/explorer'));
  const files = new Map(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]),
  );
  const title = basename(archive, '.vrdf').replace(
    /[&<>"']/g,
    (char) => `&#${char.charCodeAt(0)};`,
  );
  const page = String(files.get('index.html')).replace(/__(TITLE|POLICY)__/g, (_, slot) =>
    slot === 'TITLE' ? title : EXPLORER_POLICY,
  );
  return files.set('index.html', Buffer.from(page));
}
