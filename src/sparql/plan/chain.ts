/** A series of steps while it is being planned, with what is known of the row after them. */

import type { Place } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import type { PatternStep } from '../../query/join/pattern-step.js';
import { Pipeline, type Step } from '../../query/join/step.js';
import { identifyStep } from '../steps/single.js';
import { EachVersionStep } from '../steps/versions.js';
import type { Surroundings } from '../surroundings.js';
import type { DataSource, Source } from './sources.js';

/** A condition that waits for its variables, so that it runs as early as it can. */
export interface Waiting {
  readonly registers: readonly number[];
  /** Whether it should wait until a join is over, because it is slow or needs single versions. */
  readonly isLate: boolean;
  place(chain: Chain): void;
}

export class Chain {
  /** The plan in words, a line for each step. */
  readonly lines: string[] = [];
  /** The registers that are bound in every row, and in some. The latter include the pending ones. */
  certain = new Set<number>();
  maybe = new Set<number>();
  /** Those that were bound before an EXISTS, and count as constants inside it. */
  given = new Set<number>();
  /** Those that may hold a slot: see `TermTable`. */
  loose = new Set<number>();
  /** The version variables that are not bound yet, with the register of each one's set. The row stands for one at each version. */
  pending = new Map<number, number>();
  /** The named graphs that no pattern has shown to exist yet. */
  unproven = new Set<DataSource>();
  /** The registers that a pattern has bound to a subject or an object, with the graph that it was in. */
  nodes = new Map<number, Source>();
  /** The registers of sets that these steps narrow, and those that they start. */
  readonly narrowed = new Set<number>();
  readonly entered = new Set<number>();
  waiting: Waiting[] = [];
  /** The last step that gives many rows, if that is a pattern, and the registers that it binds. */
  feeder: { readonly step: PatternStep; readonly places: Map<number, Place> } | undefined =
    undefined;
  /** Whether at most one row has come this far; and how many are expected. */
  isFirst = true;
  rows = 1;
  private steps: Step[] = [];

  constructor(readonly around: Surroundings) {}

  /** For steps that run inside the next one, under the row so far. */
  branch(): Chain {
    return Object.assign(new Chain(this.around), {
      certain: new Set(this.certain),
      maybe: new Set(this.maybe),
      given: new Set(this.given),
      loose: new Set(this.loose),
      pending: new Map(this.pending),
      unproven: new Set(this.unproven),
      nodes: new Map(this.nodes),
      isFirst: this.isFirst,
      rows: this.rows,
    });
  }

  get step(): Step {
    return new Pipeline(this.around.run, this.steps);
  }

  /** A step that gives at most one row for each. `inner` are the chains inside it. */
  check(step: Step, line: string, ...inner: Chain[]): void {
    this.steps.push(step);
    this.lines.push(line);
    inner.forEach((chain, i) => {
      if (i > 0) this.lines.push('or');
      for (const own of chain.lines) this.lines.push(`  ${own}`);
      for (const register of chain.narrowed) this.narrowed.add(register);
      for (const register of chain.entered) this.entered.add(register);
    });
  }

  /** A step that may give any number. */
  add(step: Step, line: string, ...inner: Chain[]): void {
    this.check(step, line, ...inner);
    this.isFirst = false;
    this.feeder = undefined;
  }

  /** Replaces all steps so far by one that has them for its input. */
  wrap(make: (input: Step) => Step, line: string): void {
    this.steps = [make(this.step)];
    this.lines.push(line);
    this.feeder = undefined;
  }

  bind(certain: Iterable<number>, maybe: Iterable<number> = []): void {
    for (const register of certain) {
      this.certain.add(register);
      this.maybe.add(register);
    }
    for (const register of maybe) this.maybe.add(register);
  }

  /** Takes on what branches bind. With `isOptional`, a row may also go through none of them. */
  absorb(branches: readonly Chain[], isOptional = false): void {
    for (const branch of branches) {
      this.bind([], branch.maybe);
      for (const register of branch.loose) this.loose.add(register);
    }
    const always = isOptional
      ? []
      : [...(branches[0]?.certain ?? [])].filter((register) =>
          branches.every((branch) => branch.certain.has(register)),
        );
    this.bind(always.filter((register) => !this.pending.has(register)));
  }

  /** Binds those of the registers that are pending, so that they can be read. */
  expand(registers: Iterable<number>): void {
    for (const register of [...registers]) {
      const setRegister = this.pending.get(register);
      if (setRegister === undefined) continue;
      this.pending.delete(register);
      this.narrowed.add(setRegister);
      this.add(
        new EachVersionStep(this.around, setRegister, register),
        `take each version as ${this.around.nameOf(register)}`,
      );
      this.bind([register]);
    }
  }

  /** Binds the version variables that are pending here, and not in `outer`. */
  finish(outer?: Chain): void {
    this.expand([...this.pending.keys()].filter((register) => !outer?.pending.has(register)));
  }

  /** Makes the registers fit to be compared and looked up as integers. */
  need(registers: readonly number[]): void {
    this.expand(registers);
    const loose = registers.filter((register) => this.loose.delete(register));
    if (loose.length > 0) {
      this.check(
        identifyStep(this.around, loose),
        `look up ${loose.map(this.around.nameOf).join(' ')}`,
      );
    }
  }

  splitSet(setRegister: number): void {
    this.narrowed.add(setRegister);
    this.add(new EachVersionStep(this.around, setRegister, NONE), 'take each version');
  }

  /** The one set that `branch` may narrow. Subtracting works on one set at a time, so any other is split first. */
  setNarrowedBy(branch: Chain): number {
    const [first = this.around.fixedSet, ...others] = [...branch.narrowed].filter(
      (register) => !branch.entered.has(register),
    );
    for (const register of others) this.splitSet(register);
    return first;
  }

  /** Places the conditions whose variables are all bound. */
  flush(placesLate = false): void {
    const isReady = ({ registers, isLate }: Waiting): boolean =>
      (placesLate || !isLate) &&
      (registers.every((register) => this.certain.has(register)) ||
        (!isLate && registers.length === 1 && this.pending.has(registers[0])));
    const ready = this.waiting.filter(isReady).sort((a, b) => Number(a.isLate) - Number(b.isLate));
    this.waiting = this.waiting.filter((condition) => !ready.includes(condition));
    for (const condition of ready) condition.place(this);
  }

  /** Has a register's terms, or only their forms, decoded a block at a time, if the last pattern binds it. */
  prefetch(register: number, what: 'terms' | 'forms'): void {
    const { feeder } = this;
    const { terms } = this.around;
    const place = feeder?.places.get(register);
    if (!feeder || place === undefined) return;
    feeder.places.delete(register);
    feeder.step.onKeys.push({
      place,
      visit: (keys, count) =>
        what === 'terms' ? terms.prefetch(keys, count) : terms.values.prefetchForms(keys, count),
    });
  }
}
