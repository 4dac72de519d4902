/** What `--dry-run` prints. */
import type { Preview } from '../../builder/options/options.js';
import { formatTable } from './table.js';

const MARKS = { dump: '', added: '+ ', deleted: '- ', patch: 'patch ' };

export function formatPreview({ versions }: Preview): string {
  const rows = versions.flatMap(({ index, label, date, tags = [], files }) => {
    const [first, ...more] = files.map(({ name, role }) => MARKS[role] + name);
    return [
      [index, label && [label, ...tags].join(', '), date, first],
      ...more.map((name) => ['', '', '', name]),
    ];
  });
  return formatTable(['index', 'label', 'date', 'files'], rows);
}
