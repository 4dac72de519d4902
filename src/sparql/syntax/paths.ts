/** Reads property paths, and turns them into joins, unions and closures. */

import type * as Rdf from '@rdfjs/types';
import {
  type Algebra,
  call,
  constant,
  joinOf,
  type Path,
  type Slot,
  type Variable,
} from './algebra.js';
import type { TermReader } from './terms.js';
import type { Tokens } from './tokens.js';

function listOf(tokens: Tokens, type: '|' | '/', read: () => Path): Path {
  const paths = [read()];
  while (tokens.accept(type)) paths.push(read());
  return paths.length === 1 ? paths[0] : { type, paths };
}

/** Reads what follows a `!`. */
function readNegated(tokens: Tokens, terms: TermReader): Path {
  const [forward, backward]: Rdf.Term[][] = [[], []];
  const read = (): number => (tokens.accept('^') ? backward : forward).push(terms.predicate().term);
  if (!tokens.accept('(')) read();
  else if (!tokens.accept(')')) {
    do read();
    while (tokens.accept('|'));
    tokens.expect(')');
  }
  const ahead: Path = { type: 'other', iris: forward };
  const back: Path = { type: '^', path: { type: 'other', iris: backward } };
  if (backward.length === 0) return ahead;
  return forward.length === 0 ? back : { type: '|', paths: [ahead, back] };
}

function readElement(tokens: Tokens, terms: TermReader): Path {
  const isInverse = tokens.accept('^');
  let path: Path;
  if (tokens.accept('!')) path = readNegated(tokens, terms);
  else if (tokens.accept('(')) {
    path = readPath(tokens, terms);
    tokens.expect(')');
  } else path = { type: 'link', iri: terms.predicate().term };
  if (tokens.is('*') || tokens.is('+') || tokens.is('?')) {
    path = { type: tokens.next() as '*', path };
  }
  return isInverse ? { type: '^', path } : path;
}

export function readPath(tokens: Tokens, terms: TermReader): Path {
  return listOf(tokens, '|', () => listOf(tokens, '/', () => readElement(tokens, terms)));
}

/** `hidden` makes a new variable. */
export function patternOfPath(from: Slot, path: Path, to: Slot, hidden: () => Variable): Algebra {
  switch (path.type) {
    case 'link':
      return { type: 'triple', slots: [from, constant(path.iri), to] };
    case 'other': {
      const predicate = hidden();
      const conditions = [call('notin', predicate, ...path.iris.map(constant))];
      return {
        type: 'filter',
        input: { type: 'triple', slots: [from, predicate, to] },
        conditions,
      };
    }
    case '^':
      return patternOfPath(to, path.path, from, hidden);
    case '|':
      return {
        type: 'union',
        inputs: path.paths.map((choice) => patternOfPath(from, choice, to, hidden)),
      };
    case '/': {
      const stops = [from, ...path.paths.slice(1).map(hidden), to];
      return joinOf(path.paths.map((leg, i) => patternOfPath(stops[i], leg, stops[i + 1], hidden)));
    }
    default:
      return { type: 'closure', from, to, path: path.path, repeat: path.type };
  }
}
