/** Makes elements. A string always becomes text, so data cannot turn into markup. */

import { formatCount } from '../common/units.js';

export type DomContent = Node | string | false | undefined | readonly DomContent[];
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function nodesOf(content: DomContent): (Node | string)[] {
  return content === false || content === undefined
    ? []
    : typeof content === 'string' || content instanceof Node
      ? [content]
      : content.flatMap(nodesOf);
}

function filled<Made extends Element>(
  element: Made,
  attributes: Attributes,
  content: DomContent,
): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  for (const node of nodesOf(content)) element.append(node);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...content: DomContent[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, content);
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes = {},
  ...content: DomContent[]
): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);
}

export function button(
  text: string,
  onClick: (element: HTMLButtonElement) => void,
): HTMLButtonElement {
  const element = html('button', { type: 'button' }, text);
  element.addEventListener('click', () => onClick(element));
  return element;
}

export function faint(...content: DomContent[]): HTMLElement {
  return html('span', { class: 'faint' }, content);
}

/** Numbers are right-aligned. A table that is too wide gets its own scroll bar. */
export function table(
  columns: readonly string[],
  rows: readonly (readonly (DomContent | number)[])[],
): HTMLElement {
  const classOf = (column: number): string | undefined =>
    typeof rows[0]?.[column] === 'number' ? 'number' : undefined;
  const head = html(
    'tr',
    {},
    columns.map((name, i) => html('th', { scope: 'col', class: classOf(i) }, name)),
  );
  const body = rows.map((row) =>
    html(
      'tr',
      {},
      row.map((cell, i) =>
        html('td', { class: classOf(i) }, typeof cell === 'number' ? formatCount(cell) : cell),
      ),
    ),
  );
  return html(
    'div',
    // The keyboard must be able to scroll it.
    { class: 'table card', tabindex: 0 },
    html('table', {}, html('thead', {}, head), html('tbody', {}, body)),
  );
}

export function warningNode(text: string): HTMLElement {
  return html('p', { class: 'warning' }, `Warning: ${text}`);
}
