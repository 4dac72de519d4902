/** Keeps the notes of a diff within a size. */

import { VrdfError } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import { counted } from '../../common/units.js';
import type { SubjectChange } from '../../history/changes/types.js';
import { countOf } from '../../history/notes/overview.js';

/** A piece that is printed whole or not at all. */
export interface NotesItem {
  readonly text: string;
  readonly subjects: readonly SubjectChange[];
  /** The items of a section are consecutive. */
  readonly section?: string;
}

export interface Notes {
  readonly head: string;
  readonly items: Iterable<NotesItem>;
}

function endFor(count: number): string {
  return `\n… and ${counted(count, 'more term')}, left out to keep within the size limit.\n`;
}

/** The sections take turns, so that a long one leaves room for the others. Each stops at an item that does not fit. */
function itemsWithin(items: readonly NotesItem[], room: number): Set<NotesItem> {
  const taken = new Set<NotesItem>();
  let sections = [...groupBy(items, ({ section }) => section).values()];
  for (let place = 0, left = room; sections.length > 0; place++) {
    sections = sections.filter((section) => {
      const size = place < section.length ? Buffer.byteLength(section[place].text) : left + 1;
      if (size > left) return false;
      left -= size;
      taken.add(section[place]);
      return true;
    });
  }
  return taken;
}

export function* textOf({ head, items }: Notes, maxBytes?: number): Iterable<string> {
  if (maxBytes === undefined) {
    yield head;
    for (const { text } of items) yield text;
    return;
  }
  const all = [...items];
  const endAfter = (left: readonly NotesItem[]): string =>
    left.length > 0 ? endFor(countOf(left.flatMap(({ subjects }) => subjects))) : '';
  const fits =
    all.reduce((sum, { text }) => sum + Buffer.byteLength(text), Buffer.byteLength(head)) <=
    maxBytes;
  const least = Buffer.byteLength(head + endAfter(all));
  if (!fits && least > maxBytes) {
    throw new VrdfError(
      'BAD_OPTION',
      `the summary alone takes ${counted(least, 'byte')}. Give a larger --max-size.`,
    );
  }
  const taken = fits ? new Set(all) : itemsWithin(all, maxBytes - least);
  yield head;
  for (const item of all) if (taken.has(item)) yield item.text;
  yield endAfter(all.filter((item) => !taken.has(item)));
}
