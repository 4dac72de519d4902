/** Lays out the changes of a subject as nested lines, which each format then prints in its own way. */

import type { Described, Property, PropertyChange, SubjectChange } from '../changes/types.js';
import { markedWords, type Span } from './marked-words.js';
import { cut, DETAILS, type Shorten, ValueWriter } from './value-text.js';

export interface Line {
  /** Undefined for a part of what the line above adds or removes. */
  readonly mark: 'added' | 'removed' | 'changed' | undefined;
  readonly spans: readonly Span[];
  readonly below?: readonly Line[] | undefined;
}

/** An old and a new value stand side by side, and a blank node takes one line, up to so many characters. */
const SHORT = 70;
const ANNOTATED = 'annotated with ';

function pairLine(
  lead: string,
  [before, after]: readonly string[],
  tokens: () => string[][],
): Line {
  const start = { text: lead };
  if (before.length + after.length <= SHORT) {
    const spans: Span[] = [
      start,
      { text: before, role: 'old' },
      { text: ' → ' },
      { text: after, role: 'new' },
    ];
    return { mark: 'changed', spans };
  }
  const marked = before === after ? undefined : markedWords(...(tokens() as [string[], string[]]));
  if (marked) return { mark: 'changed', spans: [start, ...marked] };
  const below: Line[] = [
    { mark: 'removed', spans: [{ text: before }] },
    { mark: 'added', spans: [{ text: after }] },
  ];
  return { mark: 'changed', spans: [{ text: lead.trimEnd() }], below };
}

function withMore(line: Line, more: readonly Line[] | undefined): Line {
  return more?.length ? { ...line, below: [...(line.below ?? []), ...more] } : line;
}

export class LineWriter {
  readonly values: ValueWriter;
  private readonly writers: readonly ValueWriter[];

  constructor(shorten: Shorten) {
    this.writers = DETAILS.map((detail) => new ValueWriter(shorten, detail));
    [this.values] = this.writers;
  }

  /** Undefined unless the subject is an axiom that its phrase can show. */
  axiomLine({ axiom, changes, status }: SubjectChange): Line | undefined {
    if (!axiom) return undefined;
    const tokens = [axiom.removed, axiom.added].map((own) => this.values.phrase(own ?? []));
    const [before, after] = tokens.map((own) => own.join(''));
    if (before === after && changes.some((own) => own.isInAxiom && !own.keepsValue))
      return undefined;
    const isPair = status === 'changed' && before !== after;
    return withMore(
      isPair
        ? pairLine('', [before, after], () => tokens)
        : { mark: status, spans: [{ text: after || before }] },
      changes
        .flatMap((own) => (own.isInAxiom ? (own.annotations ?? []) : own))
        .map((own) => this.lineOf(own, ANNOTATED)),
    );
  }

  lineOf(change: PropertyChange, prefix = ''): Line {
    const annotations = change.annotations?.map((own) => this.lineOf(own, ANNOTATED));
    return withMore(
      this.lineOfValue(change, `${prefix}${this.values.name(change.name)} `),
      annotations,
    );
  }

  private lineOfValue(change: PropertyChange, lead: string): Line {
    const { removed, added, keepsValue, inside } = change;
    if (!removed || !added)
      return this.wholeLine(added ? 'added' : 'removed', lead, (added ?? removed) as Described);
    if (keepsValue)
      return { mark: 'changed', spans: [{ text: lead + cut(this.values.text(added), SHORT) }] };
    if (inside?.length) return this.insideLine(lead, inside, change.knownBy);
    let [writer, texts] = [this.values, ['', '']];
    for (writer of this.writers) {
      texts = [writer.text(removed), writer.text(added)];
      if (texts[0] !== texts[1]) break;
    }
    // An IRI or a label is marked whole.
    const isName = ({ term }: Described): boolean => term.termType === 'NamedNode';
    if (isName(removed) || isName(added))
      return pairLine(lead, texts, () => texts.map((text) => [text]));
    return pairLine(lead, texts, () => [writer.tokens(removed), writer.tokens(added)]);
  }

  /** One change within a blank node takes one line. */
  private insideLine(
    lead: string,
    inside: readonly PropertyChange[],
    knownBy: Property | undefined,
  ): Line {
    const { values } = this;
    const landmark = knownBy
      ? `${values.name(knownBy.name)} ${cut(values.text(knownBy.value), SHORT)} `
      : '';
    const text = `${lead}[ ${landmark}… ]`;
    if (inside.length === 1) return this.lineOf(inside[0], `${text} `);
    return { mark: 'changed', spans: [{ text }], below: inside.map((own) => this.lineOf(own)) };
  }

  private wholeLine(mark: Line['mark'], lead: string, value: Described): Line {
    const { properties, phrase } = value;
    const isTree = properties !== undefined && phrase === undefined;
    const isDeep = isTree && properties.some((own) => own.value.properties && !own.value.phrase);
    const text = isDeep ? undefined : this.values.text(value);
    if (text !== undefined && (!isTree || text.length <= SHORT))
      return { mark, spans: [{ text: lead + text }] };
    return {
      mark,
      spans: [{ text: `${lead}[ … ]` }],
      below: properties?.map((own) => this.propertyLine(own)),
    };
  }

  private propertyLine({ name, value, annotations }: Property, prefix = ''): Line {
    return withMore(
      this.wholeLine(undefined, `${prefix}${this.values.name(name)} `, value),
      annotations?.map((own) => this.propertyLine(own, ANNOTATED)),
    );
  }
}
