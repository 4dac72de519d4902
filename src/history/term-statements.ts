/** The statements about one term, at any version, with their blank values nested. */

import { SUBJECT } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { HOLDS } from '../../layers/ver/ver-layer.js';
import { ALL_TRIPLES } from '../query/id-pattern.js';
import { rangesOf } from '../query/ranges.js';
import { Canonical } from './changes/canonical.js';
import { excerptFor } from './changes/excerpt.js';
import { fold } from './changes/fold.js';
import { Renames } from './changes/renames.js';
import { forEachTriple, NO_STATEMENTS, type Statement } from './changes/statements.js';
import type { KeyedTerm, TermTable } from './changes/terms.js';
import { AFTER, type Triple, VersionPair } from './changes/version-pair.js';
import type { Rules } from './vocabularies/rules.js';

export class TermStatements {
  private readonly canonical: Canonical;
  private readonly byVersion = new Map<number, Map<string, Statement>>();

  constructor(
    private readonly subject: KeyedTerm,
    private readonly terms: TermTable,
    private readonly rules: Rules,
    /** Picks the triples whose statements are wanted. */
    private readonly takes: (triple: Triple) => boolean = () => true,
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
    const rows = pair
      .rows({ ...ALL_TRIPLES, subject, possible: subject !== NONE })
      .filter(this.takes);
    const excerpt = excerptFor(rows, true, { pair, rules, renames: new Renames(pair, []) });
    const { statements, roots } = fold(excerpt, AFTER, rules, terms);
    // A blank subject is found inside the tree that it belongs to.
    const within = (own: Statement): Statement[] => [
      own,
      ...(own.value.statements ?? []).flatMap(within),
    ];
    const all = this.subject.isBlank ? [...statements, ...roots].flatMap(within) : statements;
    const plain = all
      .filter((own) => own.subject === this.subject && own.triple && this.takes(own.triple))
      .map((own) => ({ ...own, annotations: NO_STATEMENTS, copies: NO_STATEMENTS }));
    return new Map(plain.map((own) => [`${own.graph.key} ${canonical.ofStatement(own)}`, own]));
  }
}
