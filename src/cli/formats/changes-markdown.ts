/** Prints changes as release notes. Text from the data is escaped, so it never becomes markup. */

import { groupBy } from '../../common/group-by.js';
import { formatCount } from '../../common/units.js';
import type { SubjectChange } from '../../history/changes.js';
import { escapeUnprintable } from '../../terms/shorten.js';
import { subjectName, valueText } from './changes-text.js';
import type { Style } from './style.js';

function plain(text: string): string {
  return escapeUnprintable(text).replace(
    /[\\`*_[\]<>&#|~!@$]|:(?=\S)|(?<=www)\.|^[-+=]|(?<=^\d+)[.)]/gi,
    '\\$&',
  );
}

function code(text: string): string {
  const fence = '`'.repeat(
    1 + (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0),
  );
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `${fence}${text}${fence}`;
}

function itemOf(change: SubjectChange, style: Style): string {
  const { label, graph, changes, status, subject } = change;
  const head = `- ${label?.trim() ? `**${plain(label.trim())}** ` : ''}${code(subjectName(change, style))}${graph.termType === 'DefaultGraph' ? '' : ` in ${code(style.term(graph))}`}\n`;
  if (status !== 'changed' && subject.termType !== 'BlankNode') return head;
  const lines = changes.map(({ predicate, removed, added }) => {
    const [before, after] = [removed, added].map((value) => value && code(valueText(value, style)));
    return `  - ${code(style.term(predicate))}: ${before && after ? `${before} → ${after}` : after ? `added ${after}` : `removed ${before}`}\n`;
  });
  return head + lines.join('');
}

export function* markdownOf(
  { title, counts, warning }: { title: string; counts: string; warning: string | undefined },
  changes: readonly SubjectChange[],
  style: Style,
): Iterable<string> {
  yield `## ${plain(title)}\n\n${counts}.\n`;
  if (warning) yield `\n**Warning:** ${plain(warning)}\n`;
  // A node that is added or removed under a term counts as a change to that term.
  const sections = groupBy(changes, ({ status, via }) => (via ? 'changed' : status));
  for (const [status, heading] of [
    ['added', 'Added'],
    ['removed', 'Removed'],
    ['changed', 'Changed'],
  ] as const) {
    const own = sections.get(status) ?? [];
    const terms = own
      .map(({ subject, via }) => via?.[0] ?? subject)
      .filter(({ termType }) => termType !== 'BlankNode');
    if (own.length > 0) {
      yield `\n### ${heading} terms (${formatCount(new Set(terms.map(({ value }) => value)).size)})\n\n`;
    }
    for (const change of own) yield itemOf(change, style);
  }
}
