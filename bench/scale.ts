/** Builds at the limits of memory, size and versions. */

import { randomBytes } from 'node:crypto';
import { appendFileSync, readFileSync, rmSync, statSync } from 'node:fs';
import { openArchive } from 'vrdf';
import { faultsOfArchive } from '../datasets/synthetic/check.js';
import { formatBytes, formatCount } from '../src/common/units.js';
import { spellTerm } from '../src/terms/from-rdfjs.js';
import { archiveOf, build, synthetic } from './archives.js';
import { steadySeconds } from './clock.js';
import { raceVrdf, type Usage, vrdf } from './processes.js';
import { scratch } from './scratch.js';
import { unlessSmoke } from './smoke.js';
import { rounded } from './tables.js';

const [input, output] = [scratch('noise.nt'), scratch('a.vrdf')];

function describe({ seconds, peakBytes }: Usage): string {
  return `${rounded(seconds)} s, peak ${formatCount(Math.round(peakBytes / 1e6))} MB`;
}

async function buildSynthetic(name: string, triples?: number): Promise<Usage> {
  const [history, written] = synthetic(name, triples);
  const usage = build(scratch(name), output);
  rmSync(scratch(name), { recursive: true });
  const faults = faultsOfArchive(await openArchive(output), history, written, 2000);
  if (faults.length > 0) throw new Error(`wrong: ${faults.slice(0, 5).join(', ')}`);
  const size = formatBytes(statSync(output).size);
  console.log(
    `synthetic ${name}, ${formatCount(written.triples)} distinct triples: ${describe(usage)}, ${size}; sampled answers match`,
  );
  return usage;
}

export function compareBudgets(history: string): void {
  const [free, bounded] = [[], ['--memory', '512M']].map((flags) => {
    console.log(`${flags.join(' ') || 'no budget'}: ${describe(build(history, output, ...flags))}`);
    return readFileSync(output);
  });
  console.log(free.equals(bounded) ? 'the same bytes' : 'DIFFERENT BYTES');
}

export async function buildTenfold(triples: number): Promise<void> {
  const tenth = await buildSynthetic('bear-a', triples / 10);
  const whole = await buildSynthetic('bear-a', triples);
  console.log(`ten times the triples take ${rounded(whole.seconds / tenth.seconds)} times as long`);
}

/** Whole processes, in turn: a subject's triples in a large archive and in a small one. */
export async function compareLookUps(history: string): Promise<void> {
  await buildSynthetic('bear-a', unlessSmoke(19e6, 1000));
  const commands = [];
  for (const path of [output, archiveOf(history)]) {
    const archive = await openArchive(path);
    const [{ subject }] = archive.mat({}, 'latest', { offset: archive.mat().count() >> 1 });
    commands.push(['mat', path, `${spellTerm(subject, ({ value }) => `_:${value}`)} ? ?`]);
  }
  const [large, small] = raceVrdf(31, commands);
  console.log(
    `large: ${describe(large)}; small: ${describe(small)}; ${rounded(large.seconds / small.seconds)} times the time`,
  );
}

/** Random literals do not compress, so they make the largest file from the least input. */
export async function buildLarge(): Promise<void> {
  const [batches, perBatch] = unlessSmoke([1400, 1000], [2, 10]);
  let last = '';
  for (let batch = 0; batch < batches; batch++) {
    const lines = Array.from(
      { length: perBatch },
      (_, i) =>
        `<synthetic:${batch * perBatch + i}> <synthetic:noise> "${randomBytes(3072).toString('base64')}" .\n`,
    );
    appendFileSync(input, lines.join(''));
    // The greatest term lies at the far end of the dictionary.
    last = lines.reduce(
      (a, b) => (a.slice(a.indexOf('"')) > b.slice(b.indexOf('"')) ? a : b),
      last || lines[0],
    );
  }
  const built = build(input, output);
  const { size } = statSync(output);
  console.log(`synthetic noise, ${formatCount(size)} bytes: built in ${describe(built)}`);
  const queries = [[`? ? ${last.slice(last.indexOf('"'))}`], ['--limit', '20000']].map((args) =>
    vrdf('mat', output, ...args),
  );
  if (queries[0].output !== last) throw new Error('the last term was not found');
  for (const usage of queries) console.log(`query: ${describe(usage)}`);
  const object = last.slice(last.indexOf('"'), -3);
  if ((await openArchive(output)).mat({ object }).count() !== 1) {
    throw new Error('read whole, it lacks the last term');
  }
  console.log('read whole, it has the last term too');
}

export async function buildManyVersions(): Promise<void> {
  await buildSynthetic(unlessSmoke('bear-b-instant', 'bear-b-day'), unlessSmoke(undefined, 1000));
  const archive = await openArchive(output);
  const patterns = Array.from(archive.ver())
    .filter((_, i) => i % 700 === 0)
    .flatMap(({ quad }) => [
      { subject: quad.subject },
      { predicate: quad.predicate, object: quad.object },
      { predicate: quad.predicate },
    ]);
  const [first, last] = [0, 'latest', 0, 'latest']
    .map((version) => {
      let rows = 0;
      const seconds = steadySeconds(() => {
        rows = patterns.reduce(
          (sum, pattern) => sum + [...archive.mat(pattern, version)].length,
          0,
        );
      });
      return { seconds, rows };
    })
    .slice(2);
  console.log(
    `Mat at the last version: ${rounded(last.seconds / first.seconds)} times the time at the first, for ${rounded(last.rows / first.rows)} times the rows`,
  );
}
