/** Finds the peers, and runs the native tools. */

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Built } from '../bear/engine.js';

export const PEERS = process.env.VRDF_PEERS ?? 'out/peers';

const GNU_TIME = '/usr/bin/time';

export function hasHdt(peers: string): boolean {
  return existsSync(join(peers, 'hdt/bin/rdf2hdt'));
}

export function hasOstrich(peers: string): boolean {
  return existsSync(join(peers, 'ostrich/ostrich-bindings/build/Release/ostrich.node'));
}

export function hasCommand(name: string): boolean {
  return spawnSync(name, ['--version'], { input: '' }).error === undefined;
}

export function leftOut(name: string, remedy = 'run bench/peers/setup'): string {
  return `${name} is left out: it is not installed. To get it, ${remedy}.`;
}

/** Passes `isHere` on, and says so if the peer is not. */
export function takesPart(name: string, isHere: boolean, remedy?: string): boolean {
  if (!isHere) console.error(leftOut(name, remedy));
  return isHere;
}

/** Writes `target` and its index. */
export function rdf2hdt(peers: string, source: string, target: string): Built {
  // It would take an index that is there for its own.
  rmSync(`${target}.index.v1-1`, { force: true });
  const measured = process.platform === 'linux' && existsSync(GNU_TIME);
  const [command, ...args] = [
    ...(measured ? [GNU_TIME, '-f', 'peak %M'] : []),
    join(peers, 'hdt/bin/rdf2hdt'),
    '-i',
    '-f',
    'nt',
    source,
    target,
  ];
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`rdf2hdt failed on ${source}: ${stderr.slice(-300)}`);
  const kibibytes = /peak (\d+)\s*$/.exec(stderr)?.[1];
  return {
    seconds: (performance.now() - start) / 1000,
    peakBytes: kibibytes ? 1024 * Number(kibibytes) : undefined,
  };
}

/** A folder of changesets as one stream, in the order of the versions, which is the best for a compressor. */
export function compressedBytes(tool: 'gzip' | 'xz', changesets: string): number {
  // With several threads, xz would cut the stream into blocks, and compress less.
  const script = `ls *.nt | sort -t_ -k2n | xargs cat | ${tool} -9 ${tool === 'xz' ? '-T1' : ''} | wc -c`;
  return Number(execFileSync('sh', ['-c', script], { cwd: changesets, encoding: 'utf8' }));
}
