/**
 * The `signposts` section of a large archive. It spares a reader that fetches ranges over a network most of
 * the round trips of opening the layers, and of finding a term.
 */

import type { ByteList } from '../../succinct/buffers/byte-list.js';
import type { ByteReader, ByteWriter } from '../../succinct/buffers/bytes.js';

/** A smaller archive is fetched whole, which is quicker than the round trips of a few queries. */
export const WHOLE_BYTES = 2 ** 23;
/** An array of this size is not worth fetching before a query needs it. */
const LARGE_ARRAY_BYTES = 2 ** 17;
const MOST_LANDMARKS = 4096;
const LEAST_STRIDE_BYTES = 2 ** 17;
export const LANDMARK_BYTES = 96;

export const LAYER_SECTIONS = ['rdf-layer', 'graph-layer', 'ver-layer'] as const;

export type ByteRange = readonly [start: number, end: number];

/** The first LANDMARK_BYTES of a term, and its place in its section of the dictionary. */
export interface Landmark {
  readonly place: number;
  readonly text: Uint8Array;
}

export interface Signposts {
  /** For each of LAYER_SECTIONS, its large arrays, counted from its start. */
  readonly largeArrays: readonly (readonly ByteRange[])[];
  /** For each section of the dictionary. */
  readonly landmarks: readonly (readonly Landmark[])[];
}

/** From now on, adds each large array that is written to `ranges`. */
export function noteLargeArrays(out: ByteWriter, ranges: ByteRange[]): void {
  out.onArray = (start, end) => {
    if (end - start >= LARGE_ARRAY_BYTES) ranges.push([start, end]);
  };
}

/** Picks terms of one section at even distances in bytes. */
export class LandmarkPicker {
  readonly landmarks: Landmark[] = [];
  private readonly stride: number;
  private place = 0;
  private bytes = 0;

  /** `allBytes` is about the size of all terms. */
  constructor(allBytes: number) {
    this.stride = Math.max(LEAST_STRIDE_BYTES, allBytes / MOST_LANDMARKS);
  }

  add(term: ByteList): void {
    if (this.bytes >= this.stride) {
      this.landmarks.push({ place: this.place, text: term.view().slice(0, LANDMARK_BYTES) });
      this.bytes = 0;
    }
    this.place++;
    this.bytes += term.length;
  }
}

export function writeSignposts(out: ByteWriter, { largeArrays, landmarks }: Signposts): void {
  for (const ranges of largeArrays) {
    out.uint(ranges.length);
    for (const position of ranges.flat()) out.uint(position);
  }
  out.uint(landmarks.length);
  for (const section of landmarks) {
    out.uint(section.length);
    section.forEach(({ place, text }, i) => {
      const before = section[i - 1]?.text ?? [];
      let shared = 0;
      while (shared < text.length && text[shared] === before[shared]) shared++;
      out.uint(place);
      out.uint(shared);
      out.array(text.subarray(shared));
    });
  }
}

export function readSignposts(from: ByteReader): Signposts {
  const listOf = <Item>(read: () => Item): Item[] =>
    Array.from({ length: from.uint(from.length) }, read);
  const largeArrays = LAYER_SECTIONS.map(() => listOf((): ByteRange => [from.uint(), from.uint()]));
  const landmarks = listOf(() => {
    let text = new Uint8Array(0);
    return listOf(() => {
      const [place, shared] = [from.uint(), from.uint(text.length)];
      text = Uint8Array.from([
        ...text.subarray(0, shared),
        ...from.array(Uint8Array).subarray(0, LANDMARK_BYTES),
      ]);
      return { place, text };
    });
  });
  return { largeArrays, landmarks };
}
