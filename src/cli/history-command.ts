/**
 * Shared code of the commands that use `src/history/`. They load that folder on demand, so that the other
 * commands start quickly.
 */

import { Readable } from 'node:stream';
import { Archive } from '../api/archive.js';
import { termsAsText } from '../history/reading.js';
import type { Pattern } from '../query/pattern-resolver.js';
import type { Store } from '../query/store.js';
import { Output, writeUnescaped } from '../system/output.js';
import type { TextPattern } from '../terms/pattern-text.js';
import { type Style, styleOf } from './formats/style.js';
import { selectorsOf } from './open.js';
import type { Prefixes } from './options.js';

export interface HistoryView {
  readonly archive: Archive;
  readonly style: Style;
  /** Resolves a version that the user has named, and prints a note if the name was ambiguous. */
  indexOf(selector: string | undefined): number | undefined;
  /** Prints `value` as JSON if that was asked for, and otherwise the `text`. */
  show(value: unknown, text: () => Iterable<string>): void;
}

export function patternOf([subject, predicate, object, graph]: TextPattern): Pattern {
  return { subject, predicate, object, graph };
}

export function readingOf(
  store: Store,
  options: { json?: boolean; prefix?: Prefixes },
): HistoryView {
  return {
    archive: new Archive(store, (quads) => Readable.from(quads)),
    style: styleOf(store, options.prefix),
    indexOf: (selector) =>
      selector === undefined ? undefined : selectorsOf(store).resolve(selector),
    show(value, text) {
      // The text contains our own colour codes, and the data in it is already escaped.
      const out = new Output(options.json ? undefined : writeUnescaped);
      for (const part of options.json ? [`${JSON.stringify(value, termsAsText, 2)}\n`] : text()) {
        out.text(part);
      }
      out.flush();
    },
  };
}
