/** Buttons that save the whole answer to a query. */

import { messageOf } from '../../common/errors.js';
import { button, faint, html } from '../dom.js';
import type { ReplyTo } from '../protocol.js';
import type { AnswerFormat } from '../worker/answer-text.js';

/** The names of formats, each with its files' extension. */
type Formats = Readonly<Record<string, AnswerFormat>>;

/** The browser needs the file's address only until it has started to save it. */
const KEPT_MILLISECONDS = 60_000;

function formatsFor(result: ReplyTo<'sparql'>): Formats {
  if ('answer' in result) return { JSON: 'json', XML: 'xml' };
  if (result.isGraph) return { Turtle: 'ttl', 'N-Triples': 'nt' };
  return { CSV: 'csv', TSV: 'tsv', JSON: 'json', XML: 'xml' };
}

function save(text: string, name: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
}

export function downloadsNode(
  result: ReplyTo<'sparql'>,
  textIn: (format: AnswerFormat) => Promise<string>,
): HTMLElement {
  const fault = html('div');
  const download = async (format: AnswerFormat): Promise<void> => {
    fault.replaceChildren();
    // A busy page shows its Stop button.
    fault.closest('main')?.setAttribute('aria-busy', 'true');
    try {
      save(await textIn(format), `answer.${format}`);
    } catch (error) {
      fault.append(html('p', { role: 'alert' }, `Error: ${messageOf(error)}`));
    }
    fault.closest('main')?.setAttribute('aria-busy', 'false');
  };
  const buttons = Object.entries(formatsFor(result)).map(([name, format]) =>
    button(name, () => void download(format)),
  );
  return html(
    'div',
    {},
    html('p', { class: 'links' }, faint('Download the whole answer:'), buttons),
    fault,
  );
}
