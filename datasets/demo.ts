/** Builds the sample, a made-up catalogue of the solar system in five editions, and queries it. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';

const ARCHIVE = 'out/sky.vrdf';

function show(question: string, ...args: string[]): void {
  const typed = args.map((arg) => (/[ ?]/.test(arg) ? `'${arg}'` : arg));
  console.log(`\n# ${question}\n$ npx vrdf ${typed.join(' ')}`);
  execFileSync(process.execPath, ['dist/cli.cjs', ...args], { stdio: 'inherit' });
}

mkdirSync('out', { recursive: true });
show('Compress five dumps', 'build', 'datasets/sample', '-o', ARCHIVE, '--force');
show('Which versions are there?', 'versions', ARCHIVE);
show('What happened to Pluto?', 'log', ARCHIVE, 'sky:Pluto');
show(
  'What did the last edition change?',
  'diff',
  ARCHIVE,
  '--from',
  'latest~1',
  '--format',
  'text',
);
show('What was Ceres, and in which versions?', 'ver', ARCHIVE, 'sky:Ceres a ?class');
console.log(`\n# To explore it in a browser, run: npx vrdf serve ${ARCHIVE}`);
