/** Inputs that can be read only once are first copied to a temporary file. */

import { createWriteStream, openSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type * as RDF from '@rdfjs/types';
import { VrdfError } from '../../common/errors.js';
import { checkPositions, legalLabel, SyntaxFault } from '../../terms/canonical.js';
import { spellTerm } from '../../terms/from-rdfjs.js';
import { fileDocument } from '../document/bytes/origins.js';
import { FaultLog } from '../document/fault-log.js';
import { throwHeldError } from '../stream-errors.js';
import type { Discovery } from './discovery.js';
import type { FileSet, Layout } from './file-set.js';
import { checkNotes, warnOfNoteKeys } from './manifest.js';

type QuadSource = Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad> | RDF.Stream<RDF.BaseQuad>;

/** One version, as RDF/JS quads. */
export type QuadInput =
  | QuadSource
  | {
      readonly quads: QuadSource;
      readonly label?: string | null;
      readonly date?: string | Date | null;
    };

const streams: Layout = { description: 'one stream of quads per version', take: () => [] };

const BATCH_CHARS = 1 << 16;

export async function spoolBytes(
  source: AsyncIterable<Uint8Array | string>,
  discovery: Discovery,
): Promise<string> {
  const path = discovery.temporary();
  // Open the file now. If the stream opened it, it could appear after an early failure, while its folder is
  // being removed.
  const file = createWriteStream(path, { fd: openSync(path, 'wx') });
  await pipeline(source, file, { signal: discovery.signal });
  return path;
}

function iterate(
  quads: QuadSource,
  name: string,
): Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad> {
  if (typeof quads === 'object' && quads !== null) {
    throwHeldError(quads);
    if (Symbol.asyncIterator in quads || Symbol.iterator in quads) return quads;
    if (typeof quads.on === 'function') {
      return new Readable({ objectMode: true }).wrap(quads as unknown as NodeJS.ReadableStream);
    }
  }
  throw new VrdfError(
    'BAD_OPTION',
    `${name} is not a path, a URL, a stream or an iterable of quads.`,
  );
}

async function* asNQuads(quads: QuadSource, name: string, faults: FaultLog): AsyncIterable<string> {
  const blank = (node: RDF.BlankNode): string => `_:${legalLabel(node.value)}`;
  let batch = '';
  let count = 0;
  for await (const quad of iterate(quads, name)) {
    faults.readLine(++count, false, (onRepair) => {
      if (!quad?.subject) throw new SyntaxFault('not a quad', 'an item is not an RDF/JS quad');
      const named = quad.graph && quad.graph.termType !== 'DefaultGraph' ? [quad.graph] : [];
      const terms = [quad.subject, quad.predicate, quad.object, ...named].map((term) =>
        spellTerm(term, blank, onRepair),
      );
      checkPositions(terms[0], terms[1], terms[3]);
      batch += `${terms.join(' ')} .\n`;
    });
    if (batch.length < BATCH_CHARS) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

export async function spoolQuads(
  input: QuadInput,
  name: string,
  discovery: Discovery,
): Promise<FileSet> {
  const described =
    typeof input === 'object' && input !== null && 'quads' in input ? input : { quads: input };
  const notes = checkNotes(name, described as { label?: unknown });
  if (described === input) warnOfNoteKeys(name, input, discovery.warn);
  const log = new FaultLog(name, discovery.options.lenient ?? false);
  async function* text(): AsyncIterable<string> {
    // The byte order mark overrides `encoding`, which is meant for files.
    yield '\ufeff';
    yield* asNQuads(described.quads, name, log);
  }
  const path = await spoolBytes(text(), discovery);
  const faults = log.report && { skipped: log.skipped, repaired: log.repaired };
  if (faults) {
    discovery.warn(`${name}: some quads were skipped or repaired: ${JSON.stringify(faults)}`);
  }
  const document = fileDocument(path, `${name}.nq`);
  return {
    name: null,
    label: null,
    layout: streams,
    role: 'dump',
    files: [{ document, path: name, syntax: 'nquads' }],
    notes: { ...notes, ...(faults && { faults }) },
  };
}
