/** The public data sets and the W3C's suites. See "Checks" in docs/development.md. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, linesOf, put, SCRATCH } from './files.js';

const DATA = process.env.VRDF_DATA ?? 'out/data';

export const packedSet = (name) =>
  ['tar.xz', 'tar'].map((ending) => join(DATA, `${name}.${ending}`)).find(existsSync);

/** Whether all are at hand. A test that is left out for a missing one is named at the end of the run. */
export function hasSets(...names) {
  const missing = names.filter((name) => !packedSet(name));
  for (const name of missing) put(SCRATCH, { [`missing/${name}`]: '' });
  return missing.length === 0;
}

/** The folder of a set, unpacked once for the whole run. */
export function dataSet(name) {
  const home = join(SCRATCH, `set-${name}`);
  if (!existsSync(home)) {
    const draft = folderWith();
    execFileSync('tar', ['-xf', packedSet(name), '-C', draft]);
    try {
      renameSync(draft, home);
    } catch (error) {
      // Another test file was quicker.
      if (!existsSync(home)) throw error;
    }
  }
  return join(home, name);
}

/**
 * How many triples a changeset deletes and adds again with only their language tag's case changed.
 */
function respelled(name, version) {
  const [added, deleted] = ['added', 'deleted'].map((kind) => {
    const path = join(dataSet(name), `data-${kind}_${version}-${version + 1}.nt`);
    const lines = existsSync(path) ? linesOf(readFileSync(path, 'utf8')) : [];
    return new Set(lines.map((line) => line.replace(/"@[\w-]+ \.$/, (tag) => tag.toLowerCase())));
  });
  return [...added].filter((line) => deleted.has(line)).length;
}

/**
 * Triples, added and removed for each version. The published table counts `@en-us` becoming
 * `@en-US` as a change, which happens in two versions of qudt-units; to RDF it is none.
 */
export function expectedCounts(name) {
  return linesOf(readFileSync(`${dataSet(name)}.counts.tsv`, 'utf8'))
    .slice(1)
    .map((row, version) => {
      const [triples, added, removed] = row.split('\t').slice(2).map(Number);
      const same = name === 'qudt-units' ? respelled(name, version) : 0;
      return [triples, added - same, removed - same];
    });
}

export const countsOf = (archive) =>
  archive.versions.map((row) => [row.triples, row.added, row.removed]);

export const HISTORIES = [
  'schemaorg',
  'dbpedia-ontology',
  'qudt-units',
  'rda',
  'nomisma',
  'wikipathways-covid',
];
