/** JSON-LD: one document, or several in a row, as in a file that has one on each line. */

import { constants } from 'node:buffer';
import type { BlankNode } from '@rdfjs/types';
import { messageOf, printable, quote } from '../../../../common/errors.js';
import { formatBytes, formatCount } from '../../../../common/units.js';
import { SyntaxFault } from '../../../../terms/canonical.js';
import { CUT_SHORT, type FaultLog } from '../../fault-log.js';
import { type Reading, textOf } from '../reading.js';
import { expand, type OnLoss, parseJsonLd } from './expand.js';
import { QuadMaker } from './to-quads.js';

/** Expansion is recursive, with large frames, so this limit is lower than the others. */
const MAX_JSON_NESTING = 256;

/** Finds where each document ends, by its brackets. */
class DocumentCutter {
  /** The line on which `text` starts. */
  line = 1;
  text = '';
  private depth = 0;
  private inString = false;
  private escaped = false;

  constructor(private readonly faults: FaultLog) {}

  /** Yields whenever `text` is a whole document. */
  *add(piece: string): Iterable<void> {
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const char = piece[at];
      if (this.escaped) this.escaped = false;
      else if (char === '"') this.inString = !this.inString;
      else if (this.inString) this.escaped = char === '\\';
      else if ((char === '[' || char === '{') && ++this.depth > MAX_JSON_NESTING) {
        this.text += piece.slice(start, at);
        throw this.faults.refusal(
          this.lineAt(this.text.length),
          `objects nest deeper than the limit of ${MAX_JSON_NESTING}.`,
          'LIMIT',
        );
      } else if ((char === ']' || char === '}') && --this.depth <= 0) {
        this.append(piece.slice(start, at + 1));
        start = at + 1;
        yield;
        this.line = this.lineAt(this.text.length);
        this.text = '';
      }
    }
    this.append(piece.slice(start));
  }

  lineAt(position: number): number {
    return this.line + (this.text.slice(0, position).match(/\r\n?|\n/g)?.length ?? 0);
  }

  parse(remedy: string): object {
    try {
      return parseJsonLd(this.text);
    } catch (error) {
      const position = /position (\d+)/.exec(messageOf(error))?.[1];
      const cause = printable(
        messageOf(error)
          .replace(/ at position .*/, '')
          .slice(0, 200),
      );
      throw this.faults.broken(
        this.lineAt(Number(position ?? this.text.search(/\S/))),
        cause,
        remedy,
      );
    }
  }

  private append(text: string): void {
    if (this.text.length + text.length > constants.MAX_STRING_LENGTH) {
      const cause = `a JSON-LD document is read whole, up to ${formatBytes(constants.MAX_STRING_LENGTH)}. Convert it to N-Triples.`;
      throw this.faults.refusal(undefined, cause, 'LIMIT');
    }
    this.text += text;
  }
}

function declarePrefixes(document: object, reading: Reading): void {
  const contexts = ['@context' in document ? document['@context'] : null].flat();
  for (const [name, iri] of contexts.flatMap((context) =>
    Object.entries(context instanceof Object ? context : {}),
  )) {
    if (typeof iri === 'string' && /[/#:]$/.test(iri)) reading.declarePrefix(name, iri);
  }
}

/** Labels are local to each document. A label that an earlier document has `taken` is treated as anonymous. */
function nodesOfDocument(
  taken: Set<string>,
  { factory, faults, warn }: Reading,
): (label: string) => BlankNode {
  const nodes = new Map<string, BlankNode>();
  return (label) => {
    let node = nodes.get(label);
    if (node) return node;
    if (taken.has(label)) {
      warn(
        `${faults.placeOf(undefined)}: equal blank node labels in its several documents are taken as different nodes. If they are one, make the documents one array.`,
      );
    }
    node = factory.blankNode(taken.has(label) ? undefined : label);
    nodes.set(label, node);
    taken.add(label);
    return node;
  };
}

export async function readJsonLd(reading: Reading): Promise<void> {
  const { faults, factory } = reading;
  const cutter = new DocumentCutter(faults);
  // JSON-LD drops what it cannot map. That is no error, but must not be silent.
  const losses = new Map<string, { count: number; examples: Set<string> }>();
  const onLoss: OnLoss = (kind, example) => {
    const loss = losses.get(kind) ?? { count: 0, examples: new Set() };
    losses.set(kind, loss);
    loss.count++;
    if (loss.examples.size < 5) {
      loss.examples.add(
        quote(typeof example === 'string' ? example : JSON.stringify(example ?? null)),
      );
    }
  };
  const labels = new Set<string>();
  let documents = 0;
  for await (const piece of textOf(reading)) {
    for (const steps = cutter.add(piece)[Symbol.iterator](); !steps.next().done; ) {
      const document = cutter.parse('Fix the file.');
      // The parser gives no line numbers. The document's first line is useful only if it is not the first
      // document.
      const line = documents++ === 0 ? undefined : cutter.lineAt(cutter.text.search(/\S/));
      declarePrefixes(document, reading);
      const nodes = await expand(document, line, reading, onLoss);
      try {
        new QuadMaker(
          factory,
          (quad) => reading.emit(quad, line),
          onLoss,
          nodesOfDocument(labels, reading),
        ).addGraph(nodes, factory.defaultGraph());
      } catch (error) {
        throw error instanceof SyntaxFault
          ? faults.broken(line, error.message, 'Fix the file.')
          : error;
      }
    }
  }
  if (documents === 0 || cutter.text.trim() !== '') {
    cutter.parse(CUT_SHORT);
    throw faults.broken(
      cutter.line,
      'a JSON-LD document must be an object or an array',
      'Fix the file.',
    );
  }
  for (const [kind, { count, examples }] of losses) {
    reading.warn(
      `${faults.placeOf(undefined)}: as JSON-LD prescribes, left out ${formatCount(count)} × ${kind}: ${[...examples].join(', ')}.`,
    );
  }
}
