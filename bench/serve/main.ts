/** The ways in which people read a history. Usage: commands HISTORY | load HISTORY | explorer HISTORY */

import { historyPath, partNamed } from '../arguments.js';
import { archiveOf, scratchFolder } from '../workbench.js';
import { timeCommands } from './commands.js';
import { countFetches } from './explorer.js';
import { timeLoad } from './load.js';

const PARTS: Record<string, (archive: string) => Promise<void>> = {
  commands: timeCommands,
  load: timeLoad,
  explorer: countFetches,
};

const [part, history] = process.argv.slice(2);
await partNamed(PARTS, part)(archiveOf(historyPath(history), scratchFolder()));
