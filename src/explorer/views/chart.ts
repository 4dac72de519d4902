/** The size of each version, and the triples that it added and removed. */

import { counted, formatCount } from '../../common/units.js';
import type { VersionInfo } from '../../format/version-table.js';
import { titleOfVersion } from '../../history/version-names.js';
import { go } from '../controls.js';
import { type DomContent, faint, html, svg } from '../dom.js';
import { addressOf, selectorOf } from '../visit.js';
import { overAxis, versionAxis } from './axis.js';

/** With more versions than this, a column stands for several. */
const MAX_COLUMNS = 180;

interface Column {
  readonly first: VersionInfo;
  readonly last: VersionInfo;
  readonly added: number;
  readonly removed: number;
}

function columnsOf(versions: readonly VersionInfo[]): Column[] {
  const width = Math.ceil(versions.length / MAX_COLUMNS);
  return Array.from({ length: Math.ceil(versions.length / width) }, (_, column) => {
    const own = versions.slice(column * width, (column + 1) * width);
    // Leave out the first version. It adds all its triples, and would dwarf the other changes.
    const total = (name: 'added' | 'removed'): number =>
      own.reduce((sum, version) => sum + (version.index > 0 ? version[name] : 0), 0);
    return {
      first: own[0],
      last: own[own.length - 1],
      added: total('added'),
      removed: total('removed'),
    };
  });
}

/** A picture can have no links in it. So a column only follows a click, and the table below has the links. */
function linked(
  { first, last, added, removed }: Column,
  height: number,
  ...shapes: DomContent[]
): SVGElement {
  const name =
    first === last ? titleOfVersion(last) : `${titleOfVersion(first)} to ${titleOfVersion(last)}`;
  const href = addressOf('diff', {
    from: selectorOf(Math.max(0, first.index - 1)),
    to: selectorOf(last.index),
  });
  const column = svg(
    'g',
    {},
    svg(
      'title',
      {},
      `${name}: ${counted(last.triples, 'triple')}, ${formatCount(added)} added, ${formatCount(removed)} removed`,
    ),
    svg('rect', { class: 'slot', x: first.index, width: last.index - first.index + 1, height }),
    shapes,
  );
  column.addEventListener('click', () => {
    scrollTo(0, 0);
    go(last.index === 0 ? addressOf('summary', { at: selectorOf(0) }) : href);
  });
  return column;
}

function bar({ first, last }: Column, kind: string, y: number, height: number): DomContent {
  const width = last.index - first.index + 1;
  return (
    height > 0 &&
    svg('rect', { class: kind, x: first.index + 0.08 * width, width: 0.84 * width, y, height })
  );
}

function panel(title: DomContent, scale: string[], drawing: SVGElement): DomContent {
  return [
    html('h2', {}, title),
    html(
      'div',
      { class: 'scale faint' },
      scale.map((text) => html('span', {}, text)),
    ),
    drawing,
  ];
}

export function chart(versions: readonly VersionInfo[]): HTMLElement {
  const columns = columnsOf(versions);
  const largest = Math.max(1, ...columns.map(({ last }) => last.triples));
  const most = Math.max(1, ...columns.flatMap(({ added, removed }) => [added, removed]));
  const sizes = columns.map((column) =>
    linked(
      column,
      1,
      bar(column, 'size', 1 - column.last.triples / largest, column.last.triples / largest),
    ),
  );
  // One large change would hide all others on a linear scale.
  const changes = columns.map((column) => {
    const [up, down] = [column.added, column.removed].map((count) => Math.sqrt(count / most));
    return linked(column, 2, bar(column, 'added', 1 - up, up), bar(column, 'removed', 1, down));
  });
  const quarter = formatCount(Math.round(most / 4));
  return html(
    'figure',
    { class: 'chart card' },
    panel(
      'Triples',
      [formatCount(largest), '0'],
      overAxis(versions.length, 1, 'The size of each version', sizes),
    ),
    versions.length > 1 &&
      panel(
        [
          html('span', { class: 'added' }, 'Added'),
          ' and ',
          html('span', { class: 'removed' }, 'removed'),
          faint(' (square-root scale)'),
        ],
        [
          `+${formatCount(most)}`,
          most < 4 ? '' : `+${quarter}`,
          '0',
          most < 4 ? '' : `−${quarter}`,
          `−${formatCount(most)}`,
        ],
        overAxis(versions.length, 2, 'The changes of each version', changes),
      ),
    versionAxis(versions),
  );
}
