/** The tree of classes and concepts: nested lists, each of which loads when it is opened. */

import { messageOf } from '../../common/errors.js';
import { formatCount } from '../../common/units.js';
import { form, hiddenField, versionField } from '../controls.js';
import { button, faint, html } from '../dom.js';
import type { Shown } from '../protocol.js';
import { labelledNode, titleOf } from '../values.js';
import type { Visit } from '../visit.js';
import type { TreeNode } from '../worker/tree.js';
import { badge } from './change-card.js';
import { followArrowKeys } from './tree-keys.js';

class TreeView {
  private readonly onlyChanges: boolean;

  /** `path` has the keys that lead down to the term that the address names. */
  constructor(
    private readonly visit: Visit,
    private readonly at: number,
    private readonly since: number | undefined,
    private readonly path: readonly number[],
  ) {
    this.onlyChanges = since !== undefined && visit.parameters.only === 'changes';
  }

  /** Adds a page of the children of the last of `above` to the list. */
  async fill(list: HTMLElement, above: readonly number[], offset = 0): Promise<void> {
    const { visit, at, since, path, onlyChanges } = this;
    const wanted = above.every((key, i) => key === path[i]) ? path.at(above.length) : undefined;
    const { nodes, more } = await visit.ask('treeLevel', at, since, {
      parent: above.at(-1),
      offset,
      wanted,
      onlyChanges,
    });
    const items = nodes.map((node) => this.itemOf(node, above));
    list.append(...items.map(({ item }) => item));
    if (more > 0) list.append(this.moreItem(list, above, offset + nodes.length, more));
    const next = items[nodes.findIndex(({ key }) => key === wanted)];
    if (!next) return;
    if (above.length + 1 < path.length) await next.toggle();
    else next.item.querySelector('a')?.setAttribute('aria-current', 'true');
  }

  private moreItem(
    list: HTMLElement,
    above: readonly number[],
    offset: number,
    count: number,
  ): HTMLElement {
    const more = button(`Show more (${formatCount(count)} left)`, () => {
      more.disabled = true;
      void this.explained(list, async () => {
        await this.fill(list, above, offset);
        item.nextElementSibling?.querySelector('a')?.focus();
        item.remove();
      });
    });
    const item = html('li', { class: 'more' }, more);
    return item;
  }

  private itemOf(
    node: Shown<TreeNode>,
    above: readonly number[],
  ): { item: HTMLElement; toggle: () => Promise<void> } {
    const { key, children, marks, hasChangesBelow } = node;
    const isCycle = above.includes(key);
    let list: HTMLElement | undefined;
    const toggle = async (): Promise<void> => {
      const opens = opener.ariaExpanded === 'false';
      opener.ariaExpanded = String(opens);
      if (list) list.hidden = !opens;
      else await this.fill((list = item.appendChild(html('ul'))), [...above, key]);
    };
    const opener = html('button', {
      type: 'button',
      'aria-expanded': 'false',
      'aria-label': `Children of ${titleOf(node)}`,
    });
    opener.addEventListener('click', () => void this.explained(item, toggle));
    const { at, since } = this.visit.parameters;
    const row = html(
      'div',
      { class: (marks.includes('removed') || marks.includes('left')) && 'gone' },
      children > 0 && !isCycle && opener,
      labelledNode(node, marks.includes('removed') ? since : at),
      isCycle
        ? faint(' (also above: a cycle)')
        : children > 0 && faint(` ${formatCount(children)}`),
      marks.map((mark) => [' ', mark === 'left' ? badge('moved', 'moved away') : badge(mark)]),
      hasChangesBelow && !isCycle && html('span', { class: 'changed below' }, ' changes below'),
    );
    const item = html('li', {}, row);
    return { item, toggle };
  }

  /** Loads after the view has been shown, so a fault must be shown here. */
  private async explained(place: HTMLElement, load: () => Promise<void>): Promise<void> {
    place.ariaBusy = 'true';
    try {
      await load();
    } catch (error) {
      place.closest('.tree')?.before(html('p', { role: 'alert' }, `Error: ${messageOf(error)}`));
    }
    place.ariaBusy = null;
  }
}

export async function showTree(visit: Visit): Promise<void> {
  const { id, only } = visit.parameters;
  const at = await visit.version('at');
  const since = visit.parameters.since === undefined ? undefined : await visit.version('since');
  const box = html('input', {
    type: 'checkbox',
    name: 'only',
    value: 'changes',
    checked: only === 'changes',
    id: 'only',
  });
  visit.heading('Tree');
  visit.show(
    form(
      'tree',
      'Show',
      hiddenField('id', id),
      versionField(visit, 'Version', 'at', at),
      versionField(visit, 'Mark changes since', 'since', since, 'no version'),
      html('label', { class: 'check' }, box, 'Only changes'),
    ),
  );
  visit.warnAbout(at, since ?? at);
  const path = id === undefined ? [] : await visit.ask('treePath', at, since, id);
  const top = html('ul', { class: 'tree card' });
  followArrowKeys(top);
  visit.show(
    id !== undefined &&
      path.length === 0 &&
      html('p', { class: 'notice' }, 'That term is not in the tree of this version.'),
    top,
  );
  await new TreeView(visit, at, since, path).fill(top, []);
  if (top.childElementCount === 0) {
    top.replaceWith(
      html(
        'p',
        {},
        since !== undefined && only
          ? 'No class or concept has changed.'
          : 'This version has no classes or concepts.',
      ),
    );
  }
  const current = top.querySelector<HTMLElement>('[aria-current]');
  current?.focus({ preventScroll: true });
  current?.scrollIntoView({ block: 'center' });
}
