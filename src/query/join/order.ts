/** Puts the parts of a join in order, by how many rows each is expected to add. */
import { ROWS_PER_LOOKUP } from './pattern-reader.js';

/** `Name` is whatever names a variable. */
export interface Joinable<Name> {
  /** The variables that are bound once it has run. */
  readonly variables: readonly Name[];
  /** The number of rows expected for each input row in which these variables are bound. */
  rows(bound: ReadonlySet<Name>): number;
  /** If the part is a plain pattern, the number of its matches. */
  readonly size: number | undefined;
  /** It must come after one part from each of these lists, which hold indexes. */
  readonly after?: readonly (readonly number[])[];
  /** Puts it off as if it gave this many rows for each, where it gives `rows`: because it is slow, say. */
  readonly delay?: ((rows: number) => number) | undefined;
}

/** One part; or several patterns that leapfrog joins, binding `variables` in that order. */
export interface Stage<Name> {
  readonly parts: readonly number[];
  readonly variables?: readonly Name[];
  /** The rows that are expected to reach it, and to leave it for each of those. */
  readonly rowsIn: number;
  readonly fanOut: number;
}

interface Order<Name> {
  readonly stages: Stage<Name>[];
  /** The estimated number of rows read. */
  readonly cost: number;
}

interface Choice {
  readonly part: number;
  readonly fanOut: number;
  /** The lowest goes first. */
  readonly rank: number;
}

/** This many of the smallest parts are tried as the first. */
const STARTS = 3;
/** A part that shares no variable with those before it must give this many times fewer rows to be chosen. */
const PRODUCT = 4;
const MAX_ROWS = 1e100;

/** The parts that may come next, in their given order. */
function choicesOf<Name>(
  parts: readonly Joinable<Name>[],
  isDone: readonly boolean[],
  bound: ReadonlySet<Name>,
): Choice[] {
  const choices: Choice[] = [];
  for (let part = 0; part < parts.length; part++) {
    const { after, delay, size, variables } = parts[part];
    if (isDone[part] || after?.some((any) => !any.some((other) => isDone[other]))) continue;
    const fanOut = parts[part].rows(bound);
    // Of two patterns that add equally many rows, the smaller is likelier to drop some.
    const rows = fanOut * (1 + 1e-12 * (size ?? 1e9));
    const isProduct = fanOut > 2 && bound.size > 0 && !variables.some((name) => bound.has(name));
    const rank = Math.max(delay?.(fanOut) ?? 0, isProduct ? PRODUCT * rows : rows);
    choices.push({ part, fanOut, rank });
  }
  return choices;
}

/** Greedily adds the other parts to the first stage. It gives up once it has cost `limit`. */
function extend<Name>(
  first: Stage<Name>,
  parts: readonly Joinable<Name>[],
  given: ReadonlySet<Name>,
  limit = Number.POSITIVE_INFINITY,
): Order<Name> {
  const isDone = parts.map(() => false);
  const bound = new Set(given);
  const stages: Stage<Name>[] = [];
  let cost = 0;
  for (let stage = first; ; ) {
    stages.push(stage);
    for (const part of stage.parts) {
      isDone[part] = true;
      for (const name of parts[part].variables) bound.add(name);
    }
    const { rowsIn } = stage;
    const rowsOut = Math.min(MAX_ROWS, rowsIn * stage.fanOut);
    const { size = Number.POSITIVE_INFINITY } = parts[stage.parts[0]];
    cost += rowsOut + Math.min(rowsIn * ROWS_PER_LOOKUP, rowsIn + size);
    const choices = cost < limit ? choicesOf(parts, isDone, bound) : [];
    if (choices.length === 0) return { stages, cost };
    const { part, fanOut } = choices.reduce((a, b) => (b.rank < a.rank ? b : a));
    stage = { parts: [part], rowsIn: rowsOut, fanOut };
  }
}

/**
 * The patterns that are left once all trees are peeled off (Graham's reduction), with those that only
 * filter them.
 */
function cyclicCore<Name>(patterns: Joinable<Name>[], bound: ReadonlySet<Name>): Joinable<Name>[] {
  const freeIn = (part: Joinable<Name>): Name[] =>
    part.variables.filter((name) => !bound.has(name));
  const core = patterns.filter((part) => freeIn(part).length > 1);
  if (core.length < 3) return [];
  const isEar = (part: Joinable<Name>): boolean => {
    const others = core.filter((other) => other !== part);
    const shared = freeIn(part).filter((name) =>
      others.some((other) => other.variables.includes(name)),
    );
    return (
      shared.length <= 1 ||
      others.some((other) => shared.every((name) => other.variables.includes(name)))
    );
  };
  for (let ear = core.findIndex(isEar); ear >= 0; ear = core.findIndex(isEar)) core.splice(ear, 1);
  const inCore = new Set(core.flatMap(freeIn));
  return patterns.filter(
    (part) => freeIn(part).length > 0 && freeIn(part).every((name) => inCore.has(name)),
  );
}

/**
 * Bound variables come first. After them, the next is always the variable that the most patterns connect to
 * those already chosen.
 */
function leapfrogOrder<Name>(core: readonly Joinable<Name>[], bound: ReadonlySet<Name>): Name[] {
  const all = [...new Set(core.flatMap((part) => part.variables))];
  const order = all.filter((name) => bound.has(name));
  const score = (name: Name): number => {
    const own = core.filter((part) => part.variables.includes(name));
    const ties = own.filter((part) => part.variables.some((other) => order.includes(other))).length;
    return (
      ties * core.length + own.length + 1 / (2 + Math.min(...own.map((part) => part.size ?? 0)))
    );
  };
  while (order.length < all.length) {
    order.push(
      all.filter((name) => !order.includes(name)).reduce((a, b) => (score(b) > score(a) ? b : a)),
    );
  }
  return order;
}

/** The stages for one row of input, in which the `bound` variables are bound. */
export function orderJoin<Name>(
  parts: readonly Joinable<Name>[],
  bound: ReadonlySet<Name>,
): Stage<Name>[] {
  let best: Order<Name> | undefined;
  const starts = choicesOf(parts, [], bound).sort((a, b) => a.rank - b.rank);
  for (const { part, fanOut, rank } of starts.slice(0, STARTS)) {
    if (best && rank >= best.cost) break;
    const order = extend({ parts: [part], rowsIn: 1, fanOut }, parts, bound, best?.cost);
    if (!best || order.cost < best.cost) best = order;
  }
  if (!best) return [];
  const core = cyclicCore(
    parts.filter(({ size, after }) => size !== undefined && !after?.length),
    bound,
  );
  const sizes = core.map((part) => part.size ?? 0);
  // Leapfrog first reads its patterns whole. That is wasted if the other order starts very selectively.
  if (core.length === 0 || best.cost < sizes.reduce((sum, size) => sum + size)) return best.stages;
  const first = {
    parts: core.map((part) => parts.indexOf(part)),
    variables: leapfrogOrder(core, bound),
    rowsIn: 1,
    fanOut: Math.min(...sizes),
  };
  return extend(first, parts, bound).stages;
}
