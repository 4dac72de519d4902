/**
 * The terms and the triples of an HDT file. Nothing but a few windows is held in memory. A **term**
 * is here a place in the four sections, end to end: shared, subjects, predicates, objects.
 */

import { closeSync, openSync, rmSync } from 'node:fs';
import {
  OBJECT,
  PREDICATE,
  type Role,
  SUBJECT,
} from '../../../../../layers/dictionary/dictionary.js';
import { MAX_TERM_BYTES } from '../../../../../layers/dictionary/layout.js';
import { ByteList } from '../../../../../succinct/buffers/byte-list.js';
import { CorruptError, check } from '../../../../../succinct/buffers/bytes.js';
import { MAX_INT } from '../../../../../succinct/buffers/words.js';
import { writeFully } from '../../../../format/node-file.js';
import { formatBytes, formatCount } from '../../../../units.js';
import type { Chunks } from '../../bytes/chunks.js';
import type { FaultLog } from '../../fault-log.js';
import { FileWindow } from './file-window.js';
import {
  type Outline,
  type PackedPart,
  readOutline,
  type SectionPart,
  UnsupportedVariant,
} from './outline.js';

class PackedReader {
  constructor(
    private readonly window: FileWindow,
    readonly part: PackedPart,
  ) {}

  /** Exact below 2^53. */
  get(index: number): number {
    const { start, width } = this.part;
    const bit = index * width;
    const at = this.window.load(start + Math.floor(bit / 8), 12);
    const { data } = this.window.buffer;
    const shift = bit & 7;
    const first = data.getInt32(at, true);
    if (width <= 24) return (first >>> shift) & ~(-1 << width);
    const second = data.getInt32(at + 4, true);
    const low = ((first >>> shift) | ((second << 1) << (31 - shift))) >>> 0;
    if (width <= 32) return low % 2 ** width;
    const high = ((second >>> shift) | ((data.getUint8(at + 8) << 1) << (31 - shift))) >>> 0;
    return (high % 2 ** (width - 32)) * 2 ** 32 + low;
  }
}

/** A block is a whole term, and then for each term the bytes that it shares and its own. */
class SectionReader {
  readonly term = new ByteList();
  /** Of `term`; and where the next one is. */
  private index = -1;
  private position = 0;

  constructor(
    private readonly window: FileWindow,
    private readonly pointers: PackedReader,
    private readonly part: SectionPart,
  ) {}

  moveTo(index: number): void {
    const { blockSize, start } = this.part;
    const block = (index / blockSize) | 0;
    if (index < this.index || this.index < block * blockSize) {
      this.position = start + this.pointers.get(block);
      this.index = block * blockSize;
      this.term.length = 0;
      this.readOwnBytes();
    }
    for (; this.index < index; this.index++) {
      this.readSharedLength();
      this.readOwnBytes();
    }
  }

  private readSharedLength(): void {
    const { window, term } = this;
    const first = window.load(this.position, 5);
    const { bytes } = window.buffer;
    let at = first;
    let shared = bytes[at] & 127;
    while (bytes[at++] < 128 && at - first < 5) shared += (bytes[at] & 127) * 128 ** (at - first);
    check(shared <= term.length && bytes[at - 1] >= 128, 'a term is garbled');
    this.position += at - first;
    term.length = shared | 0;
  }

  private readOwnBytes(): void {
    const { window, term } = this;
    for (;;) {
      check(this.position < this.part.end, 'a term has no end');
      const first = window.load(this.position, 1);
      const { bytes, length } = window.buffer;
      let at = first;
      while (at < length && bytes[at] !== 0) at++;
      term.copy(window.buffer, first, at - first);
      if (term.length > MAX_TERM_BYTES)
        throw new UnsupportedVariant(`a term of over ${formatBytes(MAX_TERM_BYTES)}`);
      this.position += at - first;
      if (at < length) break;
    }
    check(++this.position <= this.part.end, 'a term has no end');
  }
}

export class HdtFile {
  /** The first term of each section, and then the number of terms. */
  readonly firstTerms = [0];
  private readonly outline: Outline;
  private readonly sections: SectionReader[];

  constructor(
    private readonly fd: number,
    private readonly size: number,
  ) {
    this.outline = readOutline(new FileWindow(fd, size));
    this.sections = this.outline.sections.map((part, section) => {
      this.firstTerms.push(this.firstTerms[section] + part.terms);
      return new SectionReader(new FileWindow(fd, size), this.packed(part.pointers), part);
    });
    if (this.terms >= MAX_INT) throw new UnsupportedVariant(`${formatCount(this.terms)} terms`);
  }

  get terms(): number {
    return this.firstTerms[this.sections.length];
  }

  /** As it is stored: see `canonicalOfHdt`. It holds until the next term of its section is read. */
  bytesOf(term: number): ByteList {
    const { firstTerms } = this;
    let section = 0;
    while (term >= firstTerms[section + 1]) section++;
    this.sections[section].moveTo(term - firstTerms[section]);
    return this.sections[section].term;
  }

  /** The triples are a tree of three levels. The first has every ID in turn, and is not stored. */
  forEachTriple(visit: (subject: number, predicate: number, object: number) => void): void {
    const { order, levels } = this.outline;
    const [[seconds, lastSeconds], [thirds, lastThirds]] = levels.map(({ ids, lasts }) => [
      this.packed(ids),
      this.packed(lasts),
    ]);
    const terms = new Int32Array(3);
    let third = 0;
    for (
      let first = 1, second = 0;
      second < seconds.part.count;
      first += lastSeconds.get(second++)
    ) {
      terms[order[0]] = this.termOf(order[0], first);
      terms[order[1]] = this.termOf(order[1], seconds.get(second));
      do {
        check(third < thirds.part.count, 'its lists of triples differ in length');
        terms[order[2]] = this.termOf(order[2], thirds.get(third));
        visit(terms[SUBJECT], terms[PREDICATE], terms[OBJECT]);
      } while (lastThirds.get(third++) === 0 && third < thirds.part.count);
    }
    check(third === thirds.part.count, 'its lists of triples differ in length');
  }

  /** IDs count from 1, and those of subjects and of objects start with the shared terms. */
  private termOf(role: Role, id: number): number {
    const { firstTerms } = this;
    const shared = role === PREDICATE ? 0 : firstTerms[1];
    const term = id <= shared ? id - 1 : firstTerms[role + 1] + id - shared - 1;
    check(id > 0 && term < firstTerms[role + 2], 'a triple names an unknown term');
    return term;
  }

  private packed(part: PackedPart): PackedReader {
    return new PackedReader(new FileWindow(this.fd, this.size), part);
  }
}

/** Copies the chunks to a file at `path`, since terms are read out of order, and opens that. */
export async function withHdtFile(
  chunks: Chunks,
  path: string,
  faults: FaultLog,
  use: (file: HdtFile) => void,
): Promise<void> {
  const fd = openSync(path, 'w+');
  try {
    let size = 0;
    for await (const chunk of chunks) {
      writeFully(fd, chunk, size);
      size += chunk.length;
    }
    use(new HdtFile(fd, size));
  } catch (error) {
    if (error instanceof CorruptError) {
      throw faults.broken(
        undefined,
        `this HDT file is damaged: ${error.message}`,
        'Fetch it or make it again.',
      );
    }
    if (!(error instanceof UnsupportedVariant)) throw error;
    throw faults.broken(
      undefined,
      `this variant of HDT is unsupported: it has ${error.message}`,
      'vrdf reads the four-section dictionary with bitmap triples. Convert the file first, with the hdt2rdf of the tool that made it.',
    );
  } finally {
    closeSync(fd);
    rmSync(path);
  }
}
