/** RDF Patch. A file is one version; its headers and prefixes say nothing about the triples. */

import type { Statement } from '../../../terms/term-reader.js';
import { HeldLines, lineOf, statementOf } from '../blank-nodes/held-lines.js';
import { type Paragraph, ParagraphCutter, type PatchRow, RowReader } from './patch-rows.js';
import { type Reading, textOf, wholeLines } from './reading.js';

export interface PatchReading extends Pick<Reading, 'chunks' | 'faults' | 'declarePrefix'> {
  /** Called for each change that takes effect, in order. */
  change(adds: boolean, statement: Statement): void;
}

/** What a patch's headers say of its place in a log of patches. */
export interface PatchLinks {
  /**
   * The ID of the patch before the file's first, and the ID of the file's last. A file may hold several
   * patches.
   */
  prev?: string;
  id?: string;
}

class PatchReader {
  readonly links: PatchLinks = {};
  transaction: HeldLines | undefined;
  private hasChanges = false;

  constructor(private readonly reading: PatchReading) {}

  readParagraph({ text, firstLine, unfinished }: Paragraph): void {
    let line = firstLine;
    let counted = 0;
    const gaps = new RowReader(text, undefined);
    while (!gaps.atEnd()) {
      for (; counted < gaps.position; counted++) if (text[counted] === '\n') line++;
      const lineEnd = text.indexOf('\n', gaps.position);
      // A broken row is passed over to the end of its line.
      let next = lineEnd < 0 ? text.length : lineEnd;
      this.reading.faults.readLine(line, unfinished, (onRepair) => {
        const reader = new RowReader(text, onRepair);
        reader.position = gaps.position;
        this.apply(reader.row(), line);
        next = reader.position;
      });
      gaps.position = next;
    }
  }

  private apply(row: PatchRow, line: number): void {
    const { reading } = this;
    if (row.code === 'A' || row.code === 'D') {
      this.hasChanges = true;
      if (this.transaction) this.transaction.push(row.code + lineOf(row));
      else reading.change(row.code === 'A', row);
    } else if (row.code === 'PA') reading.declarePrefix(row.name, row.value);
    else if (row.code === 'H') {
      const name = row.name.toLowerCase();
      if (name === 'id') this.links.id = row.value;
      if (/^prev(ious)?$/.test(name) && !this.hasChanges) this.links.prev ??= row.value;
    } else if (row.code[0] === 'T') this.mark(row.code, line);
  }

  /**
   * If the transaction marks do not pair up, it is unclear which changes apply, so even a lenient build
   * stops.
   */
  private mark(code: string, line: number): void {
    const { transaction, reading } = this;
    const begins = code === 'TX' || code === 'TB';
    if (begins === (transaction !== undefined)) {
      throw reading.faults.broken(
        line,
        `${code} stands ${begins ? 'inside' : 'outside'} a transaction`,
        'Fix the file.',
      );
    }
    for (let i = 0; code === 'TC' && transaction && i < transaction.length; i++) {
      const row = transaction.at(i);
      reading.change(row[0] === 'A', statementOf(row.slice(1)));
    }
    this.transaction = begins ? new HeldLines() : undefined;
  }
}

export async function readPatch(reading: PatchReading): Promise<PatchLinks> {
  const reader = new PatchReader(reading);
  const cutter = new ParagraphCutter((paragraph) => reader.readParagraph(paragraph));
  let unfinished = false;
  for await (const text of wholeLines(textOf(reading))) {
    const lines = text.split(/\r\n?|\n/);
    unfinished = lines[lines.length - 1] !== '';
    for (const line of unfinished ? lines : lines.slice(0, -1)) cutter.addLine(line);
  }
  cutter.flush(unfinished);
  if (reader.transaction) {
    throw reading.faults.broken(
      cutter.lines,
      'the file ends inside a transaction',
      'Is it cut short?',
    );
  }
  return reader.links;
}
