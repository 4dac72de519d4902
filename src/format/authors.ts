/** The `authors` section: who made each version, and why. No query of triples reads it. */

import { type ByteReader, type ByteWriter, check } from '../../succinct/buffers/bytes.js';
import { parseJsonObject } from './json.js';

/** Each member is present only if it is known. All are users' text. */
export interface Authorship {
  /** A name, and never an address. */
  readonly author?: string | undefined;
  /** The subject line of the commit. */
  readonly message?: string | undefined;
  /** How the web address of the commit starts. Its hash follows. */
  readonly commitsAt?: string | undefined;
}

const MEMBERS = ['author', 'message', 'commitsAt'] as const;

export function hasAuthorship(notes: Authorship): boolean {
  return MEMBERS.some((member) => notes[member] !== undefined);
}

/** Names and messages repeat. So a cell is a text, or the number of earlier distinct texts before its own. */
export function writeAuthors(out: ByteWriter, notes: readonly Authorship[]): void {
  const columns = MEMBERS.map((member) => {
    const numbers = new Map<string, number>();
    const cells = notes.map(({ [member]: text }) => {
      if (text === undefined) return null;
      const number = numbers.get(text);
      if (number === undefined) numbers.set(text, numbers.size);
      return number ?? text;
    });
    return [member, numbers.size > 0 ? cells : undefined];
  });
  out.text(JSON.stringify(Object.fromEntries(columns)));
}

/** By version. Those at the end may be missing. */
export function readAuthors(from: ByteReader): Authorship[] {
  const columns = parseJsonObject(from.text());
  const found: Record<string, string>[] = [];
  for (const member of MEMBERS) {
    const cells = columns[member] ?? [];
    check(Array.isArray(cells), 'its authors are garbled');
    const texts = cells.filter((cell) => typeof cell === 'string');
    cells.forEach((cell, version) => {
      const text = typeof cell === 'number' ? texts[cell] : cell;
      if (typeof text === 'string') (found[version] ??= {})[member] = text;
    });
  }
  return found;
}
