/**
 * The terms and the triples of an HDT file. Nothing but a few windows is held in memory. Here a **term** is
 * an index into the four sections, laid end to end: shared, subjects, predicates, objects.
 */

import { closeSync, fstatSync, openSync, rmSync } from 'node:fs';
import { MAX_TERM_BYTES } from '../../../../../layers/dictionary/layout.js';
import { ByteList, type ByteViews } from '../../../../../succinct/buffers/byte-list.js';
import { CorruptError, check } from '../../../../../succinct/buffers/bytes.js';
import { MAX_INT } from '../../../../../succinct/buffers/words.js';
import { formatBytes, formatCount } from '../../../../common/units.js';
import { readFully, withFile, writeFully } from '../../../../format/node-file.js';
import { encodeName } from '../../../../system/raw-names.js';
import type { Chunks } from '../../bytes/chunks.js';
import type { Document } from '../../document.js';
import type { FaultLog } from '../../fault-log.js';
import { isHdt } from '../sniff.js';
import { FileWindow } from './file-window.js';
import {
  type HdtOutline,
  type PackedPart,
  readOutline,
  type SectionPart,
  UnsupportedVariant,
} from './outline.js';
import { PackedReader } from './packed.js';
import { type Share, TripleCursor } from './triples.js';

/** Some terms from `first` on, as they are stored: in `bytes` bytes of `views` from `at` on. */
export interface StoredBlock {
  readonly first: number;
  readonly terms: number;
  readonly views: ByteViews;
  readonly at: number;
  /** 0 if the block is longer than was asked for, or its pointers are wrong. */
  readonly bytes: number;
}

/**
 * Reads front-coded blocks. A block starts with a whole term. Each later term is the length of the prefix
 * that it shares with the term before, followed by its remaining bytes.
 */
class SectionReader {
  readonly term = new ByteList();
  /** The index of `term`, and the position of the next term in the file. */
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

  /** `offset` is the section's first term. */
  blockOf(index: number, offset: number, maxBytes: number): StoredBlock {
    const { window, pointers } = this;
    const { blockSize, terms, start, end } = this.part;
    const block = (index / blockSize) | 0;
    const first = block * blockSize;
    const position = start + pointers.get(block);
    const stop = first + blockSize < terms ? start + pointers.get(block + 1) : end;
    const bytes =
      position < stop && stop <= end && stop - position <= maxBytes ? (stop - position) | 0 : 0;
    const at = bytes > 0 ? window.load(position, bytes) : 0;
    return {
      first: offset + first,
      terms: Math.min(blockSize, terms - first),
      views: window.buffer,
      at,
      bytes,
    };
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
      if (term.length > MAX_TERM_BYTES) {
        throw new UnsupportedVariant(`a term of over ${formatBytes(MAX_TERM_BYTES)}`);
      }
      this.position += at - first;
      if (at < length) break;
    }
    check(++this.position <= this.part.end, 'a term has no end');
  }
}

export class HdtFile {
  /** The first term of each section, and then the number of terms. */
  readonly firstTerms = [0];
  private readonly outline: HdtOutline;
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

  /**
   * Returns a term as it is stored (see `canonicalOfHdt`). It is valid until the next read from its
   * section.
   */
  bytesOf(term: number): ByteList {
    const section = this.sectionOf(term);
    this.sections[section].moveTo(term - this.firstTerms[section]);
    return this.sections[section].term;
  }

  /** Returns the block that holds a term. It is valid until the next read from its section. */
  blockOf(term: number, maxBytes: number): StoredBlock {
    const section = this.sectionOf(term);
    const offset = this.firstTerms[section];
    return this.sections[section].blockOf(term - offset, offset, maxBytes);
  }

  triples(share: Share): TripleCursor {
    return new TripleCursor(this.outline, this.firstTerms, (part) => this.packed(part), share);
  }

  private sectionOf(term: number): number {
    let section = 0;
    while (term >= this.firstTerms[section + 1]) section++;
    return section;
  }

  private packed(part: PackedPart): PackedReader {
    return new PackedReader(new FileWindow(this.fd, this.size), part);
  }
}

function isPlainHdt({ origin }: Document): boolean {
  if (origin.kind !== 'file') return false;
  const head = Buffer.alloc(4);
  withFile(origin.path, 'r', (fd) => readFully(fd, head, 0));
  return isHdt(head);
}

/** Terms are read out of order, so anything but a plain file is first copied to `scratchPath`. */
export async function withHdtFile(
  document: Document,
  chunks: Chunks,
  scratchPath: string,
  faults: FaultLog,
  use: (file: HdtFile) => void,
): Promise<void> {
  const inPlace = isPlainHdt(document);
  const fd = inPlace
    ? openSync(encodeName(document.origin.path), 'r')
    : openSync(scratchPath, 'w+');
  try {
    let copied = 0;
    // The chunks are read even for a plain file, because that is what drives the progress display.
    for await (const chunk of chunks) {
      if (!inPlace) writeFully(fd, chunk, copied);
      copied += chunk.length;
    }
    use(new HdtFile(fd, fstatSync(fd).size));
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
    if (!inPlace) rmSync(scratchPath);
  }
}
