import { type Command, Option } from 'commander';
import { CHOICES } from '../build/choices.js';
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
    .addOption(new Option('--preset <name>', 'size against speed').choices(CHOICES.preset))
    .addOption(new Option('--rdf-layer <name>', 'how triples are stored').choices(CHOICES.rdfLayer))
    .addOption(
      new Option('--ver-layer <name>', 'how versions are stored').choices(CHOICES.verLayer),
    )
    .addOption(new Option('--bits <name>', "the ver-layer's bitsequence").choices(CHOICES.bits))
    .addOption(
      new Option('--rdfcsa-variant <name>', "RDFCSA's variant").choices(CHOICES.rdfcsaVariant),
    )
    .option('--psi-period <n>', "RDFCSA's sampling period", wholeNumber)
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
