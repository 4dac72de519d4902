/** The axis of versions. Each version has the same width, whatever its date. */
import type { VersionInfo } from '../../format/version-table.js';
import { describeRanges, nameOfVersion, titleOfVersion } from '../../history/version-names.js';
import type { VersionRange } from '../../query/ranges.js';
import { type DomContent, html, svg } from '../dom.js';

const TICKS = 5;

export function versionAxis(versions: readonly VersionInfo[]): HTMLElement {
  const count = Math.min(TICKS, versions.length);
  const ticks = Array.from({ length: count }, (_, tick) => {
    const version = versions[Math.round((tick * (versions.length - 1)) / Math.max(1, count - 1))];
    // With this many versions, a date says more than a label.
    const text =
      versions.length > 100 && version.date ? version.date.slice(0, 10) : nameOfVersion(version);
    const element = html('span', { title: titleOfVersion(version) }, html('bdi', {}, text));
    element.style.setProperty('--at', `${(100 * (version.index + 0.5)) / versions.length}%`);
    return element;
  });
  return html(
    'div',
    { class: `axis ticks-${count}${versions.length <= TICKS ? ' centred' : ''}` },
    ticks,
  );
}

/** A drawing as wide as the axis, in which a version is one unit wide. */
export function overAxis(
  versions: number,
  height: number,
  label: string,
  ...shapes: DomContent[]
): SVGElement {
  return svg(
    'svg',
    {
      viewBox: `0 0 ${versions} ${height}`,
      preserveAspectRatio: 'none',
      role: 'img',
      'aria-label': label,
    },
    shapes,
  );
}

export function lifeBar(
  versions: readonly VersionInfo[],
  ranges: readonly (readonly number[])[],
): SVGElement {
  const words = describeRanges(versions, ranges as VersionRange[]);
  const bars = ranges.map(([first, last]) =>
    svg(
      'rect',
      { x: first, width: last - first + 1, height: 1 },
      svg('title', {}, describeRanges(versions, [[first, last]])),
    ),
  );
  return overAxis(versions.length, 1, words, bars);
}
