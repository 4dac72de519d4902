import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { vi } from 'vitest';
import { runCommand } from '../../src/cli/program.js';

/** Runs a command in this process, with its output going to pipes. Only one may run at a time. */
export async function runVrdf(cwd, args) {
  const [stdout, stderr] = [[], []];
  const { write, writeSync } = fs;
  const take = (bytes, from = 0) => {
    stdout.push(Buffer.from(bytes.subarray(from)));
    return bytes.length - from;
  };
  const spies = [
    vi
      .spyOn(fs, 'writeSync')
      .mockImplementation((fd, ...rest) => (fd === 1 ? take(...rest) : writeSync(fd, ...rest))),
    vi
      .spyOn(fs, 'write')
      .mockImplementation((fd, ...rest) =>
        fd === 1 ? rest[1](null, take(rest[0])) : write(fd, ...rest),
      ),
    vi.spyOn(process.stderr, 'write').mockImplementation((text) => stderr.push(text) > 0),
    vi.spyOn(console, 'error').mockImplementation((text) => stderr.push(`${text}\n`)),
  ];
  const home = process.cwd();
  syncBuiltinESMExports();
  try {
    process.chdir(cwd);
    const status = await runCommand(args);
    return { status, stdout: Buffer.concat(stdout).toString(), stderr: stderr.join('') };
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  }
}
