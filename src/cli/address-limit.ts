/**
 * Node reserves 10 GB of addresses for each WebAssembly memory, unless it is started with a flag. Under
 * `ulimit -v`, which shared machines often set, the command therefore starts again with that flag.
 */

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const FLAG = '--disable-wasm-trap-handler';
const LIMITS = '/proc/self/limits';

export function restartIfLimited(): void {
  const isLimited =
    existsSync(LIMITS) && /^Max address space +\d/m.test(readFileSync(LIMITS, 'latin1'));
  if (!isLimited || process.execArgv.includes(FLAG)) return;
  const args = [...process.execArgv, FLAG, ...process.argv.slice(1)];
  const { status, signal, error } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (signal) process.kill(process.pid, signal);
  if (!error) process.exit(status ?? 1);
}
