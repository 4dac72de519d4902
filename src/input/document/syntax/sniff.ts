/**
 * Detects the syntax from the start of a text. The file's ending decides only if the content fits several
 * syntaxes. A file is never read in a laxer syntax that would accept what its own syntax forbids.
 */

import { SyntaxFault } from '../../../terms/canonical.js';
import { type Statement, TermReader } from '../../../terms/term-reader.js';
import type { Syntax } from './registry.js';

export const SNIFF_BYTES = 1 << 16;
/** Most files show what they are in their first line, so this much is tried first. */
const GLANCE_BYTES = 1 << 10;

const XML = /^\s*(<\?xml\s|<!(DOCTYPE|--\s)|<[\w.-]+(:[\w.-]+)?\s[^<>]*xmlns)/i;
const JSON_OBJECT = /^[\s[]*\{\s*"[^"]*"\s*:/;
const PATCH = /^(H\s+[\w"]|(T[XB]|Z)\s*(\.|$)|P[AD]\s|[AD]\s*(<|_:))/;
const DIRECTIVE = /^(@(prefix|base|version)\b|(prefix|base|version)\s)/i;
const WHOLE_DIRECTIVE = /^(@?(prefix|base|version)\b[^<"]*(<[^>]*>|"[^"]*")\s*\.?\s*)+(#.*)?$/i;

function statementIn(line: string): Statement | undefined {
  try {
    return new TermReader(line, { onRepair: () => undefined }).statement();
  } catch (error) {
    if (error instanceof SyntaxFault) return undefined;
    throw error;
  }
}

/** The lines that are neither empty nor comments. */
function linesOf(text: string): string[] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && line[0] !== '#');
}

export function isLineSyntax(syntax: Syntax | undefined): boolean {
  return syntax === 'ntriples' || syntax === 'nquads';
}

export function isHdt(head: Buffer): boolean {
  return head.toString('latin1', 0, 4) === '$HDT';
}

/** What the content alone shows beyond doubt. */
export function evidentSyntax(head: Buffer): Syntax | undefined {
  if (isHdt(head)) return 'hdt';
  const text = head.toString('utf8', 0, SNIFF_BYTES);
  if (XML.test(text)) return /22-rdf-syntax-ns#/.test(text) ? 'rdfxml' : undefined;
  if (JSON_OBJECT.test(text)) {
    return /"@(context|id|graph|type)"\s*:/.test(text) ? 'jsonld' : undefined;
  }
  const [first = ''] = linesOf(text);
  if (PATCH.test(first)) return 'patch';
  return WHOLE_DIRECTIVE.test(first) && first.includes('<')
    ? 'trig'
    : statementIn(first) && 'nquads';
}

/**
 * Whether the syntax may show only after the head. JSON may have its context last, and XML a long comment
 * first.
 */
export function mayShowLater(head: Buffer): boolean {
  if (head.length < SNIFF_BYTES) return false;
  const text = head.toString('utf8', 0, SNIFF_BYTES);
  if (XML.test(text)) return !/<\w/.test(text.replace(/<!--.*?(-->|$)/gs, ''));
  return JSON_OBJECT.test(text) && !text.includes('"lockfileVersion"');
}

export function startsWithQuad(head: Buffer): boolean {
  return linesOf(head.toString('utf8', 0, SNIFF_BYTES))
    .slice(0, 20)
    .some((line) => statementIn(line)?.graph !== undefined);
}

export function sniffSyntax(head: Buffer, named: Syntax | undefined): Syntax {
  if (isHdt(head)) return 'hdt';
  // A .hdt file that holds text is read in the syntax of that text. Anything else is a damaged HDT file.
  if (named === 'hdt') return evidentSyntax(head) ?? named;
  if (
    named &&
    isLineSyntax(named) &&
    statementIn(linesOf(head.toString('utf8', 0, GLANCE_BYTES))[0] ?? '')
  ) {
    return named;
  }
  const text = head.toString('utf8', 0, SNIFF_BYTES);
  if (XML.test(text)) return 'rdfxml';
  if (JSON_OBJECT.test(text)) return 'jsonld';
  const lines = linesOf(text);
  if (lines.length === 0) return named ?? 'trig';
  if (PATCH.test(lines[0]) || named === 'patch') return 'patch';
  if (named === 'trig') return named;
  if (DIRECTIVE.test(lines[0])) {
    const onlyDirectives =
      head.length < SNIFF_BYTES && lines.every((line) => WHOLE_DIRECTIVE.test(line));
    return named === 'turtle' || (named && isLineSyntax(named) && onlyDirectives) ? named : 'trig';
  }
  if (named && isLineSyntax(named)) return named;
  const first = statementIn(lines[0]);
  if (first?.graph !== undefined) return 'nquads';
  if (named) {
    return named !== 'turtle' && /^(<[a-z][^\s>]*:[^\s>]*>\s+(<[^\s>]*:|a\s)|_:)/i.test(lines[0])
      ? 'trig'
      : named;
  }
  // The head may end within a line, and a real dump has some bad ones.
  const whole = head.length < SNIFF_BYTES ? lines : lines.slice(0, -1);
  const turtleLike = whole.some((line) => DIRECTIVE.test(line) || /[;,]$/.test(line));
  return !turtleLike && 2 * whole.filter(statementIn).length > whole.length ? 'nquads' : 'trig';
}
