/**
 * Regular expressions. JavaScript's engine is the fastest, but it backtracks. So a text on which it could
 * take long goes to a linear engine.
 */

import type { RE2JS } from 're2js';
import { longestQuickText } from './cost.js';
import { linearOf } from './linear.js';
import { translate } from './xpath.js';

/** The text of a match, and then that of each group. */
type Groups = readonly (string | null | undefined)[];

/** In XPath, only a line feed ends a line. */
const LINE_ENDS: Readonly<Record<string, string>> = { '^': '(?:^|(?<=\\n))', $: '(?=\\n|$)' };

export class Regex {
  private readonly native: RegExp;
  private readonly longestQuick: number;
  private linear: RE2JS | undefined | null = null;

  /** Throws a SyntaxError if the pattern is invalid. */
  constructor(
    private readonly pieces: readonly string[],
    private readonly flags: string,
  ) {
    const isMultiline = flags.includes('m');
    const source = pieces.map((piece) => (isMultiline && LINE_ENDS[piece]) || piece).join('');
    this.native = new RegExp(
      source,
      `gu${[...'is'].filter((flag) => flags.includes(flag)).join('')}`,
    );
    this.longestQuick = longestQuickText(pieces.join(''), isMultiline);
  }

  test(text: string): boolean {
    this.native.lastIndex = 0;
    return (this.linearFor(text) ?? this.native).test(text);
  }

  replace(text: string, replacement: (groups: Groups) => string): string {
    const matcher = this.linearFor(text)?.matcher(text);
    if (!matcher) {
      return text.replace(this.native, (...found) =>
        replacement(
          found.slice(
            0,
            found.findIndex((item) => typeof item === 'number'),
          ),
        ),
      );
    }
    let [result, end] = ['', 0];
    while (matcher.find()) {
      const groups = Array.from({ length: matcher.groupCount() + 1 }, (_, i) => matcher.group(i));
      result += text.slice(end, matcher.start()) + replacement(groups);
      end = matcher.end();
    }
    return result + text.slice(end);
  }

  private linearFor(text: string): RE2JS | undefined {
    if (text.length <= this.longestQuick) return undefined;
    if (this.linear === null) this.linear = linearOf(this.pieces, this.flags);
    return this.linear;
  }
}

const MAX_REMEMBERED = 256;
const remembered = new Map<string, Regex | undefined>();
let last: { pattern: string; flags: string; regex: Regex | undefined } | undefined;

function compile(pattern: string, flags: string): Regex | undefined {
  if (!/^[smixq]*$/.test(flags)) return undefined;
  try {
    return new Regex(translate(pattern, flags), flags);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Undefined if the pattern or the flags are invalid. */
export function regexOf(pattern: string, flags: string): Regex | undefined {
  if (last?.pattern !== pattern || last.flags !== flags) {
    const key = `${flags}/${pattern}`;
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    if (!remembered.has(key)) remembered.set(key, compile(pattern, flags));
    last = { pattern, flags, regex: remembered.get(key) };
  }
  return last.regex;
}

/**
 * Undefined if the replacement has a stray `\` or `$`. XPath also refuses a pattern that can match nothing;
 * other engines do not.
 */
export function replaceAll(
  text: string,
  pattern: string,
  replacement: string,
  flags: string,
): string | undefined {
  const regex = regexOf(pattern, flags);
  if (!regex) return undefined;
  if (flags.includes('q') || !/[\\$]/.test(replacement)) {
    return regex.replace(text, () => replacement);
  }
  if (!/^(?:[^\\$]|\\[\\$]|\$\d)*$/.test(replacement)) return undefined;
  return regex.replace(text, (groups) =>
    replacement.replace(/\\([\\$])|\$(\d+)/g, (_, sign?: string, digits = '') => {
      // The longest number that names a group is taken, and the digits after it are text.
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) >= groups.length) length--;
      return sign ?? `${groups[Number(digits.slice(0, length))] ?? ''}${digits.slice(length)}`;
    }),
  );
}
