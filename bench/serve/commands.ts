/** The commands for people, each as a whole process. */
import { openArchive } from 'vrdf';
import { formatBytes } from '../../src/common/units.js';
import { median } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { vrdf } from '../workbench.js';
import { spreadTriples } from './sample.js';

export async function timeCommands(path: string): Promise<void> {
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
    const runs = [0, 1, 2].map(() => vrdf(name, path, ...args));
    return [
      [name, ...args].join(' '),
      rounded(median(runs.map(({ seconds }) => seconds))),
      formatBytes(runs[0].output.length),
    ];
  });
  console.log(markdownTable(['Command', 'Seconds', 'Output'], rows));
}
