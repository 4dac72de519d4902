/** The `versions` section: counts, labels and dates. */
import {
  type ByteReader,
  type ByteWriter,
  CorruptError,
  check,
} from '../../succinct/buffers/bytes.js';

export const MAX_VERSIONS = 2 ** 22;

/** How many lines or terms a lenient build had to skip or repair, by cause. */
export interface Faults {
  readonly skipped: Readonly<Record<string, number>>;
  readonly repaired: Readonly<Record<string, number>>;
}

/** What is known of a version besides its triples. */
export interface VersionNotes {
  readonly label: string | null;
  /** An ISO date, or an ISO instant in UTC. */
  readonly date: string | null;
  /** Present only if a lenient build met bad input in this version. */
  readonly faults?: Faults;
}

export interface VersionInfo extends VersionNotes {
  readonly index: number;
  readonly triples: number;
  /** Against the version before; the first version adds all its triples. */
  readonly added: number;
  readonly removed: number;
}

export interface VersionChanges {
  readonly added: ArrayLike<number>;
  readonly removed: ArrayLike<number>;
}

export function writeVersionTable(
  out: ByteWriter,
  triples: number,
  notes: readonly VersionNotes[],
  { added, removed }: VersionChanges,
): void {
  out.uint(notes.length);
  out.uint(triples);
  for (let index = 0; index < notes.length; index++) {
    out.uint(added[index]);
    out.uint(removed[index]);
  }
  const columns = {
    labels: notes.map((note) => note.label),
    dates: notes.map((note) => note.date),
    faults: notes.map((note) => note.faults ?? null),
  };
  const used = Object.entries(columns).filter(([, cells]) => cells.some((cell) => cell !== null));
  out.text(JSON.stringify(Object.fromEntries(used)));
}

/** Makes its rows on first use, so that a look-up by index never pays for them. */
export class VersionTable {
  readonly count: number;
  /** Distinct triples, over all versions. */
  readonly triples: number;
  private readonly rowsAt: number;
  private parsed: readonly VersionInfo[] | undefined;

  constructor(private readonly from: ByteReader) {
    this.count = from.uint(Math.min(MAX_VERSIONS, from.length / 2));
    this.triples = from.uint(2 ** 31 - 1);
    this.rowsAt = from.position;
    check(this.count > 0, 'it has no version');
  }

  get rows(): readonly VersionInfo[] {
    this.parsed ??= this.parse();
    return this.parsed;
  }

  private parse(): readonly VersionInfo[] {
    const { from } = this;
    from.position = this.rowsAt;
    const changes = Float64Array.from({ length: 2 * this.count }, () => from.uint(this.triples));
    const columns = parseJsonObject(from.text());
    const cell = <Cell>(
      name: string,
      index: number,
      valid: (cell: unknown) => cell is Cell,
    ): Cell | null => {
      const value: unknown = (columns[name] as unknown[] | undefined)?.[index] ?? null;
      check(value === null || valid(value), `its version ${name} are garbled`);
      return value;
    };
    let triples = 0;
    const rows = Array.from({ length: this.count }, (_, index) => {
      const added = changes[2 * index];
      const removed = changes[2 * index + 1];
      triples += added - removed;
      const label = cell('labels', index, isString);
      const date = cell('dates', index, isString);
      const faults = cell('faults', index, isFaults);
      const row = { index, label, date, triples, added, removed };
      return Object.freeze(faults ? { ...row, faults } : row);
    });
    return Object.freeze(rows);
  }
}

function isString(value: unknown): value is string {
  return typeof value === 'string';
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isFaults(value: unknown): value is Faults {
  return isObject(value) && isObject(value.skipped) && isObject(value.repaired);
}

export function parseJsonObject(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (isObject(value)) return value;
  } catch {
    // Reported below, like any other value that is no object.
  }
  throw new CorruptError('its notes are not a JSON object');
}
