/** For each statement about a term, the version that brought it. */

import type * as RDF from '@rdfjs/types';
import { type Archive, QUERIES } from '../api/archive.js';
import type { VersionInfo } from '../format/version-table.js';
import type { Selector } from '../query/selectors.js';
import { rowAt } from '../query/version-lookup.js';
import { branchOf } from './branches.js';
import { inReadingOrder, ValueDescriber } from './changes/describe-values.js';
import { Labels } from './changes/labels.js';
import { Renames } from './changes/renames.js';
import type { Statement } from './changes/statements.js';
import { TermTable } from './changes/terms.js';
import type { Described, Property } from './changes/types.js';
import { VersionPair } from './changes/version-pair.js';
import { checkReading, type ReadingOptions } from './diff.js';
import { withQueries } from './reading.js';
import { TermStatements } from './term-statements.js';
import { NO_RULES, RULES } from './vocabularies/rules.js';

export interface BlameOptions extends ReadingOptions {
  /** The latest by default. */
  readonly at?: Selector | undefined;
}

export interface BlameEntry extends Omit<Property, 'annotations'> {
  readonly graph: RDF.Term;
  /** The statement has held in every version from this one on. */
  readonly version: VersionInfo;
}

/** The statements that have the term for their subject. A blank value counts as a part of its statement. */
export function blame(
  archive: Archive,
  term: RDF.Term | string,
  { at, exact, language }: BlameOptions = {},
): BlameEntry[] {
  checkReading({ language });
  const asked = archive.indexOf(at);
  const { versions } = archive[QUERIES].store;
  const [view, version] = branchOf(archive, asked);
  return withQueries(view, (queries) => {
    const terms = new TermTable(queries);
    const subject = terms.find(queries.patterns.spellPattern({ subject: term })[0]);
    if (!subject) return [];
    const line = versions.rowsTo(asked);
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
          version: versions.describe(rowAt(versions, line[start].index)),
        };
      },
    );
  });
}
