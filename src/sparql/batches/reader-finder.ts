import type { Binding, Reader } from '../../query/join/matches.js';
import type { PatternReader } from '../../query/join/pattern-reader.js';
import { type Found, UNBOUND } from '../../query/join/rows.js';
import { type Batch, isAllBound } from './batch.js';
import type { Finder } from './expansion.js';
import type { Ranges } from './ranges.js';

/** Asks a reader for the matches under the bindings of each row. */
export class ReaderFinder<Own extends Reader & Partial<Pick<PatternReader, 'tableFor'>>>
  implements Finder
{
  readonly reader: Own;
  readonly found: Found;
  private readonly registers: readonly number[];
  /** The reader's keys that the input may have bound, and their columns. */
  private places: readonly number[] = [];
  private columns: readonly Int32Array[] = [];

  constructor({ reader, registers }: Binding<Own>) {
    this.reader = reader;
    this.found = reader.found;
    this.registers = registers;
  }

  open(input: Batch): void {
    const { registers } = this;
    this.reader.keys.fill(UNBOUND);
    this.places = [...registers.keys()].filter(
      (place) => input.columnOf(registers[place]) !== undefined,
    );
    this.columns = this.places.map((place) => input.terms(registers[place]));
  }

  findAll({ length }: Batch, ranges: Ranges): boolean {
    const { places, columns } = this;
    if (places.length === 0 || !columns.every((column) => isAllBound(column, length))) return false;
    const bound = places.reduce((mask, place) => mask | (1 << place), 0);
    const table = this.reader.tableFor?.(bound, length);
    if (table) ranges.find(table, columns, length);
    return table !== undefined;
  }

  seek(row: number): void {
    const { places, columns, reader } = this;
    for (let i = 0; i < places.length; i++) reader.keys[places[i]] = columns[i][row];
    reader.seek();
  }

  more(): void {
    this.reader.more();
  }
}
