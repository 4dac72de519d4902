/** What each version changed about one term. */

import { countsText } from '../../history/version-names.js';
import { creditNode, form, hiddenField, pager, versionLink } from '../controls.js';
import { faint, html } from '../dom.js';
import { selectorOf, type Visit } from '../visit.js';
import { cardNode, filterFields, filterOf } from './change-card.js';
import { introduceTerm, versionOfTerm } from './introduction.js';

export async function showLog(visit: Visit): Promise<void> {
  const { id = '' } = visit.parameters;
  const at = await versionOfTerm(visit);
  if (at === undefined) return;
  const found = await visit.ask('introduce', id, at);
  introduceTerm(visit, found, at);
  visit.show(
    form(
      'log',
      'Filter',
      hiddenField('id', id),
      hiddenField('at', visit.parameters.at),
      filterFields(visit),
    ),
  );
  const { entries, hasMore } = await visit.ask(
    'log',
    found?.term.text || id,
    visit.page() - 1,
    filterOf(visit),
  );
  for (const entry of entries) {
    const version = visit.outline.versions[entry.index];
    const sides = [Math.max(0, entry.index - 1), entry.index].map(selectorOf);
    visit.show(
      html('h2', {}, versionLink(version), faint(` ${countsText(entry)}`)),
      html('p', { class: 'faint' }, creditNode(version)),
      entry.cards.map((card) => cardNode(card, sides)),
      entry.notes.map((note) => html('p', { class: 'faint' }, note)),
    );
  }
  visit.show(entries.length === 0 && html('p', {}, 'No change matches.'), pager(visit, hasMore));
}
