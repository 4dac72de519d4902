/**
 * Keeps text from the data inert in Markdown. A backslash is not enough: GitHub and GitLab look for mentions,
 * issue numbers, emoji and addresses in the rendered text, and spare only code. So each word that is not plainly
 * harmless goes into a code span.
 */

/** Opening punctuation, the word, and closing punctuation, which may have a literal's language after it. */
const WORD = /^([("']{0,9})(.*?)([)"'.,;:?!]{0,9})((?<=")@[a-z\d-]{1,35})?$/su;
const HARMLESS = /^[\p{L}\p{M}\p{N},.;'"()%?/+=…→’‘“”–—-]*$/u;
/** A host name, a commit, a ticket such as GH-12, or a milestone. */
const LINKABLE = /\w\.[a-z]{2}|[\da-f]{7}|[a-z]-\d|^GHSA|%\w/i;
const SIGNS = /^[!-/:-@[-`{-~]$/;

export function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${text} ${fence}` : `${fence}${text}${fence}`;
}

function inertWord(word: string): string {
  if (HARMLESS.test(word) && !LINKABLE.test(word)) return word;
  const [, open, core, close, language] = WORD.exec(word) as string[];
  const isHarmless = HARMLESS.test(core) && !LINKABLE.test(core);
  const middle = isHarmless ? core : SIGNS.test(core) ? `\\${core}` : code(core);
  return `${open}${middle}${close}${language ? code(language) : ''}`;
}

/** `text` must have no control characters, and must not start a line. */
export function inert(text: string): string {
  return text.split(' ').map(inertWord).join(' ');
}
