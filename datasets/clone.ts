/** Bare clones of public repositories, at a pinned commit. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';

export function git(clone: string, ...args: string[]): string {
  return execFileSync('git', ['-C', clone, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

/** A clone that is there already is brought up to date, so a broken run can be repeated. */
export function cloneAt(clone: string, address: string, commit: string): void {
  mkdirSync(clone, { recursive: true });
  git(clone, 'init', '--quiet', '--bare');
  try {
    git(
      clone,
      'fetch',
      '--progress',
      '--force',
      '--',
      existsSync(address) ? resolve(address) : address,
      'refs/heads/*:refs/remotes/origin/*',
    );
  } catch {
    throw new Error(`${address} could not be fetched. Try again, or name a mirror with --from.`);
  }
  try {
    git(
      clone,
      'update-ref',
      '--no-deref',
      'HEAD',
      git(
        clone,
        'rev-parse',
        '--quiet',
        '--verify',
        '--end-of-options',
        `${commit}^{commit}`,
      ).trim(),
    );
  } catch {
    throw new Error(`${address} has no commit ${commit}. Name another with --commit.`);
  }
}
