/** Tells what has happened to each subject of a comparison. */

import { byText } from '../../common/comparing.js';
import { REIFIES } from '../vocabularies/rdf.js';
import { RULES } from '../vocabularies/rules.js';
import { iriOf } from '../vocabularies/vocabulary.js';
import type { Comparison, SubjectDifference } from './compare.js';
import { inReadingOrder, ValueDescriber } from './describe-values.js';
import { type Difference, statementIn } from './differences.js';
import { Labels } from './labels.js';
import { isNamed, type KeyedTerm } from './terms.js';
import {
  CHANGE_KINDS,
  type ChangeKind,
  type Changes,
  type Property,
  type SubjectChange,
} from './types.js';
import { AFTER, BEFORE, type Side, type Triple, type VersionPair } from './version-pair.js';

/** `rdfs:label` and `skos:prefLabel`. Another predicate counts only if it gives the term the label that is shown. */
const MAIN_LABELS = RULES.labels.slice(0, 2);

type Status = SubjectChange['status'];

function statusOfTerm(pair: VersionPair, term: KeyedTerm, { renames }: Comparison): Status {
  if (renames.of(term)) return 'changed';
  const [was, is] = [pair.describes(BEFORE, term), pair.describes(AFTER, term)];
  return was === is ? 'changed' : is ? 'added' : 'removed';
}

function statusOf(
  pair: VersionPair,
  { subject, isOn }: SubjectDifference,
  comparison: Comparison,
): Status {
  if (!isOn) return statusOfTerm(pair, subject, comparison);
  return isOn[BEFORE] ? (isOn[AFTER] ? 'changed' : 'removed') : 'added';
}

function deprecates({ predicate, object }: Triple): boolean {
  return RULES.deprecates(predicate.term.value, object.term);
}

class Describer {
  private readonly labels: Labels;
  private readonly values: ValueDescriber;

  constructor(
    private readonly pair: VersionPair,
    private readonly comparison: Comparison,
    language: string | undefined,
  ) {
    this.labels = new Labels(pair, language?.toLowerCase());
    this.values = new ValueDescriber(this.labels, comparison.rules, comparison.renames);
  }

  describe(own: SubjectDifference): SubjectChange {
    const { subject, graph, rename, via, root } = own;
    const status = statusOf(this.pair, own, this.comparison);
    const differences = inReadingOrder(own.differences);
    const whole = this.kindOfWhole(own, status);
    const axioms = [root?.removed, root?.added].map(
      (statement) => statement && this.comparison.rules.readAxiom(statement.value.statements ?? []),
    );
    const isAxiom =
      root &&
      Boolean(root.removed) === Boolean(axioms[BEFORE]) &&
      Boolean(root.added) === Boolean(axioms[AFTER]);
    const stated = isAxiom && new Set(axioms.flatMap((axiom) => axiom?.stated ?? []));
    const changes = differences.map((difference) => {
      const change = this.values.change(difference);
      change.kind = whole ?? this.kindOf(difference, own);
      if (stated && stated.has(statementIn(difference))) change.isInAxiom = true;
      return change;
    });
    const kinds = new Set(whole ? [whole] : changes.map(({ kind }) => kind));
    if (rename) kinds.add('renamed');
    const [removed, added] = axioms.map(
      (axiom, side) =>
        axiom && this.values.phraseOf(axiom.reading, side as Side, status === 'changed'),
    );
    const knownBy = status === 'changed' ? this.landmarkOf(own) : undefined;
    return {
      subject: subject.term,
      graph: graph.term,
      via: via?.map(({ term }) => term),
      label: this.labels.textOf(via?.[0] ?? subject, status === 'removed' ? BEFORE : AFTER),
      status,
      changes,
      kinds: CHANGE_KINDS.filter((kind) => kinds.has(kind)),
      ...(rename && { renamed: { from: rename.from.term, move: rename.move } }),
      ...(whole === 'deprecated' && { replacements: this.replacementsOf(subject) }),
      ...(whole === 'removed' && { wasDeprecated: this.isDeprecated(via?.[0] ?? subject, BEFORE) }),
      ...(isAxiom && { axiom: { ...(removed && { removed }), ...(added && { added }) } }),
      ...(knownBy && { knownBy }),
      ...(subject.isBlank && !root && { isShared: true }),
    };
  }

  /** A blank node is known by one of its statements, and a named reifier by the triple that it stands for. */
  private landmarkOf({
    subject,
    statements,
    differences,
  }: SubjectDifference): Property | undefined {
    if (subject.isBlank) return this.values.landmarkOf(statements ?? [], differences);
    const predicate = this.pair.terms.named(REIFIES);
    const [triple] = predicate ? this.pair.on(AFTER, { subject, predicate }, 1) : [];
    if (!triple || triple.onlyOn !== undefined) return undefined;
    const { term } = triple.predicate;
    return { predicate: term, name: { term }, value: { term: triple.object.term } };
  }

  /** The kind that takes in all the changes of a subject, if there is one. A blank node has that of its term. */
  private kindOfWhole(
    { subject, via, differences, rename }: SubjectDifference,
    status: Status,
  ): ChangeKind | undefined {
    if (subject.isBlank) return via ? statusOfTerm(this.pair, via[0], this.comparison) : 'changed';
    if (status !== 'changed') return status;
    const gainsMark = differences.some(({ added }) => added?.triple && deprecates(added.triple));
    return gainsMark && !this.isDeprecated(rename?.from ?? subject, BEFORE)
      ? 'deprecated'
      : undefined;
  }

  private kindOf(difference: Difference, { subject, rename }: SubjectDifference): ChangeKind {
    const { removed, added, keepsValue } = difference;
    const statement = statementIn(difference);
    if (keepsValue) return 'changed';
    if (RULES.parents.has(iriOf(statement)) && isNamed(statement.value.node)) return 'moved';
    if (!removed || !added || !RULES.labels.includes(iriOf(statement))) return 'changed';
    const isLabel =
      MAIN_LABELS.includes(iriOf(statement)) ||
      this.labels.tripleOf(rename?.from ?? subject, BEFORE)?.predicate === removed.predicate;
    return isLabel && removed.value.node.term.value !== added.value.node.term.value
      ? 'relabelled'
      : 'changed';
  }

  private isDeprecated(subject: KeyedTerm, side: Side): boolean {
    return this.pair.on(side, { subject }).some(deprecates);
  }

  private replacementsOf(subject: KeyedTerm): NonNullable<SubjectChange['replacements']> {
    return this.pair
      .on(AFTER, { subject })
      .filter(
        ({ predicate, object }) => !object.isBlank && RULES.namesReplacement(predicate.term.value),
      )
      .map(({ object }) => this.values.labelledTerm(object, AFTER));
  }
}

/** By graph and IRI. A blank node follows its term, and one without a term comes last. */
function sortKeyOf({ subject, graph, via }: SubjectDifference): string {
  const { term, isBlank } = via?.[0] ?? subject;
  return `${graph.term.value} ${isBlank ? '_' : '<'}${term.value}${via ? ` ${via[1].term.value}` : ''}`;
}

export function describe(
  pair: VersionPair,
  comparison: Comparison,
  language: string | undefined,
): Changes {
  const describer = new Describer(pair, comparison, language);
  const keyed = comparison.subjects.map((own) => ({ own, key: sortKeyOf(own) }));
  return {
    subjects: keyed.sort((a, b) => byText(a.key, b.key)).map(({ own }) => describer.describe(own)),
    shown: comparison.shown,
    hidden: comparison.hidden,
  };
}
