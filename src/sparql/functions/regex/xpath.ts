/** XPath's regular expressions, as JavaScript's. */

const NAME_START = '\\p{L}_:';
const NAME_PART = `${NAME_START}\\p{Nd}\\p{M}.\\-\\u00b7`;
/** What each escape stands for inside brackets. Its capital is the complement. */
const CLASSES: Record<string, string> = {
  d: '\\p{Nd}',
  s: ' \\t\\n\\r',
  // This follows other engines. XPath's \w has symbols such as +, and lacks the underscore.
  w: '\\p{L}\\p{M}\\p{N}\\p{Pc}',
  i: NAME_START,
  c: NAME_PART,
};
const CLASS_ESCAPE = /^\\[dswic]$/i;
const TOKEN = /\\[pP]\{[^}]*\}|\\u[\da-fA-F]{4}|\\?[^]/gu;

function literally(char: string): string {
  return /[\p{L}\d]/u.test(char) ? char : `\\u{${char.codePointAt(0)?.toString(16)}}`;
}

/** Unicode mode forbids needless escapes, so escaped punctuation is written as its code point. */
function escapeOf(token: string): string {
  return /^\\[\da-zA-Z]/.test(token) ? token : literally(token.slice(1));
}

/** Reads the tokens after a `[`, which are in reverse order. */
function classOf(tokens: string[]): string {
  const isNegated = tokens.at(-1) === '^' && tokens.pop();
  const complements: string[] = [];
  let [members, without, before] = ['', '', ''];
  for (let token = tokens.pop(); token !== ']'; token = tokens.pop()) {
    if (token === undefined) throw new SyntaxError('a class has no end');
    const name = token[0] === '\\' ? token.slice(1) : '';
    const isBesideClass = CLASS_ESCAPE.test(before) || CLASS_ESCAPE.test(tokens.at(-1) ?? '');
    if (token === '-' && tokens.at(-1) === '[' && tokens.pop()) without = `(?!${classOf(tokens)})`;
    else if (!CLASS_ESCAPE.test(token)) {
      members += name
        ? escapeOf(token)
        : token === '-' && !isBesideClass
          ? token
          : literally(token);
    } else if (name < 'a') complements.push(CLASSES[name.toLowerCase()]);
    else members += CLASSES[name];
    before = token;
  }
  const plain = (own: string, isOutside: unknown): string => `[${isOutside ? '^' : ''}${own}]`;
  if (complements.length === 0) return `(?:${without}${plain(members, isNegated)})`;
  if (complements.length === 1 && members === '') {
    return `(?:${without}${plain(complements[0], !isNegated)})`;
  }
  // A class cannot hold a complement, so this says which characters are left out.
  const listed = [plain(members, false), ...complements.map((own) => plain(own, true))].join('|');
  return `(?:${without}(?!${isNegated ? listed : `(?!${listed})`})[^])`;
}

/**
 * The pattern for JavaScript's flag u, with a piece for each class and for each other token. A class that
 * JavaScript cannot list starts with a negative look-ahead.
 */
export function translate(pattern: string, flags: string): string[] {
  if (flags.includes('q')) return [...pattern].map(literally);
  const tokens = [...(pattern.match(TOKEN) ?? [])].reverse();
  const pieces: string[] = [];
  for (let token = tokens.pop(); token !== undefined; token = tokens.pop()) {
    if (token === '[') pieces.push(classOf(tokens));
    else if (CLASS_ESCAPE.test(token)) pieces.push(classOf([']', token]));
    else if (token[0] === '\\') pieces.push(escapeOf(token));
    else if (token === '.' && !flags.includes('s')) pieces.push('[^\\n\\r]');
    else if (token === ']') pieces.push(literally(token));
    else if (!(flags.includes('x') && /[ \t\n\r]/.test(token))) pieces.push(token);
  }
  return pieces;
}
