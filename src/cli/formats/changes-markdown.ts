/** Prints changes as release notes: a summary, and then a section for each kind. */

import { byText } from '../../common/comparing.js';
import { groupBy } from '../../common/group-by.js';
import { counted, formatCount } from '../../common/units.js';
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

const MANY_TERMS = 20;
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
      if (kind === 'renamed') yield* under(heading, this.renameItems(own));
      else {
        yield* under(
          heading,
          kind === 'changed' ? this.changedItems(own) : this.termItems(own, kind),
        );
      }
    }
    const others = subjects.filter((own) => termOf(own) === undefined);
    yield* under(`Changed, under no term (${formatCount(others.length)})`, this.axiomItems(others));
  }

  private *termItems(subjects: readonly SubjectChange[], kind: ChangeKind): Iterable<NotesItem> {
    for (const subject of subjects) {
      const lines = this.linesOf(subject, kind).map((line) =>
        lineText(line, '  ', kind !== 'added'),
      );
      // The blank nodes of a removed term have gone with it.
      if (kind !== 'removed' || !subject.via) {
        yield { text: this.headOf(subject) + lines.join(''), subjects: [subject] };
      }
    }
  }

  /** An edit that was made to many terms would bury the others. It is written once, after them, with its terms. */
  private *changedItems(subjects: readonly SubjectChange[]): Iterable<NotesItem> {
    const edits = subjects.flatMap((subject) =>
      this.linesOf(subject, 'changed').map((line) => {
        const text = lineText(line, '  ', true);
        return { subject, text, gist: line.gist ? `  - ${inert(line.gist)}\n` : text };
      }),
    );
    const isPlain = ({ via, graph }: SubjectChange): boolean =>
      !via && graph.termType === 'DefaultGraph';
    const common = new Map(
      [
        ...groupBy(
          edits.filter(({ subject }) => isPlain(subject)),
          ({ gist }) => gist,
        ),
      ]
        .filter(([, own]) => own.length >= MANY_TERMS)
        .map(([gist, own]) => [gist, [...new Set(own.map(({ subject }) => subject))]] as const)
        .filter(([, own]) => own.length >= MANY_TERMS),
    );
    const rare = edits.filter(({ subject, gist }) => !isPlain(subject) || !common.has(gist));
    for (const [subject, own] of groupBy(rare, (edit) => edit.subject)) {
      yield {
        text: this.headOf(subject) + own.map(({ text }) => text).join(''),
        subjects: [subject],
      };
    }
    const labels = groupBy(subjects, ({ label }) => label);
    for (const [gist, own] of common) {
      const names = own.map(({ subject, label }) =>
        inert(
          this.lines.values.name({
            term: subject,
            label,
            sharesLabel: labels.get(label)?.length !== 1,
          }),
        ),
      );
      yield {
        text: `- The same edit to ${counted(own.length, 'term')}:\n${gist}  - the terms: ${names.join(', ')}\n`,
        subjects: own,
      };
    }
  }

  private *axiomItems(subjects: readonly SubjectChange[]): Iterable<NotesItem> {
    for (const subject of subjects) {
      const axiom = this.lines.axiomLine(subject);
      const lines = (axiom ? [axiom] : this.lines.linesOf(subject.changes)).map((line) =>
        lineText(line, '  ', true),
      );
      const text =
        axiom && subject.graph.termType === 'DefaultGraph'
          ? lineText(axiom, '', true)
          : this.headOf(subject) + lines.join('');
      yield { text, subjects: [subject] };
    }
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
    const remarks = remarksOn(change, this.lines, showsOldIri).map((own) => `, ${inert(own)}`);
    return `- ${label && `**${inert(label)}** `}${code(subjectName(change, this.style))}${remarks.join('')}\n`;
  }

  /** A removed term is only named. An added one has its label in its heading. */
  private linesOf({ changes, label }: SubjectChange, kind: ChangeKind): Line[] {
    if (kind === 'removed') return [];
    const inHead = changes.find(
      ({ predicate, added, annotations }) =>
        kind === 'added' &&
        !annotations &&
        RULES.labels.includes(predicate.value) &&
        added?.term.value === label,
    );
    return this.lines.linesOf(changes.filter((own) => own.kind === kind && own !== inHead));
  }
}

/** IRIs are often opaque, so people look for a term by its label. */
function byLabel(subjects: readonly SubjectChange[]): SubjectChange[] {
  const keyed = subjects.map((own) => ({
    own,
    key: own.label?.trim().toLowerCase() || `\uffff${termOf(own)}`,
  }));
  return keyed.sort((a, b) => byText(a.key, b.key)).map(({ own }) => own);
}

/** The heading goes with the first item, so that no size limit can leave it alone. */
function* under(heading: string, items: Iterable<NotesItem>): Iterable<NotesItem> {
  let start = `\n### ${heading}\n\n`;
  for (const item of items) {
    yield { ...item, text: start + item.text, section: heading };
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
