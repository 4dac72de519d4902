/** What the formats of results share. */

import { quote } from '../common/errors.js';
import { VrdfError } from '../common/vrdf-error.js';
import type { Row } from '../sparql/execution.js';

/** A document is its start, its rows and its end. */
export interface Writer {
  readonly start: string;
  row(row: Row, index: number): string;
  readonly end: string;
}

/** XML 1.0 cannot hold most control characters in any form. */
export function xmlText(text: string): string {
  // eslint-disable-next-line no-control-regex -- they are what it looks for
  if (/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/.test(text)) {
    throw new VrdfError(
      'BAD_OPTION',
      `XML cannot hold a character of ${quote(text)}. Use another format, such as json.`,
    );
  }
  return text.replace(/[&<>"\r\n\t]/g, (char) => `&#${char.charCodeAt(0)};`);
}
