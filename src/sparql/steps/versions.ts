/** The steps between a set of versions and a variable that names each of them. */

import { NONE } from '../../../layers/dictionary/layout.js';
import type { VersionInfo } from '../../format/version-table.js';
import {
  DONE,
  type Outcome,
  PAUSED,
  ROW,
  type Run,
  type Step,
  UNBOUND,
} from '../../query/join/step.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { graphOf } from '../../rdfjs/match.js';
import { factory } from '../../terms/to-rdfjs.js';
import type { Evaluate } from '../functions/expression.js';
import type { Surroundings } from '../surroundings.js';
import { integerOf } from '../values/numbers.js';
import { type Maybe, stringOf, truthOf, typed, valueOf } from '../values/value.js';
import { Binder } from './binder.js';

/** Replaces the set in a register with the result of `change`. */
export class SetStep implements Step {
  private outer = NO_VERSION;
  private isDue = false;

  constructor(
    private readonly run: Run,
    private readonly setRegister: number,
    private readonly change: (set: number) => number,
  ) {}

  open(): void {
    this.outer = this.run.row[this.setRegister];
    this.isDue = true;
  }

  next(): Outcome {
    const set = this.isDue ? this.change(this.outer) : NO_VERSION;
    this.isDue = false;
    this.run.row[this.setRegister] = set === NO_VERSION ? this.outer : set;
    return set === NO_VERSION ? DONE : ROW;
  }
}

/** Narrows the set by a condition on its variable alone, which is tried once for each version. */
export function keepVersionsStep(
  { run, terms }: Surroundings,
  setRegister: number,
  register: number,
  condition: Evaluate,
): Step {
  let passing: number | undefined;
  const find = (): number => {
    const { row } = run;
    const outer = row[register];
    const versions: number[] = [];
    for (let version = 0; version < run.store.versions.count; version++) {
      row[register] = terms.idOfVersion(version);
      if (truthOf(condition())) versions.push(version);
    }
    row[register] = outer;
    return run.sets.of(versions);
  };
  return new SetStep(run, setRegister, (set) => run.sets.intersect(set, (passing ??= find())));
}

/**
 * Gives a row for each version of a set, and binds `register` to that version. If `register` is already
 * bound, it selects the version instead. It may be NONE.
 */
export class EachVersionStep implements Step {
  private outer = NO_VERSION;
  private binds = false;
  private turns: Int32Array = new Int32Array(0);
  private at = 0;
  private version = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly setRegister: number,
    private readonly register: number,
  ) {}

  open(): void {
    const { run, terms } = this.around;
    const { row, sets } = run;
    let set = (this.outer = row[this.setRegister]);
    this.binds = this.register !== NONE && row[this.register] === UNBOUND;
    if (this.register !== NONE && !this.binds) {
      const version = terms.versionOf(row[this.register]);
      set = version === NONE ? NO_VERSION : sets.intersect(set, sets.only(version));
    }
    this.turns = sets.turnsOf(set);
    this.at = 0;
    this.version = 0;
  }

  next(): Outcome {
    const { run, terms } = this.around;
    const { turns } = this;
    if (this.at < turns.length && this.version === turns[this.at + 1]) this.at += 2;
    if (this.at >= turns.length) {
      run.row[this.setRegister] = this.outer;
      if (this.binds) run.row[this.register] = UNBOUND;
      return DONE;
    }
    const version = Math.max(this.version, turns[this.at]);
    this.version = version + 1;
    run.row[this.setRegister] = run.sets.only(version);
    if (this.binds) run.row[this.register] = terms.idOfVersion(version);
    return ROW;
  }
}

export const VERSIONS_IRI = 'urn:vrdf:versions';

const PROV = 'http://www.w3.org/ns/prov#';

/** The facts that the graph of versions holds about each version. */
const FACTS: readonly { predicate: string; objectOf(version: VersionInfo): Maybe }[] = [
  { predicate: 'urn:vrdf:index', objectOf: ({ index }) => integerOf(index) },
  {
    predicate: 'http://www.w3.org/2000/01/rdf-schema#label',
    objectOf: ({ label }) => (label === null ? undefined : stringOf(label.toWellFormed())),
  },
  {
    predicate: `${PROV}generatedAtTime`,
    objectOf: ({ date }) =>
      date === null
        ? undefined
        : typed(date.includes('T') ? date : `${date}T00:00:00Z`, 'dateTime'),
  },
  {
    predicate: `${PROV}wasRevisionOf`,
    objectOf: ({ index }) => (index === 0 ? undefined : valueOf(graphOf(index - 1))),
  },
];

/** The matches of a pattern in the graph of versions. Its constants have registers too. */
export class VersionFactsStep implements Step {
  private readonly binder: Binder;
  private readonly predicates: readonly number[];
  /** By version and fact; NONE where there is no such fact. */
  private readonly objects: number[] = [];
  private at = 0;
  private end = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly registers: readonly number[],
  ) {
    this.binder = new Binder(around);
    this.predicates = FACTS.map(({ predicate }) =>
      around.terms.idOfTerm(factory.namedNode(predicate)),
    );
  }

  open(): void {
    const { run, terms } = this.around;
    const [subject, , object] = this.registers;
    const { count } = run.store.versions;
    let [first, end] = [0, count];
    if (run.row[subject] !== UNBOUND) end = (first = terms.versionOf(run.row[subject])) + 1;
    else if (terms.versionOf(run.row[object]) !== NONE) {
      end = (first = terms.versionOf(run.row[object]) + 1) + 1;
    }
    this.at = FACTS.length * Math.max(0, first);
    this.end = FACTS.length * Math.min(count, end);
    this.binder.forget();
  }

  next(): Outcome {
    const { binder, registers } = this;
    for (binder.undo(); this.at < this.end; binder.undo()) {
      if (--this.around.run.fuel < 0) return PAUSED;
      const at = this.at++;
      if (!binder.bind(registers[1], this.predicates[at % FACTS.length])) continue;
      const version = Math.floor(at / FACTS.length);
      const object = (this.objects[at] ??= this.objectOf(version, at % FACTS.length));
      if (
        object !== NONE &&
        binder.bind(registers[2], object) &&
        binder.bind(registers[0], this.around.terms.idOfVersion(version))
      ) {
        return ROW;
      }
    }
    return DONE;
  }

  private objectOf(version: number, fact: number): number {
    const value = FACTS[fact].objectOf(this.around.run.store.versions.rows[version]);
    return value ? this.around.terms.idOf(value) : NONE;
  }
}
