// The scanner's kernel, in AssemblyScript. It reads whole lines of N-Triples or N-Quads, and
// returns to the host (../kernel-host.ts) for anything unusual. The two share the constants of
// ../protocol.ts.
import { DONE, FULL, HAND_OVER, HOLD, NEW_SPELLING, ODD_LINE, STATEMENT } from '../protocol';
import {
  byteAt,
  CR,
  DOT,
  findStop,
  HASH,
  LESS,
  LF,
  QUOTE,
  SPACE,
  sameBytes,
  UNDERSCORE,
} from './bytes';
import { isCanonical } from './canonical';
import { addEvent, clearEvents, holdTriple, roomForEvents, stretch, Triple } from './events';
import {
  addSpelling,
  clearSpellings,
  findSpelling,
  lengthOf,
  spellingsAreFull,
  textOf,
} from './spellings';
import { opensTripleTerm, skipBlanks, termEnd } from './tokens';

export { countLines, hashBytes } from './bytes';
export {
  addEvent,
  closeRanges,
  eventCount,
  events,
  placeEvents,
  roomForEvents,
  roomForTriples,
} from './events';
export { blockSpellings, internHdtBlock } from './hdt';
export { clearPrefixes, definePrefix } from './prefixes';
export { sortSpellings } from './sort';
export { intern, placeSpellings, spellingCount, spellingEntries } from './spellings';
export { readTurtle, statement } from './turtle';

/** " .\n" as the low three bytes of a word, and " .\r\n". */
const ENDING_LF: u32 = 0x0a2e20;
const ENDING_CRLF: u32 = 0x0a0d2e20;

/** Words shared with the host. */
@unmanaged
class Report {
  /** The line to read next, and how many came before it. */
  position: u32;
  lines: u32;
  /** The range of the new spelling, or of the line that the host must parse. */
  start: u32;
  end: u32;
  subject: u32;
  predicate: u32;
  object: u32;
  graph: u32;
}

export const report: u32 = memory.data(offsetof<Report>(), 16) as u32;
const shared = changetype<Report>(report);

let mode = HOLD;
let version: u32 = 0;
let detail: u32 = 0;
/** Set if the host relabels blank nodes. Lines that may contain one are then left to the host. */
let scoped = false;
/** If false, graphs are dropped. The host is then told a triple's graph only in HAND_OVER mode. */
let keepsGraphs = false;
let previous: u32 = 0;
let lastSubject: u32 = 0;
let failure = ODD_LINE;

export function firstFreeByte(): u32 {
  return (heap.alloc(16) as u32) + 16;
}

export function begin(
  newMode: i32,
  newVersion: u32,
  newDetail: u32,
  isScoped: bool,
  keeps: bool,
): void {
  keepsGraphs = keeps;
  mode = newMode;
  version = newVersion;
  detail = newDetail;
  scoped = isScoped;
}

export function clear(): void {
  clearSpellings();
  clearEvents();
  previous = 0;
  lastSubject = 0;
}

export function isFull(): bool {
  return roomForEvents() === 0 || spellingsAreFull();
}

export function hold(
  subject: u32,
  predicate: u32,
  object: u32,
  graph: u32,
  first: u32,
  last: u32,
): void {
  const triple = changetype<u32>(holdTriple(subject, predicate, object, graph, first, last));
  if (previous !== 0) changetype<Triple>(previous).successor = triple;
  previous = triple;
}

function mayHoldBlankNode(term: u32): bool {
  return byteAt(term) === UNDERSCORE || opensTripleTerm(term);
}

/** If the text at `at` is `spelling` and a space, returns the position after them. Otherwise returns 0. */
function afterSpelling(spelling: u32, at: u32, end: u32): u32 {
  const length = lengthOf(spelling);
  if (length >= end - at || byteAt(at + length) !== SPACE) return 0;
  if (scoped && mayHoldBlankNode(at)) return 0;
  return sameBytes(at, textOf(spelling), length) ? at + length + 1 : 0;
}

/**
 * A dump usually has its lines in the same order as the dump before, so try the triple that came next last
 * time. Comparing is several times faster than finding and hashing terms. Returns the start of the next
 * line, or 0 if the guess is wrong.
 */
function readPredicted(line: u32, end: u32): u32 {
  const successor = changetype<Triple>(previous).successor;
  if (successor === 0) return 0;
  const triple = changetype<Triple>(successor);
  let at = afterSpelling(triple.subject, line, end);
  if (at !== 0) at = afterSpelling(triple.predicate, at, end);
  if (at !== 0) at = afterSpelling(triple.object, at, end);
  if (at !== 0 && triple.graph !== 0) at = afterSpelling(triple.graph, at, end);
  if (at === 0) return 0;
  const ending = load<u32>(at - 1);
  if ((ending & 0xffffff) !== ENDING_LF && ending !== ENDING_CRLF) return 0;
  stretch(triple, version, detail);
  previous = successor;
  return ending === ENDING_CRLF ? at + 3 : at + 2;
}

/** The number of a spelling, or 0 with `failure` set. */
function spellingAt(start: u32, end: u32): u32 {
  const known = findSpelling(start, end - start);
  if (known !== 0) return known;
  if (isCanonical(start, end)) return addSpelling(start, end - start, 0);
  shared.start = start;
  shared.end = end;
  failure = NEW_SPELLING;
  return 0;
}

function namesNode(term: u32): bool {
  return byteAt(term) !== QUOTE && !opensTripleTerm(term);
}

/** Reports the terms of a statement, and returns the position after its dot; or 0. */
function readStatement(subject: u32, end: u32): u32 {
  failure = ODD_LINE;
  const repeated: u32 = lastSubject === 0 ? 0 : afterSpelling(lastSubject, subject, end);
  const subjectEnd = repeated !== 0 ? repeated : termEnd(subject);
  if (subjectEnd === 0 || !namesNode(subject)) return 0;
  const predicate = skipBlanks(subjectEnd);
  const predicateEnd = termEnd(predicate);
  if (predicateEnd === 0 || byteAt(predicate) !== LESS || !namesNode(predicate)) return 0;
  const object = skipBlanks(predicateEnd);
  const objectEnd = termEnd(object);
  if (objectEnd === 0) return 0;
  const graph = skipBlanks(objectEnd);
  const graphEnd = byteAt(graph) === DOT ? graph : termEnd(graph);
  if (graphEnd === 0 || !namesNode(graph)) return 0;
  const dot = skipBlanks(graphEnd);
  if (byteAt(dot) !== DOT || !endsLine(skipBlanks(dot + 1))) return 0;
  if (scoped && (mayHoldBlankNode(subject) || mayHoldBlankNode(object))) return 0;
  if (scoped && keepsGraphs && mayHoldBlankNode(graph)) return 0;

  if (repeated === 0) lastSubject = spellingAt(subject, subjectEnd);
  shared.subject = lastSubject;
  if (lastSubject === 0) return 0;
  shared.predicate = spellingAt(predicate, predicateEnd);
  if (shared.predicate === 0) return 0;
  shared.object = spellingAt(object, objectEnd);
  if (shared.object === 0) return 0;
  shared.graph = graphEnd === graph ? 0 : spellingAt(graph, graphEnd);
  return graphEnd === graph || shared.graph !== 0 ? dot + 1 : 0;
}

function endsLine(at: u32): bool {
  return byteAt(at) === LF || byteAt(at) === CR || byteAt(at) === HASH;
}

function advance(nextLine: u32): void {
  shared.position = nextLine;
  shared.lines++;
}

function finishLine(from: u32): void {
  const lineEnd = findStop(from, LF, LF);
  advance(byteAt(lineEnd) === CR && byteAt(lineEnd + 1) === LF ? lineEnd + 2 : lineEnd + 1);
}

/** Reports the range of the current line, for the host to parse, and moves past it. */
export function takeLine(): void {
  shared.start = shared.position;
  shared.end = findStop(shared.position, LF, LF);
  finishLine(shared.end);
}

/** Reads from the reported position to `end`, which follows a line end. */
export function scan(end: u32): i32 {
  while (shared.position < end) {
    if (isFull()) return FULL;
    const predicted: u32 =
      mode === HOLD && previous !== 0 ? readPredicted(shared.position, end) : 0;
    if (predicted !== 0) {
      advance(predicted);
      continue;
    }
    const start = skipBlanks(shared.position);
    if (endsLine(start)) {
      finishLine(start);
      continue;
    }
    const afterDot = readStatement(start, end);
    if (afterDot === 0) return failure;
    finishLine(afterDot);
    if (mode === HAND_OVER) return STATEMENT;
    const graph: u32 = keepsGraphs ? shared.graph : 0;
    if (mode === HOLD) {
      hold(shared.subject, shared.predicate, shared.object, graph, version, detail);
    } else addEvent(shared.subject, shared.predicate, shared.object, graph, version, detail);
  }
  return DONE;
}
