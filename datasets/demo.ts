/** Builds the sample, a made-up catalogue of the solar system in five editions, and queries it. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';

const ARCHIVE = 'out/sky.vrdf';
const PREFIX = ['--prefix', 'x=http://example.org/space/'];

function show(question: string, ...args: string[]): void {
  const typed = args.map((arg) => (/[ ?]/.test(arg) ? `'${arg}'` : arg));
  console.log(`\n# ${question}\n$ npx vrdf ${typed.join(' ')}`);
  execFileSync(process.execPath, ['dist/cli.cjs', ...args], { stdio: 'inherit' });
}

mkdirSync('out', { recursive: true });
show('Compress five dumps', 'build', 'datasets/sample', '-o', ARCHIVE, '--force');
show('Which versions are there?', 'versions', ARCHIVE);
show('Which were the dwarf planets at last?', 'mat', ARCHIVE, '?s a x:DwarfPlanet', ...PREFIX);
show(
  'What changed for Pluto?',
  'diff',
  ARCHIVE,
  'x:Pluto ?p ?o',
  '--from',
  '2',
  '--to',
  'latest',
  ...PREFIX,
);
show('What was Ceres, and when?', 'ver', ARCHIVE, 'x:Ceres a ?class', ...PREFIX);
