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

/** The cause in `skipped` that counts the files that could not be read at all. */
export const UNREADABLE_REVISION = 'unreadable revision';

/** What is known of a version besides its triples. */
export interface VersionNotes {
  readonly label: string | null;
  /** An ISO date, or an ISO instant in UTC. */
  readonly date: string | null;
  /** Present only if a lenient build met bad input in this version. */
  readonly faults?: Faults;
  /** Its git tags besides the label; present only if there are some. */
  readonly tags?: readonly string[] | undefined;
  /** The start of its git commit's hash. */
  readonly commit?: string;
  /**
   * Present only if the label was set by hand. It is the label that the input gave the version, or '' for
   * none. `append` recognises the version by this label.
   */
  readonly inputLabel?: string | undefined;
}

export interface VersionInfo extends Omit<VersionNotes, 'commit' | 'inputLabel'> {
  readonly index: number;
  readonly triples: number;
  /** Compared with the version before. The first version counts all its triples as added. */
  readonly added: number;
  readonly removed: number;
}

/** The label that a version's input gave it, whatever it is called now. */
export function inputLabelOf({ label, inputLabel }: VersionNotes): string | null {
  return inputLabel === undefined ? label : inputLabel || null;
}

/** Undefined if there is no version. */
export function lastInputLabelOf(notes: readonly VersionNotes[]): string | null | undefined {
  const last = notes.at(-1);
  return last && inputLabelOf(last);
}

export interface VersionChanges {
  readonly added: ArrayLike<number>;
  readonly removed: ArrayLike<number>;
}

const COLUMNS = {
  labels: { member: 'label', valid: isString },
  dates: { member: 'date', valid: isString },
  faults: { member: 'faults', valid: isFaults },
  tags: { member: 'tags', valid: (cell: unknown) => Array.isArray(cell) && cell.every(isString) },
  commits: { member: 'commit', valid: isString },
  inputLabels: { member: 'inputLabel', valid: isString },
} as const;

/** Shared by all versions without a name, of which there may be millions. */
const NO_NOTES: VersionNotes = Object.freeze({ label: null, date: null });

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
  const columns = Object.entries(COLUMNS).flatMap(([name, { member }]) =>
    notes.some((note) => (note[member] ?? null) !== null)
      ? [[name, notes.map((note) => note[member] ?? null)]]
      : [],
  );
  out.text(JSON.stringify(Object.fromEntries(columns)));
}

/** Makes its rows on first use, so that a look-up by index never pays for them. */
export class VersionTable {
  readonly count: number;
  /** Distinct triples, over all versions. */
  readonly triples: number;
  private readonly rowsAt: number;
  private parsed: { changes: Int32Array; notes: readonly VersionNotes[] } | undefined;
  private faultyRows: readonly VersionInfo[] | undefined;
  private madeRows: readonly VersionInfo[] | undefined;

  constructor(private readonly from: ByteReader) {
    this.count = from.uint(Math.min(MAX_VERSIONS, from.length / 2));
    this.triples = from.uint(2 ** 31 - 1);
    this.rowsAt = from.position;
    check(this.count > 0, 'it has no version');
  }

  get notes(): readonly VersionNotes[] {
    return this.parse().notes;
  }

  get rows(): readonly VersionInfo[] {
    const { changes, notes } = this.parse();
    let triples = 0;
    this.madeRows ??= Object.freeze(
      notes.map(({ label, date, faults, tags }, index) => {
        const added = changes[2 * index];
        const removed = changes[2 * index + 1];
        triples += added - removed;
        const row = { index, label, date, triples, added, removed };
        return Object.freeze(
          faults || tags ? { ...row, ...(faults && { faults }), ...(tags && { tags }) } : row,
        );
      }),
    );
    return this.madeRows;
  }

  /** The rows that have faults. Most archives have none, and that can be seen without parsing the notes. */
  get faulty(): readonly VersionInfo[] {
    if (!this.faultyRows) {
      const { from } = this;
      from.position = this.rowsAt;
      for (let i = 0; i < 2 * this.count; i++) from.uint(this.triples);
      this.faultyRows = from.text().includes('"faults":')
        ? this.rows.filter((row) => row.faults)
        : [];
    }
    return this.faultyRows;
  }

  private parse(): NonNullable<VersionTable['parsed']> {
    if (this.parsed) return this.parsed;
    const { from } = this;
    from.position = this.rowsAt;
    const changes = new Int32Array(2 * this.count).map(() => from.uint(this.triples));
    const columns = parseJsonObject(from.text());
    const notes = new Array<VersionNotes>(this.count).fill(NO_NOTES);
    for (const [name, { member, valid }] of Object.entries(COLUMNS)) {
      const cells = columns[name] as unknown[] | undefined;
      for (let index = 0; cells && index < this.count; index++) {
        const cell = cells[index] ?? null;
        if (cell === null) continue;
        check(valid(cell), `its version ${name} are garbled`);
        notes[index] = { ...notes[index], [member]: cell };
      }
    }
    this.parsed = { changes, notes };
    return this.parsed;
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
