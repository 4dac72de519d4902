/** Forms and links that lead to another address. */

import { formatCount } from '../common/units.js';
import type { VersionInfo } from '../format/version-table.js';
import { creditOf, titleOfVersion } from '../history/version-names.js';
import { type DomContent, faint, html } from './dom.js';
import { isWebAddress, OUTSIDE } from './terms.js';
import { addressOf, selectorOf, type Visit } from './visit.js';

/** With more versions than this, the user types a version instead of picking it from a list. */
const MAX_OPTIONS = 2000;

/** Goes to an address. If it is the current address, the view is shown again. */
export function go(address: string): void {
  if (new URL(address, location.href).href === location.href) {
    dispatchEvent(new HashChangeEvent('hashchange'));
  } else location.hash = address;
}

/** A form whose fields become the parameters of a view. */
export function form(view: string, action: string, ...fields: DomContent[]): HTMLFormElement {
  const element = html(
    'form',
    { class: 'controls' },
    fields,
    html('button', { class: 'primary', id: 'submit' }, action),
  );
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    go(addressOf(view, Object.fromEntries(new FormData(element)) as Record<string, string>));
  });
  return element;
}

export function field(label: string, control: HTMLElement, isWide = false): HTMLElement {
  control.id = `field-${control.getAttribute('name')}`;
  return html(
    'div',
    { class: isWide ? 'field wide' : 'field' },
    html('label', { for: control.id }, label),
    control,
  );
}

/** Carries a parameter over to the address that a form leads to. */
export function hiddenField(name: string, value = ''): HTMLElement {
  return html('input', { type: 'hidden', name, value });
}

/** A field for choosing a version. `none` is the text of an extra choice that means no version. */
export function versionField(
  { outline: { versions }, parameters }: Visit,
  label: string,
  name: string,
  chosen: number | undefined,
  none?: string,
): HTMLElement {
  if (versions.length > MAX_OPTIONS) {
    return field(
      label,
      html('input', {
        name,
        value: chosen === undefined ? '' : (parameters[name] ?? selectorOf(chosen)),
        placeholder: none ?? 'a label or a date',
      }),
    );
  }
  const options = versions.map((version) =>
    html(
      'option',
      { value: selectorOf(version.index), selected: version.index === chosen },
      titleOfVersion(version),
    ),
  );
  return field(
    label,
    html(
      'select',
      { name },
      none !== undefined && html('option', { value: '' }, none),
      // A version of another branch is known by the selector in the address.
      chosen !== undefined &&
        chosen >= versions.length &&
        html('option', { selected: true }, parameters[name]),
      options.reverse(),
    ),
  );
}

export function pager(visit: Visit, hasMore: boolean, name = 'page'): DomContent {
  const page = visit.page(name);
  const link = (text: string, to: number): HTMLElement =>
    html(
      'a',
      { href: visit.addressWith({ [name]: to }), id: `${name}-${text.toLowerCase()}` },
      text,
    );
  return (
    (page > 1 || hasMore) &&
    html(
      'nav',
      { class: 'pager', 'aria-label': 'Pages' },
      page > 1 && link('Previous', page - 1),
      faint(`Page ${formatCount(page)}`),
      hasMore && link('Next', page + 1),
    )
  );
}

/** A link to what a version changed. */
export function versionLink(
  version: Pick<VersionInfo, 'index' | 'label' | 'date'>,
  text = titleOfVersion(version),
): HTMLElement {
  const to = selectorOf(version.index);
  const href =
    version.index === 0
      ? addressOf('summary', { at: to })
      : addressOf('diff', { from: selectorOf(version.index - 1), to });
  return html('a', { href }, html('bdi', {}, text));
}

/** Who made a version and why, with a link to its commit. Only HTTP and HTTPS addresses become links. */
export function creditNode({
  author,
  message,
  link,
}: Pick<VersionInfo, 'author' | 'message' | 'link'>): DomContent {
  const text = html('bdi', {}, creditOf({ author, message }) || (link ? 'commit' : ''));
  return link && isWebAddress(link) ? html('a', { href: link, ...OUTSIDE }, text) : text;
}
