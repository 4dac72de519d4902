import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One scratch folder for the whole run, removed at its end. */
export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), 'vrdf-test-'));
  process.env.VRDF_TEST_SCRATCH = scratch;
  return () => {
    rmSync(scratch, { recursive: true, force: true });
    if (!process.env.VRDF_THOROUGH) {
      console.log('The slowest tests were left out or cut short: VRDF_THOROUGH is not set.');
    }
    if (!process.env.VRDF_DATA) {
      console.log('The tests on real data and the W3C suites were left out: VRDF_DATA is not set.');
    }
  };
}
