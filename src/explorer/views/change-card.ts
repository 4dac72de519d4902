/** The changes of one term, and the form that filters such cards. */

import { counted, formatCount } from '../../common/units.js';
import { CHANGE_KINDS } from '../../history/changes/types.js';
import type { Line } from '../../history/notes/lines.js';
import { field } from '../controls.js';
import { type DomContent, faint, html } from '../dom.js';
import type { Shown } from '../protocol.js';
import { graphNote, longText, termNode } from '../terms.js';
import { labelledNode, namedNode, valueNode } from '../values.js';
import type { Visit } from '../visit.js';
import type { ChangeCard, ChangeFilter, ChangeRow } from '../worker/change-cards.js';

const TAGS = {
  old: 'del',
  deleted: 'del',
  new: 'ins',
  inserted: 'ins',
  removed: 'del',
  added: 'ins',
} as const;
/** A longer card starts closed. */
const OPEN_ROWS = 12;
const LINE_CHARS = 2000;

export function badge(kind: string, text = kind): HTMLElement {
  return html('span', { class: `badge ${kind}` }, text);
}

function lineNode({ mark, spans, below }: Shown<Line>): DomContent {
  const words = spans.map(({ text, role }) => {
    const shown = longText(text, LINE_CHARS);
    return role ? html(TAGS[role], { class: 'words' }, shown) : shown;
  });
  return [
    html(mark === 'added' || mark === 'removed' ? TAGS[mark] : 'div', { class: 'line' }, words),
    below && html('div', { class: 'nested' }, below.map(lineNode)),
  ];
}

/** `versions` has the selectors of the two sides. */
export function cardNode(
  card: Shown<ChangeCard>,
  [before, after]: readonly (string | undefined)[],
): HTMLElement {
  const { about, kinds, note, formerName, replacements, rows, more } = card;
  const rowNode = ({ name, removed, added, line }: Shown<ChangeRow>): HTMLElement =>
    html(
      'li',
      {},
      html('div', {}, name ? labelledNode(name, after) : faint('axiom')),
      html(
        'div',
        {},
        removed && html('del', { class: 'line' }, valueNode(removed, before)),
        added && html('ins', { class: 'line' }, valueNode(added, after)),
        line && lineNode(line),
      ),
    );
  const list = html(
    'ul',
    { class: 'rows' },
    rows.map(rowNode),
    more > 0 && html('li', { class: 'faint' }, `and ${formatCount(more)} more`),
  );
  return html(
    'article',
    { class: 'change card' },
    html(
      'h3',
      {},
      kinds.map((kind) => badge(kind)),
      about ? namedNode(about, kinds.includes('removed') ? before : after) : 'Under no term',
      note !== '' && faint(` ${note}`),
      graphNote(card.graph),
    ),
    formerName && html('p', {}, faint('Formerly '), termNode(formerName)),
    replacements.length > 0 &&
      html(
        'p',
        {},
        faint('Replaced by '),
        replacements.map((own, i) => [i > 0 && ', ', labelledNode(own, after)]),
      ),
    rows.length > OPEN_ROWS
      ? html('details', {}, html('summary', {}, counted(rows.length + more, 'statement')), list)
      : list,
  );
}

export function filterOf({ parameters: { kind, filter } }: Visit): ChangeFilter {
  return { kind, text: filter };
}

export function filterFields({ parameters: { kind, filter } }: Visit): DomContent {
  const options = CHANGE_KINDS.map((own) => html('option', { selected: own === kind }, own));
  return [
    field(
      'Kind',
      html('select', { name: 'kind' }, html('option', { value: '' }, 'all kinds'), options),
    ),
    field(
      'Term',
      html('input', {
        name: 'filter',
        type: 'search',
        value: filter,
        placeholder: 'A part of a label or an IRI',
      }),
    ),
  ];
}
