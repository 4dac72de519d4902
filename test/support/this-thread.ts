import { vi } from 'vitest';
import { Pool } from '../../src/builder/threads/pool.js';

/** Runs builds of any size without worker threads, so that a test can watch or change the code that they run. */
export async function onThisThread(work) {
  const useThreads = vi.spyOn(Pool.prototype, 'useThreads').mockImplementation(() => undefined);
  try {
    return await work();
  } finally {
    useThreads.mockRestore();
  }
}
