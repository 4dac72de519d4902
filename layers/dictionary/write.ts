import { ByteList } from '../../succinct/buffers/byte-list.js';
import type { ByteWriter } from '../../succinct/buffers/bytes.js';
import { BitWriter } from '../../succinct/codes/bit-writer.js';
import { writeOffsets } from '../../succinct/integers/offsets.js';
import { END } from '../../succinct/phrases/phrase-book.js';
import type { PhraseWriter } from '../../succinct/phrases/phrase-writer.js';
import { GRAPHS, SECTION_COUNT } from './layout.js';

/** Compresses the entries of one page: a pointer to each bucket, then their codes. */
export function writePage(
  out: ByteWriter,
  entries: Uint8Array,
  bucketSize: number,
  phrases: PhraseWriter,
): void {
  const stream = new BitWriter(entries.length * 4);
  const pointers: number[] = [];
  for (let term = 0, start = 0, end = 0; start < entries.length; term++, start = end) {
    if (term % bucketSize === 0) pointers.push(stream.length);
    while (entries[end++] !== END);
    phrases.writeEntry(stream, entries, start, end);
  }
  writeOffsets(out, pointers);
  out.array(stream.finish());
  out.align();
}

export interface PageSummary {
  readonly section: number;
  readonly terms: number;
  readonly bytes: number;
}

/** Writes the dictionary's header. The pages follow it in the order of `pages`, section by section. */
export function writeDictionaryHead(
  out: ByteWriter,
  bucketSize: number,
  pages: readonly PageSummary[],
  hasGraphs = false,
): void {
  out.uint(bucketSize);
  for (let section = 0; section < (hasGraphs ? SECTION_COUNT : GRAPHS); section++) {
    const own = pages.filter((page) => page.section === section);
    out.uint(own.length);
    for (const page of own) {
      out.uint(page.terms);
      out.uint(page.bytes);
    }
  }
  out.align();
}

const SAMPLE_WINDOW = 8192;

/**
 * Samples about `sampleBytes` of whole entries from evenly spaced windows, or takes all entries if they
 * fit. It takes windows rather than single entries, so that text shared by neighbours occurs twice in the
 * sample.
 */
export function sampleEntries(
  read: (position: number, length: number) => Uint8Array,
  totalBytes: number,
  sampleBytes: number,
): Uint8Array {
  if (totalBytes <= sampleBytes) return read(0, totalBytes);
  const sample = new ByteList(sampleBytes);
  const windows = Math.floor(sampleBytes / SAMPLE_WINDOW);
  for (let i = 0; i < windows; i++) {
    const window = read(Math.floor((i * totalBytes) / windows), SAMPLE_WINDOW);
    const first = window.indexOf(END) + 1;
    const last = window.lastIndexOf(END) + 1;
    if (last - first > SAMPLE_WINDOW / 2) sample.append(window.subarray(first, last));
    else {
      // If the window holds mostly parts of long entries, sample those parts as they are.
      sample.append(window);
      sample.push(END);
    }
  }
  return sample.view();
}
