/** Prints changes as release notes: a summary, and then a section for each kind. */

import { formatCount } from '../../common/units.js';
import {
  CHANGE_KINDS,
  type ChangeKind,
  type Changes,
  type SubjectChange,
} from '../../history/changes/types.js';
import { type Line, LineWriter } from '../../history/notes/lines.js';
import type { Span } from '../../history/notes/marked-words.js';
import {
  countOf,
  hiddenText,
  kindsText,
  movesOf,
  ofKind,
  termOf,
} from '../../history/notes/overview.js';
import { RULES } from '../../history/vocabularies/rules.js';
import { escapeUnprintable } from '../../terms/shorten.js';
import { remarksOn, subjectName } from './changes-text.js';
import { code, inert } from './markdown-text.js';
import type { Notes, NotesItem } from './notes.js';
import type { Style } from './style.js';

const VERBS = { added: 'added ', removed: 'removed ', changed: '' };

function spanText({ text, role }: Span): string {
  if (role !== 'deleted' && role !== 'inserted') return inert(text);
  const tag = role === 'deleted' ? 'del' : 'ins';
  return `<${tag}>${text.trim() ? inert(text) : '␣'.repeat(text.length)}</${tag}>`;
}

/** Under a term that is added, every line is added, and none says so. */
function lineText({ mark, spans, below }: Line, indent: string, hasVerbs: boolean): string {
  const verb = mark && hasVerbs ? VERBS[mark] : '';
  const own = `${indent}- ${verb}${spans.map(spanText).join('')}\n`;
  return own + (below?.map((line) => lineText(line, `${indent}  `, hasVerbs)).join('') ?? '');
}

class Sections {
  private readonly lines: LineWriter;

  constructor(private readonly style: Style) {
    this.lines = new LineWriter(style.term);
  }

  *itemsOf(subjects: readonly SubjectChange[]): Iterable<NotesItem> {
    const named = byLabel(subjects.filter((own) => termOf(own) !== undefined));
    for (const kind of CHANGE_KINDS) {
      const own = ofKind(named, kind);
      const heading = `${kind[0].toUpperCase()}${kind.slice(1)} terms (${formatCount(countOf(own))})`;
      yield* under(heading, kind === 'renamed' ? this.renameItems(own) : this.termItems(own, kind));
    }
    const others = subjects.filter((own) => termOf(own) === undefined);
    yield* under(
      `Changed, under no term (${formatCount(others.length)})`,
      this.termItems(others, 'changed'),
    );
  }

  private *termItems(subjects: readonly SubjectChange[], kind: ChangeKind): Iterable<NotesItem> {
    for (const subject of subjects)
      yield { text: this.subjectText(subject, kind), subjects: [subject] };
  }

  private *renameItems(all: readonly SubjectChange[]): Iterable<NotesItem> {
    for (const { text, subjects, listsTerms } of movesOf(all)) {
      const terms = listsTerms ? subjects.map((own) => `  ${this.headOf(own, true)}`) : [];
      yield { text: `- ${inert(text)}\n${terms.join('')}`, subjects };
    }
  }

  /** The old IRI of a term is left out where it follows from the move of its namespace. */
  private headOf(change: SubjectChange, showsOldIri = change.renamed?.move.by === 'label'): string {
    const label = escapeUnprintable(change.label?.trim() ?? '');
    const { renamed, ...plain } = change;
    const remarks = remarksOn(showsOldIri ? change : plain, this.lines).map(
      (own) => `, ${inert(own)}`,
    );
    return `- ${label && `**${inert(label)}** `}${code(subjectName(change, this.style))}${remarks.join('')}\n`;
  }

  private subjectText(change: SubjectChange, kind: ChangeKind): string {
    const axiom = this.lines.axiomLine(change);
    if (axiom && change.graph.termType === 'DefaultGraph') return lineText(axiom, '', true);
    if (axiom) return this.headOf(change) + lineText(axiom, '  ', true);
    if (kind === 'removed') return change.via ? '' : this.headOf(change);
    const isInHead = ({
      predicate,
      added,
      annotations,
    }: SubjectChange['changes'][number]): boolean =>
      kind === 'added' &&
      !annotations &&
      predicate.value === RULES.labels[0] &&
      added?.term.value === change.label;
    const own = change.changes.filter((one) => one.kind === kind);
    const shown = own.filter(isInHead).length === 1 ? own.filter((one) => !isInHead(one)) : own;
    return (
      this.headOf(change) +
      shown.map((one) => lineText(this.lines.lineOf(one), '  ', kind !== 'added')).join('')
    );
  }
}

/** IRIs are often opaque, so people look for a term by its label. */
function byLabel(subjects: readonly SubjectChange[]): SubjectChange[] {
  const keyed = subjects.map((own) => ({
    own,
    key: own.label?.trim().toLowerCase() || `\uffff${termOf(own)}`,
  }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ own }) => own);
}

/** The heading goes with the first item, so that no size limit can leave it alone. */
function* under(heading: string, items: Iterable<NotesItem>): Iterable<NotesItem> {
  let start = `\n### ${heading}\n\n`;
  for (const item of items) {
    yield { ...item, text: start + item.text };
    start = '';
  }
}

export function markdownNotes(
  { title, counts, warning }: { title: string; counts: string; warning: string | undefined },
  changes: Changes,
  style: Style,
): Notes {
  const paragraphs = [
    `## ${inert(title)}`,
    kindsText(changes),
    [`${counts}.`, hiddenText(changes) ?? []].flat().join(' '),
    ...(warning ? [`**Warning:** ${inert(escapeUnprintable(warning))}`] : []),
  ];
  return {
    head: `${paragraphs.join('\n\n')}\n`,
    items: new Sections(style).itemsOf(changes.subjects),
  };
}
