/** The page of a term: the statements that use it, each with the versions at which it holds. */

import { quote } from '../../common/errors.js';
import { formatCount } from '../../common/units.js';
import { EVERY_VERSION } from '../../query/unreadable.js';
import { escapeUnprintable } from '../../terms/shorten.js';
import { pager } from '../controls.js';
import { faint, html } from '../dom.js';
import type { Shown, ShownTerm } from '../protocol.js';
import { graphNote, outsideLink, termNode } from '../terms.js';
import { addressOf, type Visit } from '../visit.js';
import type { StatementRow } from '../worker/questions.js';
import { lifeBar, versionAxis } from './axis.js';

const PARTS = [
  { place: 'subject', title: 'Statements about it', rows: 50 },
  { place: 'object', title: 'Incoming links', rows: 25 },
  { place: 'predicate', title: 'Uses as a predicate', rows: 25 },
  { place: 'graph', title: 'Statements in this graph', rows: 25 },
] as const;

/** Shows the heading for the term that the address names, and returns the term. */
export async function introduceTerm(
  visit: Visit,
  otherView: string,
  linkText: string,
): Promise<ShownTerm> {
  const { id = '' } = visit.parameters;
  const found = await visit.ask('find', id);
  if (!found) {
    throw new Error(`no version has the term ${quote(id)}. Search finds a term by a part of it.`);
  }
  const { term, label = term.kind === 'Literal' ? term.value : term.name } = found;
  visit.heading(label.length > 200 ? `${label.slice(0, 200)}…` : label);
  visit.show(
    term.kind === 'NamedNode' && html('p', { class: 'term' }, escapeUnprintable(term.value)),
    html(
      'p',
      { class: 'links' },
      html('a', { href: addressOf(otherView, { id }) }, linkText),
      outsideLink(term),
    ),
  );
  visit.warnAbout(EVERY_VERSION);
  return { ...term, text: term.text || id };
}

function statementNode(
  { outline: { versions } }: Visit,
  place: string,
  row: Shown<StatementRow>,
): HTMLElement {
  const cells =
    place === 'subject'
      ? [termNode(row.predicate), termNode(row.object, row.label)]
      : [
          termNode(row.subject, row.label),
          [
            place !== 'predicate' && [termNode(row.predicate), ' '],
            place !== 'object' && termNode(row.object),
          ],
        ];
  const isGone = row.versions[row.versions.length - 1][1] < versions.length - 1;
  return html(
    'li',
    { class: isGone && 'gone' },
    html('div', {}, cells[0]),
    html('div', {}, cells[1], place !== 'graph' && graphNote(row.graph)),
    lifeBar(versions, row.versions),
  );
}

export async function showTerm(visit: Visit): Promise<void> {
  const { text } = await introduceTerm(visit, 'log', 'Its changes, version by version');
  for (const { place, title, rows: limit } of PARTS) {
    const end = visit.page(place) * limit;
    const { count, rows } = await visit.ask('statements', place, text, {
      offset: end - limit,
      limit,
    });
    if (count === 0) continue;
    const list = html(
      'ul',
      {},
      rows.map((row) => statementNode(visit, place, row)),
    );
    visit.show(
      html(
        'section',
        { id: place },
        html('h2', {}, title, faint(` ${formatCount(count)}`)),
        html(
          'div',
          { class: 'lives card' },
          html('div', { class: 'head' }, versionAxis(visit.outline.versions)),
          list,
        ),
        pager(visit, end < count, place),
      ),
    );
  }
}
