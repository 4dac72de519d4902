import { formatCount } from '../src/common/units.js';

/** Three significant digits, or a whole number; nothing for a missing figure. */
export function rounded(value: number | undefined): string {
  if (value === undefined || !Number.isFinite(value)) return '';
  return value >= 100 ? formatCount(Math.round(value)) : String(Number(value.toPrecision(3)));
}

/** A number is rounded. A row may leave out its last cells. */
export type Cell = string | number | undefined;

/** Padded, so that it also reads well on a terminal. All columns but the first are numbers. */
export function markdownTable(
  header: readonly string[],
  body: readonly (readonly Cell[])[],
): string {
  const text = (cell: Cell): string => (typeof cell === 'string' ? cell : rounded(cell));
  const rows = body.map((row) => header.map((_, i) => text(row[i])));
  const widths = header.map((_, i) =>
    Math.max(3, ...[header, ...rows].map((row) => row[i].length)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (i === 0 ? '-' : ':'));
  return [header, rule, ...rows].map(line).join('\n');
}

export function printTable(header: readonly string[], rows: readonly (readonly Cell[])[]): void {
  console.log(`${markdownTable(header, rows)}\n`);
}
