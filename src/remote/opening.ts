/** The round trips that open a remote archive: its header; the sections that every query reads; the starts of its layers. */

import { type Container, sectionsIn } from '../format/container.js';
import { statedSizeOf } from '../format/header.js';
import {
  type ByteRange,
  LAYER_SECTIONS,
  type Signposts,
  WHOLE_BYTES,
} from '../format/signposts.js';
import { type Piece, pieceOf, type RemoteAddress, rangeOptions, request } from './requests.js';

/** This has the table of sections, and mostly the versions too. */
const FIRST_RANGE: ByteRange = [0, 2 ** 16];
/** A layer of many small arrays is read as the queries need it. */
const MOST_LAYER_BYTES = 2 ** 20 + 2 ** 19;
const HEAD_BYTES = 2 ** 14;
/** The predicates are at the end of the dictionary. */
const DICTIONARY_TAIL_BYTES = 2 ** 17;
const READ_WHOLE = ['settings', 'reading', 'versions', 'branches', 'phrases', 'signposts', 'pages'];

export interface Start {
  readonly address: RemoteAddress;
  readonly first: Piece;
}

/**
 * Returns the start of a file that is to be read by ranges; or the whole file, if the host has sent that.
 * Undefined means that it is to be fetched whole: it is small, or the host counts ranges in compressed bytes.
 */
export function probe(url: string): Promise<Start | Response | undefined> {
  return request(
    url,
    () => [url, { ...rangeOptions(FIRST_RANGE), signal: null }],
    (response) => startOf(url, response),
    // A browser fails to decode a part of a compressed file.
    () => undefined,
  );
}

async function startOf(url: string, response: Response): Promise<Start | Response | undefined> {
  if (response.status === 200) return response;
  const header = (name: string): string | null => response.headers.get(name);
  if (header('Content-Encoding')) {
    return void (await response.body?.cancel().catch(() => undefined));
  }
  const size = Number(/\/(\d+)$/.exec(header('Content-Range') ?? '')?.[1]);
  const bytes = new Uint8Array(await response.arrayBuffer());
  const isLarge = size > WHOLE_BYTES && bytes.length === FIRST_RANGE[1];
  if (!isLarge || statedSizeOf(bytes) !== size) return undefined;
  const address = { url, target: response.url || url, size };
  return { address, first: pieceOf(address, FIRST_RANGE, response.status, header, bytes) };
}

/** What the second round trip fetches. The table has not been checked yet, so this is only a hint. */
export function commonRanges({ first }: Start, more: readonly string[] = []): ByteRange[] {
  const sections = sectionsIn(first.bytes);
  // Without the checksums of its pages, an archive is read whole.
  if (sections.at(-1)?.name !== 'pages') return [[0, Number.POSITIVE_INFINITY]];
  return sections.flatMap(({ name, offset, bytes }): ByteRange[] => {
    if (READ_WHOLE.includes(name) || more.includes(name)) return [[offset, offset + bytes]];
    const end = offset + bytes;
    const head: ByteRange = [offset, Math.min(end, offset + HEAD_BYTES)];
    if (name === 'dictionary') return [head, [Math.max(offset, end - DICTIONARY_TAIL_BYTES), end]];
    return name === 'tier' || name.endsWith('-layer') ? [head] : [];
  });
}

/** All of each layer but its large arrays. */
export function layerRanges(container: Container, signposts: Signposts | undefined): ByteRange[] {
  if (!signposts) return [];
  return LAYER_SECTIONS.flatMap((name, i) => {
    const { offset = 0, bytes = 0 } = container.find(name) ?? {};
    const bounds = [0, ...signposts.largeArrays[i].flat(), bytes].map(
      (own) => offset + Math.min(own, bytes),
    );
    const ranges = Array.from(
      { length: bounds.length / 2 },
      (_, at): ByteRange => [bounds[2 * at], bounds[2 * at + 1]],
    );
    const total = ranges.reduce((sum, [start, end]) => sum + end - start, 0);
    // Opening checks the first or the last items of some arrays.
    return total > MOST_LAYER_BYTES
      ? []
      : ranges.map(([start, end]): ByteRange => [Math.max(offset, start - 8), end + 8]);
  });
}
