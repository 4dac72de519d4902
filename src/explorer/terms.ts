/** Terms on the page. */

import { formatCount } from '../common/units.js';
import { button, type DomContent, faint, html } from './dom.js';
import type { ShownTerm } from './protocol.js';
import { addressOf } from './visit.js';

const SHOWN_CHARS = 280;

/** A long text is cut, with a button that shows it whole. */
function longText(text: string): DomContent {
  if (text.length <= SHOWN_CHARS + 40) return html('bdi', {}, text);
  const shown = html(
    'bdi',
    { tabindex: -1 },
    `${text.slice(0, SHOWN_CHARS).replace(/[\ud800-\udbff]$/, '')}… `,
  );
  return [
    shown,
    button(`Show all ${formatCount(text.length)} characters`, (element) => {
      shown.textContent = text;
      shown.focus({ preventScroll: true });
      element.remove();
    }),
  ];
}

function termAddress({ text }: ShownTerm): string {
  return addressOf('term', { id: text });
}

/** Anything but a literal is a link to its page in the explorer. */
export function termNode(term: ShownTerm, label?: string): DomContent {
  if (term.kind === 'Literal') {
    return html(
      'span',
      { class: 'literal' },
      longText(term.value),
      term.name !== '' && faint(' ', term.name),
    );
  }
  const link = html(
    'a',
    { class: 'term', href: termAddress(term) },
    term.name.replace(/^<([^<].*)>$/s, '$1'),
  );
  return label === undefined || term.name.endsWith(label)
    ? link
    : [link, ' ', faint(longText(label))];
}

export function graphNote(graph: ShownTerm): DomContent {
  return graph.kind !== 'DefaultGraph' && [faint(' in '), termNode(graph)];
}

/** Links only to HTTP and HTTPS. Other schemes could run code, or start a program. */
export function outsideLink({ kind, value }: ShownTerm): DomContent {
  return (
    kind === 'NamedNode' &&
    /^https?:\/\//i.test(value) &&
    html('a', { href: value, rel: 'noreferrer noopener', target: '_blank' }, 'Open its address ↗')
  );
}
