/** One page that needs no other file and no script. */
import { KINDS, type Kind } from '../bear/answers.js';
import { geometricMean } from '../statistics.js';
import { escaped, svgOf } from './plot.js';
import { cellsOf, type EngineResult, meanTime, type Results } from './results.js';
import { headline, KIND_NAMES, type Table, tablesOf } from './summary.js';

const OUR_COLOURS = ['#1d4ed8', '#0891b2', '#6d8ff0'];
const PEER_COLOURS = ['#c2410c', '#15803d', '#a16207', '#7e22ce', '#be185d'];

function colourOf({ engines }: Results, engine: EngineResult): string {
  const colours = engine.isOurs ? OUR_COLOURS : PEER_COLOURS;
  return colours[
    Math.min(
      colours.length - 1,
      engines.filter(({ isOurs }) => isOurs === engine.isOurs).indexOf(engine),
    )
  ];
}

export function sizeChart(results: Results, kind: Kind): string {
  const series = results.engines.map((engine) => ({
    name: engine.name,
    colour: colourOf(results, engine),
    points: engine.bytes
      ? [[engine.bytes / 1e6, geometricMean(cellsOf(engine, kind).map(meanTime))] as const]
      : [],
  }));
  const title = `${results.history}${results.synthetic ? ' (synthetic)' : ''}: size against ${KIND_NAMES[kind]} time`;
  return svgOf({
    title,
    xLabel: 'size on disk, MB',
    yLabel: 'µs a warm query',
    logX: true,
    series,
  });
}

/**
 * The mean over shapes. A slow peer visits each cell at other versions, so each cell gives its
 * nearest.
 */
function versionChart(results: Results, kind: Kind): string {
  const presetsAndPeers = results.engines.filter(
    (engine, i) => i < OUR_COLOURS.length || !engine.isOurs,
  );
  const series = presetsAndPeers.map((engine) => {
    const cells = cellsOf(engine, kind);
    const visited = [
      ...new Set(cells.flatMap((cell) => cell.byVersion.map(([version]) => version))),
    ].sort((a, b) => a - b);
    const shown = visited.filter((_, i) => i % Math.ceil(visited.length / 400) === 0);
    const timeAt = (version: number): number =>
      geometricMean(
        cells.map(({ byVersion }) => (byVersion.find(([at]) => at >= version) ?? byVersion[0])[1]),
      );
    return {
      name: engine.name,
      colour: colourOf(results, engine),
      points: shown.map((version) => [version, timeAt(version)] as const),
    };
  });
  return svgOf({
    title: `${KIND_NAMES[kind]} time by version`,
    xLabel: 'version',
    yLabel: 'µs a warm query',
    logX: false,
    series,
  });
}

function htmlTable({ title, header, rows }: Table): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join('')}</tr>`;
  return `<h2>${escaped(title)}</h2>\n<table>${row(header, 'th')}${rows.map((cells) => row(cells, 'td')).join('\n')}</table>`;
}

const STYLE = `
body { max-width: 92rem; margin: 2rem auto; padding: 0 1rem; color: #1c2330; font: 15px/1.5 system-ui, sans-serif; }
h2 { margin: 2rem 0 .5rem; font-size: 1rem; }
svg { max-width: 100%; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .8rem; border-bottom: 1px solid #e4e7ec; text-align: right; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }`;

export function htmlReport(results: Results): string {
  return [
    `<!doctype html><html lang="en"><meta charset="utf-8"><title>vrdf benchmark</title><style>${STYLE}</style>`,
    `<h1>vrdf benchmark</h1><p>${escaped(headline(results))}</p>`,
    ...results.notices.map((notice) => `<p>${escaped(notice)}</p>`),
    ...KINDS.map((kind) => sizeChart(results, kind)),
    ...(['mat', 'diff'] as const).map((kind) => versionChart(results, kind)),
    ...tablesOf(results).map(htmlTable),
    '</html>\n',
  ].join('\n');
}
