import { groupBy } from '../common/group-by.js';
import { counted } from '../common/units.js';

const SHOWN_OF_A_KIND = 3;

/** The kind of a warning about a file: its text without the file name, the numbers and the examples. */
function kindOf(warning: string): string {
  return /^[^\n]*?\.\w+(?::\d+)?: ([^:]*)/.exec(warning)?.[1].replace(/[\d,]+/g, '') ?? warning;
}

/** Shortens long series of similar warnings. One warning about hundreds of files would hide all the others. */
export function withoutFloods(warnings: Iterable<string>): string[] {
  return [...groupBy(warnings, kindOf).values()].flatMap((same) => {
    const more = same.length - SHOWN_OF_A_KIND;
    if (more < 2) return same;
    return [...same.slice(0, SHOWN_OF_A_KIND), `the same holds for ${counted(more, 'more file')}.`];
  });
}
