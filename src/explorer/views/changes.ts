/** What changed: between two versions, or for one term in each version. */

import { counted, formatCount } from '../../common/units.js';
import type { Described, SubjectChange } from '../../history/changes/types.js';
import type { DiffStat } from '../../history/diff-stat.js';
import { countsText } from '../../history/version-names.js';
import { form, pager, versionField, versionLink } from '../controls.js';
import { type DomContent, faint, html, table } from '../dom.js';
import type { Shown } from '../protocol.js';
import { graphNote, termNode } from '../terms.js';
import type { Visit } from '../visit.js';
import { introduceTerm } from './introduction.js';

const LOG_VERSIONS = 20;
const LOG_ROWS = 50;

function valueNode({ term, items, properties }: Shown<Described>): DomContent {
  if (items) return ['( ', items.map((item) => [valueNode(item), ' ']), ')'];
  if (!properties) return termNode(term);
  return html(
    'ul',
    { class: 'nested' },
    properties.map(({ predicate, value }) =>
      html('li', {}, termNode(predicate), ' ', valueNode(value)),
    ),
  );
}

function subjectNode({
  subject,
  via,
  label,
  graph,
  status,
  changes,
}: Shown<SubjectChange>): HTMLElement {
  const name = via
    ? [termNode(via[0], label), via.slice(1).map((step) => [' / ', termNode(step)]), ' / [ ]']
    : termNode(subject, label);
  const rows = changes.map(({ predicate, removed, added }) =>
    html(
      'li',
      {},
      html('div', {}, termNode(predicate)),
      html(
        'div',
        {},
        removed && html('del', {}, valueNode(removed)),
        added && html('ins', {}, valueNode(added)),
      ),
    ),
  );
  return html(
    'article',
    { class: 'change card' },
    html('h3', {}, html('span', { class: `badge ${status}` }, status), name, graphNote(graph)),
    html('ul', {}, rows),
  );
}

function statNode({ subjects, predicates, ...triples }: Shown<DiffStat>): DomContent {
  const rows = predicates.map(({ term, added, removed }) => [termNode(term), added, removed]);
  return [
    html(
      'p',
      {},
      `${countsText(triples)}. ${counted(subjects.added, 'term')} added, ${formatCount(subjects.removed)} removed, ${formatCount(subjects.changed)} changed.`,
    ),
    rows.length > 0 &&
      html(
        'details',
        {},
        html('summary', {}, 'By predicate'),
        table(['Predicate', 'Added', 'Removed'], rows),
      ),
  ];
}

export async function showDiff(visit: Visit): Promise<void> {
  const { parameters, outline } = visit;
  const to = await visit.version('to');
  const from = parameters.from === undefined ? Math.max(0, to - 1) : await visit.version('from');
  visit.heading('Changes');
  visit.show(
    form(
      'diff',
      'Compare',
      versionField(visit, 'From', 'from', from),
      versionField(visit, 'To', 'to', to),
    ),
  );
  visit.warnAbout(from, to);
  // Counting has to read all changes, while a page reads only a few. So a remote archive counts on request.
  if (!outline.isRemote || parameters.count) {
    visit.show(statNode(await visit.ask('diffStat', from, to)));
  } else {
    visit.show(
      html(
        'p',
        {},
        html('a', { href: visit.addressWith({ count: 'yes' }) }, 'Count all changes'),
        faint(' (fetches more of the archive)'),
      ),
    );
  }
  const { changes, hasMore, cutsSubjects } = await visit.ask('diff', from, to, visit.page() - 1);
  visit.show(
    cutsSubjects &&
      html(
        'p',
        { class: 'faint' },
        'So many triples changed that the changes of one term may be spread over several pages.',
      ),
    changes.length === 0 &&
      visit.page() === 1 &&
      html('p', {}, 'These versions have the same triples.'),
    changes.map(subjectNode),
    pager(visit, hasMore),
  );
}

export async function showLog(visit: Visit): Promise<void> {
  const { id = '' } = visit.parameters;
  const at = await visit.version('at');
  const found = await visit.ask('introduce', id, at);
  introduceTerm(visit, found, at);
  const text = found?.term.text || id;
  const end = visit.page() * LOG_VERSIONS;
  const entries = await visit.ask('log', text, { limit: end + 1, rows: LOG_ROWS });
  for (const entry of entries.slice(end - LOG_VERSIONS, end)) {
    visit.show(
      html('h2', {}, versionLink(entry), faint(` ${countsText(entry)}`)),
      entry.subjects.map(subjectNode),
      entry.added + entry.removed > LOG_ROWS &&
        html('p', { class: 'faint' }, `Only the first ${LOG_ROWS} are shown.`),
    );
  }
  visit.show(pager(visit, entries.length > end));
}
