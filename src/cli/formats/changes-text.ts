/** Changes by subject, for a terminal. */

import type * as RDF from '@rdfjs/types';
import type { Changes, SubjectChange } from '../../history/changes/types.js';
import { type Line, LineWriter } from '../../history/notes/lines.js';
import type { Span } from '../../history/notes/marked-words.js';
import { hiddenText, kindsText, movesOf } from '../../history/notes/overview.js';
import { escapeUnprintable } from '../../terms/shorten.js';
import type { Notes, NotesItem } from './notes.js';
import type { Style } from './style.js';

const MARKS = { added: '+', removed: '-', changed: '~' };

/** A blank node shows its label only if other lines name it so. */
export function subjectName({ subject, via, isShared }: SubjectChange, style: Style): string {
  const own = subject.termType === 'BlankNode' && !isShared ? '[ ]' : style.term(subject);
  return [...(via ?? []).map(style.term), own].join(' / ');
}

/** What a heading says of a term besides its name. */
export function remarksOn(change: SubjectChange, lines: LineWriter, showsOldIri = true): string[] {
  const { graph, renamed, replacements, wasDeprecated, knownBy } = change;
  const { values } = lines;
  const both = ({ term, label }: { term: RDF.Term; label?: string | undefined }): string =>
    values.name({ term, label, sharesLabel: true });
  return [
    graph.termType === 'DefaultGraph' ? [] : `in ${values.shorten(graph)}`,
    knownBy ? `with ${lines.landmarkText(knownBy)}` : [],
    renamed && showsOldIri ? `was ${values.shorten(renamed.from)}` : [],
    replacements?.length ? `replaced by ${replacements.map(both).join(' and ')}` : [],
    wasDeprecated ? 'deprecated earlier' : [],
  ].flat();
}

export class ChangesText {
  private readonly lines: LineWriter;

  constructor(
    private readonly style: Style,
    private readonly indent = '',
  ) {
    this.lines = new LineWriter(style.term);
  }

  /** The moves, and then the subjects. A term that has only moved with many others is not listed. */
  *itemsOf(subjects: readonly SubjectChange[]): Iterable<NotesItem> {
    const moves = movesOf(subjects);
    const unlisted = new Set(
      moves.flatMap((move) =>
        move.listsTerms ? [] : move.subjects.filter((own) => own.changes.length === 0),
      ),
    );
    for (const move of moves) {
      yield {
        text: `${this.indent}${move.text}\n`,
        subjects: move.subjects.filter((own) => unlisted.has(own)),
      };
    }
    for (const own of subjects) {
      if (!unlisted.has(own)) yield { text: this.subjectText(own), subjects: [own] };
    }
  }

  private subjectText(change: SubjectChange): string {
    const { style, indent } = this;
    const { status, label, changes, kinds, graph } = change;
    const axiom = this.lines.axiomLine(change);
    if (axiom && graph.termType === 'DefaultGraph') return this.lineText(axiom, indent);
    const remarks = [
      ...(label === undefined ? [] : [escapeUnprintable(JSON.stringify(label))]),
      ...(kinds.includes('deprecated') ? ['deprecated'] : []),
      ...remarksOn(change, this.lines),
    ];
    const head = `${indent}${style.paint(status, MARKS[status])} ${style.paint('strong', subjectName(change, style))}`;
    let text = `${[head, ...remarks.map((remark) => style.paint('faint', remark))].join('  ')}\n`;
    for (const line of axiom ? [axiom] : this.lines.linesOf(changes)) {
      text += this.lineText(line, `${indent}    `);
    }
    return text;
  }

  private lineText({ mark, spans, below }: Line, indent: string, above?: Line['mark']): string {
    const { style } = this;
    const colour = mark ?? above;
    const start = mark ? `${MARKS[mark]} ` : '';
    const body = spans.map((span) => this.spanText(span)).join('');
    const own =
      colour === 'changed'
        ? style.paint(colour, start) + body
        : style.paint(colour ?? 'faint', start + body);
    return `${indent}${own}\n${below?.map((line) => this.lineText(line, `${indent}    `, colour)).join('') ?? ''}`;
  }

  /** The marks are those of `git diff --word-diff`. */
  private spanText({ text, role }: Span): string {
    if (role === undefined) return text;
    if (role === 'deleted') return this.style.paint('removed', `[-${text}-]`);
    if (role === 'inserted') return this.style.paint('added', `{+${text}+}`);
    return this.style.paint(role === 'old' ? 'removed' : 'added', text);
  }
}

export function textNotes(
  { title, counts }: { title: string; counts: string },
  changes: Changes,
  style: Style,
): Notes {
  const hidden = hiddenText(changes);
  function* items(): Iterable<NotesItem> {
    for (const item of new ChangesText(style).itemsOf(changes.subjects)) {
      yield { ...item, text: `\n${item.text}` };
    }
  }
  return {
    head: `${title}: ${counts}\n${kindsText(changes)}\n${hidden ? `${style.paint('faint', hidden)}\n` : ''}`,
    items: items(),
  };
}
