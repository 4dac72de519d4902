/** The statements whose values are blank nodes, such as restrictions. New labels for the nodes do not end one. */

import type * as RDF from '@rdfjs/types';
import { ValueDescriber } from '../../history/changes/describe-values.js';
import { Renames } from '../../history/changes/renames.js';
import type { Statement } from '../../history/changes/statements.js';
import type { KeyedTerm } from '../../history/changes/terms.js';
import type { Described, LabelledTerm } from '../../history/changes/types.js';
import { scopesUnder } from '../../history/log-scopes.js';
import { forEachStretch } from '../../history/reading.js';
import { TermStatements } from '../../history/term-statements.js';
import { RULES } from '../../history/vocabularies/rules.js';
import type { VersionRange } from '../../query/ranges.js';
import { Selection } from '../../query/selection.js';
import type { TermReader } from './term-reader.js';

interface NestedStatement {
  readonly predicate: LabelledTerm;
  readonly value: Described;
  readonly graph: RDF.Term;
  readonly versions: readonly VersionRange[];
}

/** The versions in which a triple under the term came or went, in order; and then the number of versions. */
function turnsUnder({ terms, queries: { store } }: TermReader, subject: KeyedTerm): number[] {
  const turns = new Set([store.versions.count]);
  for (const { pattern } of scopesUnder(subject, terms)) {
    forEachStretch(store, new Selection(store, pattern, store.everHeld()), (first, end) =>
      turns.add(first).add(end),
    );
  }
  return [...turns].sort((a, b) => a - b);
}

/** `values` has the keys of the blank nodes whose statements are wanted. */
export function nestedStatementsOf(
  reader: TermReader,
  subject: KeyedTerm,
  values: ReadonlySet<number>,
): NestedStatement[] {
  if (values.size === 0) return [];
  // A remote archive then fetches the nodes together.
  reader.all([...values], (key) => scopesUnder(reader.terms.of(key), reader.terms));
  const statements = new TermStatements(subject, reader.terms, RULES, ({ object }) =>
    values.has(object.key),
  );
  const turns = turnsUnder(reader, subject);
  const lives = new Map<string, { statement: Statement; versions: VersionRange[] }>();
  reader
    .all(turns.slice(0, -1), (turn) => statements.at(turn))
    .forEach((held, i) => {
      for (const [key, statement] of held) {
        const versions = lives.get(key)?.versions ?? [];
        const last = versions.at(-1);
        if (last?.[1] === turns[i] - 1) last[1] = turns[i + 1] - 1;
        else versions.push([turns[i], turns[i + 1] - 1]);
        lives.set(key, { statement, versions });
      }
    });
  return reader.all([...lives.values()], ({ statement, versions }) => {
    const [, last] = versions[versions.length - 1];
    const describer = new ValueDescriber(
      reader.labelsAt(last),
      RULES,
      new Renames(reader.pairAt(last), []),
    );
    const { name, added } = describer.change({ removed: undefined, added: statement });
    return { predicate: name, value: added as Described, graph: statement.graph.term, versions };
  });
}
