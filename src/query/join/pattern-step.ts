import { PLACES, type Place } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import type { Atom } from './atom.js';
import { type Batch, isAllBound, UNBOUND } from './batch.js';
import { Expansion, type Finder, type Target } from './expansion.js';
import { setTargetsOf } from './matches.js';
import { PatternReader } from './pattern-reader.js';
import type { Found, Ranges } from './rows.js';
import type { Run } from './run.js';
import type { Step } from './step.js';

/** The matches of one pattern, under the bindings of each row. */
export class PatternFinder implements Finder {
  readonly found: Found;
  /** The places that the input may have bound, and their columns. */
  private places: readonly Place[] = [];
  private columns: readonly Int32Array[] = [];

  constructor(
    readonly reader: PatternReader,
    private readonly registers: readonly number[],
  ) {
    this.found = reader.found;
  }

  open(input: Batch): void {
    const { registers } = this;
    this.reader.keys.fill(UNBOUND);
    this.places = PLACES.filter((place) => input.columnOf(registers[place]) !== undefined);
    this.columns = this.places.map((place) => input.terms(registers[place]));
  }

  findAll({ length }: Batch, ranges: Ranges): boolean {
    const { places, columns } = this;
    if (places.length === 0 || !columns.every((column) => isAllBound(column, length))) return false;
    const bound = places.reduce<number>((mask, place) => mask | (1 << place), 0);
    const table = this.reader.tableFor(bound, length);
    table?.findAll(columns, length, ranges);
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

/** `wanted` are the registers that the step must write. The others are bound already, or of no use. */
export function patternStep(
  run: Run,
  atom: Atom,
  wanted: readonly number[],
  expectedLookups = 0,
): Step {
  const terms = wanted
    .filter((register) => register !== NONE)
    .map((register): Target => ({ column: atom.registers.indexOf(register), register }));
  const places = terms.reduce((mask, { column }) => mask | (1 << column), 0);
  const reader = new PatternReader(run, atom, places, expectedLookups);
  return new Expansion(run, new PatternFinder(reader, atom.registers), {
    terms,
    sets: setTargetsOf(atom),
  });
}
