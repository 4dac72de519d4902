import { NONE } from '../../../layers/dictionary/layout.js';
import { UNBOUND } from '../../query/join/rows.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { compileExpression } from '../functions/expression.js';
import type { Surroundings } from '../surroundings.js';
import type { Expression, Fact } from '../syntax/algebra.js';
import { namesIn, partsIn } from '../syntax/variables.js';
import { type Maybe, truthOf } from '../values/value.js';
import { valueOfFact } from '../values/version-facts.js';

/** The value of an expression of facts at each version. Each is computed once, when it is needed. */
export class VersionValues {
  readonly count: number;
  /** The terms of its variables, if it has any, and then those of its facts. */
  private readonly row: Int32Array;
  private readonly compute: (version: number) => Maybe;
  private readonly values: (Maybe | null)[];
  private readonly ids: Int32Array;
  private byId: Map<number, number> | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly expression: Expression,
  ) {
    const { terms, run } = around;
    const { versions } = run.store;
    const names = namesIn([expression]);
    const facts = partsIn(expression).filter((part) => part.type === 'fact');
    const row = new Int32Array(names.length + facts.length);
    const bank = terms.newBank();
    const placeOf = (leaf: Expression): number =>
      leaf.type === 'variable'
        ? names.indexOf(leaf.name)
        : names.length + facts.indexOf(leaf as Fact);
    const evaluate = compileExpression(expression, around, { row, placeOf });
    const known: Maybe[][] = [];
    this.row = row;
    this.compute = (version) => {
      const values = (known[version] ??= facts.map((fact) => valueOfFact(versions, fact, version)));
      for (let i = 0; i < values.length; i++) {
        row[names.length + i] = terms.fill(bank, i, values[i]);
      }
      run.fuel -= 8;
      return evaluate();
    };
    this.count = versions.count;
    this.values = new Array(versions.count).fill(null);
    this.ids = new Int32Array(versions.count).fill(NONE);
  }

  valueAt(version: number): Maybe {
    const known = this.values[version];
    return known === null ? (this.values[version] = this.compute(version)) : known;
  }

  /** UNBOUND where there is no value. */
  idAt(version: number): number {
    if (this.ids[version] === NONE) {
      const value = this.valueAt(version);
      this.ids[version] = value ? this.around.terms.idOf(value) : UNBOUND;
    }
    return this.ids[version];
  }

  /** The set of the versions at which the value is true, if its variables have these terms. */
  whereTrue(terms: Int32Array): number {
    this.row.set(terms);
    const versions = [...this.values.keys()].filter((version) => truthOf(this.compute(version)));
    return this.around.run.sets.of(versions);
  }

  /** The set of the versions at which the value is a term, or is UNBOUND. */
  whereIs(id: number): number {
    const { expression, around } = this;
    const { sets } = around.run;
    if (expression.type === 'fact' && expression.name === 'iri' && id !== UNBOUND) {
      const version = around.terms.versionOf(id);
      return version === NONE ? NO_VERSION : sets.shift(sets.only(version), -expression.shift);
    }
    return (this.byId ??= this.invert()).get(id) ?? NO_VERSION;
  }

  private invert(): Map<number, number> {
    const lists = new Map<number, number[]>();
    for (let version = 0; version < this.count; version++) {
      const id = this.idAt(version);
      if (!lists.get(id)?.push(version)) lists.set(id, [version]);
    }
    return new Map(Array.from(lists, ([id, versions]) => [id, this.around.run.sets.of(versions)]));
  }
}
