import type { Run } from '../query/join/step.js';
import type { TermTable } from './values/term-table.js';
import type { Value } from './values/value.js';

/** What expressions and steps need of the query around them. */
export interface Surroundings {
  readonly run: Run;
  readonly terms: TermTable;
  readonly base: string;
  readonly warnings: Set<string>;
  readonly now: Value;
  /** False once an expression is known to give another value in another run. */
  isRepeatable: boolean;
  /**
   * The nodes of `BNODE("label")`, which are valid for one solution. The code that starts a solution clears
   * this.
   */
  readonly labelled: Map<string, Value>;
  /** A register that always has all versions, for steps that are under no version variable. */
  readonly fixedSet: number;
  /** Throws if the query has been stopped, or has used its time. */
  checkTime(): void;
  readonly nameOf: (register: number) => string;
}
