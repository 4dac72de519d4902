import { BrokenInput, type ErrorCode, printable, VrdfError } from '../../common/errors.js';
import type { Faults } from '../../format/version-table.js';
import { type OnRepair, SyntaxFault } from '../../terms/canonical.js';

export interface FaultReport extends Faults {
  /** Where each kind of fault was first met. */
  readonly places: Readonly<Record<string, string>>;
}

export const CUT_SHORT = 'The file ends here: is it cut short?';

/** Turns the faults of one document into errors or, for a lenient build, into counts. */
export class FaultLog implements FaultReport {
  readonly skipped: Record<string, number> = {};
  readonly repaired: Record<string, number> = {};
  readonly places: Record<string, string> = {};
  /** The number of faults of all kinds. */
  count = 0;
  private offset: number | undefined;
  private readonly repairs = new Set<string>();
  private readonly onRepair: OnRepair;

  /** `linesBefore` counts the lines before the part being read; it is called only if needed. */
  constructor(
    private readonly name: string,
    readonly lenient: boolean,
    private readonly linesBefore: () => number = () => 0,
  ) {
    this.onRepair = lenient ? (kind): void => void this.repairs.add(kind) : undefined;
  }

  get report(): FaultReport | undefined {
    const { skipped, repaired, places } = this;
    return Object.keys(places).length > 0 ? { skipped, repaired, places } : undefined;
  }

  /** A log for a trial reading of the same document. */
  another(): FaultLog {
    return new FaultLog(this.name, this.lenient, this.linesBefore);
  }

  noteRepair(kind: string, line: number): void {
    this.note(this.repaired, kind, line);
  }

  /**
   * Runs `read` on one statement. `unfinished` is true if the file ends in that statement, without a line
   * end.
   */
  readLine(
    line: number | undefined,
    unfinished: boolean,
    read: (onRepair: OnRepair) => void,
  ): void {
    try {
      read(this.onRepair);
      for (const kind of this.repairs) this.note(this.repaired, kind, line);
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      if (unfinished) throw this.broken(line, error.message, CUT_SHORT);
      this.skip(error, line);
    } finally {
      if (this.repairs.size > 0) this.repairs.clear();
    }
  }

  /** Counts a skipped fault in a lenient build. In any other build, throws. */
  skip({ kind, message }: SyntaxFault, line: number | undefined): void {
    if (!this.lenient) {
      throw this.broken(line, message, 'Fix the file, or pass --lenient to repair or skip this.');
    }
    this.note(this.skipped, kind, line);
  }

  broken(line: number | undefined, cause: string, remedy: string): BrokenInput {
    return new BrokenInput(this.placeOf(line), cause, remedy);
  }

  refusal(line: number | undefined, cause: string, code: ErrorCode = 'BAD_INPUT'): VrdfError {
    return new VrdfError(code, `${this.placeOf(line)}: ${cause}`);
  }

  notUtf8(line: number | undefined): VrdfError {
    return this.broken(
      line,
      'these bytes are not UTF-8',
      'Name its encoding, as in --encoding windows-1252.',
    );
  }

  private note(counts: Record<string, number>, kind: string, line: number | undefined): void {
    this.count++;
    counts[kind] = (counts[kind] ?? 0) + 1;
    this.places[kind] ??= this.placeOf(line);
  }

  placeOf(line: number | undefined): string {
    if (line === undefined) return printable(this.name);
    this.offset ??= this.linesBefore();
    return `${printable(this.name)}:${this.offset + line}`;
  }
}
