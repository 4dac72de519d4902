// Reads one statement of Turtle in its common forms, and lists its triples for the host
// (../statements/). It lists all of them or none. The host's parser handles the rest of the language.
//
// A term is a spelling's number. A blank node that the host must label is ~i, for its index i in `nodes`.
import { NODES, OWN_LABELS, STATEMENT_INTS, STATEMENT_ITEMS, TRIPLES } from '../protocol';
import {
  byteAt,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  CR,
  DOT,
  HASH,
  HYPHEN,
  isDigit,
  isLetter,
  isSpace,
  LESS,
  LF,
  QUOTE,
  SEMICOLON,
  SPACE,
  TAB,
  UNDERSCORE,
} from './bytes';
import { wideCharEnd } from './canonical';
import {
  APOSTROPHE,
  cursor,
  endsWord,
  FIRST,
  isNameByte,
  NIL,
  numberOf,
  REST,
  rdfTerm,
  readIri,
  readLiteral,
  readNumber,
  readWord,
  TYPE,
} from './turtle-terms';

const OPEN_BRACKET: u32 = 0x5b;
const OPEN_PAREN: u32 = 0x28;
const MAX_DEPTH = 64;
const MAX_ITEMS = STATEMENT_ITEMS as u32;

export const statement: u32 = memory.data(4 * STATEMENT_INTS, 16) as u32;
const triples = statement + 4 * TRIPLES;
const nodes = statement + 4 * NODES;
const ownLabels = statement + 4 * OWN_LABELS;
let tripleCount: u32 = 0;
let nodeCount: u32 = 0;
let ownCount: u32 = 0;
let changesLabels = false;

/** Skips spaces and comments, and returns the next byte. Returns 0 in a comment that is not valid UTF-8. */
function nextByte(): u32 {
  let at = cursor.at;
  let byte = byteAt(at);
  for (; isSpace(byte) || byte === HASH; byte = byteAt(at)) {
    if (byte !== HASH) at++;
    else {
      while (byte !== LF && byte !== CR) {
        at = byte < 0x80 ? at + 1 : wideCharEnd(at);
        if (at === 0 || byte === 0) return 0;
        byte = byteAt(at);
      }
    }
  }
  cursor.at = at;
  return byte;
}

function emit(subject: i32, predicate: i32, object: i32): bool {
  if (subject === 0 || predicate === 0 || object === 0 || tripleCount === MAX_ITEMS) return false;
  const triple = triples + 12 * tripleCount++;
  store<i32>(triple, subject);
  store<i32>(triple, predicate, 4);
  store<i32>(triple, object, 8);
  return true;
}

function newNode(label: u32): i32 {
  if (nodeCount === MAX_ITEMS) return 0;
  store<u32>(nodes + 4 * nodeCount, label);
  return ~(nodeCount++ as i32);
}

/** Notes a label that is `_:b` and 16 hexadecimal digits. */
function noteOwnLabel(start: u32): bool {
  let value: u64 = 0;
  for (let at = start + 3; at < start + 19; at++) {
    const byte = byteAt(at);
    if (!isDigit(byte) && byte - 0x61 >= 6) return true;
    value = (value << 4) | ((byte & 15) + (byte >> 6) * 9);
  }
  if (ownCount === MAX_ITEMS) return false;
  store<u64>(ownLabels + 8 * ownCount++, rotl(value, 32));
  return true;
}

function readLabelled(): i32 {
  const start = cursor.at;
  let end = start + 2;
  while (isNameByte(byteAt(end))) end++;
  if (byteAt(start + 1) !== COLON || byteAt(start + 2) === HYPHEN || !endsWord(end)) return 0;
  cursor.at = end;
  const label = numberOf(start, end);
  if (label === 0 || changesLabels) return label === 0 ? 0 : newNode(label);
  return end - start === 19 && byteAt(start + 2) === 0x62 && !noteOwnLabel(start) ? 0 : label;
}

function readAnonymous(depth: i32): i32 {
  const node = newNode(0);
  cursor.at++;
  if (
    nextByte() !== CLOSE_BRACKET &&
    !(readPredicates(node, depth) && nextByte() === CLOSE_BRACKET)
  ) {
    return 0;
  }
  cursor.at++;
  return node;
}

function readList(depth: i32): i32 {
  let head = 0;
  let last = 0;
  for (cursor.at++; nextByte() !== CLOSE_PAREN; ) {
    const node = newNode(0);
    if (last === 0) head = node;
    else if (!emit(last, rdfTerm(REST), node)) return 0;
    const item = readObject(depth);
    if (!emit(node, rdfTerm(FIRST), item)) return 0;
    last = node;
  }
  cursor.at++;
  const nil = rdfTerm(NIL);
  return last === 0 ? nil : emit(last, rdfTerm(REST), nil) ? head : 0;
}

function readObject(depth: i32): i32 {
  const byte = nextByte();
  if (byte === LESS || byte === COLON) return readIri();
  if (byte === QUOTE || byte === APOSTROPHE) return readLiteral();
  if (isLetter(byte)) return readWord();
  if (byte === UNDERSCORE) return readLabelled();
  if (byte === 0 || depth === MAX_DEPTH) return 0;
  if (byte === OPEN_BRACKET) return readAnonymous(depth + 1);
  return byte === OPEN_PAREN ? readList(depth + 1) : readNumber();
}

function readPredicate(): i32 {
  const byte = nextByte();
  if (byte !== 0x61 || !isSpace(byteAt(cursor.at + 1))) return byte === 0 ? 0 : readIri();
  cursor.at++;
  return rdfTerm(TYPE);
}

/** Reads a subject's predicates and objects, and stops before the closing dot or bracket. */
function readPredicates(subject: i32, depth: i32): bool {
  let byte: u32;
  do {
    const predicate = readPredicate();
    if (predicate === 0) return false;
    for (; ; cursor.at++) {
      if (!emit(subject, predicate, readObject(depth))) return false;
      byte = nextByte();
      if (byte !== COMMA) break;
    }
    if (byte !== SEMICOLON) break;
    cursor.at++;
    byte = nextByte();
  } while (byte !== DOT && byte !== CLOSE_BRACKET);
  return true;
}

function readTriples(): bool {
  const byte = nextByte();
  if (byte === OPEN_BRACKET) {
    const node = readAnonymous(1);
    return node !== 0 && ((tripleCount > 0 && nextByte() === DOT) || readPredicates(node, 0));
  }
  const subject: i32 = byte === UNDERSCORE ? readLabelled() : byte === 0 ? 0 : readIri();
  return subject !== 0 && readPredicates(subject, 0);
}

/**
 * Returns the position after the statement and any spaces that end its line, or 0 if the host must parse
 * it. `staging` is scratch space for terms.
 */
export function readTurtle(start: u32, staging: u32, stagingBytes: u32, relabels: bool): u32 {
  cursor.at = start;
  cursor.start = staging;
  cursor.limit = staging + stagingBytes - 16;
  changesLabels = relabels;
  tripleCount = nodeCount = ownCount = 0;
  if (!readTriples() || nextByte() !== DOT || !isSpace(byteAt(cursor.at + 1))) return 0;
  store<u32>(statement, tripleCount);
  store<u32>(statement, nodeCount, 4);
  store<u32>(statement, ownCount, 8);
  let end = cursor.at + 1;
  while (byteAt(end) === SPACE || byteAt(end) === TAB) end++;
  if (byteAt(end) === CR) end++;
  return byteAt(end) === LF ? end + 1 : end;
}
