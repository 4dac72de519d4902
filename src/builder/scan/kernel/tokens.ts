// Finds where a term ends. It checks nothing: every distinct spelling is checked once, later.
import {
  AT,
  BACKSLASH,
  byteAt,
  CARET,
  CLOSE_PAREN,
  CR,
  DOT,
  findStop,
  GREATER,
  HASH,
  HYPHEN,
  isDigit,
  isLetter,
  LESS,
  LF,
  QUOTE,
  SPACE,
  TAB,
  UNDERSCORE,
} from './bytes';

/** ")>>" as the low three bytes of a word. */
const TRIPLE_CLOSE: u32 = 0x3e3e29;

export function skipBlanks(start: u32): u32 {
  let at = start;
  while (byteAt(at) === SPACE || byteAt(at) === TAB) at++;
  return at;
}

function iriEnd(start: u32): u32 {
  const stop = findStop(start, GREATER, GREATER);
  return byteAt(stop) === GREATER ? stop + 1 : 0;
}

function literalEnd(start: u32): u32 {
  let at = findStop(start + 1, QUOTE, BACKSLASH);
  while (byteAt(at) === BACKSLASH) {
    if (byteAt(at + 1) === LF || byteAt(at + 1) === CR) return 0;
    at = findStop(at + 2, QUOTE, BACKSLASH);
  }
  if (byteAt(at++) !== QUOTE) return 0;
  if (byteAt(at) === CARET) return iriEnd(at);
  if (byteAt(at) !== AT) return at;
  do at++;
  while (isLetter(byteAt(at)) || isDigit(byteAt(at)) || byteAt(at) === HYPHEN);
  return at;
}

function blankNodeEnd(start: u32): u32 {
  let at = start;
  for (let byte = byteAt(at); byte > SPACE; byte = byteAt(++at)) {
    if (byte === LESS || byte === HASH || byte === CLOSE_PAREN) break;
  }
  while (byteAt(at - 1) === DOT) at--;
  return at;
}

function simpleTermEnd(start: u32): u32 {
  const first = byteAt(start);
  if (first === LESS) return iriEnd(start);
  if (first === QUOTE) return literalEnd(start);
  return first === UNDERSCORE ? blankNodeEnd(start) : 0;
}

export function opensTripleTerm(at: u32): bool {
  return load<u16>(at) === 0x3c3c;
}

function tripleTermEnd(start: u32): u32 {
  let at = start;
  let depth = 0;
  do {
    at = skipBlanks(at);
    if (opensTripleTerm(at) && byteAt(at + 2) > SPACE) {
      depth++;
      at += 3;
    } else if ((load<u32>(at) & 0xffffff) === TRIPLE_CLOSE) {
      depth--;
      at += 3;
    } else at = simpleTermEnd(at);
  } while (depth > 0 && at !== 0);
  return at;
}

/** Returns the end of the term at `start`, or 0 if there is none or it does not end on this line. */
export function termEnd(start: u32): u32 {
  return opensTripleTerm(start) ? tripleTermEnd(start) : simpleTermEnd(start);
}
