/** One page that needs no other file and no script. */

import { KINDS, type Kind } from '../bear/answers.js';
import { geometricMean } from '../statistics.js';
import { escaped, svgOf } from './plot.js';
import { cellsOf, type EngineResult, meanTime, type Results } from './results.js';
import { findingsOf, headline, KIND_NAMES, type Table, tablesOf } from './summary.js';

const OUR_COLOURS = ['#1d4ed8', '#06b6d4', '#111827'];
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
  const title = `Size against ${KIND_NAMES[kind]} time${results.synthetic ? ' (synthetic data)' : ''}`;
  return svgOf({
    title,
    xLabel: 'size on disk, MB',
    yLabel: 'µs per repeated query',
    logX: true,
    series,
  });
}

/** The mean over shapes. */
function versionChart(results: Results, kind: Kind): string {
  const presetsAndPeers = results.engines.filter(
    (engine, i) => i < OUR_COLOURS.length || !engine.isOurs,
  );
  const series = presetsAndPeers.map((engine) => {
    const cells = cellsOf(engine, kind);
    const points = (cells[0]?.byVersion ?? []).map(
      ([version], i) =>
        [version, geometricMean(cells.map(({ byVersion }) => byVersion[i][1]))] as const,
    );
    return {
      name: engine.name,
      colour: colourOf(results, engine),
      points,
    };
  });
  return svgOf({
    title: `${KIND_NAMES[kind]} time by version`,
    xLabel: 'version',
    yLabel: 'µs per repeated query',
    logX: false,
    series,
  });
}

function htmlTable({ title, header, rows }: Table): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join('')}</tr>`;
  return `<h2>${escaped(title)}</h2>\n<div class="wide" tabindex="0"><table>${row(header, 'th')}${rows.map((cells) => row(cells, 'td')).join('\n')}</table></div>`;
}

const STYLE = `
body { max-width: 80rem; overflow-wrap: break-word; margin: 2rem auto; padding: 0 1rem; color: #1c2330; font: 15px/1.5 system-ui, sans-serif; }
h2 { margin: 2rem 0 .5rem; font-size: 1rem; }
li { margin: .3rem 0; }
svg { max-width: 100%; }
.wide { overflow-x: auto; }
.wide td { white-space: nowrap; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)); gap: 1rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .8rem; border-bottom: 1px solid #e4e7ec; text-align: right; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }`;

export function htmlReport(results: Results): string {
  return [
    `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>vrdf benchmark</title><style>${STYLE}</style>`,
    `<h1>vrdf benchmark</h1><p>${escaped(headline(results))}</p>`,
    `<h2>Summary</h2><ul>${[...findingsOf(results), ...results.notices].map((text) => `<li>${escaped(text)}</li>`).join('')}</ul>`,
    '<p>Mat asks what held at a version, Diff what changed between two, and Ver in which versions a triple held. Times are geometric means over the shapes of pattern.</p>',
    '<div class="plots">',
    ...KINDS.map((kind) => sizeChart(results, kind)),
    ...(['mat', 'diff'] as const).map((kind) => versionChart(results, kind)),
    '</div>',
    ...tablesOf(results).map(htmlTable),
    '</html>\n',
  ].join('\n');
}
