/** Formats and colours terms for people to read. */
import type * as RDF from '@rdfjs/types';
import { prefixesOf } from '../../query/prefixes.js';
import type { Store } from '../../query/store.js';
import { escapeUnprintable, shortener } from '../../terms/shorten.js';
import type { Prefixes } from '../options.js';

const CODES = { added: 32, removed: 31, changed: 33, strong: 1, faint: 2 };

export interface Style {
  /** Writes a term with a prefixed name if it has one, and with control characters escaped. */
  term(term: RDF.Term): string;
  paint(role: keyof typeof CODES, text: string): string;
}

function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return (
    !NO_COLOR &&
    (FORCE_COLOR ? FORCE_COLOR !== '0' : Boolean(process.stdout.isTTY) && TERM !== 'dumb')
  );
}

export function styleOf(store: Store, given: Prefixes = []): Style {
  const shorten = shortener(new Map([...prefixesOf(store), ...given]), { oboIds: true });
  const hasColour = wantsColour();
  return {
    term: (term) => escapeUnprintable(shorten(term)),
    paint: (role, text) => (hasColour ? `\x1b[${CODES[role]}m${text}\x1b[0m` : text),
  };
}
