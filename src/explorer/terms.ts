/** Terms on the page. */

import { formatCount } from '../common/units.js';
import { button, type DomContent, faint, html } from './dom.js';
import type { ShownTerm } from './protocol.js';
import { addressOf } from './visit.js';

const SHOWN_CHARS = 280;

/** A long text is cut, with a button that shows it whole. */
export function longText(text: string, length = SHOWN_CHARS): DomContent {
  if (text.length <= length + 40) return html('bdi', {}, text);
  const shown = html(
    'bdi',
    { tabindex: -1 },
    `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}… `,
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

/** `at` selects the version that the term's page shows. */
export function termAddress({ text }: ShownTerm, at?: string): string {
  return addressOf('term', { id: text, at });
}

/** Its prefixed name, or its IRI without brackets. */
export function nameOf({ name }: ShownTerm): string {
  return name.replace(/^<([^<].*)>$/s, '$1');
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
  const link = html('a', { class: 'term', href: termAddress(term) }, nameOf(term));
  return label === undefined || term.name.endsWith(label)
    ? link
    : [link, ' ', faint(longText(label))];
}

export function graphNote(graph: ShownTerm): DomContent {
  return graph.kind !== 'DefaultGraph' && [faint(' in '), termNode(graph)];
}

export const OUTSIDE = { rel: 'noreferrer noopener', target: '_blank' };

/** Only these become links to the outside. Other schemes could run code, or start a program. */
export function isWebAddress(address: string): boolean {
  return /^https?:\/\//i.test(address);
}

export function outsideLink({ kind, value }: ShownTerm): DomContent {
  return (
    kind === 'NamedNode' &&
    isWebAddress(value) &&
    html('a', { href: value, ...OUTSIDE }, 'Open its address ↗')
  );
}
