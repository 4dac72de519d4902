/** The commands for people, each as a whole process. */
import { writeFileSync } from 'node:fs';
import { openArchive } from 'vrdf';
import { formatBytes } from '../../src/common/units.js';
import { WELL_KNOWN_PREFIXES } from '../../src/terms/prefixes.js';
import { archiveOf } from '../archives.js';
import { raceVrdf } from '../processes.js';
import { scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { printTable } from '../tables.js';
import { spreadTriples } from './sample.js';

/** A synthetic ontology with eight triples per class. An edit changes a tenth of the comments. */
function ontologyFile(name: string, namespace: string, isEdited: boolean): string {
  const classes = unlessSmoke(6250, 10);
  const lines = Array.from({ length: classes }, (_, i) => {
    const comment = `The text of class ${i}${isEdited && i % 10 === 0 ? ', edited' : ''}`;
    const restriction = `[ a owl:Restriction ; owl:onProperty :p${i % 7} ; owl:someValuesFrom :C${(7 * i) % classes} ]`;
    return `:C${i} a owl:Class ; rdfs:label "class ${i}" ; rdfs:comment "${comment}" ; rdfs:subClassOf :C${i >> 1}, ${restriction} .\n`;
  });
  const prefixes = ['owl', 'rdfs'].map(
    (own) => `@prefix ${own}: <${WELL_KNOWN_PREFIXES.get(own)}> .\n`,
  );
  writeFileSync(scratch(name), [`@prefix : <${namespace}> .\n`, ...prefixes, ...lines].join(''));
  return scratch(name);
}

export async function timeCommands(history: string): Promise<void> {
  const path = archiveOf(history);
  const archive = await openArchive(path);
  const [{ subject }] = spreadTriples(archive, 9);
  const middle = `version:${archive.versions.length >> 1}`;
  const commands = [
    ['log'],
    ['log', `<${subject.value}>`],
    ['log', `<${subject.value}x>`],
    ['log', 'rdf:type', '--rows', '10'],
    ['search', 'augustus'],
    ['search', 'e'],
    ['summary'],
    ['summary', '--from', middle],
    ['versions', '--contained-in', 'latest'],
    ['diff', '--from', middle, '--stat'],
    ['diff', '--from', 'latest~1', '--format', 'text'],
    ['diff', '--from', 'latest~10', '--format', 'markdown'],
    ['diff', '--from', middle, '--format', 'text'],
  ];
  const rows = commands.map(([name, ...args]) => {
    const [{ seconds, output }] = raceVrdf(3, [[name, path, ...args]]);
    return [[name, ...args].join(' '), seconds, formatBytes(output.length)];
  });
  const old = ontologyFile('old.ttl', 'http://example.org/1/', false);
  for (const [what, release] of [
    ['edited', 1],
    ['edited and moved', 2],
  ] as const) {
    const edited = ontologyFile('new.ttl', `http://example.org/${release}/`, true);
    const [{ seconds, output }] = raceVrdf(3, [['diff', old, edited, '--format', 'markdown']]);
    rows.push([`diff of two synthetic files, ${what}`, seconds, formatBytes(output.length)]);
  }
  printTable(['Command', 'Seconds', 'Output'], rows);
}
