import { type ErrorCode, printable, VrdfError } from '../../errors.js';
import type { Faults } from '../../format/version-table.js';
import { type OnRepair, SyntaxFault } from '../../terms/canonical.js';

export interface FaultReport extends Faults {
  /** Where each kind of fault was first met. */
  readonly places: Readonly<Record<string, string>>;
}

/** Turns the faults of one document into errors or, for a lenient build, into counts. */
export class FaultLog implements FaultReport {
  readonly skipped: Record<string, number> = {};
  readonly repaired: Record<string, number> = {};
  readonly places: Record<string, string> = {};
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
    this.count(this.repaired, kind, line);
  }

  /**
   * Runs `read` on one statement. `unfinished` says that the file ends in it, without a line end.
   */
  readLine(
    line: number | undefined,
    unfinished: boolean,
    read: (onRepair: OnRepair) => void,
  ): void {
    try {
      read(this.onRepair);
      for (const kind of this.repairs) this.count(this.repaired, kind, line);
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      if (unfinished) {
        throw this.refusal(line, `${error.message}. The file ends here: is it cut short?`);
      }
      if (!this.lenient) {
        throw this.refusal(
          line,
          `${error.message}. Mend it, or pass --lenient to repair or skip it.`,
        );
      }
      this.count(this.skipped, error.kind, line);
    } finally {
      if (this.repairs.size > 0) this.repairs.clear();
    }
  }

  refusal(line: number | undefined, cause: string, code: ErrorCode = 'BAD_INPUT'): VrdfError {
    return new VrdfError(code, `${this.placeOf(line)}: ${cause}`);
  }

  notUtf8(line: number | undefined): VrdfError {
    const remedy = 'Name its encoding, as in --encoding windows-1252.';
    return this.refusal(line, `these bytes are not UTF-8. ${remedy}`);
  }

  private count(counts: Record<string, number>, kind: string, line: number | undefined): void {
    counts[kind] = (counts[kind] ?? 0) + 1;
    this.places[kind] ??= this.placeOf(line);
  }

  private placeOf(line: number | undefined): string {
    if (line === undefined) return printable(this.name);
    this.offset ??= this.linesBefore();
    return `${printable(this.name)}:${this.offset + line}`;
  }
}
