/** Lays out the changes of a subject as nested lines, which each format then prints in its own way. */

import { unicodeEscape } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import type { Described, Property, PropertyChange, SubjectChange } from '../changes/types.js';
import { markedWords, type Span, tokensOf } from './marked-words.js';
import { cut, DETAILS, type Shorten, ValueWriter } from './value-text.js';

export interface Line {
  /** Undefined for a part of what the line above adds or removes. */
  readonly mark: 'added' | 'removed' | 'changed' | undefined;
  readonly spans: readonly Span[];
  readonly below?: readonly Line[] | undefined;
  /** If the line is the same for other terms but for its value: what it says without that. */
  readonly gist?: string;
}

/** An old and a new value stand side by side, and a blank node takes one line, up to so many characters. */
const SHORT = 70;
const ANNOTATION = 'annotation ';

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

/** Whether two texts differ only in kinds of spaces, invisible characters, or how accents are composed. */
function looksAlike([before, after]: readonly string[]): boolean {
  const look = (text: string): string =>
    text
      .replace(/\p{Zs}/gu, ' ')
      .replace(/\p{Cf}/gu, '')
      .normalize();
  return look(before) === look(after);
}

function withMore(line: Line, more: readonly Line[] | undefined): Line {
  return more?.length ? { ...line, below: [...(line.below ?? []), ...more] } : line;
}

/** For each removed text that one other predicate has gained: that addition. */
function swapsAmong(changes: readonly PropertyChange[]): Map<PropertyChange, PropertyChange> {
  const texts = changes.filter(
    ({ removed, added, annotations }) =>
      !(removed && added) && !annotations && (removed ?? added)?.term.termType === 'Literal',
  );
  const swaps = new Map<PropertyChange, PropertyChange>();
  if (!texts.some(({ removed }) => removed)) return swaps;
  for (const same of groupBy(texts, ({ removed, added }) => (removed ?? added)?.term).values()) {
    const [removal, addition] = [same.find((own) => own.removed), same.find((own) => own.added)];
    if (same.length === 2 && removal && addition) swaps.set(removal, addition);
  }
  return swaps;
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
    if (before === after && changes.some((own) => own.isInAxiom && !own.keepsValue)) {
      return undefined;
    }
    const isPair = status === 'changed' && before !== after;
    return withMore(
      isPair
        ? pairLine('', [before, after], () => tokens)
        : { mark: status, spans: [{ text: after || before }] },
      changes
        .flatMap((own) => (own.isInAxiom ? (own.annotations ?? []) : own))
        .map((own) => this.lineOf(own, ANNOTATION)),
    );
  }

  landmarkText({ name, value }: Property): string {
    return `${this.values.name(name)} ${cut(this.values.text(value), 2 * SHORT)}`;
  }

  /** A line for each change; but one for two, where a value has only gone to another predicate. */
  linesOf(changes: readonly PropertyChange[]): Line[] {
    const swaps = swapsAmong(changes);
    const merged = new Set(swaps.values());
    return changes
      .filter((own) => !merged.has(own))
      .map((own) => {
        const successor = swaps.get(own);
        return successor ? this.swapLine(own, successor) : this.lineOf(own);
      });
  }

  private swapLine({ name }: PropertyChange, successor: PropertyChange): Line {
    const { values } = this;
    const [before, after] = [name, successor.name].map((own) => values.name(own));
    const value = cut(values.text(successor.added as Described), SHORT);
    return {
      mark: 'changed',
      spans: [
        { text: before, role: 'old' },
        { text: ' → ' },
        { text: after, role: 'new' },
        { text: ` ${value}` },
      ],
      gist: `${before} → ${after}, with the same value`,
    };
  }

  private lineOf(change: PropertyChange, prefix = ''): Line {
    const annotations = change.annotations?.map((own) => this.lineOf(own, ANNOTATION));
    return withMore(
      this.lineOfValue(change, `${prefix}${this.values.name(change.name)} `),
      annotations,
    );
  }

  private lineOfValue(change: PropertyChange, lead: string): Line {
    const { removed, added, keepsValue, inside } = change;
    if (!removed || !added) {
      return this.wholeLine(added ? 'added' : 'removed', lead, (added ?? removed) as Described);
    }
    if (keepsValue) {
      return { mark: 'changed', spans: [{ text: lead + cut(this.values.text(added), SHORT) }] };
    }
    if (inside?.length) return this.insideLine(lead, inside, change.knownBy);
    let [writer, texts] = [this.values, ['', '']];
    for (writer of this.writers) {
      texts = [writer.text(removed), writer.text(added)];
      if (texts[0] !== texts[1]) break;
    }
    if (looksAlike(texts)) {
      texts = texts.map((text) => text.replace(/[^ -~]/g, unicodeEscape));
      return pairLine(lead, texts, () => texts.map(tokensOf));
    }
    // An IRI or a label is marked whole.
    const isName = ({ term }: Described): boolean => term.termType === 'NamedNode';
    if (isName(removed) || isName(added)) {
      return pairLine(lead, texts, () => texts.map((text) => [text]));
    }
    return pairLine(lead, texts, () => [writer.tokens(removed), writer.tokens(added)]);
  }

  /** One change within a blank node takes one line. */
  private insideLine(
    lead: string,
    inside: readonly PropertyChange[],
    knownBy: Property | undefined,
  ): Line {
    const text = `${lead}[ ${knownBy ? `${this.landmarkText(knownBy)} ` : ''}… ]`;
    if (inside.length === 1) return this.lineOf(inside[0], `${text} `);
    return { mark: 'changed', spans: [{ text }], below: inside.map((own) => this.lineOf(own)) };
  }

  private wholeLine(mark: Line['mark'], lead: string, value: Described): Line {
    const { properties, phrase } = value;
    const isTree = properties !== undefined && phrase === undefined;
    const isDeep = isTree && properties.some((own) => own.value.properties && !own.value.phrase);
    const text = isDeep ? undefined : this.values.text(value);
    if (text !== undefined && (!isTree || text.length <= SHORT)) {
      return { mark, spans: [{ text: lead + text }] };
    }
    return {
      mark,
      spans: [{ text: `${lead}[ … ]` }],
      below: properties?.map((own) => this.propertyLine(own)),
    };
  }

  private propertyLine({ name, value, annotations }: Property, prefix = ''): Line {
    return withMore(
      this.wholeLine(undefined, `${prefix}${this.values.name(name)} `, value),
      annotations?.map((own) => this.propertyLine(own, ANNOTATION)),
    );
  }
}
