/**
 * Changes the sections of archives, gives them right checksums, and asks them everything. Each must
 * answer or throw a VrdfError. It runs in a process of its own, so that a hang can be stopped.
 * Usage: SEED RUNS ARCHIVE...
 */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../datasets/random.js';
import { openArchive, VrdfError } from '../../src/index.js';
import { rewrite } from './containers.js';
import { folderWith } from './files.js';
import { shapesOf } from './model.js';

function mutate(sections, random) {
  const { content } = random.pick(sections);
  for (let changes = 1 + random.below(3); changes > 0; changes--) {
    // Counts and widths stand near the front.
    const at = Math.floor(content.length * random.next() ** random.pick([1, 1, 4]));
    const kind = random.below(4);
    if (kind === 0) content[at] ^= 1 << random.below(8);
    else if (kind === 1) content[at] = random.below(256);
    else content.fill(kind === 2 ? 0xff : random.pick([0, 0x7f]), at, at + 1 + random.below(8));
  }
  return sections;
}

const QUERIES = [
  (archive) => archive.versions,
  (archive) => archive.info(),
  (archive) => archive.verify(),
  (archive) => archive.changes(),
  (archive) => [...archive.mat({ subject: '?x', object: '?x' }, { all: '..' }, { offset: 2000 })],
  (archive) =>
    archive
      .join([
        { subject: '?a', object: '?b', at: '?v' },
        { subject: '?b', predicate: '?a', at: '?v' },
      ])
      .count(),
  ...shapesOf(['<ex:n1>', '<ex:p1>', '<ex:n2>', '<ex:n1>']).flatMap((pattern) => [
    (archive) => [...archive.mat(pattern)],
    (archive) => archive.diff(pattern, 0, 1).count(),
    (archive) => [...archive.ver(pattern)],
  ]),
];

function explained(error, run) {
  if (!(error instanceof VrdfError)) throw new Error(`run ${run}`, { cause: error });
}

const [seed, runs, ...paths] = process.argv.slice(2);
const files = paths.map((path) => readFileSync(path));
const scratch = join(folderWith(), 'changed.vrdf');
let opened = 0;
for (let run = 0; run < Number(runs); run++) {
  const random = new Random(Number(seed) + run);
  const bytes = rewrite(random.pick(files), (sections) => mutate(sections, random));
  const lazy = random.below(2) === 1;
  if (lazy) writeFileSync(scratch, bytes);
  const archive = await openArchive(lazy ? scratch : bytes, { lazy }).catch((error) =>
    explained(error, run),
  );
  if (archive) opened++;
  for (const query of archive ? QUERIES : []) {
    try {
      query(archive);
    } catch (error) {
      explained(error, run);
    }
  }
  archive?.close();
}
console.log(JSON.stringify({ opened, peakBytes: process.resourceUsage().maxRSS * 1024 }));
