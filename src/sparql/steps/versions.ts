/** The steps between a set of versions and the variables that describe each of them. */

import { NONE } from '../../../layers/dictionary/layout.js';
import { TupleMap } from '../../../succinct/buffers/tuple-map.js';
import { FEW_ROWS, Found, Rows, UNBOUND } from '../../query/join/rows.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { BATCH_ROWS, Batch, PAUSE } from '../batches/batch.js';
import { Expansion, type Finder } from '../batches/expansion.js';
import type { Step } from '../batches/step.js';
import type { Op } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { namesIn } from '../syntax/variables.js';
import { VersionValues } from './version-values.js';

export class NarrowStep implements Step {
  private readonly output = new Batch();
  private readonly register: number;
  private readonly condition: VersionValues;
  private readonly variables: readonly number[];
  /** Numbers the bindings of those variables, and has for each the versions that pass. */
  private readonly bindings: TupleMap;
  private readonly passing: number[] = [];

  constructor(
    private readonly around: Surroundings,
    { set, condition }: Op<'narrow'>,
  ) {
    this.register = around.registerOf(set);
    this.condition = new VersionValues(around, condition);
    this.variables = namesIn([condition]).map(around.registerOf);
    this.bindings = new TupleMap(this.variables.length);
  }

  *run(input: Batch): Iterable<Batch> {
    const { output, register, bindings, passing } = this;
    const { run } = this.around;
    const origins = output.start(input, input.length);
    const [given, column] = [input.sets(register), output.write(register)];
    // The column holds each row's binding at first.
    bindings.addRows(
      this.variables.map((own) => input.terms(own)),
      input.length,
      column,
    );
    while (passing.length < bindings.size) {
      const first = passing.length * bindings.width;
      passing.push(
        this.condition.whereTrue(bindings.tuples.subarray(first, first + bindings.width)),
      );
      if (run.fuel < 0) yield PAUSE;
    }
    for (let row = 0; row < input.length; row++) {
      column[output.length] = run.sets.intersect(given[row], passing[column[row]]);
      if (column[output.length] !== NO_VERSION) origins[output.length++] = row;
    }
    yield output;
  }
}

const [TERM, SET] = [0, 1];

/**
 * Finds a row for each run of versions that have the same value; without `values`, for each version. If the
 * variable is bound already, it finds the versions with that value.
 */
class VersionFinder implements Finder {
  readonly found = new Found();
  private readonly rows = Rows.ofWidth(2);
  private given: Int32Array = this.rows.columns[TERM];
  private sets: Int32Array = this.given;
  /** The row's set, and how far it has been read. */
  private turns: Int32Array = this.given;
  private at = 0;
  private version = 0;
  private wanted = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly setRegister: number,
    private readonly register: number,
    private readonly values: VersionValues | undefined,
    private readonly isRequired: boolean,
  ) {}

  open(input: Batch): void {
    this.given = input.terms(this.register);
    this.sets = input.sets(this.setRegister);
  }

  seek(row: number): void {
    const { values, rows } = this;
    const { sets } = this.around.run;
    const id = this.given[row];
    if (values === undefined || id === UNBOUND) {
      this.turns = sets.turnsOf(this.sets[row]);
      this.at = this.version = 0;
      this.wanted = FEW_ROWS;
      return this.more();
    }
    const empty = this.isRequired ? NO_VERSION : values.whereIs(UNBOUND);
    rows.length = 0;
    this.add(id, sets.unite(values.whereIs(id), empty));
    this.found.show(rows);
  }

  more(): void {
    const { values, rows, turns } = this;
    const { sets } = this.around.run;
    rows.length = 0;
    while (this.at < turns.length && rows.length < this.wanted) {
      const first = Math.max(this.version, turns[this.at]);
      const id = values ? values.idAt(first) : UNBOUND;
      let end = first + 1;
      while (end < turns[this.at + 1] && values?.idAt(end) === id) end++;
      if (id !== UNBOUND || !this.isRequired) {
        this.add(id, end === first + 1 ? sets.only(first) : sets.range(first, end));
      }
      this.version = end;
      if (end === turns[this.at + 1]) this.at += 2;
    }
    this.wanted = BATCH_ROWS;
    this.found.show(rows, this.at < turns.length);
  }

  private add(id: number, set: number): void {
    const { rows } = this;
    rows.reserve(1);
    rows.columns[TERM][rows.length] = id;
    rows.columns[SET][rows.length++] = set;
  }
}

export function versionStep(around: Surroundings, op: Op<'version'>): Step {
  const [set, register] = [around.registerOf(op.set), around.registerOf(op.variable)];
  const values = new VersionValues(around, op.value);
  return new Expansion(
    around.run,
    new VersionFinder(around, set, register, values, op.isRequired),
    {
      terms: [{ column: TERM, register }],
      sets: [{ column: SET, register: set, shift: 0 }],
    },
  );
}

/** Gives a row for each version of a set. */
export function splitStep(around: Surroundings, name: string): Step {
  const set = around.registerOf(name);
  return new Expansion(around.run, new VersionFinder(around, set, NONE, undefined, false), {
    terms: [],
    sets: [{ column: SET, register: set, shift: 0 }],
  });
}
