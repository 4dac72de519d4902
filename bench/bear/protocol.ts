/**
 * BEAR's protocol on one engine: Mat at each visited version, Diff from the first to each, Ver, and the
 * joins.
 */
import { groupBy } from '../../src/common/group-by.js';
import { isVariable } from '../../src/terms/pattern-text.js';
import { toRdfjs } from '../../src/terms/to-rdfjs.js';
import { letFinalizersRun } from '../clock.js';
import type { Query } from '../query-sets.js';
import { unlessSmoke } from '../smoke.js';
import { hashOf, KINDS, type Kind } from './answers.js';
import type { Engine, Rows, Session, Setting, Terms } from './engine.js';

export interface Workload {
  readonly queries: readonly Query[];
  /** Other queries, to warm an engine up without showing it the real ones. */
  readonly warmUp: readonly Query[];
  readonly joins: readonly string[];
  readonly checksBlankNodes: boolean;
}

/** One kind of query, over the queries of one shape and set. Times are microseconds a query. */
interface Cell {
  readonly kind: Kind;
  readonly shape: string;
  readonly set: string;
  /** Indexes into the workload's queries. */
  readonly queries: number[];
  /** At the last version, the first time that these queries are asked. */
  readonly unseen: number;
  readonly runs: { version: number; micros: number; digests: number[] }[];
}

export interface Measured {
  readonly firstAnswerSeconds: number;
  readonly cells: Cell[];
  readonly joins: { version: number; micros: number; rows: number[] }[];
}

const WARM_UP_MILLISECONDS = unlessSmoke(400, 0);
/** A faster pass is repeated until the clock can tell. */
const LEAST_MILLISECONDS = 1;

type Ask<Own> = (version: number) => Rows<Own>;

function askers<Own>(session: Session<Own>, kind: Kind, queries: readonly Query[]): Ask<Own>[] {
  return queries.flatMap(({ pattern }) => {
    const terms = pattern.map((part) => (isVariable(part) ? null : toRdfjs(part)));
    return session.prepare(terms as unknown as Terms, pattern)[kind] ?? [];
  });
}

/** Keeps the engine from dropping work whose result is not used. */
const sink = { charsRead: 0 };

/** Microseconds a query, over passes that together take at least `least` milliseconds. */
async function time<Own>(
  session: Session<Own>,
  asks: readonly Ask<Own>[],
  version: number,
  least: number,
): Promise<number> {
  await letFinalizersRun();
  const start = performance.now();
  for (let passes = 1; ; passes++) {
    for (const ask of asks) {
      const answer = ask(version);
      sink.charsRead += readAll(session, answer instanceof Promise ? await answer : answer);
    }
    const spent = performance.now() - start;
    if (spent >= least) return (1000 * spent) / (passes * asks.length);
  }
}

function readAll<Own>(session: Session<Own>, rows: Iterable<Own>): number {
  let chars = 0;
  for (const row of rows) chars += session.read(row);
  return chars;
}

async function digestsOf<Own>(
  session: Session<Own>,
  asks: readonly Ask<Own>[],
  version: number,
  { checksBlankNodes }: Workload,
): Promise<number[]> {
  const digests: number[] = [];
  for (const ask of asks) {
    digests.push(
      [...(await ask(version))].reduce(
        (sum, row) => sum + hashOf(session.normal(row), checksBlankNodes),
        0,
      ),
    );
  }
  return digests;
}

/** Each kind gets a session of its own, so that its queries are really new to it. */
async function measureUnseen<Own>(
  engine: Engine<Own>,
  setting: Setting,
  workload: Workload,
  first: Session<Own>,
): Promise<Cell[]> {
  const last = setting.history.versions - 1;
  const names = workload.queries.map(({ shape, set }) => `${shape} ${set}`);
  const groups = groupBy(names.keys(), (i) => names[i]);
  const cells: Cell[] = [];
  for (const kind of KINDS) {
    if (
      askers(first, kind, workload.queries.slice(0, 1)).length === 0 ||
      (kind === 'diff' && last === 0)
    ) {
      continue;
    }
    const session = kind === 'mat' ? first : await engine.open(setting);
    const warmUp = askers(session, kind, workload.warmUp);
    for (
      let i = 0, stop = performance.now() + WARM_UP_MILLISECONDS;
      warmUp.length > 0 && performance.now() < stop;
      i++
    ) {
      await time(session, [warmUp[(i * 7919) % warmUp.length]], last, 0);
    }
    for (const queries of groups.values()) {
      const { shape, set } = workload.queries[queries[0]];
      const unseen = await time(
        session,
        askers(
          session,
          kind,
          queries.map((i) => workload.queries[i]),
        ),
        last,
        0,
      );
      cells.push({ kind, shape, set, queries, unseen, runs: [] });
    }
  }
  return cells;
}

export async function measure<Own>(
  engine: Engine<Own>,
  setting: Setting,
  workload: Workload,
): Promise<Measured> {
  const { versions, visited } = setting.history;
  const start = performance.now();
  const first = await engine.open(setting);
  first.seek?.(versions - 1);
  await time(
    first,
    askers(first, 'mat', [...workload.warmUp, ...workload.queries].slice(0, 1)),
    versions - 1,
    0,
  );
  const firstAnswerSeconds = (performance.now() - start) / 1000;
  const cells = await measureUnseen(engine, setting, workload, first);

  const session = await engine.open(setting);
  const asks = cells.map(({ kind, queries }) =>
    askers(
      session,
      kind,
      queries.map((i) => workload.queries[i]),
    ),
  );
  // Two passes a version: one is checked, and warms the engine for the one that is timed.
  const joins: Measured['joins'] = [];
  for (const version of visited) {
    session.seek?.(version);
    for (const [i, cell] of cells.entries()) {
      if (
        (cell.kind === 'ver' && version < versions - 1) ||
        (cell.kind === 'diff' && version === 0)
      ) {
        continue;
      }
      const digests = await digestsOf(session, asks[i], version, workload);
      cell.runs.push({
        version,
        digests,
        micros: await time(session, asks[i], version, LEAST_MILLISECONDS),
      });
    }
    if (session.join && workload.joins.length > 0) {
      const rows: number[] = [];
      for (const query of workload.joins) rows.push(await session.join(query, version));
      const begun = performance.now();
      for (const query of workload.joins) await session.join(query, version);
      joins.push({
        version,
        rows,
        micros: (1000 * (performance.now() - begun)) / workload.joins.length,
      });
    }
  }
  return { firstAnswerSeconds, cells, joins };
}
