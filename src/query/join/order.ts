/** Puts the parts of a join in order, by how many rows each is expected to add. */
import type { Atom } from './atom.js';
import { ROWS_PER_LOOKUP } from './pattern-step.js';

export interface Joinable {
  /** The registers that are bound once it has run. */
  readonly variables: readonly number[];
  /** The number of rows expected for each input row in which these registers are bound. */
  rows(bound: ReadonlySet<number>): number;
  /** Set if the part is a plain pattern. */
  readonly atom?: Atom;
}

/** One part; or several patterns that leapfrog joins, binding `variables` in that order. */
export interface Stage<Part> {
  readonly parts: readonly Part[];
  readonly variables?: readonly number[];
  /** The rows that are expected to reach it, and to leave it. */
  readonly rowsIn: number;
  readonly rowsOut: number;
}

interface Order<Part> {
  readonly stages: Stage<Part>[];
  /** The estimated number of rows read. */
  readonly cost: number;
}

/** This many of the smallest parts are tried as the first. */
const STARTS = 4;
/** The share of rows that is assumed to pass a filter. */
const FILTERED = 0.3;
const NOTHING: ReadonlySet<number> = new Set();

function extend<Part extends Joinable>(
  first: Omit<Stage<Part>, 'rowsIn'>,
  all: readonly Part[],
  given: ReadonlySet<number>,
  filters: readonly (readonly number[])[],
): Order<Part> {
  const waiting = all.filter((part) => !first.parts.includes(part));
  const bound = new Set(given);
  const stages: Stage<Part>[] = [];
  let [rows, cost, open] = [1, 0, filters];
  for (let stage = first; ; ) {
    for (const register of stage.parts.flatMap((part) => part.variables)) bound.add(register);
    stages.push({ ...stage, rowsIn: rows });
    const [part] = stage.parts;
    const lookups = rows * ROWS_PER_LOOKUP;
    cost += stage.rowsOut + (part.atom ? Math.min(lookups, rows + part.rows(NOTHING)) : lookups);
    const left = open.filter((registers) => !registers.every((register) => bound.has(register)));
    rows = stage.rowsOut * FILTERED ** (open.length - left.length);
    open = left;
    if (waiting.length === 0) return { stages, cost };
    const ranked = waiting.map((next) => ({ next, fanOut: next.rows(bound) }));
    const { next, fanOut } = ranked.reduce((a, b) =>
      (a.fanOut - b.fanOut || a.next.rows(NOTHING) - b.next.rows(NOTHING)) > 0 ? b : a,
    );
    waiting.splice(waiting.indexOf(next), 1);
    stage = { parts: [next], rowsOut: Math.min(Number.MAX_VALUE, rows * fanOut) };
  }
}

/**
 * The patterns that are left once all trees are peeled off (Graham's reduction), with those that only
 * filter them.
 */
function cyclicCore<Part extends Joinable>(
  parts: readonly Part[],
  bound: ReadonlySet<number>,
): Part[] {
  const patterns = parts.filter((part) => part.atom);
  const freeIn = (part: Part): number[] =>
    part.variables.filter((register) => !bound.has(register));
  const core = [...patterns];
  const isEar = (part: Part): boolean => {
    const others = core.filter((other) => other !== part);
    const shared = freeIn(part).filter((register) =>
      others.some((other) => other.variables.includes(register)),
    );
    return (
      shared.length === 0 ||
      others.some((other) => shared.every((register) => other.variables.includes(register)))
    );
  };
  for (let ear = core.findIndex(isEar); ear >= 0; ear = core.findIndex(isEar)) core.splice(ear, 1);
  const inCore = new Set(core.flatMap(freeIn));
  return patterns.filter(
    (part) =>
      core.includes(part) ||
      (freeIn(part).length > 0 && freeIn(part).every((register) => inCore.has(register))),
  );
}

/**
 * Bound variables come first. After them, the next is always the variable that the most patterns connect to
 * those already chosen.
 */
function leapfrogOrder(core: readonly Joinable[], bound: ReadonlySet<number>): number[] {
  const all = [...new Set(core.flatMap((part) => part.variables))];
  const order = all.filter((register) => bound.has(register));
  const score = (register: number): number => {
    const own = core.filter((part) => part.variables.includes(register));
    const ties = own.filter((part) => part.variables.some((other) => order.includes(other))).length;
    return (
      ties * core.length + own.length + 1 / (2 + Math.min(...own.map((part) => part.rows(NOTHING))))
    );
  };
  while (order.length < all.length) {
    order.push(
      all
        .filter((register) => !order.includes(register))
        .reduce((a, b) => (score(b) > score(a) ? b : a)),
    );
  }
  return order;
}

/** `filters` has the registers of each filter that will run as soon as they are bound. */
export function orderJoin<Part extends Joinable>(
  parts: readonly Part[],
  bound: ReadonlySet<number>,
  filters: readonly (readonly number[])[] = [],
): Stage<Part>[] {
  if (parts.length === 0) return [];
  const best = parts
    .map((part) => ({ parts: [part], rowsOut: part.rows(bound) }))
    .sort((a, b) => a.rowsOut - b.rowsOut)
    .slice(0, STARTS)
    .map((first) => extend(first, parts, bound, filters))
    .reduce((a, b) => (b.cost < a.cost ? b : a));
  const core = cyclicCore(parts, bound);
  const sizes = core.map((part) => part.rows(NOTHING));
  // Leapfrog first reads its patterns whole. That is wasted if the other order starts very selectively.
  if (core.length === 0 || best.cost < sizes.reduce((sum, size) => sum + size)) return best.stages;
  const first = { parts: core, variables: leapfrogOrder(core, bound), rowsOut: Math.min(...sizes) };
  return extend(first, parts, bound, filters).stages;
}
