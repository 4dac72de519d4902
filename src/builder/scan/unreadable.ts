/** What a build does about a file that it cannot read: go on without it, or say how to leave it out. */

import { BrokenInput, explainSystemError, printable, VrdfError } from '../../errors.js';
import { groupBy } from '../../group-by.js';
import { endingOf } from '../../input/document/file-names.js';
import { globOf } from '../../input/history/listing/exclusion.js';
import type { Piece } from '../../input/plan.js';
import { counted } from '../../units.js';
import { weightOf } from './share-out.js';

/** A few seconds of reading, which is as long as an error should keep the user waiting. */
const SURVEY_WEIGHT = 2 ** 29;

/** Gives the cause if a lenient build can go on without the piece, and throws otherwise. */
export function passOver(piece: Piece, error: unknown, lenient: boolean): string {
  if (piece.kind !== 'revision' || !(error instanceof BrokenInput)) throw explainSystemError(error);
  if (!lenient) throw error.inOldCommit();
  return error.lastingMessage;
}

/** One pattern for the broken files and no others. Files of a kind that are all broken share a `*`. */
function patternFor(broken: ReadonlySet<string>, all: readonly string[]): string {
  const kindOf = (path: string): string =>
    `${globOf(path.slice(0, path.lastIndexOf('/') + 1))}*${path.endsWith(endingOf(path)) ? endingOf(path) : ''}`;
  const globs = [...groupBy(broken, kindOf)].flatMap(([glob, paths]) => {
    const [folder, ending] = glob.split('*');
    const matches = all.filter((path) => globOf(path).startsWith(folder) && path.endsWith(ending));
    const isWholeKind =
      paths.length > 2 && ending !== '' && matches.every((path) => broken.has(path));
    return isWholeKind ? [glob] : paths.map(globOf);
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
  survey: (others: readonly Piece[]) => Promise<Piece[]>,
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
  const more = others.length > 0 ? await survey(others).catch(() => []) : [];
  const broken = new Set([first, ...more].map(pathOf).sort());
  const option = `--exclude '${patternFor(broken, paths)}'`;
  const advice =
    broken.size > 1
      ? `\n${counted(broken.size - 1, 'other file')} cannot be read either. To leave them all out, pass ${option}`
      : ` To leave the file out${first.kind === 'revision' ? ' of all versions' : ''}, pass ${option}`;
  return new VrdfError('BAD_INPUT', error.message + advice);
}
