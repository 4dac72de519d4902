/** Reads one piece, in whatever syntax it has, into a collector. */

import { ByteList } from '../../../succinct/buffers/byte-list.js';
import { BlankNodes } from '../../input/document/blank-nodes/blank-nodes.js';
import type { BlankPart } from '../../input/document/blank-nodes/blank-part.js';
import { HeldLines, lineOf } from '../../input/document/blank-nodes/held-lines.js';
import {
  type Chunks,
  chunksOfBytes,
  collected,
  discard,
} from '../../input/document/bytes/chunks.js';
import { type Content, openContent } from '../../input/document/content.js';
import type { Warn } from '../../input/document/document.js';
import type { FaultLog } from '../../input/document/fault-log.js';
import { isCompressedName, syntaxOfName } from '../../input/document/file-names.js';
import { BASE_WARNING, type ReadOptions } from '../../input/document/read-options.js';
import type { ParsedSyntax } from '../../input/document/syntax/parse.js';
import { type PatchLinks, readPatch } from '../../input/document/syntax/patch.js';
import type { StatementParser } from '../../input/document/syntax/reading.js';
import type { Syntax } from '../../input/document/syntax/registry.js';
import { rangeFinder } from '../../input/graph-versions.js';
import { VERSIONS_GRAPH, warnOfBearNames } from '../../input/history/layouts/bear-tb.js';
import { blankSuffixOf, isChangePiece, isOneOfSeveral, type Piece } from '../../input/plan.js';
import { DEFAULT_BASE, isAbsoluteIri } from '../../terms/canonical.js';
import { resolveIri } from '../../terms/resolve-iri.js';
import type { Statement } from '../../terms/term-reader.js';
import { changeDetail, MAX_CHANGES } from '../spool/run.js';
import { type Collector, LineTooLong, type Target } from './collector.js';
import { LineScanner } from './line-scanner.js';
import type { ScanPiece } from './share-out.js';
import type { StatementMemo } from './statements/memo.js';
import { StatementReader } from './statements/reader.js';
import { Recorder } from './statements/recorder.js';

const NOWHERE: Target = { holds: false, events: [] };

export function targetOf(piece: Piece, repeats: boolean): Target {
  const { kind, versions } = piece;
  if (!isChangePiece(piece)) return { holds: repeats, events: versions };
  // Deletions apply before additions.
  return { holds: false, events: [versions[0], changeDetail(0, kind === 'added')] };
}

export interface PieceJob {
  readonly options: ReadOptions;
  /** Whether there are several dumps. A single dump needs no table to detect repeated triples. */
  readonly repeats: boolean;
  /** For a document that cannot be read as a stream. */
  readonly scratchPath: string;
}

/** The syntaxes that `statements/` reads. The others go to their parsers whole. */
export const BY_STATEMENTS = new Set<Syntax>(['turtle', 'rdfxml']);
/** A revision up to this size is kept in memory between the trial reading and the real one. */
const MAX_KEPT_BYTES = 1 << 24;

export class PieceReader {
  /** After `read`: what the piece gave besides the triples that were recorded. */
  readonly prefixes = new Map<string, string>();
  links: PatchLinks | undefined;
  blankPart: BlankPart | undefined;
  private readonly options: ReadOptions;
  readonly blanks: BlankNodes;
  private readonly target: Target;

  constructor(
    private readonly piece: ScanPiece,
    private readonly collector: Collector,
    private readonly faults: FaultLog,
    private readonly warn: Warn,
    private readonly job: PieceJob,
    private readonly memo: StatementMemo | undefined,
  ) {
    const { options } = job;
    // `--encoding` applies to the user's files. A converter always writes UTF-8.
    this.options = piece.document.isConverted ? { ...options, encoding: undefined } : options;
    this.blanks = new BlankNodes(
      blankSuffixOf(piece),
      options.relabel ?? false,
      isOneOfSeveral(piece),
    );
    this.target = targetOf(piece, job.repeats);
  }

  /**
   * With `reopen`, a failure leaves nothing in the collector. Either the document is read once as a trial
   * and then opened again, or its triples are held until its end.
   */
  async read(stored: Chunks, reopen?: () => Chunks): Promise<void> {
    const { piece, options, faults } = this;
    // A slice lacks the start of its file, so its syntax was detected when the file was cut.
    let content: Content = piece.slice
      ? { syntax: piece.slice.syntax, head: Buffer.alloc(0), chunks: stored }
      : await openContent(piece.document.name, stored, options);
    const { syntax } = content;
    try {
      if ((syntax === 'patch') !== (piece.kind === 'patch')) {
        throw faults.broken(
          undefined,
          'an RDF Patch must follow a dump, and its name must end in .rdfp',
          'Rename the file.',
        );
      }
      if (syntax === 'patch') this.links = await this.readChanges(content.chunks);
      else if (syntax === 'hdt') await this.readHdt(content.chunks);
      else if (syntax === 'ntriples' || syntax === 'nquads') {
        if (piece.kind !== 'bear-tb' && !options.graphs) this.checkQuads(content);
        if (reopen) {
          await this.scanLines(
            content.chunks,
            NOWHERE,
            faults.another(),
            new BlankNodes('', false),
          );
          content = await openContent(piece.document.name, reopen(), options);
        }
        await this.scanLines(content.chunks, this.target, faults, this.blanks);
      } else if (BY_STATEMENTS.has(syntax)) {
        let { chunks } = content;
        if (reopen) {
          const kept =
            piece.document.size <= MAX_KEPT_BYTES && !isCompressedName(piece.document.name)
              ? await collected(chunks)
              : undefined;
          await this.readStatements(
            syntax,
            kept ? chunksOfBytes(kept) : chunks,
            NOWHERE,
            faults.another(),
            this.blanks.another(),
          );
          if (!kept) content = await openContent(piece.document.name, reopen(), options);
          chunks = kept ? chunksOfBytes(kept) : content.chunks;
        }
        await this.readStatements(syntax, chunks, this.target, faults, this.blanks);
      } else {
        const held = reopen && new HeldLines();
        const add = (statement: Statement): void => {
          if (this.blanks.holds(statement)) return;
          if (held) held.push(lineOf(statement));
          else this.collector.add(statement, this.target);
        };
        const { parseDocument } = await import('../../input/document/syntax/parse.js');
        const { blanks, warn, declarePrefix } = this;
        await parseDocument(syntax, {
          chunks: content.chunks,
          options,
          faults,
          warn,
          blanks,
          declarePrefix,
          add,
          localContexts: piece.document.contexts,
        });
        for (let i = 0, line = new ByteList(); held && i < held.length; i++) {
          line.setText(held.at(i));
          this.addLine(line);
        }
      }
      if (piece.slice?.syntax !== 'turtle') {
        this.blankPart = this.blanks.release((line) => this.addLine(line));
      }
    } catch (error) {
      throw error instanceof LineTooLong
        ? faults.refusal(undefined, error.message, 'LIMIT')
        : error;
    } finally {
      await discard(content.chunks);
    }
  }

  private async readStatements(
    syntax: ParsedSyntax,
    chunks: Chunks,
    target: Target,
    faults: FaultLog,
    blanks: BlankNodes,
  ): Promise<void> {
    const { parseDocument } = await import('../../input/document/syntax/parse.js');
    const { collector, memo, options, warn, declarePrefix } = this;
    const { slice, document } = this.piece;
    const recorder = new Recorder(collector, blanks, target);
    const drive = async (parser: StatementParser): Promise<void> => {
      if (slice?.syntax === 'turtle') parser.write(slice.preamble);
      const declared = parser.declarations.length;
      await new StatementReader({ collector, memo, blanks, target, faults }, parser, recorder).read(
        chunks,
      );
      if (slice && slice.bytes[1] < document.size && parser.declarations.length > declared) {
        throw faults.broken(undefined, 'it declares prefixes after its start', 'Read it whole.');
      }
    };
    await parseDocument(syntax, {
      chunks,
      options,
      faults,
      warn,
      blanks: recorder,
      declarePrefix,
      add: recorder.add,
      drive,
    });
  }

  /** Refuses or warns of quads that may not be meant as named graphs. */
  private checkQuads({ syntax, head }: Content): void {
    const { name } = this.piece.document;
    if (syntax === 'nquads' && syntaxOfName(name) === 'turtle' && !this.options.syntax) {
      throw this.faults.broken(
        undefined,
        'it starts as N-Quads, and Turtle has no graphs',
        'End its name in .nq, or pass --syntax nquads.',
      );
    }
    warnOfBearNames(name, head, this.warn);
  }

  private addLine(line: ByteList): void {
    this.collector.addLine(line, this.target);
  }

  /** Keeps only the prefixes that a pattern or a query could use as they are. */
  private readonly declarePrefix = (name: string, iri: string): void => {
    const usable =
      /^([A-Za-z]([\w.-]{0,62}[\w-])?)?$/.test(name) && /^[^\p{Cc}\s<>"{}|^`\\]{1,500}$/u.test(iri);
    if (usable && isAbsoluteIri(iri) && !iri.startsWith(DEFAULT_BASE)) this.prefixes.set(name, iri);
  };

  private scanLines(
    chunks: Chunks,
    target: Target,
    faults: FaultLog,
    blanks: BlankNodes,
  ): Promise<void> {
    const graphs = this.piece.kind === 'bear-tb' ? rangeFinder(this.piece.graphs) : undefined;
    const targetOfGraph = (graph: string | undefined, line: number): Target => {
      const events = graph === VERSIONS_GRAPH ? [] : graphs?.(graph ?? '');
      if (events) return { holds: true, events };
      throw faults.refusal(
        line,
        `${VERSIONS_GRAPH} gives no versions for this triple's graph. Is the file cut short? If it is not a TB file of the BEAR benchmark, pass --graphs keep.`,
      );
    };
    return new LineScanner(
      this.collector,
      {
        target: graphs ? targetOfGraph : target,
        keepsGraphs: !graphs && this.options.graphs !== 'merge',
        blanks,
      },
      faults,
    ).read(chunks);
  }

  private async readHdt(chunks: Chunks): Promise<void> {
    const [{ HdtCopier }, { withHdtFile }] = await Promise.all([
      import('./read-hdt.js'),
      import('../../input/document/syntax/hdt/hdt-file.js'),
    ]);
    const { document } = this.piece;
    const bytes = this.piece.slice?.bytes;
    const share = bytes
      ? ([bytes[0] / document.size, bytes[1] / document.size] as const)
      : undefined;
    const { base } = this.options;
    let hasRelative = false;
    const absolute = (iri: string): string => {
      hasRelative = true;
      return resolveIri(iri, base ?? DEFAULT_BASE);
    };
    await withHdtFile(document, chunks, this.job.scratchPath, this.faults, (file) =>
      new HdtCopier(file, this.collector, this.blanks, this.faults, absolute).copy(
        this.target,
        share,
      ),
    );
    if (hasRelative && base === undefined) this.warn(BASE_WARNING);
  }

  private readChanges(chunks: Chunks): Promise<PatchLinks> {
    const { faults, declarePrefix, collector, options } = this;
    let place = 0;
    const change = (adds: boolean, statement: Statement): void => {
      if (place === MAX_CHANGES) {
        throw faults.refusal(
          undefined,
          `a patch has at most ${MAX_CHANGES} rows. Split it.`,
          'LIMIT',
        );
      }
      collector.add(options.graphs === 'merge' ? { ...statement, graph: undefined } : statement, {
        holds: false,
        events: [this.piece.versions[0], changeDetail(place++, adds)],
      });
    };
    return readPatch({ chunks, faults, declarePrefix, change });
  }
}
