/**
 * `--exclude`. As in .gitignore, a pattern without a slash matches a name at any depth, any other
 * matches from the top of the input, and a folder that matches is left out whole.
 */

import picomatch from 'picomatch';
import { quote } from '../../../common/errors.js';
import type { Warn } from '../../document/document.js';

/** A pattern for a path. `?` stands in for whatever a pattern or a shell would not take literally. */
export function globOf(path: string): string {
  return path.replace(/[^\w/. \u00a0-\u2027\u3000-\ud7ff-]/g, '?');
}

/** picomatch would take these for the parts of a regular expression. */
const asLiteral = (text: string): string => (text.length > 1 ? text : `\\${text}`);

export class Exclusion {
  private readonly unused: Set<string>;
  private readonly matchers: {
    pattern: string;
    isAnchored: boolean;
    matches(path: string): boolean;
  }[];

  /** The `inherited` patterns come from the archive, and need not match anything now. */
  constructor(patterns: readonly string[] = [], inherited: readonly string[] = []) {
    this.unused = new Set(patterns.filter((pattern) => !inherited.includes(pattern)));
    this.matchers = patterns.map((pattern) => {
      const trimmed = pattern.replace(/(?<=.)\/+$/, '').replace(/\\.|[()|]/g, asLiteral);
      const glob = trimmed.includes('/') ? trimmed.replace(/^\.?\/(?=.)/, '') : `**/${trimmed}`;
      return {
        pattern,
        isAnchored: !glob.startsWith('**/'),
        matches: picomatch([glob, `${glob}/**`], { dot: true, nonegate: true }),
      };
    });
  }

  /**
   * `path` is relative to the top of the input. An anchored pattern may also match one of `otherPaths`,
   * such as the path that messages show.
   */
  has(path: string, ...otherPaths: string[]): boolean {
    const matching = this.matchers.filter(
      ({ isAnchored, matches }) =>
        matches(path) ||
        (isAnchored && otherPaths.some((other) => matches(other.replace(/^\//, '')))),
    );
    for (const { pattern } of matching) this.unused.delete(pattern);
    return matching.length > 0;
  }

  warnOfUnused(warn: Warn): void {
    for (const pattern of this.unused) {
      warn(
        `--exclude ${quote(pattern)} matches no file in a folder, a package or a commit. Start it with **/ to match at any depth.`,
      );
    }
  }
}
