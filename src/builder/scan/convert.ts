/** `--convert`: replaces each piece in an unsupported syntax with the output of the user's converter. */

import { createHash } from 'node:crypto';
import { createWriteStream, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { BrokenInput } from '../../common/errors.js';
import { type Chunks, copied, discard, watched } from '../../input/document/bytes/chunks.js';
import { fileDocument, openEach } from '../../input/document/bytes/origins.js';
import { needsConverter, startOf } from '../../input/document/content.js';
import { type Conversion, runConverter, wordsOfCommand } from '../../input/document/converter.js';
import { endingOf } from '../../input/document/file-names.js';
import type { Piece } from '../../input/plan.js';
import type { BuildContext } from '../context.js';
import type { Finding } from './task.js';
import { passOver } from './unreadable.js';

interface Converted {
  /** The pieces that can be scanned, in their original order. */
  readonly pieces: readonly Piece[];
  /** The original of each converted piece. */
  readonly originals: ReadonlyMap<Piece, Piece>;
  /** The revisions that could not be converted, which a lenient build skips. */
  readonly failures: readonly (readonly [Piece, Finding])[];
}

export class Converter {
  /** Keyed by the digest of the content, so that identical files are converted only once. */
  private readonly conversions = new Map<string, Promise<Conversion>>();
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly context: BuildContext) {}

  async convert(given: readonly Piece[]): Promise<Converted> {
    const { convert, lenient = false } = this.context.reading;
    const originals = new Map<Piece, Piece>();
    const failures: [Piece, Finding][] = [];
    if (convert === undefined) return { pieces: given, originals, failures };
    const outcomes = await this.runAll(wordsOfCommand(convert), given);
    const pieces = given.flatMap((piece) => {
      const outcome = outcomes.get(piece);
      if (!outcome) return [piece];
      const { name, pathInInput } = piece.document;
      if ('failure' in outcome) {
        const error = new BrokenInput(name, outcome.failure, 'Fix the file, or the command.');
        failures.push([piece, { unreadable: passOver(piece, error, lenient) }]);
        return [];
      }
      const document = fileDocument(outcome.output, `${name} (as converted)`);
      const converted = { ...piece, document: { ...document, pathInInput, isConverted: true } };
      originals.set(converted, piece);
      return [converted];
    });
    return { pieces, originals, failures };
  }

  /** Starts no more converters after a failure that ends the build. Waits for all that are running. */
  private async runAll(words: string[], pieces: readonly Piece[]): Promise<Map<Piece, Conversion>> {
    const { reading, resources, signal } = this.context;
    const outcomes = new Map<Piece, Conversion>();
    const errors: unknown[] = [];
    let hasFailed = false;
    try {
      for await (const [piece, open] of openEach(pieces)) {
        while (this.running.size >= resources.workers) await Promise.race(this.running);
        signal.throwIfAborted();
        if (hasFailed || errors.length > 0) break;
        const started = await this.start(words, piece.document.name, open());
        if (!started) continue;
        const run: Promise<unknown> = started.conversion
          .then((outcome) => {
            outcomes.set(piece, outcome);
            hasFailed ||= 'failure' in outcome && !(reading.lenient && piece.kind === 'revision');
          })
          .catch((error) => errors.push(error))
          .finally(() => this.running.delete(run));
        this.running.add(run);
      }
    } finally {
      await Promise.all(this.running);
    }
    if (errors.length > 0) throw errors[0];
    return outcomes;
  }

  /** Undefined if the file needs no converter. */
  private async start(
    words: string[],
    name: string,
    stored: Chunks,
  ): Promise<{ conversion: Promise<Conversion> } | undefined> {
    const { workspace, signal } = this.context;
    const folder = resolve(workspace.temporary());
    const input = join(folder, `input${endingOf(name)}`);
    const hash = createHash('sha256');
    try {
      const { head, chunks } = await startOf(name, stored);
      if (!(await needsConverter(name, head))) return void (await discard(chunks));
      mkdirSync(folder);
      await pipeline(
        copied(watched(chunks, (chunk) => hash.update(chunk))),
        createWriteStream(input),
      );
    } catch (error) {
      // The scan will meet the same fault, and handle it.
      if (error instanceof BrokenInput) return undefined;
      throw error;
    }
    const digest = hash.digest('hex');
    const removeInput = (): void => rmSync(input, { force: true });
    let conversion = this.conversions.get(digest);
    if (conversion) removeInput();
    else {
      conversion = runConverter(words, input, folder, signal).finally(removeInput);
      this.conversions.set(digest, conversion);
    }
    return { conversion };
  }
}
