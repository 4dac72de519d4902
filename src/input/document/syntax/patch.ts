/** RDF Patch. A file is one version; its headers and prefixes say nothing about the triples. */
import { BLANK_LABEL, type OnRepair, SyntaxFault } from '../../../terms/canonical.js';
import { ShorthandReader } from '../../../terms/pattern-text.js';
import { HeldLines, splitTriple } from '../blank-nodes/held-lines.js';
import { type Reading, textOf, wholeLines } from './reading.js';

export interface PatchReading extends Pick<Reading, 'chunks' | 'faults'> {
  /** Throws unless named graphs are merged. */
  checkGraph(graph: string, line: number): void;
  /** Told the changes that count, in order. */
  change(adds: boolean, subject: string, predicate: string, object: string): void;
}

const CODE = /[A-Z]+(?![a-z0-9])/y;
const BRACKETED_BLANK = new RegExp(`<(_:${BLANK_LABEL})>`, 'uy');
const NO_PREFIXES = new Map<string, string>();

class RowReader extends ShorthandReader {
  override term(depth = 0): string {
    return this.acceptMatch(BRACKETED_BLANK)?.[1] ?? super.term(depth);
  }
}

export async function readPatch(reading: PatchReading): Promise<void> {
  const { faults } = reading;
  let transaction: HeldLines | undefined;
  let line = 0;

  const readRow = (text: string, onRepair: OnRepair): void => {
    const reader = new RowReader(text, NO_PREFIXES, { onRepair });
    if (reader.atEnd()) return;
    const code = reader.acceptMatch(CODE)?.[0] ?? '';
    if (code === 'A' || code === 'D') {
      const { subject, predicate, object, graph } = reader.statement();
      if (graph !== undefined) reading.checkGraph(graph, line);
      if (transaction) transaction.push(`${code}${subject} ${predicate} ${object}`);
      else reading.change(code === 'A', subject, predicate, object);
    } else if (/^T[XBCA]$/.test(code)) {
      reader.accept('.');
      reader.expectEnd();
      mark(code);
    } else if (!/^(H|PA|PD)$/.test(code)) {
      throw new SyntaxFault('unknown row', 'a row starts with A, D, TX, TC, TA, PA, PD or H');
    } else if (!/\.\s*(#.*)?$/.test(text)) {
      throw new SyntaxFault('missing dot', "a row ends with '.'");
    }
  };

  // Where transactions do not pair up there is no telling what counts, so even a lenient build
  // stops.
  const mark = (code: string): void => {
    const begins = code === 'TX' || code === 'TB';
    if (begins === (transaction !== undefined)) {
      throw faults.refusal(
        line,
        `${code} stands ${begins ? 'inside' : 'outside'} a transaction. Mend the patch.`,
      );
    }
    for (let i = 0; code === 'TC' && transaction && i < transaction.length; i++) {
      const row = transaction.at(i);
      reading.change(row[0] === 'A', ...splitTriple(row.slice(1)));
    }
    transaction = begins ? new HeldLines() : undefined;
  };

  for await (const text of wholeLines(textOf(reading))) {
    const rows = text.split(/\r\n?|\n/);
    const unfinished = rows[rows.length - 1] !== '';
    for (const row of unfinished ? rows : rows.slice(0, -1)) {
      faults.readLine(++line, unfinished, (onRepair) => readRow(row, onRepair));
    }
  }
  if (transaction) {
    throw faults.refusal(line, 'the file ends inside a transaction: is it cut short?');
  }
}
