/** Searches for terms by a part of their text. */

import { EVERY_VERSION } from '../../query/unreadable.js';
import { field, form, pager, versionField } from '../controls.js';
import { faint, html } from '../dom.js';
import type { Shown } from '../protocol.js';
import { labelledNode, namedNode } from '../values.js';
import type { Visit } from '../visit.js';
import type { TermHit } from '../worker/term-search.js';
import { suggestFor } from './suggestions.js';

const PAGE_ROWS = 25;

function hitNode({ parameters: { at } }: Visit, hit: Shown<TermHit>): HTMLElement {
  const { match, isGone } = hit;
  return html(
    'li',
    {},
    namedNode(hit, at),
    isGone && faint(' (no longer used)'),
    match &&
      html(
        'div',
        { class: 'use' },
        labelledNode(match.predicate, at),
        ' ',
        html('bdi', {}, match.text),
      ),
  );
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
  suggestFor(visit, box);
  if (text.trim() === '') return;
  visit.warnAbout(at ?? EVERY_VERSION);
  const end = visit.page() * PAGE_ROWS;
  const hits = await visit.ask('search', text.trim(), at, end + 1);
  visit.show(
    hits.length === 0
      ? html('p', {}, 'No term contains that text.')
      : html(
          'ul',
          { class: 'hits card' },
          hits.slice(end - PAGE_ROWS, end).map((hit) => hitNode(visit, hit)),
        ),
    pager(visit, hits.length > end),
  );
}
