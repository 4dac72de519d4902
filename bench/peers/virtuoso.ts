/** A Virtuoso server of its own, on loopback, with one thread for each query. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';

/** The names that Debian's virtuoso-opensource-7-bin gives them. */
export const VIRTUOSO_SERVER = 'virtuoso-t';
const CLIENT = 'isql-vt';
const GRAPH = 'urn:bench:data';

async function freeAddress(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return `127.0.0.1:${port}`;
}

function settings(sql: string, http: string, data: string): string {
  return `[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
xa_persistent_file = virtuoso.pxa
[Parameters]
ServerPort = ${sql}
DisableUnixSocket = 1
DirsAllowed = ${data}
NumberOfBuffers = 170000
MaxDirtyBuffers = 130000
MaxQueryMem = 2G
ThreadsPerQuery = 1
AsyncQueueMaxThreads = 1
[HTTPServer]
ServerPort = ${http}
ServerThreads = 4
MaxKeepAlives = 4
KeepAliveTimeout = 60
[SPARQL]
ResultSetMaxRows = 100000000
`;
}

/** Loads an N-Triples file into a new database in `folder`, and calls `use` with the endpoint's URL. */
export async function withVirtuoso<Result>(
  folder: string,
  triples: string,
  use: (url: string) => Promise<Result>,
): Promise<Result> {
  const [sql, http] = [await freeAddress(), await freeAddress()];
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'virtuoso.ini'), settings(sql, http, dirname(triples)));
  const server = spawn(VIRTUOSO_SERVER, ['+foreground'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const stop = (): boolean => server.kill('SIGKILL');
  process.on('exit', stop);
  try {
    await new Promise((resolve, reject) => {
      createInterface(server.stderr).on('line', (line) => {
        if (/ Server online/.test(line)) resolve(undefined);
      });
      server.on('exit', () => reject(new Error(`Virtuoso did not start: see ${folder}`)));
    });
    // The flags 255 make its parser as lenient as it can be.
    const file = triples.replaceAll("'", "''");
    const load = `DB.DBA.TTLP_MT(file_to_string_output('${file}'), '', '${GRAPH}', 255); checkpoint;`;
    const said = execFileSync(CLIENT, [sql, 'dba', 'dba', `exec=${load}`], { stdio: 'pipe' });
    if (said.includes('*** Error')) throw new Error(`Virtuoso did not load the data: ${said}`);
    return await use(`http://${http}/sparql?default-graph-uri=${GRAPH}`);
  } finally {
    stop();
  }
}
