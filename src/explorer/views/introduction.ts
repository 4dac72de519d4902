/** The top of a term's page and of its log: what the term is, as of one version. */

import { quote } from '../../common/errors.js';
import type { LabelledTerm } from '../../history/changes/types.js';
import { titleOfVersion } from '../../history/version-names.js';
import { EVERY_VERSION } from '../../query/unreadable.js';
import { escapeUnprintable } from '../../terms/shorten.js';
import { form, hiddenField, versionField } from '../controls.js';
import { type DomContent, faint, html } from '../dom.js';
import type { Shown } from '../protocol.js';
import { longText, outsideLink } from '../terms.js';
import { labelledNode, namedNode, titleOf } from '../values.js';
import { addressOf, selectorOf, type Visit } from '../visit.js';
import type { Introduction } from '../worker/introduction.js';

const DEFINITION_CHARS = 800;

/** A term's history runs along one branch. If the version is on another, this goes there, and returns undefined. */
export async function versionOfTerm(visit: Visit): Promise<number | undefined> {
  const at = await visit.version('at');
  return (await visit.leavesFor('at', at)) ? undefined : at;
}

/** `found` is the term that the address names, if the archive has it. */
export function introduceTerm(
  visit: Visit,
  found: Shown<Introduction> | null,
  version: number,
): void {
  const { id = '', at } = visit.parameters;
  if (!found) {
    throw new Error(`no version has the term ${quote(id)}. Search finds a term by a part of it.`);
  }
  const { term, definition, parents, isDeprecated, replacements, describedAt, renamedTo } = found;
  const listed = (terms: Shown<readonly LabelledTerm[]>): DomContent =>
    terms.map((own, i) => [i > 0 && ', ', labelledNode(own, at)]);
  const link = (view: string, text: string): DomContent =>
    view !== visit.view && html('a', { href: addressOf(view, { id, at }) }, text);
  const about = html(
    'div',
    {},
    html('h1', {}, html('bdi', {}, titleOf(found))),
    term.kind === 'NamedNode' && html('p', { class: 'term faint' }, escapeUnprintable(term.value)),
    isDeprecated &&
      html(
        'p',
        { class: 'notice' },
        html('strong', {}, 'Deprecated.'),
        replacements.length > 0 && [' Replaced by ', listed(replacements), '.'],
      ),
    describedAt !== undefined &&
      html(
        'p',
        { class: 'notice' },
        'This version says nothing about it. The last that does is ',
        html(
          'a',
          { href: visit.addressWith({ at: selectorOf(describedAt) }) },
          titleOfVersion(visit.outline.versions[describedAt]),
        ),
        '.',
        renamedTo && [' It was then renamed to ', namedNode(renamedTo, at), '.'],
      ),
    definition !== undefined &&
      html('p', { class: 'definition' }, longText(definition, DEFINITION_CHARS)),
    parents.length > 0 &&
      html(
        'p',
        { id: 'parents' },
        faint(parents.length > 1 ? 'Parents: ' : 'Parent: '),
        listed(parents),
      ),
    html(
      'p',
      { class: 'links' },
      link('term', 'Its statements, with their life spans'),
      link('log', 'Its changes, version by version'),
      found.isInTree && link('tree', 'Its place in the tree'),
      outsideLink(term),
    ),
  );
  const picker =
    visit.view === 'term' &&
    form('term', 'Show', hiddenField('id', id), versionField(visit, 'As of', 'at', version));
  visit.show(html('div', { class: 'introduction' }, about, picker));
  visit.warnAbout(EVERY_VERSION);
}
