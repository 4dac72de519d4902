/** Property paths as joins, unions and closures. */
import {
  type Algebra,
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
