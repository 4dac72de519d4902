/**
 * Runs git's plumbing, which no setting of the user's changes. Arguments never pass through a
 * shell.
 */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { badInput, printable, VrdfError } from '../../../errors.js';
import type { Chunks } from './chunks.js';

/** These only find git's programs and settings, which say whether a repository may be trusted. */
const KEPT_VARIABLE = /^(?!GIT_)|^GIT_(EXEC_PATH|CONFIG_|SSH|SSL_|ASKPASS)/i;

function start(repository: string, args: readonly string[]): ChildProcessWithoutNullStreams {
  // The others could point git at another repository, as in a hook, or change what it sees.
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
      if (status === 0) resolve(Buffer.concat(output).toString());
      else {
        reject(
          badInput(repository, `git cannot read it: ${printable(complaint.trim().split('\n')[0])}`),
        );
      }
    });
    child.stdin.end(input);
  });
}

/** Streams blobs, one after another, out of one git process. */
export class BlobReader {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly output: AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);
  /** Of the last blob and the line end after it. */
  private unread = 0;

  constructor(private readonly repository: string) {
    this.child = start(repository, ['cat-file', '--batch']);
    this.child.on('error', () => undefined).stderr.resume();
    this.output = this.child.stdout[Symbol.asyncIterator]();
  }

  async *read(blob: string): Chunks {
    while (this.unread > 0) await this.take(this.unread);
    this.child.stdin.write(`${blob}\n`);
    while (!this.pending.includes(0x0a)) await this.fetch();
    const header = (await this.take(this.pending.indexOf(0x0a) + 1)).toString().trim().split(' ');
    if (header[1] !== 'blob') throw this.failure();
    this.unread = Number(header[2]) + 1;
    while (this.unread > 1) yield await this.take(this.unread - 1);
  }

  close(): void {
    this.child.kill();
  }

  private async take(most: number): Promise<Buffer> {
    if (this.pending.length === 0) await this.fetch();
    const taken = this.pending.subarray(0, most);
    this.pending = this.pending.subarray(taken.length);
    this.unread = Math.max(0, this.unread - taken.length);
    return taken;
  }

  private async fetch(): Promise<void> {
    const { done, value } = await this.output.next();
    if (done) throw this.failure();
    this.pending = this.pending.length > 0 ? Buffer.concat([this.pending, value]) : value;
  }

  private failure(): VrdfError {
    return new VrdfError(
      'IO',
      `${this.repository}: git could not give a file's content. Run git fsck.`,
    );
  }
}
