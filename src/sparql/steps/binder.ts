import { IntList } from '../../../succinct/buffers/int-list.js';
import { type Run, UNBOUND } from '../../query/join/step.js';
import type { Surroundings } from '../surroundings.js';

/** Binds registers, and remembers which, so that a step can leave the row as it found it. */
export class Binder {
  private readonly bound = new IntList(4);

  constructor(private readonly around: Pick<Surroundings, 'run' | 'terms'>) {}

  /** False if the register has another term. UNBOUND agrees with any. */
  bind(register: number, id: number): boolean {
    const { row } = this.around.run;
    const present = row[register];
    if (id === UNBOUND || present === id) return true;
    if (present !== UNBOUND) {
      const { terms } = this.around;
      return (
        Math.min(present, id) < UNBOUND &&
        (terms.termOf(present)?.equals(terms.termOf(id)) ?? false)
      );
    }
    row[register] = id;
    this.bound.push(register);
    return true;
  }

  undo(): void {
    const { bound } = this;
    while (bound.length > 0) this.around.run.row[bound.items[--bound.length]] = UNBOUND;
  }

  /**
   * Forgets the bindings before a new start. If the step was stopped early, the row has already been
   * restored.
   */
  forget(): void {
    this.bound.length = 0;
  }
}

/** The row as it was, for a step that stops its input early. */
export class Snapshot {
  private row = new Int32Array(0);
  private weight = 1;

  constructor(private readonly run: Run) {}

  take(): void {
    const { row, weight } = this.run;
    if (this.row.length === 0) this.row = new Int32Array(row.length);
    for (let i = 0; i < row.length; i++) this.row[i] = row[i];
    this.weight = weight;
  }

  restore(): void {
    const { row } = this.run;
    for (let i = 0; i < row.length; i++) row[i] = this.row[i];
    this.run.weight = this.weight;
  }
}

/** Counts the memory of a step that starts afresh each time that it is opened. */
export class MemoryAccount {
  private bytes = 0;

  constructor(
    private readonly run: Run,
    private readonly what: string,
  ) {}

  spend(bytes: number): void {
    this.bytes += bytes;
    this.run.spend(bytes, this.what);
  }

  clear(): void {
    this.spend(-this.bytes);
  }
}
