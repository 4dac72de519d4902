/** The classes and the predicates of one version. */

import { formatCount } from '../../common/units.js';
import type { TermCount } from '../../history/summary.js';
import { form, pager, versionField } from '../controls.js';
import { faint, html, table } from '../dom.js';
import type { Shown } from '../protocol.js';
import { termNode } from '../terms.js';
import type { Visit } from '../visit.js';

const PAGE_ROWS = 100;

export async function showSummary(visit: Visit): Promise<void> {
  const at = await visit.version('at');
  visit.heading('Contents');
  visit.show(form('summary', 'Show', versionField(visit, 'Version', 'at', at)));
  visit.warnAbout(at);
  const { classes, predicates } = await visit.ask('summary', at);
  const part = (
    title: string,
    columns: string[],
    counts: Shown<readonly TermCount[]>,
  ): HTMLElement => {
    const name = title.toLowerCase();
    const end = visit.page(name) * PAGE_ROWS;
    const rows = counts
      .slice(end - PAGE_ROWS, end)
      .map(({ term, count }) => [termNode(term), count]);
    return html(
      'section',
      {},
      html('h2', {}, title, faint(` ${formatCount(counts.length)}`)),
      rows.length > 0 && table(columns, rows),
      pager(visit, end < counts.length, name),
    );
  };
  visit.show(
    html(
      'div',
      { class: 'halves' },
      part('Classes', ['Class', 'Instances'], classes),
      part('Predicates', ['Predicate', 'Triples'], predicates),
    ),
  );
}
