/** Shows how a long text has changed: the changed words are marked, and the rest is shortened. */

import { diffArrays } from 'diff/lib/diff/array.js';

export interface Span {
  readonly text: string;
  /** `old` and `new` are whole values. `deleted` and `inserted` are words within one. */
  readonly role?: 'old' | 'new' | 'deleted' | 'inserted';
}

/** Comparing takes the length of the texts times the number of edits. Past this many, only their ends are compared. */
const MAX_EDITS = 200;
/** How many tokens are kept on each side of a change. Spaces are tokens too. */
const CONTEXT = 10;
/** Leaving out fewer characters would gain little. */
const MIN_SKIPPED = 30;
/** Texts with a smaller share in common are easier to read one after the other. */
const MIN_SHARED = 0.4;

const FEW_HUNKS = 3;

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const LETTERS = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}])+`;
/** An escape, a word with any punctuation inside it, a run of spaces, or any other character. */
const TOKEN = new RegExp(
  String.raw`\\u[\dA-F]{4}|\\.|${LETTERS}(?:[-_.:/#'@=?&%]{1,3}${LETTERS})*| +|.\p{M}*`,
  'gsu',
);

export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** Kept tokens, and the change that follows them. */
interface Hunk {
  kept: readonly string[];
  deleted: string;
  inserted: string;
}

function hunksOfEnds(before: readonly string[], after: readonly string[]): Hunk[] {
  const shortest = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shortest && before[start] === after[start]) start++;
  while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) end++;
  const [deleted, inserted] = [before, after].map((own) =>
    own.slice(start, own.length - end).join(''),
  );
  return [
    { kept: before.slice(0, start), deleted, inserted },
    { kept: before.slice(before.length - end), deleted: '', inserted: '' },
  ];
}

function hunksOf(before: string[], after: string[]): Hunk[] {
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  if (!parts) return hunksOfEnds(before, after);
  const hunks: Hunk[] = [{ kept: [], deleted: '', inserted: '' }];
  parts.forEach(({ value, added, removed }, i) => {
    const hunk = hunks[hunks.length - 1];
    const text = value.join('');
    // A space or a short word between two changes would only break them up.
    const isGlue = !added && !removed && i > 0 && i < parts.length - 1 && text.trim().length <= 3;
    if (removed || isGlue) hunk.deleted += text;
    if (added || isGlue) hunk.inserted += text;
    if (added || removed || isGlue) return;
    if (i === 0) hunk.kept = value;
    else hunks.push({ kept: value, deleted: '', inserted: '' });
  });
  return hunks;
}

function shortened(kept: readonly string[], isFirst: boolean, isLast: boolean): string {
  // The first and last tokens of a text are its quotes and its language.
  const start = isFirst ? 1 : CONTEXT;
  const end = isLast ? Math.max(kept.lastIndexOf('"'), kept.length - 4) : kept.length - CONTEXT;
  if (end <= start || kept.slice(start, end).join('').length < MIN_SKIPPED) return kept.join('');
  const [head, tail] = [
    kept.slice(0, start).join('').trimEnd(),
    kept.slice(end).join('').trimStart(),
  ];
  return `${head}${head === '"' ? '' : ' '}…${tail.startsWith('"') ? '' : ' '}${tail}`;
}

/** Whether the text closes each parenthesis that it opens, and no other. */
function isBalanced(text: string): boolean {
  let depth = 0;
  for (const [sign] of text.matchAll(/[()]/g)) {
    if ((depth += sign === '(' ? 1 : -1) < 0) return false;
  }
  return depth === 0;
}

/** Joins into one token each part of a phrase that is within more than `maxDepth` parentheses. */
function grouped(tokens: readonly string[], maxDepth: number): string[] {
  const groups: string[] = [];
  let depth = 0;
  for (const token of tokens) {
    if (depth > maxDepth) groups[groups.length - 1] += token;
    else groups.push(token);
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
  }
  return groups;
}

/** Many small changes are hard to read, and so is one that cuts across parentheses. Larger parts are then compared. */
function hunksOfPhrases(before: string[], after: string[]): Hunk[] {
  let hunks = hunksOf(before, after);
  for (const maxDepth of [2, 1, 0]) {
    if (
      hunks.length <= FEW_HUNKS &&
      hunks.every(({ deleted, inserted }) => isBalanced(deleted) && isBalanced(inserted))
    ) {
      break;
    }
    hunks = hunksOf(grouped(before, maxDepth), grouped(after, maxDepth));
  }
  return hunks;
}

/** Undefined if the two have too little in common. */
export function markedWords(before: string[], after: string[]): Span[] | undefined {
  const hunks = before[0] === '"' ? hunksOf(before, after) : hunksOfPhrases(before, after);
  const shared = hunks.reduce((sum, { kept }) => sum + kept.join('').length, 0);
  if (shared < MIN_SHARED * Math.min(before.join('').length, after.join('').length)) {
    return undefined;
  }
  return hunks
    .flatMap(({ kept, deleted, inserted }, i): Span[] => [
      { text: shortened(kept, i === 0, deleted + inserted === '') },
      { text: deleted, role: 'deleted' },
      { text: inserted, role: 'inserted' },
    ])
    .filter(({ text }) => text !== '');
}
