import { Argument, Command, Option } from 'commander';
import { counted } from '../src/common/units.js';
import { SyntheticHistory } from './synthetic/history.js';
import { SHAPES } from './synthetic/shapes.js';
import { writeSynthetic } from './synthetic/write.js';

const names = SHAPES.map((shape) => shape.name);

new Command('npm run generate --')
  .description("Writes a synthetic history with the statistics of one of BEAR's")
  .addArgument(new Argument('<shape>').choices(names))
  .argument('<folder>', 'a new folder')
  .option('--triples <n>', "distinct triples to aim for, like 1e6 (default: BEAR's)", Number)
  .option('--seed <n>', 'the same seed gives the same files', Number, 1)
  .addOption(new Option('--layout <name>').choices(['changesets', 'dumps']).default('changesets'))
  .action((name: string, folder: string, { triples, seed, layout }, command: Command) => {
    if (!(triples === undefined || triples >= 1) || !Number.isInteger(seed)) {
      command.error('--triples and --seed are whole numbers.');
    }
    const shape = SHAPES[names.indexOf(name)];
    const written = writeSynthetic(new SyntheticHistory(shape, seed, triples), folder, layout);
    console.error(
      `${folder}: synthetic, ${counted(shape.versions, 'version')}, ${counted(written.triples, 'distinct triple')}`,
    );
  })
  .parse();
