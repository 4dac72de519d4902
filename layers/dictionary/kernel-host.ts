/** An instance of the kernel: lays out its memory, and feeds it the archive's bytes. */

import code from '#dictionary-kernel';
import type { ByteViews } from '../../succinct/buffers/byte-list.js';
import { CorruptError, check, NoMemoryError } from '../../succinct/buffers/bytes.js';
import { needItems } from '../../succinct/buffers/lazy.js';
import { MAX_INT } from '../../succinct/buffers/words.js';
import { MAX_PHRASE_BYTES, type PhraseBook } from '../../succinct/phrases/phrase-book.js';
import type { Groups } from './groups.js';
import {
  BAD_ENTRY,
  BAD_KEY,
  BAD_PHRASE,
  CODE_COUNTS,
  CROWDED,
  FIXED_BYTES,
  GROUP_BITS,
  OUTGROWN,
  RECORD_BYTES,
  RECORDS,
  ROW_BYTES,
  SLACK,
  VALUE_BYTES,
} from './protocol.js';
import { type TextMemory, textMemory } from './text-memory.js';

/** The kernel's functions. They are documented in `kernel/`. */
interface Exports {
  openPhrases(
    pointers: number,
    definitions: number,
    bits: number,
    spans: number,
    spellings: number,
    end: number,
  ): void;
  openEntries(term: number, entry: number, capacity: number): void;
  openBuckets(
    size: number,
    groups: number,
    firstKeys: number,
    loaded: number,
    hints: number,
    arena: number,
    end: number,
    mayGrow: boolean,
  ): void;
  allocate(wordBytes: number): number;
  spellPhrases(): void;
  prepareGroups(): void;
  termAt(key: number, patience: number): number;
  find(
    text: number,
    length: number,
    first: number,
    end: number,
    otherFirst: number,
    otherEnd: number,
  ): number;
  isTermAt(key: number, text: number, length: number): number;
  spellValues(first: number, end: number, narrow: number, wide: number): number;
  writeRows(count: number, open: boolean, out: number): number;
}

/** The kernel needs more room than it was given. */
export class Outgrown extends Error {
  constructor(readonly forLongerTerms: boolean) {
    super();
  }
}

const FAULTS: Record<number, string> = {
  [BAD_PHRASE]: 'a phrase is garbled',
  [BAD_ENTRY]: 'an entry of its dictionary is garbled',
  [BAD_KEY]: 'a triple names an unknown term',
};

const MAX_ARENA_BYTES = 64 * 2 ** 20;
/**
 * The size of a modest arena, not counting the groups. It is small because the engine counts even untouched
 * memory, and collects garbage sooner when there is a lot.
 */
const MODEST_ARENA_BYTES = 6 * 2 ** 20;
const WASM_PAGE_BYTES = 2 ** 16;

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const bytes = new Uint8Array(code.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = Number.parseInt(code.slice(2 * i, 2 * i + 2), 16);
  }
  return new WebAssembly.Module(bytes);
}

function fail(fault: number): never {
  throw fault <= CROWDED ? new Outgrown(fault === OUTGROWN) : new CorruptError(FAULTS[fault]);
}

function memoryOf(bytes: number): WebAssembly.Memory {
  check(bytes <= MAX_INT, 'its dictionary is too large');
  const pages = Math.ceil(bytes / WASM_PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    throw new NoMemoryError('its dictionary', { cause });
  }
}

/**
 * The kernel's memory never grows. Growing would detach its buffer, and from then on the engine would check
 * every typed array in the process on every read. Memory that is never touched costs nothing.
 */
export class Kernel implements ByteViews {
  readonly calls: Exports;
  readonly bytes: Uint8Array;
  readonly data: DataView;
  readonly ints: Int32Array;
  readonly text: TextMemory;
  /**
   * Where the host and the kernel exchange a search term, rows or values. ASCII values start here, and
   * UTF-16 values at `wide`.
   */
  readonly exchange: number;
  readonly wide: number;
  /** Whether all groups fit, with room left for what is decoded. */
  readonly holdsAll: boolean;

  /** `capacity` is the length of the longest term that the kernel can handle. */
  constructor(
    private readonly groups: Groups,
    book: PhraseBook,
    readonly capacity: number,
    isModest: boolean,
  ) {
    let size = FIXED_BYTES;
    const region = (bytes: number): number => {
      const start = size + SLACK;
      size = start + Math.ceil(bytes / 16) * 16;
      return start;
    };
    const pointers = region(4 * book.pointers.length);
    const definitions = region(book.definitions.byteLength);
    const spans = region(9 * book.size);
    const spellings = region(Math.min(MAX_PHRASE_BYTES * book.size, 48 * book.size + 2 * capacity));
    const spellingsEnd = size;
    const [firstKeys, loaded, hints] = [4, 8, 8].map((bytes) => region(bytes * (groups.count + 2)));
    const [term, entry] = [region(capacity), region(capacity)];
    this.exchange = region(ROW_BYTES + 4 * (capacity + VALUE_BYTES + SLACK));
    this.wide = this.exchange + capacity + VALUE_BYTES + SLACK;
    const most = Math.min(MAX_ARENA_BYTES, 16 * groups.bytes + 96 * groups.terms);
    const stored = groups.bytes + groups.count * (GROUP_BITS + 8);
    const room = isModest ? Math.min(most, stored + MODEST_ARENA_BYTES) : most;
    const arena = region(Math.max(4 * capacity, room));
    this.holdsAll = 2 * stored < most;

    const memory = memoryOf(size + SLACK);
    this.bytes = new Uint8Array(memory.buffer);
    this.data = new DataView(memory.buffer);
    this.ints = new Int32Array(memory.buffer);
    this.text = textMemory(memory.buffer);
    const host = { fail, loadGroup: (group: number) => this.loadGroup(group) };
    compiled ??= compile();
    this.calls = new WebAssembly.Instance(compiled, { env: { memory }, host })
      .exports as unknown as Exports;

    const { ints, calls } = this;
    book.codes.forEach((counts, code) => ints.set(counts, CODE_COUNTS / 4 + 32 * code));
    for (let i = 0; i < book.pointers.length; i++) ints[(pointers >> 2) + i] = book.pointers.get(i);
    ints.set(book.definitions, definitions >> 2);
    groups.listFirstKeys(ints.subarray(firstKeys >> 2));
    calls.openPhrases(
      pointers,
      definitions,
      32 * book.definitions.length,
      spans,
      spellings,
      spellingsEnd,
    );
    calls.openEntries(term, entry, capacity);
    calls.openBuckets(
      groups.bucketSize,
      groups.count,
      firstKeys,
      loaded,
      hints,
      arena,
      size,
      room < most,
    );
  }

  private loadGroup(group: number): number {
    const { pointers, stream, first, end } = this.groups.at(group);
    const { ints } = this;
    const firstWord = Math.floor(pointers.get(first) / 32);
    const endWord = end < pointers.length ? Math.ceil(pointers.get(end) / 32) : stream.length;
    const words = endWord - firstWord;
    check(
      firstWord >= 0 && words > 0 && endWord <= stream.length && words < 2 ** 27,
      'a bucket lies outside its page',
    );
    needItems(stream, firstWord, endWord);
    const address = this.calls.allocate(4 * words);
    ints[address >> 2] = 32 * words;
    for (
      let bucket = first, record = address + RECORDS;
      bucket < end;
      bucket++, record += RECORD_BYTES
    ) {
      ints[record >> 2] = pointers.get(bucket) - 32 * firstWord;
    }
    ints.set(stream.subarray(firstWord, endWord), (address + GROUP_BITS) >> 2);
    return address;
  }
}
