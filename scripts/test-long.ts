/** Runs all tests with a new seed, and with five times the random runs of CI. Arguments go to Vitest. */

import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const { VRDF_SEED = String(randomInt(2 ** 31)), VRDF_SCALE = '5' } = process.env;
const reminder = `To run these cases again: VRDF_SEED=${VRDF_SEED} VRDF_SCALE=${VRDF_SCALE} npm run test:long`;
console.log(reminder);
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)],
  { stdio: 'inherit', env: { ...process.env, VRDF_THOROUGH: '1', VRDF_SEED, VRDF_SCALE } },
);
console.log(reminder);
process.exitCode = status ?? 1;
