import { vi } from 'vitest';
import { TermCache } from '../../src/query/term-cache.js';

/** Gives a function that tells how many terms the library has decoded from now on. */
export function watchDecoding() {
  const keep = vi.spyOn(TermCache.prototype, 'keep');
  return () => keep.mock.calls.length;
}
