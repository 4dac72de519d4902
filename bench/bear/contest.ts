/** Runs one contestant in processes of its own, and checks its answers. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EngineResult } from '../report/results.js';
import { sum } from '../statistics.js';
import { folderBytes, LARGE_HEAP, node } from '../workbench.js';
import type { Contestant } from './contestants.js';
import type { Built, Setting } from './engine.js';
import type { Model } from './model.js';
import type { Measured, Workload } from './protocol.js';
import type { EngineJob } from './run-engine.js';

export interface Contest extends Pick<Setting, 'history' | 'peers'> {
  /** The bundled run-engine.ts. */
  readonly runner: string;
  readonly scratch: string;
  /** Where peers' stores of this history are kept between runs, if anywhere. */
  readonly cache: string | undefined;
  readonly buildSeconds: number;
  readonly workload: Workload;
  readonly model: Model;
}

function runJob<Result>(
  { runner, scratch }: Contest,
  job: EngineJob,
  seconds?: number,
): { result: Result; peakBytes: number } {
  const [jobFile, resultFile] = [join(scratch, 'job.json'), join(scratch, 'result.json')];
  writeFileSync(jobFile, JSON.stringify(job));
  const { peakBytes } = node([LARGE_HEAP, runner, jobFile, resultFile], seconds);
  return { result: JSON.parse(readFileSync(resultFile, 'utf8')), peakBytes };
}

function build(contest: Contest, job: EngineJob): Built | null {
  const { store } = job.setting;
  const record = `${store}.json`;
  if (existsSync(record)) return JSON.parse(readFileSync(record, 'utf8'));
  rmSync(store, { recursive: true, force: true });
  mkdirSync(store, { recursive: true });
  const { result, peakBytes } = runJob<Built | null>(
    contest,
    job,
    job.engine === 'vrdf' ? undefined : contest.buildSeconds,
  );
  const built = result && { seconds: result.seconds, peakBytes: result.peakBytes ?? peakBytes };
  writeFileSync(record, JSON.stringify(built));
  return built;
}

export function runContestant(
  contest: Contest,
  { name, engine, settings }: Contestant,
): EngineResult {
  const { history, peers, workload, model } = contest;
  const isOurs = engine === 'vrdf';
  const store = join(
    (isOurs ? undefined : contest.cache) ?? contest.scratch,
    name.replace(/\W/g, '-'),
  );
  const job = { engine, setting: { history, peers, settings, store } };
  const built = build(contest, job);
  const bytes = built ? folderBytes(store) : undefined;
  const cellSeconds = isOurs ? Number.MAX_VALUE : workload.cellSeconds;
  const { result, peakBytes } = runJob<Measured>(contest, {
    ...job,
    workload: { ...workload, cellSeconds },
  });
  const cells = result.cells.map(({ queries, runs, ...cell }) => ({
    ...cell,
    byVersion: runs.map(({ version, micros }): [number, number] => [version, micros]),
    answers: runs.length * queries.length,
    wrong: sum(
      runs.map(
        ({ version, digests }) =>
          digests.filter(
            (digest, i) =>
              digest !== model.digest(cell.kind, workload.queries[queries[i]], version),
          ).length,
      ),
    ),
  }));
  return {
    name,
    isOurs,
    bytes,
    build: built ?? undefined,
    queryPeakBytes: peakBytes,
    firstAnswerSeconds: result.firstAnswerSeconds,
    cells,
    joins: result.joins,
  };
}
