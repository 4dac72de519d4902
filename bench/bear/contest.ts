/** Runs one contestant in processes of its own, and checks its answers. */

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../src/common/errors.js';
import { leftOut } from '../peers/peers.js';
import { LARGE_HEAP, node } from '../processes.js';
import type { CellResult, EngineResult } from '../report/results.js';
import { folderBytes, saveJson, scratch } from '../scratch.js';
import { sum } from '../statistics.js';
import type { Contestant } from './contestants.js';
import type { Built, Setting } from './engine.js';
import { dumpsOnlyVisited } from './history.js';
import type { Model } from './model.js';
import type { Measured, Workload } from './protocol.js';
import type { EngineJob } from './run-engine.js';

export interface Contest extends Pick<Setting, 'history' | 'peers'> {
  /** The bundled run-engine.ts. */
  readonly runner: string;
  /** Where peers' stores of this history are kept between runs, if anywhere. */
  readonly cache: string | undefined;
  readonly buildSeconds: number;
  readonly querySeconds: number;
  readonly workload: Workload;
  readonly model: Model;
}

function runJob<Result>(
  { runner }: Contest,
  job: EngineJob,
  seconds?: number,
): { result: Result; peakBytes: number } {
  const [jobFile, resultFile] = [saveJson('job', job), scratch('result.json')];
  rmSync(resultFile, { force: true });
  // OSTRICH leaves files in the working folder when it is stopped.
  const { peakBytes } = node([LARGE_HEAP, runner, jobFile, resultFile], seconds, scratch());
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

function checked({ workload, model }: Contest, { cells }: Measured): CellResult[] {
  return cells.map(({ queries, runs, ...cell }) => {
    const isWrong = (digest: number, query: number, version: number): boolean =>
      digest !== model.digest(cell.kind, workload.queries[queries[query]], version);
    return {
      ...cell,
      byVersion: runs.map(({ version, micros }): [number, number] => [version, micros]),
      answers: runs.length * queries.length,
      wrong: sum(
        runs.map(
          ({ version, digests }) =>
            digests.filter((digest, i) => isWrong(digest, i, version)).length,
        ),
      ),
    };
  });
}

/** A peer that crashes or runs out of time is reported, with whatever it had achieved by then. */
export function runContestant(
  contest: Contest,
  { name, engine, settings = {}, isMissing }: Contestant,
  notify: (notice: string) => void,
): EngineResult | undefined {
  const { history, peers, workload } = contest;
  const isOurs = engine === 'vrdf';
  const store = join((isOurs ? undefined : contest.cache) ?? scratch(), name.replace(/\W/g, '-'));
  const job = { engine, setting: { history, peers, settings, store } };
  const isPartial = engine === 'hdt-ic' && dumpsOnlyVisited(history);
  let stored: EngineResult | undefined;
  let stage = 'building';
  try {
    if (isMissing) return void notify(leftOut(name));
    const built = build(contest, job);
    if (isPartial) {
      notify(
        `${name} was built only for the ${history.visited.length} visited versions, so it has no size and no Ver.`,
      );
    }
    if (built && !isPartial) {
      stored = { name, isOurs, bytes: folderBytes(store), build: built, cells: [], joins: [] };
    }
    stage = 'querying';
    const { result, peakBytes } = runJob<Measured>(
      contest,
      { ...job, workload },
      isOurs ? undefined : contest.querySeconds,
    );
    return {
      ...stored,
      ...result,
      name,
      isOurs,
      queryPeakBytes: peakBytes,
      cells: checked(contest, result),
    };
  } catch (error) {
    if (isOurs) throw error;
    notify(
      `${name} ${stored ? 'has no query times' : 'is left out'}: while ${stage}, ${messageOf(error).replace(/\s+/g, ' ').slice(0, 200).trim()}.`,
    );
    return stored;
  }
}
