/** Keeps the notes of a diff within a size. */

import { VrdfError } from '../../common/errors.js';
import { counted } from '../../common/units.js';
import type { SubjectChange } from '../../history/changes/types.js';
import { countOf } from '../../history/notes/overview.js';

/** A piece that is printed whole or not at all. */
export interface NotesItem {
  readonly text: string;
  readonly subjects: readonly SubjectChange[];
}

export interface Notes {
  readonly head: string;
  readonly items: Iterable<NotesItem>;
}

function endFor(count: number): string {
  return `\n… and ${counted(count, 'more term')}, left out to keep within the size limit.\n`;
}

export function* textOf({ head, items }: Notes, maxBytes?: number): Iterable<string> {
  if (maxBytes === undefined) {
    yield head;
    for (const { text } of items) yield text;
    return;
  }
  const all = [...items];
  const sizes = all.map(({ text }) => Buffer.byteLength(text));
  const leftAfter = (count: number): number =>
    countOf(all.slice(count).flatMap(({ subjects }) => subjects));
  let size = sizes.reduce((sum, own) => sum + own, Buffer.byteLength(head));
  let count = all.length;
  if (size > maxBytes) {
    if (count > 0) size += Buffer.byteLength(endFor(leftAfter(0)));
    while (count > 0 && size > maxBytes) size -= sizes[--count];
  }
  if (size > maxBytes) {
    throw new VrdfError(
      'BAD_OPTION',
      `the summary alone takes ${counted(size, 'byte')}. Give a larger --max-size.`,
    );
  }
  yield head;
  for (const { text } of all.slice(0, count)) yield text;
  if (count < all.length) yield endFor(leftAfter(count));
}
