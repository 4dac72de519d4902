/** Searches for terms by a part of their text. */

import type { SearchHit } from '../../history/search.js';
import { describeRanges } from '../../history/version-names.js';
import type { VersionRange } from '../../query/ranges.js';
import { EVERY_VERSION } from '../../query/unreadable.js';
import { field, form, pager, versionField } from '../controls.js';
import { faint, html } from '../dom.js';
import type { Shown } from '../protocol.js';
import { termNode } from '../terms.js';
import type { Visit } from '../visit.js';

const PAGE_ROWS = 25;

function hitNode({ outline: { versions } }: Visit, hit: Shown<SearchHit>): HTMLElement {
  const when = (ranges: Shown<VersionRange[]>): HTMLElement =>
    faint(` · ${describeRanges(versions, ranges as VersionRange[])}`);
  const uses = hit.describes.map((use) =>
    html(
      'div',
      { class: 'use' },
      termNode(use.predicate),
      ' of ',
      termNode(use.subject),
      when(use.versions),
    ),
  );
  return html('li', {}, termNode(hit.term, hit.label), uses.length > 0 ? uses : when(hit.versions));
}

export async function showSearch(visit: Visit): Promise<void> {
  const { text = '' } = visit.parameters;
  const at = visit.parameters.at === undefined ? undefined : await visit.version('at');
  const box = html('input', {
    name: 'text',
    type: 'search',
    value: text,
    placeholder: 'A part of a name or a text, or an IRI',
    autocapitalize: 'off',
    autofocus: text === '',
  });
  visit.heading('Search');
  visit.show(
    form(
      'search',
      'Search',
      field('Text', box, true),
      versionField(visit, 'In', 'at', at, 'all versions'),
    ),
  );
  if (text.trim() === '') return;
  visit.warnAbout(at ?? EVERY_VERSION);
  const end = visit.page() * PAGE_ROWS;
  const { hits, hasMore } = await visit.ask('search', text.trim(), { at, limit: end });
  visit.show(
    hits.length === 0
      ? html('p', {}, 'No term contains that text.')
      : html(
          'ul',
          { class: 'hits card' },
          hits.slice(end - PAGE_ROWS).map((hit) => hitNode(visit, hit)),
        ),
    pager(visit, hasMore),
  );
}
