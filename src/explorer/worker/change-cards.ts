/** Changes as the page shows them: a card for each subject, in the order of their kinds. */

import type * as RDF from '@rdfjs/types';
import {
  CHANGE_KINDS,
  type ChangeKind,
  type Described,
  type LabelledTerm,
  type PropertyChange,
  type SubjectChange,
} from '../../history/changes/types.js';
import { type Line, LineWriter } from '../../history/notes/lines.js';
import { RULES } from '../../history/vocabularies/rules.js';
import { prefixesOf } from '../../query/prefixes.js';
import type { Store } from '../../query/store.js';
import { shortener } from '../../terms/shorten.js';

/** It has either values, which can be linked, or a line in which the changed words are marked. */
export interface ChangeRow {
  readonly name?: LabelledTerm;
  readonly removed?: Described | undefined;
  readonly added?: Described | undefined;
  readonly line?: Line;
}

export interface ChangeCard extends Pick<SubjectChange, 'graph' | 'kinds'> {
  /** The named term that it is listed under. An axiom may have none. */
  readonly about: LabelledTerm | undefined;
  readonly formerName: RDF.Term | undefined;
  readonly replacements: readonly LabelledTerm[];
  /** For a blank node: how it is reached, and known. */
  readonly note: string;
  readonly rows: readonly ChangeRow[];
  /** How many rows are left out. */
  readonly more: number;
}

export interface ChangeFilter {
  readonly kind?: string | undefined;
  /** A part of the subject's label, IRI or prefixed name, before or after the change. */
  readonly text?: string | undefined;
}

export type KindCounts = readonly (readonly [ChangeKind, number])[];

const MAX_ROWS = 200;

export function countKinds(subjects: readonly SubjectChange[]): KindCounts {
  return CHANGE_KINDS.map(
    (kind) => [kind, subjects.filter(({ kinds }) => kinds.includes(kind)).length] as const,
  ).filter(([, count]) => count > 0);
}

export function ofChosenKind(
  subjects: readonly SubjectChange[],
  { kind }: ChangeFilter,
): SubjectChange[] {
  const rankOf = ({ kinds }: SubjectChange): number => (kind ? 0 : CHANGE_KINDS.indexOf(kinds[0]));
  return subjects
    .filter(({ kinds }) => !kind || kinds.includes(kind as ChangeKind))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

export class CardWriter {
  private readonly lines: LineWriter;

  constructor(store: Store) {
    this.lines = new LineWriter(shortener(prefixesOf(store), { oboIds: true }));
  }

  withText(subjects: readonly SubjectChange[], { text = '' }: ChangeFilter): SubjectChange[] {
    const sought = text.trim().toLowerCase();
    return subjects.filter(({ subject, via, label = '', renamed, changes }) => {
      const terms = [via?.[0] ?? subject, renamed?.from ?? []].flat();
      const labels = changes
        .filter(({ name }) => RULES.labels.includes(name.term.value))
        .flatMap(({ removed, added }) => [removed?.term.value ?? '', added?.term.value ?? '']);
      const names = terms.flatMap((term) => [term.value, this.lines.values.shorten(term)]);
      return [label, ...labels, ...names].some((own) => own.toLowerCase().includes(sought));
    });
  }

  cardOf(own: SubjectChange): ChangeCard {
    const { subject, via, label, graph, kinds, changes, knownBy } = own;
    const { lines } = this;
    const axiom = lines.axiomLine(own);
    const path = via?.slice(1).map((step) => lines.values.shorten(step)) ?? [];
    const term = via?.[0] ?? subject;
    return {
      about: term.termType === 'BlankNode' && !own.isShared ? undefined : { term, label },
      graph,
      kinds,
      formerName: own.renamed?.from,
      replacements: own.replacements ?? [],
      note: [...path, ...(knownBy && !axiom ? [`[ ${lines.landmarkText(knownBy)} … ]`] : [])].join(
        ' / ',
      ),
      rows: axiom
        ? [{ line: axiom }]
        : changes.slice(0, MAX_ROWS).map((change) => this.rowOf(change)),
      more: axiom ? 0 : Math.max(0, changes.length - MAX_ROWS),
    };
  }

  private rowOf(change: PropertyChange): ChangeRow {
    const { name, removed, added, annotations } = change;
    const isEdit =
      removed && added && [removed, added].every(({ term }) => term.termType !== 'NamedNode');
    if (!isEdit && !annotations) return { name, removed, added };
    // The line starts with the predicate, which has a column of its own here.
    const [line] = this.lines.linesOf([change]);
    const [lead, ...spans] = line.spans;
    const text = lead.text.slice(this.lines.values.name(name).length + 1);
    return { name, line: { ...line, spans: [{ text }, ...spans] } };
  }
}
