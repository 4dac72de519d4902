/** Values as people read them: terms by their labels, and expressions as phrases. `at` selects the version that links lead to. */

import type { Described, LabelledTerm } from '../history/changes/types.js';
import { type DomContent, faint, html } from './dom.js';
import type { Shown } from './protocol.js';
import { nameOf, termAddress, termNode } from './terms.js';

const LONGEST_LABEL = 200;

/** Its label, or else its name. */
export function titleOf({ term, label }: Shown<LabelledTerm>): string {
  const title = label?.trim() || (term.kind === 'Literal' ? term.value : nameOf(term));
  return title.length > LONGEST_LABEL ? `${title.slice(0, LONGEST_LABEL).toWellFormed()}…` : title;
}

export function labelledNode(labelled: Shown<LabelledTerm>, at?: string): DomContent {
  const { term, label, sharesLabel } = labelled;
  if (term.kind === 'Literal') return termNode(term);
  const link = html(
    'a',
    { href: termAddress(term, at), class: !label && 'term', title: label && nameOf(term) },
    html('bdi', {}, titleOf(labelled)),
  );
  return [link, sharesLabel && faint(` (${nameOf(term)})`)];
}

/** Its label, with its name beside it. */
export function namedNode({ term, label }: Shown<LabelledTerm>, at?: string): DomContent {
  return [
    labelledNode({ term, label }, at),
    Boolean(label) && [' ', html('span', { class: 'term faint' }, nameOf(term))],
  ];
}

export function valueNode(value: Shown<Described>, at?: string): DomContent {
  const { phrase, items, properties } = value;
  if (phrase) {
    return html(
      'span',
      { class: 'phrase' },
      phrase.map((word) => (typeof word === 'string' ? word : labelledNode(word, at))),
    );
  }
  if (items) return ['( ', items.map((item, i) => [i > 0 && ', ', valueNode(item, at)]), ' )'];
  if (!properties) return labelledNode(value, at);
  if (properties.length === 0) return '[ ]';
  return html(
    'ul',
    { class: 'nested' },
    properties.map((own) =>
      html('li', {}, labelledNode(own.name, at), ' ', valueNode(own.value, at)),
    ),
  );
}
