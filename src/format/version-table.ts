/** The `versions` section: counts, labels and dates. */
import { type ByteReader, type ByteWriter, check } from '../../succinct/buffers/bytes.js';
import { type Authorship, readAuthors } from './authors.js';
import { isObject, parseJsonObject } from './json.js';
import { type Lineage, oneLine, readLineage } from './lineage.js';

export const MAX_VERSIONS = 2 ** 22;

/** How many lines or terms a lenient build had to skip or repair, by cause. */
export interface Faults {
  readonly skipped: Readonly<Record<string, number>>;
  readonly repaired: Readonly<Record<string, number>>;
}

/** The cause in `skipped` that counts the files that could not be read at all. */
export const UNREADABLE_REVISION = 'unreadable revision';

/** What is known of a version besides its triples. */
export interface VersionNotes extends Authorship {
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

export interface VersionInfo extends Omit<VersionNotes, 'commit' | 'inputLabel' | 'commitsAt'> {
  readonly index: number;
  readonly triples: number;
  /** Compared with the version before. The first version counts all its triples as added. */
  readonly added: number;
  readonly removed: number;
  /** The web address of its commit, if its repository has one. */
  readonly link?: string;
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

/** The stored versions, from this section and the two that add to it. Each part is parsed on first use. */
export class VersionTable {
  readonly count: number;
  /** Distinct triples, over all versions. */
  readonly triples: number;
  readonly lineage: Lineage;
  private readonly rowsAt: number;
  private parsed: { changes: Int32Array; notes: readonly VersionNotes[] } | undefined;
  private mentionsFaults: boolean | undefined;
  private parsedAuthors: readonly (Authorship | undefined)[] | undefined;

  constructor(
    private readonly from: ByteReader,
    branches: ByteReader | undefined,
    private readonly fromAuthors: ByteReader | undefined,
  ) {
    this.count = from.uint(Math.min(MAX_VERSIONS, from.length / 2));
    this.triples = from.uint(2 ** 31 - 1);
    this.rowsAt = from.position;
    check(this.count > 0, 'it has no version');
    this.lineage = branches ? readLineage(branches, this.count) : oneLine(this.count);
  }

  /** They have no authors. */
  get notes(): readonly VersionNotes[] {
    return this.parse().notes;
  }

  /** For each version, the triples that it adds and those that it removes. */
  get changes(): Int32Array {
    return this.parse().changes;
  }

  get authors(): readonly (Authorship | undefined)[] {
    return (this.parsedAuthors ??= this.fromAuthors ? readAuthors(this.fromAuthors) : []);
  }

  /** Most archives have no faults, and that can be seen without parsing the notes. */
  get hasFaults(): boolean {
    return (this.mentionsFaults ??= this.read().text.includes('"faults":'));
  }

  private read(): { changes: Int32Array; text: string } {
    const { from } = this;
    from.position = this.rowsAt;
    const changes = new Int32Array(2 * this.count).map(() => from.uint(this.triples));
    return { changes, text: from.text() };
  }

  private parse(): NonNullable<VersionTable['parsed']> {
    if (this.parsed) return this.parsed;
    const { changes, text } = this.read();
    const columns = parseJsonObject(text);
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

function isFaults(value: unknown): value is Faults {
  return isObject(value) && isObject(value.skipped) && isObject(value.repaired);
}

/** The notes of all stored versions, with their authors. */
export function notesWithAuthors({ notes, authors }: VersionTable): readonly VersionNotes[] {
  return notes.map((own, index) => (authors[index] ? { ...own, ...authors[index] } : own));
}
