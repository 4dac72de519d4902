/** Gives each statement a short text that is equal for two statements just if they count as the same. */

import type { Rules } from '../vocabularies/rules.js';
import { isNested, isRoot, type Statement, type Value } from './statements.js';
import type { KeyedTerm } from './terms.js';

/** What counts as the same. Blank labels never count, unless `rules` is exact. */
export interface Sameness {
  readonly rules: Rules;
  /** Whether the lists that the rules call sets may be in any order. */
  readonly ignoresOrder: boolean;
  /** What stands for a term that is not nested. */
  keyOf(term: KeyedTerm): number | string;
}

export class Canonical {
  private readonly keys = new Map<Value, string>();

  /** Keys are comparable among those that share `numbers`. Numbering each tree keeps the keys short. */
  constructor(
    private readonly sameness: Sameness,
    private readonly numbers = new Map<string, number>(),
  ) {}

  ofTerm(term: KeyedTerm): string {
    return `${this.sameness.keyOf(term)}`;
  }

  /** Its subject and its graph are left out. */
  ofStatement(statement: Statement): string {
    const axiom = isRoot(statement) && this.ofSymmetricAxiom(statement.value.statements ?? []);
    if (axiom) return axiom;
    const own = `${this.ofTerm(statement.predicate)} ${this.ofValue(statement.value, statement.predicate)}`;
    return statement.annotations.length > 0 ? `${own} ${this.ofAll(statement.annotations)}` : own;
  }

  /** In any order. */
  ofAll(statements: readonly Statement[]): string {
    return this.numbered(
      `[${statements
        .map((own) => this.ofStatement(own))
        .sort()
        .join()}`,
    );
  }

  ofValue(value: Value, predicate?: KeyedTerm): string {
    if (!isNested(value)) return this.ofTerm(value.node);
    const { rules, ignoresOrder } = this.sameness;
    if (value.items && ignoresOrder && predicate && rules.lists.get(predicate.term.value)?.isSet) {
      return this.numbered(
        `{${value.items
          .map((item) => this.ofValue(item))
          .sort()
          .join()}`,
      );
    }
    let key = this.keys.get(value);
    if (key === undefined) this.keys.set(value, (key = this.ofTree(value)));
    return key;
  }

  private ofTree({ node, statements, items = [], cells = [] }: Value): string {
    const { isExact } = this.sameness.rules;
    if (statements) return this.ofAll(statements) + (isExact ? `_${node.key}` : '');
    const labels = isExact ? cells.map(({ subject }) => subject.key).join() : '';
    return this.numbered(`(${items.map((item) => this.ofValue(item)).join()})${labels}`);
  }

  /** For `[ expression ] owl:disjointWith [ expression ]` and its like, in either direction. */
  private ofSymmetricAxiom(statements: readonly Statement[]): string | undefined {
    const { rules, ignoresOrder } = this.sameness;
    const claim = statements.find(
      ({ predicate, value }) => value.reading && rules.symmetric.has(predicate.term.value),
    );
    if (!ignoresOrder || !claim) return undefined;
    const rest = statements.filter((own) => own !== claim);
    if (!rules.readExpression(rest)) return undefined;
    const ends = [this.ofAll(rest), this.ofValue(claim.value)].sort();
    return this.numbered(
      `=${this.ofTerm(claim.predicate)} ${ends.join()} ${this.ofAll(claim.annotations)}`,
    );
  }

  private numbered(text: string): string {
    let number = this.numbers.get(text);
    if (number === undefined) this.numbers.set(text, (number = this.numbers.size));
    return `#${number}`;
  }
}
