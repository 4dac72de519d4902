/** Loads the WebAssembly kernel of `kernel/` and lays out its memory. */

import { readFileSync } from 'node:fs';
import type { ByteViews } from '../../../succinct/buffers/byte-list.js';
import { distFile } from '../../system/dist-file.js';
import { BLOCK_TERMS, ENTRY_INTS, REPORT_INTS, STATEMENT_INTS } from './protocol.js';

interface Global {
  readonly value: number;
}

interface KernelExports {
  readonly memory: WebAssembly.Memory;
  readonly report: Global;
  readonly blockSpellings: Global;
  readonly statement: Global;
  readonly events: Global;
  readonly eventCount: Global;
  readonly spellingEntries: Global;
  readonly spellingCount: Global;
  firstFreeByte(): number;
  placeSpellings(start: number, maxSlots: number, textBytes: number, spare: number): number;
  placeEvents(start: number, maxSlots: number, maxEvents: number): number;
  begin(mode: number, version: number, detail: number, scoped: boolean, keepsGraphs: boolean): void;
  clear(): void;
  scan(end: number): number;
  takeLine(): void;
  countLines(start: number, end: number): number;
  hashBytes(start: number, length: number): number;
  clearPrefixes(): void;
  definePrefix(name: number, nameBytes: number, iriBytes: number): void;
  readTurtle(start: number, staging: number, stagingBytes: number, changesLabels: boolean): number;
  isFull(): number;
  roomForEvents(): number;
  roomForTriples(): number;
  intern(start: number, length: number, canonical: number): number;
  internHdtBlock(
    start: number,
    end: number,
    wanted: number,
    term: number,
    takesLiterals: boolean,
    takesBlanks: boolean,
  ): void;
  hold(
    subject: number,
    predicate: number,
    object: number,
    graph: number,
    first: number,
    last: number,
  ): void;
  addEvent(
    subject: number,
    predicate: number,
    object: number,
    graph: number,
    version: number,
    detail: number,
  ): void;
  closeRanges(): void;
  sortSpellings(scratch: number): number;
}

const PAGE_BYTES = 1 << 16;
/** The kernel reads up to 16 bytes past a range. */
const SPARE = 64;

let compiled: WebAssembly.Module | undefined;

function powerOfTwoBelow(value: number): number {
  return 2 ** Math.floor(Math.log2(value));
}

function aligned(address: number): number {
  return Math.ceil((address + SPARE) / SPARE) * SPARE;
}

/**
 * The tables have fixed shares of the budget. Memory is reserved for all of them at once, but the
 * system allocates a page only when it is touched.
 */
export class ScanKernel implements ByteViews {
  readonly calls: KernelExports;
  readonly bytes: Buffer;
  readonly data: DataView;
  readonly report: Int32Array;
  readonly blockSpellings: Int32Array;
  readonly statement: Int32Array;
  private readonly entries: Int32Array;
  /**
   * The addresses of three regions: the input lines, a term from the host, and scratch space for sorting.
   * The first two are `lineBytes` long.
   */
  readonly input: number;
  readonly staging: number;
  readonly scratch: number;

  constructor(
    budget: number,
    readonly lineBytes: number,
    minEvents = 0,
  ) {
    compiled ??= new WebAssembly.Module(readFileSync(distFile('#vrdf/kernel')));
    const calls = new WebAssembly.Instance(compiled).exports as unknown as KernelExports;
    // With their share of sorting room, a slot for spellings costs 26 bytes, one for triples 26,
    // and an event 28 to 36. So each table has at most a fifth or a quarter, and the text has the
    // rest.
    const slots = powerOfTwoBelow(budget / 112);
    const maxEvents = Math.max(minEvents, Math.floor(budget / 128));
    // A line can add its own bytes and four canonical terms before it is done.
    const textBytes = Math.max(5 * lineBytes, Math.floor(budget * 0.75 - slots * 52));
    const start = aligned(calls.firstFreeByte());
    const events = aligned(calls.placeSpellings(start, slots, textBytes, 2 * lineBytes));
    this.input = aligned(calls.placeEvents(events, slots, maxEvents));
    this.staging = aligned(this.input + lineBytes);
    this.scratch = aligned(this.staging + lineBytes);
    const end = aligned(this.scratch + 8 * slots + 12 * maxEvents);
    calls.memory.grow(Math.ceil(end / PAGE_BYTES));
    calls.clear();
    this.calls = calls;
    this.bytes = Buffer.from(calls.memory.buffer);
    this.data = new DataView(calls.memory.buffer);
    this.report = this.ints(calls.report.value, REPORT_INTS);
    this.blockSpellings = this.ints(calls.blockSpellings.value, BLOCK_TERMS);
    this.statement = this.ints(calls.statement.value, STATEMENT_INTS);
    this.entries = this.ints(calls.spellingEntries.value, (slots / 2 + 4) * ENTRY_INTS);
  }

  ints(address: number, count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, address, count);
  }

  /** The canonical text of a spelling. */
  textOf(spelling: number): string {
    const { entries } = this;
    const entry = entries[spelling * ENTRY_INTS + 2] * ENTRY_INTS;
    return this.bytes.toString('utf8', entries[entry], entries[entry] + entries[entry + 1]);
  }
}
