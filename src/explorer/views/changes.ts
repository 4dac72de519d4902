/** What changed between two versions, by kind. */

import { groupBy } from '../../common/group-by.js';
import { formatCount } from '../../common/units.js';
import type { DiffStat } from '../../history/diff-stat.js';
import { countsText } from '../../history/version-names.js';
import { creditNode, form, pager, versionField } from '../controls.js';
import { type DomContent, faint, html, table } from '../dom.js';
import type { Shown } from '../protocol.js';
import { termNode } from '../terms.js';
import { selectorOf, type Visit } from '../visit.js';
import type { KindCounts } from '../worker/change-cards.js';
import { cardNode, filterFields, filterOf } from './change-card.js';

function statNode(stat: Shown<DiffStat>): DomContent {
  const rows = stat.predicates.map(({ term, added, removed }) => [termNode(term), added, removed]);
  return (
    rows.length > 0 &&
    html(
      'details',
      {},
      html('summary', {}, countsText(stat)),
      table(['Predicate', 'Added', 'Removed'], rows),
    )
  );
}

function kindLinks(visit: Visit, counts: Shown<KindCounts>): DomContent {
  const link = (kind: string | undefined, text: string): HTMLElement =>
    html(
      'a',
      {
        id: `kind-${kind ?? 'all'}`,
        class: `badge ${kind ?? ''}`,
        href: visit.addressWith({ kind, page: undefined }),
        'aria-current': kind === visit.parameters.kind && 'true',
      },
      text,
    );
  return (
    counts.length > 0 &&
    html(
      'nav',
      { class: 'kinds', 'aria-label': 'Kinds of change' },
      link(undefined, 'all'),
      counts.map(([kind, count]) => link(kind, `${formatCount(count)} ${kind}`)),
    )
  );
}

export async function showDiff(visit: Visit): Promise<void> {
  const { parameters, outline } = visit;
  const { versions } = outline;
  const to = await visit.version('to');
  // The version before one of another branch is on that branch.
  if (parameters.from === undefined && (await visit.leavesFor('to', to))) return;
  const from = parameters.from === undefined ? Math.max(0, to - 1) : await visit.version('from');
  visit.heading('Changes');
  visit.show(
    form(
      'diff',
      'Compare',
      versionField(visit, 'From', 'from', from),
      versionField(visit, 'To', 'to', to),
      filterFields(visit),
    ),
    to === from + 1 && to < versions.length && html('p', {}, creditNode(versions[to])),
  );
  visit.warnAbout(from, to);
  const { cards, hasMore, kinds, notes } = await visit.ask(
    'diff',
    from,
    to,
    visit.page() - 1,
    filterOf(visit),
  );
  // Counting has to read all changes, while a page reads only a few. So a remote archive counts on request.
  const stat =
    (kinds || !outline.isRemote || parameters.count) && (await visit.ask('diffStat', from, to));
  const sides = [parameters.from ?? selectorOf(from), parameters.to];
  const sections = groupBy(
    cards,
    (card) => (kinds && parameters.kind) || card.kinds[0] || 'changed',
  );
  visit.show(
    stat
      ? statNode(stat)
      : html(
          'p',
          {},
          html('a', { href: visit.addressWith({ count: 'yes' }) }, 'Count all changes'),
          faint(' (fetches more of the archive)'),
        ),
    notes.map((note) => html('p', { class: 'faint' }, note)),
    kinds
      ? kindLinks(visit, kinds)
      : html(
          'p',
          { class: 'notice' },
          'So many triples changed that they are shown as they are stored, with no filter. The changes of one term may be spread over several pages.',
        ),
    cards.length === 0 &&
      html(
        'p',
        {},
        stat && stat.added + stat.removed === 0
          ? 'These versions have the same triples.'
          : 'There is no change to show.',
      ),
    Array.from(sections, ([kind, own]) => [
      html('h2', { class: 'kind' }, kind),
      own.map((card) => cardNode(card, sides)),
    ]),
    pager(visit, hasMore),
  );
}
