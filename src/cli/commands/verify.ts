import type { Command } from 'commander';
import { counted } from '../../common/units.js';
import { NEVER_LAZY } from '../../format/node-file.js';
import { print } from '../../system/output.js';
import { verifyStore } from '../../verify/verify.js';
import { messages } from '../messages.js';
import { withStore } from '../open.js';

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description('read the whole archive, and check that it is not damaged')
    .argument('<file>', 'an archive')
    .action((file: string) =>
      withStore(
        file,
        (store) => {
          verifyStore(store);
          if (messages.isQuiet) return;
          print(
            `${file} is sound: ${counted(store.versions.count, 'version')}, ${counted(store.versions.triples, 'distinct triple')}\n`,
          );
        },
        NEVER_LAZY,
      ),
    );
}
