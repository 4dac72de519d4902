import type * as Rdf from '@rdfjs/types';
import type { Expression } from '../../syntax/algebra.js';
import { isText, valueOf } from '../../values/value.js';
import { hasOperator, type Plan } from '../plan.js';
import { rewrite } from './pass.js';

interface Choice {
  readonly variable: string;
  readonly terms: readonly Rdf.Term[];
}

/** The terms that a condition allows for one variable, if that is all that it says. */
function choiceIn(condition: Expression): Choice | undefined {
  if (condition.type !== 'call') return undefined;
  const { name, args } = condition;
  if (name === '||') {
    const choices = args.flatMap((own) => choiceIn(own) ?? []);
    const isOne =
      choices.length === args.length &&
      choices.every((own) => own.variable === choices[0].variable);
    return isOne ? { ...choices[0], terms: choices.flatMap(({ terms }) => terms) } : undefined;
  }
  if (name !== '=' && name !== 'sameterm' && name !== 'in') return undefined;
  const [tested, ...others] =
    name === 'in' || args[0].type === 'variable' ? args : args.toReversed();
  // A number or a date has many spellings that are equal to it.
  const hasOneSpelling = (term: Rdf.Term): boolean =>
    name === 'sameterm' || term.termType === 'NamedNode' || isText(valueOf(term));
  const terms = others.flatMap((own) =>
    own.type === 'term' && hasOneSpelling(own.term) ? own.term : [],
  );
  return tested.type === 'variable' && terms.length === others.length
    ? { variable: tested.name, terms }
    : undefined;
}

/** Turns `FILTER (?x = <iri>)` and its like into VALUES, with which a join can start. */
export function lookUpConstants(plan: Plan): Plan {
  if (!hasOperator(plan, (op) => op.type === 'filter' && choiceIn(op.condition) !== undefined)) {
    return plan;
  }
  return rewrite(plan, (op, bound) => {
    const choice = op.type === 'filter' && choiceIn(op.condition);
    if (!choice || !bound.certain.has(choice.variable)) return undefined;
    const rows = new Map(choice.terms.map((term) => [JSON.stringify(term), [term]]));
    return [{ type: 'values', variables: [choice.variable], rows: [...rows.values()] }];
  });
}
