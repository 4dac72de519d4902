/**
 * A property path as a finite automaton, by Glushkov's construction. Walking the graph and the automaton
 * together visits each pair of a node and a state once, however the path nests.
 */

import type { Path } from '../../syntax/algebra.js';

/** One step along a triple: from its subject to its object, or backward. */
export interface Link {
  readonly path: Extract<Path, { type: 'link' | 'other' }>;
  readonly isBackward: boolean;
}

interface State {
  readonly accepts: boolean;
  /** Each is the index of a link, and of the state that it leads to. */
  readonly moves: readonly (readonly [link: number, state: number])[];
}

export interface Automaton {
  readonly links: readonly Link[];
  /** The first is the start. */
  readonly states: readonly State[];
}

/** Of a part of a path: whether it may have no step, and the links with which it may start and end. */
interface Ends {
  readonly mayBeEmpty: boolean;
  readonly first: readonly number[];
  readonly last: readonly number[];
}

export function automatonOf(whole: Path): Automaton {
  const links: Link[] = [];
  const following: Set<number>[] = [];
  const connect = (from: readonly number[], to: readonly number[]): void => {
    for (const link of from) for (const next of to) following[link].add(next);
  };
  const inSequence = (a: Ends, b: Ends): Ends => {
    connect(a.last, b.first);
    return {
      mayBeEmpty: a.mayBeEmpty && b.mayBeEmpty,
      first: a.mayBeEmpty ? [...a.first, ...b.first] : a.first,
      last: b.mayBeEmpty ? [...a.last, ...b.last] : b.last,
    };
  };

  function endsOf(path: Path, isBackward: boolean): Ends {
    if (path.type === 'link' || path.type === 'other') {
      following.push(new Set());
      const link = [links.push({ path, isBackward }) - 1];
      return { mayBeEmpty: false, first: link, last: link };
    }
    if ('paths' in path) {
      const parts = path.paths.map((part) => endsOf(part, isBackward));
      if (path.type === '/') return (isBackward ? parts.toReversed() : parts).reduce(inSequence);
      return {
        mayBeEmpty: parts.some(({ mayBeEmpty }) => mayBeEmpty),
        first: parts.flatMap(({ first }) => first),
        last: parts.flatMap(({ last }) => last),
      };
    }
    if (path.type === '^') return endsOf(path.path, !isBackward);
    const inner = endsOf(path.path, isBackward);
    if (path.type !== '?') connect(inner.last, inner.first);
    return { ...inner, mayBeEmpty: inner.mayBeEmpty || path.type !== '+' };
  }

  const { mayBeEmpty, first, last } = endsOf(whole, false);
  // There is a state after each link. Those from which the same links follow are one.
  const places = [
    { accepts: mayBeEmpty, next: first },
    ...following.map((next, link) => ({ accepts: last.includes(link), next: [...next] })),
  ];
  const texts = places.map(({ accepts, next }) => `${accepts} ${next.toSorted((a, b) => a - b)}`);
  const distinct = [...new Set(texts)];
  const states = distinct.map((text): State => {
    const { accepts, next } = places[texts.indexOf(text)];
    return { accepts, moves: next.map((link) => [link, distinct.indexOf(texts[link + 1])]) };
  });
  return { links, states };
}
