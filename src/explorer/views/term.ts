/** The page of a term: the statements that use it, each with the versions at which it holds. */

import { groupBy } from '../../common/group-by.js';
import { formatCount } from '../../common/units.js';
import type { VersionInfo } from '../../format/version-table.js';
import { creditOf } from '../../history/version-names.js';
import { creditNode, pager, versionLink } from '../controls.js';
import { button, type DomContent, faint, html } from '../dom.js';
import type { Shown } from '../protocol.js';
import { ROLES, type Role } from '../roles.js';
import { graphNote } from '../terms.js';
import { labelledNode, valueNode } from '../values.js';
import type { Visit } from '../visit.js';
import type { StatementRow } from '../worker/statements.js';
import { lifeBar, versionAxis } from './axis.js';
import { introduceTerm, versionOfTerm } from './introduction.js';

type Row = Shown<StatementRow>;

const OTHER_TITLES = ['Incoming links', 'Uses as a predicate', 'Statements in this graph'];

/** A predicate with more values than this, such as labels in many languages, shows the rest on request. */
const SHOWN_VALUES = 6;

function eventNode(verb: string, version: VersionInfo | undefined): DomContent {
  return (
    version &&
    html(
      'p',
      {},
      verb,
      versionLink(version),
      creditOf(version) !== '' && ' · ',
      creditNode(version),
    )
  );
}

/** The bar, and the start and the end of the period that is nearest to the version shown. */
function lifeNode(
  versions: readonly VersionInfo[],
  ranges: Row['versions'],
  at: number,
): HTMLElement {
  const [first, last] = ranges.findLast(([start]) => start <= at) ?? ranges[0];
  return html(
    'div',
    { class: 'life' },
    lifeBar(versions, ranges),
    eventNode('Added in ', versions[first]),
    eventNode('Removed in ', versions.at(last + 1)),
  );
}

function rowNode(
  { outline, parameters: { at } }: Visit,
  role: Role,
  row: Row,
  version: number,
): HTMLElement {
  const [subject, predicate] = [row.subject, row.predicate].map((own) => labelledNode(own, at));
  const said = row.isWithin
    ? [predicate, faint(' (within an expression)')]
    : [role !== 'predicate' && [predicate, ' '], role !== 'object' && valueNode(row.value, at)];
  const cells = role === 'subject' ? [predicate, valueNode(row.value, at)] : [subject, said];
  return html(
    'li',
    { class: !row.holds && 'gone' },
    html('div', {}, cells[0]),
    html('div', {}, cells[1], role !== 'graph' && graphNote(row.graph)),
    lifeNode(outline.versions, row.versions, version),
  );
}

function folded(rows: readonly Row[], nodeOf: (row: Row) => HTMLElement): DomContent {
  return Array.from(groupBy(rows, ({ predicate }) => predicate.term.value).values(), (own) => {
    if (own.length <= SHOWN_VALUES + 2) return own.map(nodeOf);
    const more = button(`Show ${formatCount(own.length - SHOWN_VALUES)} more values`, () => {
      const rest = own.slice(SHOWN_VALUES).map(nodeOf);
      more.parentElement?.replaceWith(...rest);
      rest[0].querySelector('a')?.focus();
    });
    return [own.slice(0, SHOWN_VALUES).map(nodeOf), html('li', { class: 'more' }, more)];
  });
}

export async function showTerm(visit: Visit): Promise<void> {
  const { versions } = visit.outline;
  const at = await versionOfTerm(visit);
  if (at === undefined) return;
  const pages = ROLES.map((role) => visit.page(role) - 1);
  const { introduction, parts } = await visit.ask('term', visit.parameters.id ?? '', at, pages);
  const [own, ...others] = parts;
  introduceTerm(visit, introduction, at);
  const showSection = (
    id: string,
    title: string,
    count: number | undefined,
    items: DomContent,
    after?: DomContent,
  ): void =>
    visit.show(
      html(
        'section',
        { id },
        html('h2', {}, title, count !== undefined && faint(` ${formatCount(count)}`)),
        html(
          'div',
          { class: 'lives card' },
          html('div', { class: 'head' }, versionAxis(versions)),
          html('ul', {}, items),
        ),
        after,
      ),
    );
  for (const [id, title, holds] of [
    ['subject', 'Statements', true],
    [
      'former',
      at === versions.length - 1 ? 'Former statements' : 'Statements in other versions',
      false,
    ],
  ] as const) {
    const rows = own.rows.filter((row) => row.holds === holds);
    if (rows.length > 0) {
      showSection(
        id,
        title,
        rows.length,
        folded(rows, (row) => rowNode(visit, 'subject', row, at)),
      );
    }
  }
  visit.show(pager(visit, own.hasMore, 'subject'));
  for (const [i, { count, rows, hasMore }] of others.entries()) {
    const [role, title] = [ROLES[i + 1], OTHER_TITLES[i]];
    const items = rows.map((row) => rowNode(visit, role, row, at));
    if (rows.length > 0) showSection(role, title, count, items, pager(visit, hasMore, role));
  }
}
