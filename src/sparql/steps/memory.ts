import type { Run } from '../values/counted-sets.js';

/** Counts the memory of something that a step makes anew now and then. */
export class MemoryAccount {
  private bytes = 0;

  constructor(
    private readonly run: Run,
    private readonly what: string,
  ) {}

  spend(bytes: number): void {
    this.bytes += bytes;
    this.run.spend(bytes, this.what);
  }

  clear(): void {
    this.spend(-this.bytes);
  }
}
