import type { ByteReader, ByteWriter } from '../../../../succinct/buffers/bytes.js';
import { IntList } from '../../../../succinct/buffers/int-list.js';
import type { Statement } from '../../../terms/term-reader.js';

const PAGE_BYTES = 1 << 20;

/**
 * Lines that wait for the end of a document or a transaction. They are kept outside the JavaScript
 * heap.
 */
export class HeldLines {
  private readonly pages: Buffer[] = [];
  private filled = 0;
  /** Page, start and end of each line. */
  private readonly spans = new IntList();

  get length(): number {
    return this.spans.length / 3;
  }

  push(line: string): void {
    const bytes = Buffer.byteLength(line);
    if (this.filled + bytes > (this.pages.at(-1)?.length ?? -1)) {
      this.pages.push(
        Buffer.allocUnsafe(
          Math.max(bytes, Math.min(PAGE_BYTES, 1024 << Math.min(10, this.pages.length))),
        ),
      );
      this.filled = 0;
    }
    this.spans.push(this.pages.length - 1);
    this.spans.push(this.filled);
    this.filled += this.pages[this.pages.length - 1].write(line, this.filled);
    this.spans.push(this.filled);
  }

  save(out: ByteWriter): void {
    out.array(this.spans.view());
    out.uint(this.pages.length);
    for (const page of this.pages) {
      out.array(page === this.pages.at(-1) ? page.subarray(0, this.filled) : page);
    }
  }

  /** Replaces the lines with saved ones. */
  load(from: ByteReader): void {
    this.spans.items = from.array(Int32Array);
    this.spans.length = this.spans.items.length;
    for (let pages = from.uint(); pages > 0; pages--) {
      const { buffer, byteOffset, length } = from.array(Uint8Array);
      this.pages.push(Buffer.from(buffer, byteOffset, length));
      this.filled = length;
    }
  }

  protected pageOf(index: number): Buffer {
    return this.pages[this.spans.items[3 * index]];
  }

  protected startOf(index: number): number {
    return this.spans.items[3 * index + 1];
  }

  protected endOf(index: number): number {
    return this.spans.items[3 * index + 2];
  }

  at(index: number): string {
    return this.pageOf(index).toString('utf8', this.startOf(index), this.endOf(index));
  }
}

/** The form in which a statement is held. No canonical term has a tab, and only an object may have a space. */
export function lineOf({ subject, predicate, object, graph }: Statement): string {
  return `${subject} ${predicate} ${object}${graph === undefined ? '' : `\t${graph}`}`;
}

export function statementOf(line: string): Statement {
  const first = line.indexOf(' ');
  const second = line.indexOf(' ', first + 1);
  const tab = line.indexOf('\t', second);
  return {
    subject: line.slice(0, first),
    predicate: line.slice(first + 1, second),
    object: line.slice(second + 1, tab < 0 ? line.length : tab),
    graph: tab < 0 ? undefined : line.slice(tab + 1),
  };
}
