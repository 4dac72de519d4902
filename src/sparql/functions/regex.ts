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
const TOKEN = /\\[pP]\{[^}]*\}|\\u[\da-fA-F]{4}|\\?[^]/gu;
const MAX_REMEMBERED = 256;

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
  const escapes: string[] = [];
  let [members, without, before] = ['', '', ''];
  for (let token = tokens.pop(); token !== ']'; token = tokens.pop()) {
    if (token === undefined) throw new SyntaxError('a class has no end');
    const name = token[0] === '\\' ? token.slice(1) : '';
    if (token === '-' && tokens.at(-1) === '[' && tokens.pop()) without = `(?!${classOf(tokens)})`;
    else if (/^[dswic]$/i.test(name)) {
      escapes.push(`[${name < 'a' ? '^' : ''}${CLASSES[name.toLowerCase()]}]`);
    } else if (name) members += escapeOf(token);
    else members += token === '-' && !/^\\[dswic]$/i.test(before) ? token : literally(token);
    before = token;
  }
  if (escapes.length === 0) return `(?:${without}[${isNegated ? '^' : ''}${members}])`;
  const any = `(?:${[...escapes, ...(members ? [`[${members}]`] : [])].join('|')})`;
  return `(?:${without}${isNegated ? `(?!${any})[^]` : any})`;
}

function translate(pattern: string, flags: string): string {
  if (flags.includes('q')) return [...pattern].map(literally).join('');
  const tokens = [...(pattern.match(TOKEN) ?? [])].reverse();
  let source = '';
  for (let token = tokens.pop(); token !== undefined; token = tokens.pop()) {
    if (token === '[') source += classOf(tokens);
    else if (/^\\[dswic]$/i.test(token)) source += classOf([']', token]);
    else if (token[0] === '\\') source += escapeOf(token);
    else if (token === '.' && !flags.includes('s')) source += '[^\\n\\r]';
    else if (token === ']') source += literally(token);
    else if (!(flags.includes('x') && /[ \t\n\r]/.test(token))) source += token;
  }
  return source;
}

const remembered = new Map<string, RegExp | undefined>();
let last: { pattern: string; flags: string; regex: RegExp | undefined } | undefined;

function compile(pattern: string, flags: string): RegExp | undefined {
  if (!/^[smixq]*$/.test(flags)) return undefined;
  try {
    return new RegExp(
      translate(pattern, flags),
      `gu${[...new Set(flags.replace(/[xq]/g, ''))].join('')}`,
    );
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The result has the flag g. It is undefined if the pattern or the flags are invalid. */
export function regexOf(pattern: string, flags: string): RegExp | undefined {
  if (last?.pattern !== pattern || last.flags !== flags) {
    const key = `${flags}/${pattern}`;
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    if (!remembered.has(key)) remembered.set(key, compile(pattern, flags));
    last = { pattern, flags, regex: remembered.get(key) };
  }
  if (last.regex) last.regex.lastIndex = 0;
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
  if (flags.includes('q')) return text.replace(regex, () => replacement);
  if (!/[\\$]/.test(replacement)) return text.replace(regex, replacement);
  if (!/^(?:[^\\$]|\\[\\$]|\$\d)*$/.test(replacement)) return undefined;
  return text.replace(regex, (...found: unknown[]) => {
    const groups = found.findIndex((item) => typeof item === 'number');
    return replacement.replace(/\\([\\$])|\$(\d+)/g, (_, sign?: string, digits = '') => {
      // The longest number that names a group is taken, and the digits after it are text.
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) >= groups) length--;
      const group = Number(digits.slice(0, length));
      return sign ?? `${group < groups ? (found[group] ?? '') : ''}${digits.slice(length)}`;
    });
  });
}
