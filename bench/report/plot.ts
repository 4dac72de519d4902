/** Scatter and line plots as SVG. */
import { rounded } from '../tables.js';

interface Series {
  readonly name: string;
  readonly colour: string;
  /** One point is drawn as a dot, more as a line. */
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** The y axis is always logarithmic. */
  readonly logX: boolean;
  readonly series: readonly Series[];
}

/** Narrow enough for a phone. The legend stands below. */
const [WIDTH, HEIGHT] = [400, 310];
const AREA = { left: 68, right: WIDTH - 24, top: 40, bottom: HEIGHT - 50 };
const LEGEND_LINE = 17;

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

function axis(
  values: readonly number[],
  log: boolean,
  from: number,
  to: number,
): { ticks: number[]; place(value: number): number } {
  const scale = log ? Math.log10 : (value: number): number => value;
  const scaled = values.length > 0 ? values.map(scale) : [0];
  const low = log ? Math.floor(scaled.reduce((a, b) => Math.min(a, b))) : 0;
  const high = Math.max(low + 1, Math.ceil(scaled.reduce((a, b) => Math.max(a, b))));
  const step = log
    ? 1
    : Math.max(
        1,
        10 ** Math.floor(Math.log10(high)) /
          (high / 10 ** Math.floor(Math.log10(high)) < 3 ? 2 : 1),
      );
  const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, i) =>
    log ? 10 ** (low + i) : i * step,
  );
  return {
    ticks,
    place: (value) => Math.round(from + ((scale(value) - low) / (high - low)) * (to - from)),
  };
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escaped(content)}</text>`;
}

export function svgOf({ title, xLabel, yLabel, logX, series: all }: Plot): string {
  const series = all.filter(
    ({ points }) => points.length > 0 && points.flat().every(Number.isFinite),
  );
  const points = series.flatMap((one) => one.points);
  const x = axis(
    points.map(([value]) => value),
    logX,
    AREA.left,
    AREA.right,
  );
  const y = axis(
    points.map(([, value]) => value),
    true,
    AREA.bottom,
    AREA.top,
  );
  const grid = [
    ...x.ticks.map(
      (tick) =>
        `<path d="M${x.place(tick)} ${AREA.top}V${AREA.bottom}" stroke="#e4e7ec"/>${text(x.place(tick), AREA.bottom + 16, rounded(tick), 'text-anchor="middle"')}`,
    ),
    ...y.ticks.map(
      (tick) =>
        `<path d="M${AREA.left} ${y.place(tick)}H${AREA.right}" stroke="#e4e7ec"/>${text(AREA.left - 6, y.place(tick) + 4, rounded(tick), 'text-anchor="end"')}`,
    ),
  ];
  const marks = series.map(({ name, colour, points: own }, i) => {
    const at = own.map(([a, b]) => [x.place(a), y.place(b)]);
    const dot = (cx: number, cy: number): string =>
      `<circle cx="${cx}" cy="${cy}" r="4.5" fill="${colour}"/>`;
    const shape =
      at.length > 1
        ? `<polyline points="${at.join(' ')}" fill="none" stroke="${colour}" stroke-width="1.5"/>`
        : dot(at[0][0], at[0][1]);
    const line = HEIGHT + LEGEND_LINE * (i + 0.5);
    return `<g><title>${escaped(name)}</title>${shape}${dot(AREA.left, line - 4)}${text(AREA.left + 10, line, name)}</g>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT + LEGEND_LINE * (series.length + 0.5)}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="12" fill="#475467" role="img">`,
    `<title>${escaped(title)}</title><rect width="100%" height="100%" fill="#fff"/>`,
    text(8, 22, title, 'font-size="14" font-weight="600" fill="#1c2330"'),
    text((AREA.left + AREA.right) / 2, HEIGHT - 12, xLabel, 'text-anchor="middle"'),
    text(-(AREA.top + AREA.bottom) / 2, 16, yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
    ...grid,
    ...marks,
    '</svg>\n',
  ].join('\n');
}
