/**
 * What results.json holds, and the figures that are made from it. Times are microseconds a query.
 */
import type { Kind } from '../bear/answers.js';
import type { Built } from '../bear/engine.js';
import type { Measured } from '../bear/protocol.js';
import { geometricMean, sum } from '../statistics.js';

export interface CellResult {
  readonly kind: Kind;
  readonly shape: string;
  readonly set: string;
  readonly unseen: number;
  readonly byVersion: [version: number, micros: number][];
  readonly answers: number;
  /** How many of those differ from the model's. */
  readonly wrong: number;
}

export interface EngineResult extends Pick<Measured, 'joins'> {
  readonly name: string;
  readonly isOurs: boolean;
  /** Absent for an engine that keeps no whole history on disk. */
  readonly bytes?: number;
  readonly build?: Built;
  /** Absent, and with no cells, for an engine that did not finish its queries. */
  readonly firstAnswerSeconds?: number;
  readonly queryPeakBytes?: number;
  readonly cells: CellResult[];
}

export interface Results {
  readonly history: string;
  readonly synthetic: boolean;
  readonly versions: number;
  readonly visited: number;
  readonly triples: number;
  readonly queries: number;
  readonly machine: string;
  /** The first is vrdf with its default preset. */
  readonly engines: EngineResult[];
  readonly compressors: { name: string; bytes: number }[];
  readonly notices: string[];
}

export function meanTime({ byVersion }: CellResult): number {
  return sum(byVersion.map(([, micros]) => micros)) / byVersion.length;
}

export function cellsOf({ cells }: EngineResult, kind?: Kind, shape?: string): CellResult[] {
  return cells.filter(
    (cell) => cell.kind === (kind ?? cell.kind) && cell.shape === (shape ?? cell.shape),
  );
}

/** How many times longer an engine's cells take than the same cells of `ours`. */
export function ratioOf(
  cells: readonly CellResult[],
  ours: EngineResult,
  measure: 'warm' | 'unseen',
): number {
  return geometricMean(
    cells.map((cell) => {
      const [own] = cellsOf(ours, cell.kind, cell.shape).filter(({ set }) => set === cell.set);
      return measure === 'unseen' ? cell.unseen / own.unseen : meanTime(cell) / meanTime(own);
    }),
  );
}
