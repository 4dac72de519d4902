/** For each statement about a term, the version that brought it. */

import type * as RDF from '@rdfjs/types';
import { SUBJECT } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { HOLDS } from '../../layers/ver/ver-layer.js';
import type { Archive } from '../api/archive.js';
import type { VersionInfo } from '../format/version-table.js';
import { ALL_TRIPLES } from '../query/id-pattern.js';
import { rangesOf } from '../query/ranges.js';
import type { Selector } from '../query/selectors.js';
import { rowAt } from '../query/version-lookup.js';
import { branchOf } from './branches.js';
import { Canonical } from './changes/canonical.js';
import { inReadingOrder, ValueDescriber } from './changes/describe-values.js';
import { excerptFor } from './changes/excerpt.js';
import { fold } from './changes/fold.js';
import { Labels } from './changes/labels.js';
import { Renames } from './changes/renames.js';
import { forEachTriple, NO_STATEMENTS, type Statement } from './changes/statements.js';
import { type KeyedTerm, TermTable } from './changes/terms.js';
import type { Described, Property } from './changes/types.js';
import { AFTER, VersionPair } from './changes/version-pair.js';
import { checkReading, type ReadingOptions } from './diff.js';
import { withQueries } from './reading.js';
import { NO_RULES, RULES, type Rules } from './vocabularies/rules.js';

export interface BlameOptions extends ReadingOptions {
  /** The latest by default. */
  readonly at?: Selector | undefined;
}

export interface BlameEntry extends Omit<Property, 'annotations'> {
  readonly graph: RDF.Term;
  /** The statement has held in every version from this one on. */
  readonly version: VersionInfo;
}

/** The statements about one term, at any version. */
class TermStatements {
  private readonly canonical: Canonical;
  private readonly byVersion = new Map<number, Map<string, Statement>>();

  constructor(
    private readonly subject: KeyedTerm,
    private readonly terms: TermTable,
    private readonly rules: Rules,
  ) {
    this.canonical = new Canonical({ rules, ignoresOrder: true, keyOf: ({ key }) => key });
  }

  /** By a text that is equal for the same statement in any version. Annotations do not count. */
  at(version: number): ReadonlyMap<string, Statement> {
    let statements = this.byVersion.get(version);
    if (!statements) this.byVersion.set(version, (statements = this.read(version)));
    return statements;
  }

  /** A statement with blank nodes may be older than its triples, if their labels or their order have changed. */
  startOf(key: string, version: number): number {
    let start = version + 1;
    for (
      let own = this.at(version).get(key);
      own;
      own = start > 0 ? this.at(start - 1).get(key) : undefined
    ) {
      start = this.startOfTriples(own, start - 1);
      if (own.value.size === 1 && !own.value.node.isBlank) break;
    }
    return start;
  }

  /** The first version since which all its triples have held, up to `version`. */
  private startOfTriples(statement: Statement, version: number): number {
    const { store, block, turns } = this.terms.queries;
    let start = 0;
    forEachTriple(statement, ({ id }) => {
      block.length = 0;
      block.add(id, HOLDS);
      store.ver.readTurns(block, turns);
      start = Math.max(start, rangesOf(turns, 0, [0, version]).at(-1)?.[0] ?? 0);
    });
    return start;
  }

  private read(version: number): Map<string, Statement> {
    const { terms, rules, canonical } = this;
    const pair = new VersionPair(terms, -1, version);
    const subject = pair.store.idOfIdentity(SUBJECT, this.subject.key);
    const rows = pair.rows({ ...ALL_TRIPLES, subject, possible: subject !== NONE });
    const excerpt = excerptFor(rows, true, { pair, rules, renames: new Renames(pair, []) });
    const { statements, roots } = fold(excerpt, AFTER, rules, terms);
    // A blank subject is found inside the tree that it belongs to.
    const within = (own: Statement): Statement[] => [
      own,
      ...(own.value.statements ?? []).flatMap(within),
    ];
    const all = this.subject.isBlank ? [...statements, ...roots].flatMap(within) : statements;
    const plain = all
      .filter((own) => own.subject === this.subject && own.triple)
      .map((own) => ({ ...own, annotations: NO_STATEMENTS, copies: NO_STATEMENTS }));
    return new Map(plain.map((own) => [`${own.graph.key} ${canonical.ofStatement(own)}`, own]));
  }
}

/** The statements that have the term for their subject. A blank value counts as a part of its statement. */
export function blame(
  archive: Archive,
  term: RDF.Term | string,
  { at, exact, language }: BlameOptions = {},
): BlameEntry[] {
  checkReading({ language });
  const asked = archive.indexOf(at);
  const line = withQueries(archive, ({ store: { versions } }) =>
    versions.rowsTo(asked).map(
      ({ index }) =>
        () =>
          versions.describe(rowAt(versions, index)),
    ),
  );
  const [view, version] = branchOf(archive, asked);
  return withQueries(view, (queries) => {
    const terms = new TermTable(queries);
    const subject = terms.find(queries.patterns.spellPattern({ subject: term })[0]);
    if (!subject) return [];
    const rules = exact ? NO_RULES : RULES;
    const statements = new TermStatements(subject, terms, rules);
    const pair = new VersionPair(terms, -1, version);
    const values = new ValueDescriber(
      new Labels(pair, language?.toLowerCase()),
      rules,
      new Renames(pair, []),
    );
    const keys = new Map(Array.from(statements.at(version), ([key, own]) => [own, key]));
    return inReadingOrder(Array.from(keys.keys(), (added) => ({ removed: undefined, added }))).map(
      (difference) => {
        const statement = difference.added as Statement;
        const { predicate, name, added } = values.change(difference);
        const start = statements.startOf(keys.get(statement) as string, version);
        return {
          graph: statement.graph.term,
          predicate,
          name,
          value: added as Described,
          version: line[start](),
        };
      },
    );
  });
}
