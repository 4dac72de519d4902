import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Parser, Store } from 'n3';

const MF = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';
const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';

/** The entries of a W3C manifest; its includes are not followed. */
export function manifestEntries(folder) {
  const path = join(folder, 'manifest.ttl');
  const store = new Store(
    new Parser({ baseIRI: pathToFileURL(path).href }).parse(readFileSync(path, 'utf8')),
  );
  const lists = store.extractLists();
  const get = (subject, property) => store.getObjects(subject, property, null);
  const fileOf = (term) =>
    term?.value.startsWith('file:') ? fileURLToPath(term.value) : undefined;
  const [base] = get(null, `${MF}assumedTestBase`);
  return get(null, `${MF}entries`)
    .flatMap((list) => lists[list.value] ?? [])
    .map((entry) => {
      const [action] = get(entry, `${MF}action`);
      return {
        name: entry.value.replace(/.*#/, ''),
        type: get(entry, TYPE)[0]?.value.replace(/.*#/, ''),
        action: fileOf(action),
        base: base && fileOf(action)?.replace(`${dirname(path)}/`, base.value),
        result: fileOf(get(entry, `${MF}result`)[0]),
        files: (property) => get(action, property).map(fileOf),
      };
    });
}
