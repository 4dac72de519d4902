import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Two scratch folders for the whole run, one of them inside the package. Both are removed at its end. */
export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), 'vrdf-test-'));
  process.env.VRDF_TEST_SCRATCH = scratch;
  mkdirSync('out', { recursive: true });
  const inPackage = mkdtempSync('out/test-');
  process.env.VRDF_TEST_PACKAGE_SCRATCH = inPackage;
  return () => {
    const missing = existsSync(join(scratch, 'missing')) && readdirSync(join(scratch, 'missing'));
    for (const folder of [scratch, inPackage]) rmSync(folder, { recursive: true, force: true });
    if (!process.env.VRDF_THOROUGH) {
      console.log('The slowest tests were left out or cut short: VRDF_THOROUGH is not set.');
    }
    if (missing) {
      console.log(
        `The tests on these data sets were left out: ${missing.join(', ')}. "npm run fetch-w3c" gets the W3C's.`,
      );
    }
  };
}
