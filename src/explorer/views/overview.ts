/** The first page: the chart, and the list of versions. */

import { counted, formatBytes } from '../../common/units.js';
import { nameOfVersion } from '../../history/version-names.js';
import { EVERY_VERSION } from '../../query/unreadable.js';
import { creditNode, pager, versionLink } from '../controls.js';
import { html, table } from '../dom.js';
import type { Visit } from '../visit.js';
import { chart } from './chart.js';

const PAGE_ROWS = 50;

export function showOverview(visit: Visit): void {
  const { versions, triples, bytes } = visit.outline;
  const end = Math.max(0, versions.length - (visit.page() - 1) * PAGE_ROWS);
  const hasDates = versions.some(({ date }) => date);
  const hasCredits = versions.some(({ author, message }) => author || message);
  const rows = versions
    .slice(Math.max(0, end - PAGE_ROWS), end)
    .reverse()
    .map((version) => [
      versionLink(version, nameOfVersion(version)),
      ...(hasDates ? [html('time', {}, version.date?.slice(0, 10))] : []),
      ...(hasCredits
        ? [
            html('bdi', {}, version.author),
            html('span', { class: 'message' }, creditNode({ ...version, author: '' })),
          ]
        : []),
      version.triples,
      version.added,
      version.removed,
    ]);
  visit.heading('History');
  visit.warnAbout(EVERY_VERSION);
  visit.show(
    html(
      'p',
      {},
      `${counted(versions.length, 'version')} and ${counted(triples, 'distinct triple')}, in ${formatBytes(bytes)}.`,
    ),
    chart(versions),
    html('h2', {}, 'Versions'),
    table(
      [
        'Version',
        ...(hasDates ? ['Date'] : []),
        ...(hasCredits ? ['Author', 'Message'] : []),
        'Triples',
        'Added',
        'Removed',
      ],
      rows,
    ),
    pager(visit, end > PAGE_ROWS),
  );
}
