import type { Command } from 'commander';
import type { ServeOptions } from '../../server/options.js';
import { print } from '../../system/output.js';
import { say, warn } from '../messages.js';
import { milliseconds, wholeNumber } from '../options.js';

/** Docker kills a program 10 s after it has asked it to stop. */
const SHUTDOWN_MILLISECONDS = 8000;

/** If nobody reads standard error, lines of the log are dropped, so that they do not fill the memory. */
const UNREAD_LOG_BYTES = 2 ** 20;

interface ServeFlags extends ServeOptions {
  readonly accessLog: boolean;
}

function logAccess(line: string): void {
  if (process.stderr.writableLength < UNREAD_LOG_BYTES) say(line);
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description(
      'serve an archive over HTTP: the explorer, SPARQL, fragments, downloads and a feed',
    )
    .argument('<file>', 'an archive')
    .option('--port <n>', 'the port; 0 picks a free one (default: 3030)', wholeNumber)
    .option(
      '--host <address>',
      'the address to listen on; 0.0.0.0 lets other machines in (default: 127.0.0.1)',
    )
    .option('--public-url <url>', 'the address that clients use, if a proxy stands in between')
    .option('--no-cors', 'do not let the pages of other sites read the answers')
    .option('--no-access-log', 'do not write a line for each request to standard error')
    .optionsGroup('Limits:')
    .option('--timeout <seconds>', 'the time for one query (default: 30)', milliseconds)
    .option('--max-result <size>', 'the size of one answer (default: 64M)')
    .option('--queue <n>', 'how many queries may be running or waiting (default: 256)', wholeNumber)
    .option('--memory <size>', 'the memory for all the queries of one thread (default: 512M)')
    .option(
      '--workers <n>',
      'threads for queries (default: one per processor, from 2 to 8)',
      wholeNumber,
    )
    .action(async (archive: string, { accessLog, ...options }: ServeFlags) => {
      const { url, close } = await (await import('../../server/serve.js')).serveArchive({
        ...options,
        archive,
        onAccess: accessLog ? logAccess : undefined,
        onWarning: warn,
        shutdownTimeout: SHUTDOWN_MILLISECONDS,
      });
      for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => void close());
      print(`${url}\n`);
      say(
        'Open that address for the explorer. Queries go to /sparql and /fragments. Ctrl-C stops the server.',
      );
    });
}
