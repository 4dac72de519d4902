/** An upper bound on the time that a backtracking engine takes for a regular expression. */

/** A part can match from one place in at most `ways` × length^`degree` ways. */
interface Ambiguity {
  readonly ways: number;
  readonly degree: number;
}

const ONE_WAY: Ambiguity = { ways: 1, degree: 0 };
const EXPONENTIAL: Ambiguity = { ways: Number.POSITIVE_INFINITY, degree: 0 };
/** At this many steps for each character, backtracking is as slow as the linear engine is at worst. */
const STEPS_PER_CHARACTER = 500;

/** The tokens of a valid pattern with the flag u: an escape, a class, a group's start, a count, or a character. */
export function tokensOf(source: string): string[] {
  return (
    source.match(
      /\\[pPu]\{[^}]*\}|\[(?:\\.|[^\]\\])*\]|\(\?(?:<?[=!]|:|<[^>]*>)|(?:[*+?]|\{[\d,]+\})\??|\\?./gsu,
    ) ?? []
  );
}

function repeated(part: Ambiguity, quantifier: string): Ambiguity {
  const [, first, comma, second] = /^\{(\d+)(,?)(\d*)/.exec(quantifier) ?? [];
  const least = Number(first ?? quantifier[0] === '+');
  const most =
    quantifier[0] === '?' ? 1 : Number(comma === '' ? first : second || Number.POSITIVE_INFINITY);
  if (Number.isFinite(most)) {
    return { ways: (most - least + 1) * part.ways ** most, degree: most * part.degree };
  }
  return part.ways === 1 && part.degree === 0 ? { ways: 1, degree: 1 } : EXPONENTIAL;
}

/** Reads alternatives up to a closing bracket. The tokens are in reverse order. */
function ambiguityOf(tokens: string[]): Ambiguity {
  let [others, own] = [{ ways: 0, degree: 0 }, ONE_WAY];
  for (let token = tokens.pop(); ; token = tokens.pop()) {
    if (token === undefined || token === ')' || token === '|') {
      others = { ways: others.ways + own.ways, degree: Math.max(others.degree, own.degree) };
      if (token !== '|') return others;
      own = ONE_WAY;
    } else {
      let part = token[0] === '(' ? ambiguityOf(tokens) : ONE_WAY;
      if (/^[*+?{]/.test(tokens.at(-1) ?? '')) part = repeated(part, tokens.pop() as string);
      own = { ways: own.ways * part.ways, degree: own.degree + part.degree };
    }
  }
}

/** The length of the longest text on which backtracking is sure to be quick. */
export function longestQuickText(source: string, isMultiline: boolean): number {
  const tokens = tokensOf(source);
  const isAnchored = tokens[0] === '^' && !isMultiline && !tokens.includes('|');
  const { ways, degree } = ambiguityOf(tokens.reverse());
  const exponent = degree - Number(isAnchored);
  if (ways > STEPS_PER_CHARACTER) return -1;
  return exponent <= 0 ? Number.POSITIVE_INFINITY : (STEPS_PER_CHARACTER / ways) ** (1 / exponent);
}
