/** Changes by subject, for a terminal. */
import type { Described, PropertyChange, SubjectChange } from '../../history/changes.js';
import { escapeUnprintable } from '../../terms/shorten.js';
import type { Style } from './style.js';

const MARKS = { added: '+', removed: '-', changed: '~' };
/** An old and a new value share a line if they fit in so many characters. */
const SHORT_PAIR = 70;

/** Writes a value as Turtle. With an `indent`, a blank node takes one line per property. */
export function valueText(
  { term, items, properties }: Described,
  style: Style,
  indent?: string,
): string {
  if (items) return `( ${items.map((item) => valueText(item, style, indent)).join(' ')} )`;
  if (!properties) return style.term(term);
  const inner = indent && `${indent}  `;
  const lines = properties.map(
    ({ predicate, value }) => `${style.term(predicate)} ${valueText(value, style, inner)}`,
  );
  return inner
    ? `[\n${lines.map((line) => `${inner}${line}\n`).join('')}${indent}]`
    : `[ ${lines.join(' ; ')} ]`;
}

export function subjectName({ subject, via }: SubjectChange, style: Style): string {
  return via ? `${via.map(style.term).join(' / ')} / [ ]` : style.term(subject);
}

function changeLines(
  { predicate, removed, added }: PropertyChange,
  style: Style,
  indent: string,
): string {
  const name = style.term(predicate);
  const [before, after] = [removed, added].map(
    (value) => value && valueText(value, style, `${indent}${removed && added ? '    ' : '  '}`),
  );
  if (!before || !after) {
    return style.paint(
      after ? 'added' : 'removed',
      `${indent}${after ? '+' : '-'} ${name} ${after ?? before}`,
    );
  }
  const head = `${indent}${style.paint('changed', `~ ${name}`)}`;
  return before.length + after.length <= SHORT_PAIR && !(before + after).includes('\n')
    ? `${head} ${style.paint('removed', before)} → ${style.paint('added', after)}`
    : `${head}\n${indent}  ${style.paint('removed', `- ${before}`)}\n${indent}  ${style.paint('added', `+ ${after}`)}`;
}

export function subjectText(change: SubjectChange, style: Style, indent = ''): string {
  const { status, label, graph, changes } = change;
  const notes = [
    label === undefined ? [] : escapeUnprintable(JSON.stringify(label)),
    graph.termType === 'DefaultGraph' ? [] : `in ${style.term(graph)}`,
  ].flat();
  const head = `${indent}${style.paint(status, MARKS[status])} ${style.paint('strong', subjectName(change, style))}`;
  return `${[head, ...notes.map((note) => style.paint('faint', note))].join('  ')}\n${changes.map((own) => `${changeLines(own, style, `${indent}    `)}\n`).join('')}`;
}
