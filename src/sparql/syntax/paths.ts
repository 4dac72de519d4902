/** Property paths as joins, unions and closures. */
import {
  type Algebra,
  type Constant,
  call,
  constant,
  joinOf,
  type Path,
  type Slot,
  type Variable,
} from './algebra.js';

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

/** The predicates of a path; undefined stands for any. */
export function linksOf(path: Path): (Constant | undefined)[] {
  if (path.type === 'link') return [constant(path.iri)];
  if (path.type === 'other') return [undefined];
  return 'paths' in path ? path.paths.flatMap(linksOf) : linksOf(path.path);
}

/** Whether it links a node with itself in no steps. */
export function canBeEmpty(path: Path): boolean {
  if ('paths' in path) {
    return path.type === '|' ? path.paths.some(canBeEmpty) : path.paths.every(canBeEmpty);
  }
  return path.type === '*' || path.type === '?' || ('path' in path && canBeEmpty(path.path));
}
