import { printable } from '../../common/errors.js';

export type Cell = string | number | null | undefined;

/** Columns for a person to read; numbers stand to the right. */
export function formatTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const text = (cell: Cell): string =>
    typeof cell === 'number' ? String(cell) : printable(cell ?? '-');
  const lines = [header, ...rows].map((row) => row.map(text));
  const widths = header.map((_, column) =>
    lines.reduce((most, line) => Math.max(most, line[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    typeof rows[0]?.[column] === 'number'
      ? cell.padStart(widths[column])
      : cell.padEnd(Math.min(100, widths[column]));
  return lines.map((line) => `${line.map(pad).join('  ').trimEnd()}\n`).join('');
}
