/** What a build does about a file that it cannot read: go on without it, or say how to leave it out. */

import { posix } from 'node:path';
import { BrokenInput, explainSystemError, printable, VrdfError } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import { counted } from '../../common/units.js';
import { globOf } from '../../input/history/listing/exclusion.js';
import { commonStart } from '../../input/history/order.js';
import type { Piece } from '../../input/plan.js';
import { weightOf } from './share-out.js';

/** A few seconds of reading, which is as long as an error should keep the user waiting. */
const SURVEY_WEIGHT = 2 ** 29;
const SHOWN_CAUSES = 3;

/** Gives the cause if a lenient build can go on without the piece, and throws otherwise. */
export function passOver(piece: Piece, error: unknown, lenient: boolean): string {
  if (piece.kind !== 'revision' || !(error instanceof BrokenInput)) throw explainSystemError(error);
  if (!lenient) throw error.inOldCommit();
  return error.lastingMessage;
}

/**
 * Returns a glob that matches the broken files and no others. Files with one folder and ending may share a
 * `*`.
 */
function patternFor(broken: ReadonlySet<string>, all: readonly string[]): string {
  const kinds = groupBy(broken, (path) => posix.join(posix.dirname(path), posix.extname(path)));
  const globs = [...kinds.values()].flatMap((paths) => {
    const [start, ending] = [paths.reduce(commonStart), posix.extname(paths[0])];
    const fits = (path: string): boolean => path.startsWith(start) && path.endsWith(ending);
    const areAllBroken = all.every((path) => broken.has(path) || !fits(path));
    return paths.length > 2 && areAllBroken
      ? [`${globOf(start)}*${globOf(ending)}`]
      : paths.map(globOf);
  });
  const pattern = globs.length > 1 ? `{${globs.join(',')}}` : globs[0];
  return pattern.includes('/') ? pattern : `./${pattern}`;
}

/**
 * If the error is about a file that was found in a folder, adds the `--exclude` that gets past it. The
 * user should not have to build once for each broken file, so `survey` looks for more among the others.
 */
export async function offerExclusion(
  error: unknown,
  pieces: readonly Piece[],
  survey: (
    others: readonly Piece[],
  ) => Promise<readonly (readonly [Piece, { unreadable?: string }])[]>,
): Promise<unknown> {
  if (!(error instanceof VrdfError) || error.code !== 'BAD_INPUT') return error;
  const found = pieces.filter(({ document }) => document.pathInInput !== undefined);
  const pathOf = ({ document }: Piece): string => document.pathInInput as string;
  const paths = [...new Set(found.map(pathOf))];
  const first = found.find(({ document }) =>
    error.message.startsWith(`${printable(document.name)}:`),
  );
  // Without one of its changesets, all the later versions of a history would be wrong.
  if (!first || paths.length < 2 || !['dump', 'revision'].includes(first.kind)) return error;
  let weight = 0;
  const others = found.filter(
    (piece) =>
      piece !== first && piece.kind === 'dump' && (weight += weightOf(piece)) <= SURVEY_WEIGHT,
  );
  const more =
    others.length > 0
      ? (await survey(others).catch(() => [])).filter(([, { unreadable }]) => unreadable)
      : [];
  const broken = new Set([first, ...more.map(([piece]) => piece)].map(pathOf).sort());
  const option = `--exclude '${patternFor(broken, paths)}'`;
  const causes = more.slice(0, SHOWN_CAUSES).map(([, { unreadable }]) => `\n  ${unreadable}`);
  const advice =
    broken.size > 1
      ? `\n${counted(broken.size - 1, 'other file')} cannot be read either${more.length > SHOWN_CAUSES ? ', among them' : ''}:${causes.join('')}\nTo leave them all out, pass ${option}`
      : ` To leave the file out${first.kind === 'revision' ? ' of all versions' : ''}, pass ${option}`;
  return new VrdfError('BAD_INPUT', error.message + advice);
}
