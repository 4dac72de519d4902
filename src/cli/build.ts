import type { Command } from 'commander';
import type { BuildOptions } from '../build/options.js';
import { counted, formatBytes, formatSeconds } from '../units.js';
import { wholeNumber } from './arguments.js';
import { ProgressDisplay } from './progress.js';

export function addBuild(program: Command): void {
  program
    .command('build')
    .description('compress a history into one archive')
    .argument('<input...>', 'files or folders')
    .requiredOption('-o, --output <file>', 'the archive to write')
    .option('--force', 'replace an existing output')
    .option('--workers <n>', 'worker threads', wholeNumber)
    .option('--memory <size>', 'a budget for the whole process, like 512M')
    .action(async (inputs: string[], options: BuildOptions) => {
      const { buildArchive } = await import('../build/build.js');
      const display = new ProgressDisplay(process.stderr);
      const summary = await buildArchive({
        ...options,
        inputs,
        onProgress: (progress) => display.show(progress),
      }).finally(() => display.clear());
      for (const warning of summary.warnings) console.error(`warning: ${warning}`);
      console.error(
        `${options.output}: ${counted(summary.versions, 'version')}, ${counted(summary.triples, 'distinct triple')}, ` +
          `${formatBytes(summary.bytes)} from ${formatBytes(summary.inputBytes)}, in ${formatSeconds(summary.seconds)}`,
      );
    });
}
