/** Compares two versions as statements about named terms, and accounts for each row of their exact diff. */

import { groupBy } from '../../common/group-by.js';
import { NO_RULES, RULES, type Rules } from '../vocabularies/rules.js';
import { Differ, type Difference, statementIn } from './differences.js';
import { excerptFor } from './excerpt.js';
import type { Rename } from './find-renames.js';
import { type Folded, fold } from './fold.js';
import { restatementsAmong } from './inverses.js';
import { matchNodes } from './match-nodes.js';
import { ownersOf, type Path } from './owners.js';
import { Renames } from './renames.js';
import { SparseArray } from './sparse-array.js';
import { forEachTriple, type Statement } from './statements.js';
import { withSameDirections } from './symmetry.js';
import { isNamed, type KeyedTerm } from './terms.js';
import type { HidingRule } from './types.js';
import { AFTER, BEFORE, SIDES, type Side, type Triple, type VersionPair } from './version-pair.js';

export interface Request {
  /** The rows of the exact diff to explain. */
  readonly rows: readonly Triple[];
  /** Triples that have not changed. A change within a value that has one of them is explained too. */
  readonly context?: readonly Triple[];
  /** Whether the diff has other rows too. */
  readonly isPartial: boolean;
  readonly exact?: boolean | undefined;
  /** If given, only the terms whose IRIs start with one of these are shown. */
  readonly only?: readonly string[] | undefined;
  /** If they are known already. */
  readonly renames?: Renames | undefined;
}

export interface SubjectDifference {
  readonly subject: KeyedTerm;
  readonly graph: KeyedTerm;
  readonly differences: readonly Difference[];
  readonly rename?: Rename | undefined;
  /** For a blank node: the named term that leads to it, and the predicates on the way. */
  readonly via?: Path | undefined;
  /** For a blank node: all that the later side says of it. */
  readonly statements?: readonly Statement[] | undefined;
  /** For a blank node that nothing refers to: its whole tree on each side. */
  readonly root?: Difference;
  /** For any blank node: whether each side has it. */
  readonly isOn?: readonly boolean[];
}

export interface Comparison {
  readonly subjects: readonly SubjectDifference[];
  readonly rules: Rules;
  readonly renames: Renames;
  /** Together they count each of the request's rows once. */
  readonly shown: number;
  readonly hidden: Partial<Record<HidingRule, number>>;
}

/** A rename involves a term that one of the versions does not describe. */
function mayInvolveRename(pair: VersionPair, rows: readonly Triple[]): boolean {
  const seen = new Set<KeyedTerm>();
  return rows.some(({ subject, predicate, object, onlyOn }) =>
    [subject, predicate, object].some(
      (term) =>
        seen.size < seen.add(term).size &&
        (term.isBlank || (isNamed(term) && !pair.uses(onlyOn === BEFORE ? AFTER : BEFORE, term))),
    ),
  );
}

function forEachTripleIn({ removed, added }: Difference, visit: (triple: Triple) => void): void {
  if (removed) forEachTriple(removed, visit);
  if (added) forEachTriple(added, visit);
}

class Comparer {
  readonly rules: Rules;
  readonly renames: Renames;
  private readonly folded: readonly Folded[];
  private readonly matches: Map<KeyedTerm, KeyedTerm>;
  private readonly differ: Differ;
  private readonly owners: (node: KeyedTerm, side: Side) => Path[];
  private readonly wanted: ReadonlySet<Triple> | undefined;
  /** The triples of the differences that are left out, with the reason. */
  private readonly leftOut = new Map<Triple, HidingRule>();

  constructor(
    private readonly pair: VersionPair,
    private readonly request: Request,
  ) {
    const { isPartial, exact, context = [] } = request;
    const rows = request.rows.concat(context);
    const { terms } = pair;
    const rules = exact ? NO_RULES : RULES;
    const seeksRenames = !exact && !request.renames && (!isPartial || mayInvolveRename(pair, rows));
    const renames =
      request.renames ?? (seeksRenames ? Renames.between(pair) : new Renames(pair, []));
    const excerpt = excerptFor(rows, isPartial, { pair, rules, renames });
    this.rules = rules;
    this.renames = renames;
    this.wanted = isPartial ? new Set(rows) : undefined;
    this.folded = SIDES.map((side) => fold(excerpt, side, rules, terms));
    this.matches = matchNodes(this.folded, { rules, renames, terms });
    this.differ = new Differ(rules, renames, (node) => this.termAfter(node));
    this.owners = ownersOf(excerpt, this.folded, (term) => this.isWantedTerm(term));
  }

  subjects(): SubjectDifference[] {
    const sides = withSameDirections(this.folded, this.rules, this.renames);
    const all = [
      ...this.compareSubjects(sides.map(({ statements }) => statements)),
      ...this.compareRoots(sides.map(({ roots }) => roots)),
    ];
    return this.withoutInverses(all.filter((own) => this.isInNamespace(own)));
  }

  /** A triple counts as shown if it is part of any difference, unless only its label has changed there. */
  account(subjects: readonly SubjectDifference[]): Pick<Comparison, 'shown' | 'hidden'> {
    const { cancelled } = this.differ;
    const shownTriples = new SparseArray<boolean>();
    const show = ({ id }: Triple): void => shownTriples.set(id, true);
    for (const { differences, root } of subjects) {
      for (const own of root ? [root] : differences) {
        forEachTripleIn(own, show);
      }
    }
    const hidden: Comparison['hidden'] = {};
    let shown = 0;
    for (const row of this.request.rows) {
      const rule =
        cancelled.get(row.id) ?? (shownTriples.get(row.id) ? undefined : this.leftOut.get(row));
      if (rule) hidden[rule] = (hidden[rule] ?? 0) + 1;
      else if (shownTriples.get(row.id)) shown++;
    }
    return { shown, hidden };
  }

  /** What a term of the earlier side is on the later one. An unmatched node gets a key that no term has. */
  private termAfter(term: KeyedTerm): KeyedTerm {
    if (!term.isBlank) return this.renames.newNameOf(term);
    if (!this.folded[BEFORE].apart.has(term)) return term;
    if (!this.matches.has(term)) this.matches.set(term, { ...term, key: -2 - term.key });
    return this.matches.get(term) as KeyedTerm;
  }

  /** Joins the statements of the two sides by one of their terms. */
  private *joined(
    sides: readonly (readonly Statement[])[],
    termOf: (statement: Statement) => KeyedTerm,
  ): Iterable<[KeyedTerm, Statement[][]]> {
    const olds = groupBy(sides[BEFORE], (own) => this.termAfter(termOf(own)));
    const news = groupBy(sides[AFTER], termOf);
    for (const [term, own] of olds) yield [term, [own, news.get(term) ?? []]];
    for (const [term, own] of news) if (!olds.has(term)) yield [term, [[], own]];
  }

  private *compareSubjects(sides: readonly (readonly Statement[])[]): Iterable<SubjectDifference> {
    for (const [graph, inGraph] of this.joined(sides, (own) => own.graph)) {
      for (const [subject, own] of this.joined(inGraph, (statement) => statement.subject)) {
        const rename = this.renames.of(subject);
        const differences = this.differ
          .compare(own, rename !== undefined)
          .filter((one) => this.isWanted(one));
        const isRenamed =
          rename && own.flat().some((added) => this.isWanted({ removed: undefined, added }));
        if (differences.length === 0 && !isRenamed) continue;
        if (!subject.isBlank) yield { subject, graph, differences, rename };
        else {
          const node = (own[AFTER][0] ?? own[BEFORE][0]).subject;
          const isOn = own.map(({ length }) => length > 0);
          yield* this.underOwners({
            subject: node,
            graph,
            differences,
            isOn,
            statements: own[AFTER],
          });
        }
      }
    }
  }

  private *compareRoots(sides: readonly (readonly Statement[])[]): Iterable<SubjectDifference> {
    for (const [graph, roots] of this.joined(sides, (own) => own.graph)) {
      for (const root of this.differ.compare(roots).filter((own) => this.isWanted(own))) {
        const { subject } = statementIn(root);
        const differences = root.inside ?? this.differ.compareValues(root);
        const isOn = [root.removed !== undefined, root.added !== undefined];
        yield* this.underOwners({
          subject,
          graph,
          differences,
          root,
          isOn,
          statements: root.added?.value.statements,
        });
      }
    }
  }

  private underOwners(own: SubjectDifference): SubjectDifference[] {
    const paths = this.owners(own.subject, own.isOn?.[AFTER] ? AFTER : BEFORE);
    return paths.length > 0 ? paths.map((via) => ({ ...own, via })) : [own];
  }

  private isWantedTerm(own: KeyedTerm): boolean {
    const { only } = this.request;
    return !only || (isNamed(own) && only.some((iri) => own.term.value.startsWith(iri)));
  }

  private isWanted(difference: Difference): boolean {
    const { wanted } = this;
    let isWanted = wanted === undefined;
    if (wanted) forEachTripleIn(difference, (triple) => (isWanted ||= wanted.has(triple)));
    return isWanted;
  }

  /** What is about no term counts for each term that it names. */
  private isInNamespace({ subject, differences, rename, via, root }: SubjectDifference): boolean {
    if (!this.request.only) return true;
    const terms = [via?.[0] ?? subject, rename?.from ?? subject];
    if (root && !via) forEachTripleIn(root, ({ object }) => terms.push(object));
    if (terms.some((term) => this.isWantedTerm(term))) return true;
    for (const own of root ? [root] : differences) this.leaveOut(own, 'otherNamespaces');
    return false;
  }

  private withoutInverses(subjects: SubjectDifference[]): SubjectDifference[] {
    const restatements = restatementsAmong(subjects, this.rules);
    if (restatements.size === 0) return subjects;
    return subjects.flatMap((own) => {
      const { subject, rename } = own;
      const hidden = own.differences.filter((one) => restatements.has(one));
      // That a term has come or gone is news in any case.
      if (
        hidden.length === 0 ||
        !(rename || SIDES.every((side) => this.pair.describes(side, subject)))
      ) {
        return own;
      }
      for (const difference of hidden) this.leaveOut(difference, 'inverses');
      const differences = own.differences.filter((one) => !restatements.has(one));
      return differences.length > 0 || rename ? { ...own, differences } : [];
    });
  }

  private leaveOut(difference: Difference, rule: HidingRule): void {
    forEachTripleIn(difference, (triple) => this.leftOut.set(triple, rule));
  }
}

export function compare(pair: VersionPair, request: Request): Comparison {
  const comparer = new Comparer(pair, request);
  const subjects = comparer.subjects();
  return {
    subjects,
    rules: comparer.rules,
    renames: comparer.renames,
    ...comparer.account(subjects),
  };
}
