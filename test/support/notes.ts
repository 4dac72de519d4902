/** Short ways to compare small Turtle documents. */

import { build } from './archives.js';
import { runVrdf } from './command.js';

export const PREFIXES = `PREFIX : <http://example.org/> PREFIX old: <http://example.org/1/> PREFIX new: <http://example.org/2/>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#> PREFIX sh: <http://www.w3.org/ns/shacl#>
PREFIX swrl: <http://www.w3.org/2003/11/swrl#> PREFIX obo: <http://purl.obolibrary.org/obo/>\n`;

/** An archive with these versions, labelled v1, v2 and so on. `run` gives it to a command. */
export async function historyOf(...versions) {
  const built = await build(
    Object.fromEntries(versions.map((text, i) => [`v${i + 1}.trig`, PREFIXES + text])),
  );
  const run = (command, ...args) => runVrdf(built.folder, [command, built.output, ...args]);
  return { ...built, run };
}

/** The lines of the text diff after its summary, without their indents. */
export async function notesOf(before, after, ...flags) {
  const { run } = await historyOf(before, after);
  const { stdout } = await run('diff', '--from', '0', '--format', 'text', ...flags);
  const [, ...blocks] = stdout.split('\n\n');
  return blocks.flatMap((block) => block.trim().split(/\n */));
}
