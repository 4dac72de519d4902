/**
 * A hidden folder that shows whether the process that made it is still alive, so that the next writer can
 * remove it if not. A process ID shows that only within one container. So on Linux the folder also holds a
 * socket, which accepts connections from any container for as long as its process lives.
 */
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { statOf } from './rename.js';

/** .vrdf-OUTPUT-HOST-PROCESS-RANDOM.tmp */
const FOLDER_NAME = /^\.vrdf-([0-9a-f]{8})-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.tmp$/;
/** Used instead of the output's hash for a folder that is not a lock. */
export const NO_OUTPUT = '00000000';

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The IDs of the running kernel and of the container (the PID namespace). */
function bootAndNamespace(): string[] | undefined {
  return attempt(() => [
    readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim(),
    readlinkSync('/proc/self/ns/pid'),
  ]);
}

/** A socket's path may have only about 100 bytes, so it is reached through its open folder. */
function socketIn(fd: number): string {
  return `/proc/self/fd/${fd}/alive`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Connects to the folder's socket, and returns the error code if that fails. */
async function probeSocket(folder: string): Promise<string | undefined> {
  const fd = attempt(() => openSync(folder, 'r'));
  if (fd === undefined) return undefined;
  const socket = connect(socketIn(fd));
  try {
    await once(socket, 'connect');
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  } finally {
    socket.destroy();
    closeSync(fd);
  }
}

/** Returns false if it cannot be known, as for a process on another machine. */
async function isAbandoned(folder: string, host: string, pid: number): Promise<boolean> {
  const sameHost = host === shortHash(hostname());
  const owner = attempt(() => readFileSync(join(folder, 'owner'), 'utf8').split(' '));
  const here = bootAndNamespace();
  if (!owner?.[1] || !here) return sameHost && !isRunning(pid);
  if (owner[0] !== here[0]) {
    return sameHost && (statOf(folder)?.mtimeMs ?? Number.NaN) < Date.now() - 1000 * uptime();
  }
  const error = await probeSocket(folder);
  return (
    error === 'ECONNREFUSED' || (error === 'ENOENT' && owner[1] === here[1] && !isRunning(pid))
  );
}

/** Ignores errors, which must not hide the outcome of the work. A later writer removes what is left. */
function removeAll(path: string): void {
  attempt(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
}

/** Removes the folders of dead writers, and returns those of the live writers of `output`. */
export async function sweep(parent: string, output?: string): Promise<string[]> {
  const rivals: string[] = [];
  for (const name of readdirSync(parent)) {
    const [, target, host, pid] = FOLDER_NAME.exec(name) ?? [];
    if (target === undefined) continue;
    const folder = join(parent, name);
    // Another user's abandoned folder cannot be removed, but is not a rival either.
    if (await isAbandoned(folder, host, Number(pid))) removeAll(folder);
    else if (target === output) rivals.push(folder);
  }
  return rivals;
}

export class Claim {
  private fd: number | undefined;
  private server: Server | undefined;

  private constructor(public path: string) {}

  /** The folder gets its final name, which makes it a lock, only after it can show its owner. */
  static async make(parent: string, output: string): Promise<Claim> {
    const tail = `${shortHash(hostname())}-${process.pid}-${randomBytes(4).toString('hex')}.tmp`;
    const claim = new Claim(join(parent, `.vrdf-${NO_OUTPUT}-${tail}`));
    mkdirSync(claim.path, { mode: 0o700 });
    try {
      await claim.showOwner();
      const path = join(parent, `.vrdf-${output}-${tail}`);
      renameSync(claim.path, path);
      claim.path = path;
      return claim;
    } catch (error) {
      claim.release();
      // A writer in another container took the new folder for abandoned, and removed it.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return Claim.make(parent, output);
      throw error;
    }
  }

  release(): void {
    removeAll(this.path);
    this.server?.close();
    if (this.fd !== undefined) closeSync(this.fd);
    this.server = this.fd = undefined;
  }

  private async showOwner(): Promise<void> {
    const here = bootAndNamespace();
    if (!here) return;
    this.fd = openSync(this.path, 'r');
    this.server = createServer((socket) => socket.destroy()).unref();
    // Some file systems have no sockets; the process ID must do there.
    await once(this.server.listen({ path: socketIn(this.fd), exclusive: true }), 'listening').catch(
      () => undefined,
    );
    writeFileSync(join(this.path, 'owner'), here.join(' '));
  }
}
