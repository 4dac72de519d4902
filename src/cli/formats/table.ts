import { createRequire } from 'node:module';
import type stringWidth from 'string-width';
import { printable } from '../../common/errors.js';

export type Cell = string | number | null | undefined;

/** One long text does not push the other rows' next column further than this. */
const MAX_PADDED_WIDTH = 100;

let widthOfAnyText: typeof stringWidth | undefined;

/** In columns of a terminal. The library takes as long to load as a short command to run, so ASCII does without. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  widthOfAnyText ??= createRequire(import.meta.url)('#string-width').default as typeof stringWidth;
  return widthOfAnyText(text);
}

/** Columns for a person to read; numbers stand to the right. */
export function formatTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const measure = (cell: Cell): { text: string; width: number } => {
    const text = typeof cell === 'number' ? String(cell) : printable(cell ?? '-');
    return { text, width: widthOf(text) };
  };
  const lines = [header, ...rows].map((row) => row.map(measure));
  const widths = header.map((_, column) =>
    lines.reduce((most, line) => Math.max(most, line[column].width), 0),
  );
  const pad = ({ text, width }: ReturnType<typeof measure>, column: number): string => {
    const spaces = ' '.repeat(Math.max(0, Math.min(MAX_PADDED_WIDTH, widths[column]) - width));
    return typeof rows[0]?.[column] === 'number' ? spaces + text : text + spaces;
  };
  return lines.map((line) => `${line.map(pad).join('  ').trimEnd()}\n`).join('');
}
