/** From a query's text to its syntax tree, through Traqula. */

import type * as Ast from '@traqula/rules-sparql-1-2';
import { LLkLookaheadStrategy, Parser } from '#sparql-parser';
import { messageOf, printable, quote } from '../../common/errors.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { correctGrammar } from './grammar.js';

/** Comments and declarations, where a `{` comes next. */
const PROLOGUE_BEFORE_GROUP =
  /^(?:\s|#[^\r\n]*[\r\n]|BASE\s*<[^>]*>|PREFIX\s[^:]*:\s*<[^>]*>)*(?=\{)/i;
const IMPLIED = 'SELECT * WHERE ';

export function badQuery(cause: string): VrdfError {
  return new VrdfError('BAD_QUERY', `bad query: ${cause}`);
}

/** The parser met a token that cannot stand where it does. */
class Unexpected extends Error {
  constructor(
    readonly offset: number,
    readonly expected: string | undefined,
  ) {
    super();
  }
}

/** Cached, because making the parser takes longer than most queries do. */
let parser: Parser | undefined;

function onFirstUse<Args extends unknown[], Result>(
  make: () => (...args: Args) => Result,
): (...args: Args) => Result {
  let made: ((...args: Args) => Result) | undefined;
  return function (this: unknown, ...args) {
    return (made ??= make()).apply(this, args);
  };
}

type Strategy = InstanceType<typeof LLkLookaheadStrategy>;

/** Working out all the grammar's choices beforehand would take a third of the time to make the parser. */
class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation: Strategy['buildLookaheadForAlternation'] = (options) =>
    onFirstUse(() => super.buildLookaheadForAlternation(options));
  override buildLookaheadForOptional: Strategy['buildLookaheadForOptional'] = (options) =>
    onFirstUse(() => super.buildLookaheadForOptional(options));
}

function makeParser(): Parser {
  const errorHandler = ([{ token, message }]: {
    token: { startOffset: number };
    message: string;
  }[]): never => {
    throw new Unexpected(
      token.startOffset,
      /^Expecting(?: token of type)? --> '?(\S+?)'? <--/.exec(message)?.[1],
    );
  };
  correctGrammar();
  const parserConfig = { lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }) };
  // The parser hands all its options on, though its type names only some.
  return new Parser({ errorHandler, parserConfig } as ConstructorParameters<typeof Parser>[0]);
}

const BAD_CODE_POINT = /code point (?!U\+)/i;

/** Replacements for the parser's messages that only its authors would understand. */
const CLEARER_CAUSES: readonly [RegExp, string][] = [
  [/^language direction/, 'the direction of a text is --ltr or --rtl.'],
  [BAD_CODE_POINT, 'an escape with \\U names no character. Unicode ends at \\U0010FFFF.'],
  [
    /^Number of dataBlockValues/,
    'each row of VALUES must have one value, or UNDEF, for each variable.',
  ],
  [/^Note 17 violation/, 'a triple with a property path cannot have a reifier or an annotation.'],
];

function explained(error: unknown, text: string, impliedAt: number): VrdfError {
  const clearer = CLEARER_CAUSES.find(([pattern]) => pattern.test(messageOf(error)));
  if (clearer) return badQuery(clearer[1]);
  const given =
    error instanceof Unexpected
      ? error.offset
      : /^unexpected character: .* at offset: (\d+)/s.exec(messageOf(error))?.[1];
  if (given === undefined) {
    return badQuery(`${printable(messageOf(error).slice(0, 200)).replace(/\.$/, '')}.`);
  }
  const expected =
    error instanceof Unexpected && error.expected
      ? `, where ${quote(error.expected)} must come`
      : '';
  if (!(Number(given) >= 0)) return badQuery(`it ends too early${expected}.`);
  const offset = Number(given) - (Number(given) > impliedAt ? IMPLIED.length : 0);
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
  return badQuery(
    `${place}: ${quote(text.slice(offset).split(/[\r\n]/, 1)[0])} is unexpected${expected}.`,
  );
}

/** BEAR's queries leave out the SELECT clause. */
export function withSelectClause(text: string): string {
  return text.replace(PROLOGUE_BEFORE_GROUP, `$&${IMPLIED}`);
}

export function parseQuery(given: string): Ast.Query {
  const text = given.replace(/^\ufeff/, '');
  const impliedAt = PROLOGUE_BEFORE_GROUP.exec(text)?.[0].length ?? Number.POSITIVE_INFINITY;
  let tree: Ast.SparqlQuery;
  try {
    parser ??= makeParser();
    tree = parser.parse(withSelectClause(text));
  } catch (error) {
    const isTooDeep = error instanceof RangeError && !BAD_CODE_POINT.test(error.message);
    throw isTooDeep ? error : explained(error, text, impliedAt);
  }
  if (tree.type === 'query') return tree;
  if (!tree.updates.some((update) => update.operation)) {
    throw badQuery('it has no SELECT, ASK, CONSTRUCT or DESCRIBE.');
  }
  throw new VrdfError(
    'BAD_QUERY',
    'an archive is read-only: only SELECT, ASK, CONSTRUCT and DESCRIBE are answered.',
  );
}
