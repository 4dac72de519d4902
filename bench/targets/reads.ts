/**
 * Reading a whole version and diffing its neighbours, in a process of its own. Usage: ARCHIVE.
 * Prints JSON.
 */
import { openArchive } from 'vrdf';
import { readQuad } from '../bear/engine.js';
import { secondsOf, steadySeconds } from '../clock.js';
import { median } from '../statistics.js';

export interface ReadTimes {
  readonly whole: number;
  readonly rows: number;
  readonly diff: number;
  readonly chars: number;
}

const archive = await openArchive(process.argv[2]);
let chars = 0;
const whole = steadySeconds(() => {
  for (const quad of archive.mat()) chars += readQuad(quad);
});
const diffs = archive.versions.slice(1).map(({ index }) =>
  secondsOf(() => {
    for (const { quad } of archive.diff({}, index - 1, index)) chars += readQuad(quad);
  }),
);
console.log(
  JSON.stringify({
    whole,
    rows: archive.mat().count(),
    diff: median(diffs),
    chars,
  } satisfies ReadTimes),
);
