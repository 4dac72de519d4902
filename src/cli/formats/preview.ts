/** What `--dry-run` prints. */
import type { Preview } from '../../builder/options/options.js';
import { formatTable } from './table.js';

const MARKS = { dump: '', added: '+ ', deleted: '- ', patch: 'patch ' };

export function formatPreview({ versions }: Preview): string {
  const hasBranches = versions.some(({ branch }) => branch !== undefined);
  const rows = versions.flatMap(({ branch, index, label, date, tags = [], files }) => {
    const [first, ...more] = files.map(({ name, role }) => MARKS[role] + name);
    return [
      [branch, index, label && [label, ...tags].join(', '), date, first],
      ...more.map((name) => ['', '', '', '', name]),
    ];
  });
  const [header, ...cells] = [['branch', 'index', 'label', 'date', 'files'], ...rows].map((row) =>
    row.slice(hasBranches ? 0 : 1),
  );
  return formatTable(header.map(String), cells);
}
