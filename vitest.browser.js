import base from './vitest.config.js';

/** The tests that need Chromium. */
export default { test: { ...base.test, include: ['test/browser/*.test.ts'], exclude: [] } };
