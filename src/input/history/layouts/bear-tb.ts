/**
 * BEAR's timestamp-based layout: one file of quads, in which a graph stands for a set of versions.
 * The graph VERSIONS_GRAPH lists those sets, anywhere in the file, so it is read in a pass of its
 * own.
 */

import { IntList } from '../../../../succinct/buffers/int-list.js';
import { BrokenInput, badInput, printable } from '../../../common/errors.js';
import { isSameDigest } from '../../../format/digests.js';
import { MAX_VERSIONS, type VersionNotes } from '../../../format/version-table.js';
import { SyntaxFault, unescapeText } from '../../../terms/canonical.js';
import { type Statement, TermReader } from '../../../terms/term-reader.js';
import { type Chunks, discard } from '../../document/bytes/chunks.js';
import { openEach } from '../../document/bytes/origins.js';
import { openContent } from '../../document/content.js';
import type { Warn } from '../../document/document.js';
import { isLineSyntax, startsWithQuad } from '../../document/syntax/sniff.js';
import { GraphNames, graphVersions } from '../../graph-versions.js';
import type { DumpPiece, Plan } from '../../plan.js';
import type { Discovery } from '../discovery.js';
import { checkNotes } from '../manifest.js';

export const VERSIONS_GRAPH = '<http://example.org/versions>';
export const VERSION_INFO = '<http://www.w3.org/2002/07/owl#versionInfo>';
/** vrdf's extension of the format. The subject is the graph of a single version. */
export const NOTE_PROPERTIES = {
  label: '<http://www.w3.org/2000/01/rdf-schema#label>',
  date: '<http://purl.org/dc/terms/date>',
  author: '<http://purl.org/dc/terms/creator>',
  message: '<http://www.w3.org/2000/01/rdf-schema#comment>',
} as const;

const BEAR_GRAPH = /<http:\/\/example\.org\/v\d[\d_-]*>\s*\.\s*$/m;

function lineEndBefore(text: Buffer, position: number): number {
  let at = position;
  while (at >= 0 && text[at] !== 0x0a && text[at] !== 0x0d) at--;
  return at;
}

/** Only lines that name the graph are decoded. Bad ones are left for the scan to report. */
async function* versionStatements(chunks: Chunks, signal: AbortSignal): AsyncIterable<Statement[]> {
  function statementsIn(text: Buffer): Statement[] {
    const statements: Statement[] = [];
    for (let at = text.indexOf(VERSIONS_GRAPH); at >= 0; at = text.indexOf(VERSIONS_GRAPH, at)) {
      const start = lineEndBefore(text, at) + 1;
      while (at < text.length && text[at] !== 0x0a && text[at] !== 0x0d) at++;
      try {
        const statement = new TermReader(text.toString('utf8', start, at)).statement();
        if (statement.graph === VERSIONS_GRAPH) statements.push(statement);
      } catch (error) {
        if (!(error instanceof SyntaxFault)) throw error;
      }
    }
    return statements;
  }
  let unfinished: Buffer[] = [];
  for await (const chunk of chunks) {
    signal.throwIfAborted();
    const bytes = Buffer.from(chunk);
    const end = lineEndBefore(bytes, bytes.length - 1) + 1;
    if (end > 0) yield statementsIn(Buffer.concat([...unfinished, bytes.subarray(0, end)]));
    unfinished = end > 0 ? [bytes.subarray(end)] : [...unfinished, bytes];
  }
  yield statementsIn(Buffer.concat(unfinished));
}

function lexicalOf(literal: string): string {
  return unescapeText(literal.slice(1, Math.max(1, literal.lastIndexOf('"'))), false);
}

async function readVersions(
  piece: DumpPiece,
  chunks: Chunks,
  signal: AbortSignal,
): Promise<Plan | undefined> {
  const { name } = piece.document;
  const [before] = piece.versions;
  const names = new GraphNames();
  const [graphs, held] = [new IntList(), new IntList()];
  const notes = new Map<number, Partial<VersionNotes>>();
  let count = 0;
  for await (const statements of versionStatements(chunks, signal)) {
    for (const { subject, predicate, object } of statements) {
      const value = lexicalOf(object);
      const note = Object.entries(NOTE_PROPERTIES).find(
        ([, property]) => property === predicate,
      )?.[0];
      if (note) {
        const graph = names.numberOf(subject);
        notes.set(graph, { ...notes.get(graph), ...checkNotes(name, { [note]: value }) });
      }
      if (predicate !== VERSION_INFO) continue;
      if (!/^\d+$/.test(value) || +value >= MAX_VERSIONS) {
        throw badInput(name, `${object} is not a version from 0 to ${MAX_VERSIONS - 1}.`);
      }
      graphs.push(names.numberOf(subject));
      held.push(before + +value);
      count = Math.max(count, +value + 1);
    }
  }
  if (count === 0) return undefined;
  // There may be millions, most without a name.
  const versions = new Array<VersionNotes>(count).fill({ label: null, date: null });
  const table = graphVersions(names, graphs.view(), held.view());
  const { items, starts } = table.ranges;
  for (const [graph, note] of notes) {
    const [first, last, ...more] = items.subarray(starts[graph], starts[graph + 1]);
    if (first >= 0 && first === last && more.length === 0) {
      versions[first - before] = { ...versions[first - before], ...note };
    }
  }
  return { versions, pieces: [{ ...piece, kind: 'bear-tb', graphs: table }] };
}

/** For a file that is read as one version with named graphs. */
export function warnOfBearNames(name: string, head: Buffer, warn: Warn): void {
  if (!BEAR_GRAPH.test(head.toString('latin1', 0, 1 << 12))) return;
  warn(
    `${printable(name)} names its graphs as a TB file of the BEAR benchmark does, but is read as one version. To read it as a history, give it as the only input, and make sure that it has the graph ${VERSIONS_GRAPH}. Otherwise pass --graphs keep.`,
  );
}

/** If the plan's only document is a TB file, returns a plan of all its versions. */
export async function expandBearTb(
  plan: Plan,
  { options, signal, warn }: Discovery,
): Promise<Plan | undefined> {
  const [only] = plan.pieces;
  if (plan.pieces.length !== 1 || only.kind !== 'dump' || options.graphs) {
    return undefined;
  }
  for await (const [piece, open] of openEach([only])) {
    const content = await openContent(piece.document.name, open(), options).catch((error) => {
      // The scan reports it, or has it converted.
      if (!(error instanceof BrokenInput)) throw error;
    });
    if (!content) break;
    const { syntax, head, chunks } = content;
    if (isLineSyntax(syntax) && startsWithQuad(head)) {
      const doubts: string[] = [];
      warnOfBearNames(piece.document.name, head, (message) => doubts.push(message));
      const versions = await readVersions(piece, chunks, signal);
      if (!versions) doubts.forEach(warn);
      return versions;
    }
    await discard(chunks);
  }
  return undefined;
}

/**
 * Whether a TB file only repeats the archive. Its versions have no names, so only their triples can show
 * that. A file that has grown since it was archived is refused.
 */
export function repeatsArchive(name: string, digests: Int32Array, firstNew: number): boolean {
  const added = digests.length / 2 - firstNew;
  const overlaps = (count: number): boolean => {
    let same = 0;
    while (
      same < count &&
      isSameDigest(digests, firstNew - count + same, digests, firstNew + same)
    ) {
      same++;
    }
    return same === count;
  };
  // One version that equals the last may be a release without changes.
  for (let count = Math.min(firstNew, added); count > 1; count--) {
    if (!overlaps(count)) continue;
    if (count === added) return true;
    throw badInput(
      name,
      `the archive has its first ${count} versions already. A TB file holds a whole history, so build the archive again from it.`,
    );
  }
  return false;
}
