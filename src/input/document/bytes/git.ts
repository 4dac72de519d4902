/**
 * Runs git's plumbing commands, which the user's settings do not affect. Arguments never pass through a
 * shell.
 */

import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { BrokenInput, badInput, printable, VrdfError } from '../../../common/errors.js';
import { decodeName, encodeName } from '../../../system/raw-names.js';
import type { Chunks } from './chunks.js';

/**
 * The environment variables to keep. Of git's own, only those that find its programs and settings are kept.
 * The settings say whether a repository may be trusted.
 */
const KEPT_VARIABLE = /^(?!GIT_)|^GIT_(EXEC_PATH|CONFIG_|SSH|SSL_|ASKPASS)/i;
const MAX_COMPLAINT_LINES = 8;

function start(repository: string, args: readonly string[]): ChildProcessWithoutNullStreams {
  // The other GIT_ variables could point git at another repository, as in a hook, or change what it sees.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => KEPT_VARIABLE.test(name)),
  );
  const settings = ['core.useReplaceRefs=true', 'core.warnAmbiguousRefs=false'].flatMap(
    (setting) => ['-c', setting],
  );
  const child = spawn('git', ['-C', repository, ...settings, ...args], { env });
  // If git ends early, its status or its missing output tells why.
  child.stdin.on('error', () => undefined);
  return child;
}

/** Keeps several lines of git's error output, as the later lines often have the remedy. */
function wordsOf(complaint: string): string {
  const lines = complaint.split('\n').map((line) => printable(line.trim()));
  return lines.filter(Boolean).slice(0, MAX_COMPLAINT_LINES).join('\n  ');
}

export function git(repository: string, args: readonly string[], input = ''): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = start(repository, args);
    const output: Buffer[] = [];
    let complaint = '';
    child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => (complaint += chunk));
    child.on('error', () =>
      reject(new VrdfError('IO', '--git needs the git command. Install it.')),
    );
    child.on('close', (status) => {
      if (status === 0) resolve(decodeName(Buffer.concat(output)));
      else {
        reject(badInput(repository, `git cannot read it: ${wordsOf(complaint)}`));
      }
    });
    child.stdin.end(encodeName(input));
  });
}

/** Streams blobs, one after another, out of one git process. */
export class BlobReader {
  private running:
    | {
        child: ChildProcessWithoutNullStreams;
        output: AsyncIterator<Buffer>;
        complaint: Promise<string>;
      }
    | undefined;
  private pending: Buffer = Buffer.alloc(0);
  /** The bytes not yet read of the last blob and of the line end after it. */
  private unread = 0;

  constructor(private readonly repository: string) {}

  /**
   * `name` is for the error message if the clone lacks the blob. Other blobs can still be read after that
   * error.
   */
  async *read(blob: string, name: string): Chunks {
    while (this.unread > 0) await this.take(this.unread, name);
    this.running ??= this.startGit();
    this.running.child.stdin.write(`${blob}\n`);
    while (!this.pending.includes(0x0a)) await this.fetch(name);
    const line = await this.take(this.pending.indexOf(0x0a) + 1, name);
    const [, type, size] = line.toString().trim().split(' ');
    if (type !== 'blob') throw missingBlob(name, '');
    this.unread = Number(size) + 1;
    while (this.unread > 1) yield await this.take(this.unread - 1, name);
  }

  close(): void {
    this.running?.child.kill();
    this.running = undefined;
    this.pending = Buffer.alloc(0);
    this.unread = 0;
  }

  private startGit(): NonNullable<BlobReader['running']> {
    const child = start(this.repository, ['cat-file', '--batch']).on('error', () => undefined);
    return {
      child,
      output: child.stdout[Symbol.asyncIterator](),
      complaint: text(child.stderr).catch(() => ''),
    };
  }

  private async take(most: number, name: string): Promise<Buffer> {
    if (this.pending.length === 0) await this.fetch(name);
    const taken = this.pending.subarray(0, most);
    this.pending = this.pending.subarray(taken.length);
    this.unread = Math.max(0, this.unread - taken.length);
    return taken;
  }

  private async fetch(name: string): Promise<void> {
    const next = await this.running?.output.next();
    if (next && !next.done) {
      this.pending =
        this.pending.length > 0 ? Buffer.concat([this.pending, next.value]) : next.value;
      return;
    }
    // git ends if a partial clone cannot reach its remote.
    const complaint = (await this.running?.complaint) ?? '';
    this.close();
    if (/promisor|corrupt|unable to (read|unpack)/.test(complaint)) {
      throw missingBlob(name, complaint);
    }
    throw new VrdfError(
      'IO',
      `${printable(this.repository)}: git ended while it gave ${printable(name)}. ${wordsOf(complaint) || 'Try again.'}`,
    );
  }
}

function missingBlob(name: string, complaint: string): BrokenInput {
  const words = wordsOf(complaint.trim().split('\n').at(-1) ?? '');
  return new BrokenInput(
    name,
    `this clone lacks its content${words && ` (${words})`}`,
    'Get it with git fetch --refetch --no-filter, or use a whole clone.',
  );
}
