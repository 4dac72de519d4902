/** The two steps of encoding the dictionary: learning its phrases, and compressing its pages. */

import { rmSync } from 'node:fs';
import { FrontCoder } from '../../../layers/dictionary/front-coder.js';
import { PREDICATES, SECTION_COUNT } from '../../../layers/dictionary/layout.js';
import { hashOfTerm, writeTermIndex } from '../../../layers/dictionary/term-index.js';
import { sampleEntries, writePage } from '../../../layers/dictionary/write.js';
import type { ByteList } from '../../../succinct/buffers/byte-list.js';
import { toBytes } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import type { PhraseSet } from '../../../succinct/phrases/phrase-set.js';
import { PhraseWriter } from '../../../succinct/phrases/phrase-writer.js';
import { trainPhrases } from '../../../succinct/phrases/train.js';
import { withFile } from '../../format/node-file.js';
import { LandmarkPicker, type Signposts } from '../../format/signposts.js';
import { AS_PREDICATE } from '../fold/folded.js';
import type { Encoding } from '../options/presets.js';
import { TermCursor } from '../spool/run.js';
import {
  type Extent,
  readExactly,
  readExtent,
  type SpoolWriter,
  withOpenSpools,
  withSpool,
} from '../spool/spool.js';
import { nodeSection } from './term-ids.js';

/** A page of the dictionary: its entries before they are compressed, or its final bytes after. */
interface SpooledPage {
  readonly section: number;
  readonly terms: number;
  readonly extent: Extent;
}

/** Buckets are doubled only if that saves this share of the entries' bytes. */
const WORTH_WIDENING = 0.01;

interface Entries {
  readonly bucketSize: number;
  /** The size of all entries in bytes. For `longShares`, see `FrontCoder`. */
  readonly total: number;
  readonly longShares: number;
  readonly pages: SpooledPage[];
  /** The `term-index` section, if there is to be one. */
  readonly index: Extent | undefined;
  readonly landmarks: Signposts['landmarks'];
}

export interface PrepareJob {
  readonly terms: Extent;
  readonly roles: Extent;
  readonly encoding: Encoding;
  readonly spoolPath: string;
}

/** Front-codes the terms into pages, and learns the phrases that will compress them. */
export function prepareDictionary(job: PrepareJob): Entries & { phrases: PhraseSet } {
  const { bucketSize, widensBuckets } = job.encoding;
  let entries = withSpool(job.spoolPath, (spool) => frontCode(job, bucketSize, spool));
  // The first term of each bucket is stored whole. Doubling the buckets halves the number of such terms.
  if (widensBuckets && entries.longShares / (2 * bucketSize) > WORTH_WIDENING * entries.total) {
    rmSync(job.spoolPath);
    entries = withSpool(job.spoolPath, (spool) => frontCode(job, 2 * bucketSize, spool));
  }
  const { pages, total } = entries;
  const sample = withFile(job.spoolPath, 'r', (fd) => {
    const read = (position: number, length: number): Uint8Array => {
      const bytes = new Uint8Array(length);
      readExactly(fd, bytes, position);
      return bytes;
    };
    return sampleEntries(read, total, job.encoding.sampleBytes);
  });
  const phrases = trainPhrases(
    sample,
    Math.max(1, total / Math.max(1, sample.length)),
    job.encoding,
  );
  return { ...entries, pages: pages.sort((a, b) => a.section - b.section), phrases };
}

function frontCode(job: PrepareJob, bucketSize: number, spool: SpoolWriter): Entries {
  const roles = readExtent(job.roles);
  const pages: SpooledPage[] = [];
  const coders = Array.from({ length: SECTION_COUNT }, (_, section) => {
    return new FrontCoder(bucketSize, (entries, terms) => {
      spool.write(entries);
      pages.push({ section, terms, extent: spool.endExtent() });
    });
  });
  const hashes = job.encoding.indexesTerms ? coders.map(() => new IntList()) : undefined;
  const pickers = coders.map(() => new LandmarkPicker(job.terms.end - job.terms.start));
  const add = (section: number, term: ByteList): void => {
    coders[section].add(term);
    pickers[section].add(term);
    hashes?.[section].push(hashOfTerm(term.data, 0, term.length));
  };
  withOpenSpools((files) => {
    const cursor = new TermCursor(files, job.terms);
    for (let rank = 0; cursor.next(); rank++) {
      const section = nodeSection(roles[rank]);
      if (section >= 0) add(section, cursor.term);
      if (roles[rank] & AS_PREDICATE) add(PREDICATES, cursor.term);
    }
  });
  for (const coder of coders) coder.endPage();
  return {
    bucketSize,
    total: pages.at(-1)?.extent.end ?? 0,
    longShares: coders.reduce((sum, coder) => sum + coder.longShares, 0),
    pages,
    landmarks: pickers.map(({ landmarks }) => landmarks),
    index:
      hashes &&
      spool.save((out) =>
        writeTermIndex(
          out,
          hashes.map((list) => list.view()),
        ),
      ),
  };
}

export interface CompressJob {
  readonly pages: readonly SpooledPage[];
  readonly phrases: PhraseSet;
  readonly encoding: Encoding;
  readonly spoolPath: string;
  /**
   * Shared by the workers: the next task to take. Task 0 is the phrase book; the others are pages.
   */
  readonly nextTask: Int32Array;
}

export interface Compressed {
  readonly book: Uint8Array | undefined;
  readonly pages: [index: number, extent: Extent][];
}

export function compressPages({
  pages,
  phrases,
  encoding,
  spoolPath,
  nextTask,
}: CompressJob): Compressed {
  let book: Uint8Array | undefined;
  const done: Compressed['pages'] = [];
  if (Atomics.load(nextTask, 0) > pages.length) return { book, pages: done };
  const writer = new PhraseWriter(phrases, encoding.breadth);
  return withSpool(spoolPath, (spool) => {
    for (;;) {
      const index = Atomics.add(nextTask, 0, 1) - 1;
      if (index >= pages.length) return { book, pages: done };
      if (index < 0) book = toBytes((out) => writer.writeBook(out));
      else {
        const entries = readExtent(pages[index].extent);
        done.push([
          index,
          spool.save((out) => writePage(out, entries, encoding.bucketSize, writer)),
        ]);
      }
    }
  });
}
