import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/setup.ts',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    slowTestThreshold: 5000,
    maxWorkers: '100%',
    // Loading the source anew for each file would take a fifth of the time. So tests undo what they change.
    isolate: false,
    restoreMocks: true,
  },
});
