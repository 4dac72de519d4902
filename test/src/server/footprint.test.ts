import { expect, test } from 'vitest';
import lock from '../../../package-lock.json' with { type: 'json' };

test('installing vrdf brings at most 60 packages, itself included', () => {
  const installed = Object.values(lock.packages).filter(({ dev }) => !dev);
  // Of the native builds, a machine gets one.
  const portable = installed.filter(({ os }) => !os);
  expect(portable.length + 1).toBeLessThanOrEqual(60);
});
