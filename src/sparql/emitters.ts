/** From the registers of a solution to the cells of the answer. */

import type * as Rdf from '@rdfjs/types';
import { NONE } from '../../layers/dictionary/layout.js';
import type { IntList } from '../../succinct/buffers/int-list.js';
import { UNBOUND } from '../query/join/step.js';
import { ALL_VERSIONS, NO_VERSION } from '../query/join/version-sets.js';
import { compileExpression } from './functions/expression.js';
import { type Context, type Planner, registerOf } from './plan/context.js';
import { isVolatile } from './plan/expressions.js';
import { Seen } from './steps/seen.js';
import type { Query } from './syntax/algebra.js';
import { namesIn } from './syntax/variables.js';
import { NAMED_NODE, tripleOf, type Value } from './values/value.js';

/**
 * Adds the cells of a solution to `ids`. If a term has no stable number, its cell is UNBOUND, and the term
 * is in `made` at the same index.
 */
export type Emit = (ids: IntList, made: (Rdf.Term | undefined)[]) => void;

export function rowEmitter(
  { run, terms }: Planner,
  { select }: Query,
  names: Context['names'],
): Emit {
  const registers = select.variables.map(names);
  return (ids, made) => {
    for (let i = 0; i < registers.length; i++) {
      const id = run.row[registers[i]];
      if (id < UNBOUND) made[ids.length] = terms.termOf(id);
      ids.push(Math.max(id, UNBOUND));
    }
  };
}

/**
 * Emits each valid triple of the template once. A triple with a new blank node cannot repeat an earlier
 * solution's.
 */
export function tripleEmitter(
  planner: Planner,
  { template }: Query,
  names: Context['names'],
): Emit {
  const { run, terms } = planner;
  const seen = new Seen(run, 3);
  const distinct = [
    ...new Map(template.map((triple) => [JSON.stringify(triple), triple])).values(),
  ];
  const triples = distinct.map((triple) => ({
    isNew: triple.some(isVolatile),
    parts: triple.map((part) => {
      const evaluate = compileExpression(part, planner, (name) => names(namesIn(name)[0]));
      const register =
        part.type === 'term' || part.type === 'variable'
          ? registerOf(planner, part, { names })
          : undefined;
      return { evaluate, register };
    }),
  }));
  const isEarlier = (values: readonly Value[], others: readonly Value[]): boolean =>
    values.every((value, i) => value.term.equals(others[i].term));
  return (ids, made) => {
    const fresh: Value[][] = [];
    if (planner.labelled.size > 0) planner.labelled.clear();
    for (const { parts, isNew } of triples) {
      if (isNew) {
        const values = parts.map(({ evaluate }) => evaluate()) as Value[];
        if (
          !values.every(Boolean) ||
          !tripleOf(values[0], values[1], values[2]) ||
          fresh.some((other) => isEarlier(values, other))
        ) {
          continue;
        }
        fresh.push(values);
        for (const { term } of values) {
          made[ids.length] = term;
          ids.push(UNBOUND);
        }
        continue;
      }
      const { key } = seen;
      for (let place = 0; place < 3; place++) {
        const { evaluate, register } = parts[place];
        const id = register === undefined ? NONE : run.row[register];
        const value = id >= 0 ? undefined : evaluate();
        key[place] = value ? terms.idOf(value) : id;
      }
      if (Math.min(key[0], key[1], key[2]) < 0) continue;
      const fits =
        (terms.isNode(key[0]) || (terms.valueOf(key[0]) as Value).kind <= NAMED_NODE) &&
        terms.termOf(key[1])?.termType === 'NamedNode';
      if (fits && seen.add(ALL_VERSIONS) !== NO_VERSION) ids.append(key, 3);
    }
  };
}
