/** The commands for people, each as a whole process. */
import { openArchive } from 'vrdf';
import { formatBytes } from '../../src/common/units.js';
import { archiveOf } from '../archives.js';
import { raceVrdf } from '../processes.js';
import { printTable } from '../tables.js';
import { spreadTriples } from './sample.js';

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
  printTable(['Command', 'Seconds', 'Output'], rows);
}
