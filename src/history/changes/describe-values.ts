/** Turns values and their differences into what the library gives, with labels and phrases. */

import { byText } from '../../common/comparing.js';
import { RULES, type Rules } from '../vocabularies/rules.js';
import { iriOf, operandsOf, RDF_TYPE } from '../vocabularies/vocabulary.js';
import { type Difference, statementIn } from './differences.js';
import type { Labels } from './labels.js';
import type { Renames } from './renames.js';
import { isNested, type Reading, type Series, type Statement, type Value } from './statements.js';
import { isNamed, type KeyedTerm } from './terms.js';
import type { Described, LabelledTerm, Phrase, Property, PropertyChange } from './types.js';
import { AFTER, BEFORE, SIDES, type Side } from './version-pair.js';

type Draft = { -readonly [Key in keyof PropertyChange]: PropertyChange[Key] };
type Words = (string | LabelledTerm)[];

/** Enough to find a second holder of a label, besides a term and its other IRI. */
const HOLDERS = 3;

function languageOf({ value: { node } }: Statement): string {
  return node.term.termType === 'Literal' ? node.term.language : '';
}

/** `rdf:type` first, and then by predicate and language. */
function byPredicate(a: Statement, b: Statement): number {
  if (a.predicate === b.predicate) return byText(languageOf(a), languageOf(b));
  const [x, y] = [iriOf(a), iriOf(b)];
  return x === RDF_TYPE ? -1 : y === RDF_TYPE ? 1 : byText(x, y);
}

const byValue = (a: Statement, b: Statement): number =>
  byText(a.value.node.term.value, b.value.node.term.value);

export function inReadingOrder(differences: readonly Difference[]): Difference[] {
  return differences.toSorted((a, b) => {
    const [x, y] = [statementIn(a), statementIn(b)];
    return byPredicate(x, y) || Number(!a.removed) - Number(!b.removed) || byValue(x, y);
  });
}

export class ValueDescriber {
  private readonly labelled = SIDES.map(() => new Map<KeyedTerm, LabelledTerm>());

  constructor(
    private readonly labels: Labels,
    private readonly rules: Rules,
    private readonly renames: Renames,
  ) {}

  /** An exact diff shows terms as they are. A term that has no label on its side takes the other side's. */
  labelledTerm(node: KeyedTerm, side: Side): LabelledTerm {
    const { term } = node;
    if (this.rules.isExact || !isNamed(node)) return { term };
    let labelled = this.labelled[side].get(node);
    if (labelled) return labelled;
    const { labels } = this;
    const triple =
      labels.tripleOf(node, side) ?? labels.tripleOf(node, side === BEFORE ? AFTER : BEFORE);
    const partner = this.renames.partnerOf(node);
    const sharesLabel =
      triple &&
      SIDES.some((own) =>
        labels
          .holdersOf(triple, own, HOLDERS)
          .some((other) => isNamed(other) && other !== node && other !== partner),
      );
    const label = triple?.object.term.value ?? RULES.knownLabels.get(term.value);
    labelled = { term, ...(label !== undefined && { label }), ...(sharesLabel && { sharesLabel }) };
    this.labelled[side].set(node, labelled);
    return labelled;
  }

  change(difference: Difference): Draft {
    const { removed, added, keepsValue, inside, annotations } = difference;
    const { predicate } = statementIn(difference);
    const isPair = removed !== undefined && added !== undefined && !keepsValue;
    const change: Draft = {
      predicate: predicate.term,
      name: this.labelledTerm(predicate, added ? AFTER : BEFORE),
    };
    if (removed) change.removed = this.valueOf(removed, BEFORE, isPair);
    if (added) change.added = this.valueOf(added, AFTER, isPair);
    if (keepsValue) change.keepsValue = true;
    if (annotations?.length) change.annotations = this.changes(annotations);
    if (inside && added) {
      change.inside = this.changes(inside);
      const landmark = this.landmarkOf(added.value.statements ?? [], inside);
      if (landmark) change.knownBy = landmark;
    }
    return change;
  }

  /** With `sortsSets`, members stand in the same order on both sides, so that two phrases can be compared. */
  phraseOf(reading: Reading, side: Side, sortsSets: boolean): Phrase {
    const words: Words = [];
    this.write(reading, side, sortsSets, words);
    return words;
  }

  private changes(differences: readonly Difference[]): PropertyChange[] {
    return inReadingOrder(differences).map((own) => this.change(own));
  }

  /** The unchanged statement that best tells which node this is. */
  landmarkOf(
    statements: readonly Statement[],
    inside: readonly Difference[],
  ): Property | undefined {
    const changed = new Set(inside.map(({ added }) => added));
    const kept = statements.filter((own) => !changed.has(own)).sort(byPredicate);
    const landmark =
      kept.find((own) => RULES.identifiers.has(iriOf(own))) ??
      kept.find((own) => RULES.labels.includes(iriOf(own))) ??
      kept.find((own) => iriOf(own) !== RDF_TYPE && !own.value.node.isBlank) ??
      kept.find((own) => !own.value.node.isBlank);
    return landmark && this.property(landmark, AFTER, false);
  }

  private property(
    statement: Statement,
    side: Side,
    sortsSets: boolean,
    isInPhrase = false,
  ): Property {
    const { predicate, annotations } = statement;
    const said = annotations.flatMap(({ value }) => value.statements ?? []);
    return {
      predicate: predicate.term,
      name: this.labelledTerm(predicate, side),
      value: this.valueOf(statement, side, sortsSets, isInPhrase),
      ...(said.length > 0 && {
        annotations: said.map((own) => this.property(own, side, sortsSets)),
      }),
    };
  }

  private valueOf(
    { value, predicate }: { value: Value; predicate?: KeyedTerm },
    side: Side,
    sortsSets: boolean,
    isInPhrase = false,
  ): Described {
    const { node, statements, items } = value;
    if (!isNested(value)) return this.labelledTerm(node, side);
    const rule = items && predicate && this.rules.lists.get(predicate.term.value);
    const members = rule?.joiner ? operandsOf(value) : undefined;
    const series = rule?.joiner && members && { members, joiner: rule.joiner, isSet: rule.isSet };
    const reading = isInPhrase ? undefined : series ? { words: [series] } : value.reading;
    const isCovered = isInPhrase || reading !== undefined;
    const described = {
      term: node.term,
      ...(reading && { phrase: this.phraseOf(reading, side, sortsSets) }),
    };
    if (items) {
      const ordered = sortsSets && rule?.isSet ? this.sorted(items) : items;
      return {
        ...described,
        items: ordered.map((item) => this.valueOf({ value: item }, side, sortsSets, isCovered)),
      };
    }
    const ordered = (statements ?? []).toSorted((a, b) => byPredicate(a, b) || byValue(a, b));
    return {
      ...described,
      properties: ordered.map((own) => this.property(own, side, sortsSets, isCovered)),
    };
  }

  private write({ words }: Reading, side: Side, sortsSets: boolean, out: Words): void {
    for (const word of words) {
      if (typeof word === 'string') out.push(word);
      else if ('members' in word) this.writeSeries(word, side, sortsSets, out);
      else this.writeOperand(word, side, sortsSets, out);
    }
  }

  private writeSeries(
    { members, joiner, isSet }: Series,
    side: Side,
    sortsSets: boolean,
    out: Words,
  ): void {
    (sortsSets && isSet ? this.sorted(members) : members).forEach((member, i) => {
      if (i > 0) out.push(joiner);
      this.writeOperand(member, side, sortsSets, out);
    });
  }

  private writeOperand(
    { node, reading, items }: Value,
    side: Side,
    sortsSets: boolean,
    out: Words,
  ): void {
    const inner =
      reading ?? (items && { words: [{ members: items, joiner: ' o ', isSet: false }] });
    if (!inner) out.push(this.labelledTerm(node, side));
    else if (reading?.isTight) this.write(inner, side, sortsSets, out);
    else {
      out.push('(');
      this.write(inner, side, sortsSets, out);
      out.push(')');
    }
  }

  /** Named terms first. The order depends neither on blank labels nor on renames. */
  private sorted(values: readonly Value[]): Value[] {
    const textOf = (value: Value): string => {
      const { node, statements = [], items = [] } = value;
      if (!isNested(value)) {
        return node.isBlank ? '' : ` ${this.renames.newNameOf(node).term.value}`;
      }
      const parts = statements.map((own) => `${iriOf(own)} ${textOf(own.value)}`);
      return `[${[...parts, ...items.map(textOf)].sort().join()}]`;
    };
    const keyed = values.map((value) => ({ value, text: textOf(value) }));
    return keyed.sort((a, b) => byText(a.text, b.text)).map(({ value }) => value);
  }
}
