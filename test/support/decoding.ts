import { onTestFinished, vi } from 'vitest';
import { TermCache } from '../../src/query/term-cache.js';

/** Gives a function that tells how many terms the library has decoded from now on. */
export function watchDecoding() {
  const keep = vi.spyOn(TermCache.prototype, 'keep');
  onTestFinished(() => keep.mockRestore());
  return () => keep.mock.calls.length;
}
