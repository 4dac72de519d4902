/**
 * Keeps text from the data inert in Markdown. A backslash is not enough: GitHub and GitLab look for mentions,
 * issue numbers, emoji and addresses in the rendered text, and spare only code. So each word that is not plainly
 * harmless goes into a code span.
 */

/** Spaces, the common escapes of a literal, and the quote before its language or datatype. They are kept. */
const BETWEEN_WORDS = /( +|\\[nrt"]|"(?=@|\^\^))/;
/** Opening punctuation, the word, and closing punctuation. */
const WORD = /^([("']{0,9})(.*?)([)"'.,;:?!]{0,9})$/su;
/** An underscore between letters makes no emphasis. */
const UNSAFE = /[^\p{L}\p{M}\p{N},.;'"()%?/+=…→’‘“”–—_-]|(?<![a-z\d])_|_(?![a-z\d])/iu;
/** A host name, a commit, a ticket such as GH-12, or a milestone. */
const LINKABLE = /\w\.[a-z]{2}|[\da-f]{7}|[a-z]-\d|^GHSA|%\w/i;
const SIGNS = /^[!-/:-@[-`{-~]$/;

export function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${text} ${fence}` : `${fence}${text}${fence}`;
}

function isHarmless(word: string): boolean {
  return !UNSAFE.test(word) && !LINKABLE.test(word);
}

function inertWord(word: string): string {
  if (isHarmless(word)) return word;
  const [, open, core, close] = WORD.exec(word) as string[];
  return open + (isHarmless(core) ? core : SIGNS.test(core) ? `\\${core}` : code(core)) + close;
}

/** Most lines are a few words, and most of those words come again and again. */
const REMEMBERED_WORDS = 10_000;
const remembered = new Map<string, string>();

function rememberedWord(word: string): string {
  let text = remembered.get(word);
  if (text === undefined) {
    text = inertWord(word);
    if (remembered.size >= REMEMBERED_WORDS) remembered.clear();
    remembered.set(word, text);
  }
  return text;
}

/** `text` must have no control characters, and must not start a line. */
export function inert(text: string): string {
  const parts = text.split(BETWEEN_WORDS);
  let written = rememberedWord(parts[0]);
  for (let i = 1; i < parts.length; i += 2) {
    written += (parts[i][0] === '\\' ? '\\' : '') + parts[i] + rememberedWord(parts[i + 1]);
  }
  return written;
}
