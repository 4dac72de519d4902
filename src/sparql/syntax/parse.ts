/**
 * From a query's text to its algebra, by recursive descent over the grammar of SPARQL 1.2. A parser library
 * took longer than most short queries may.
 */

import type * as Rdf from '@rdfjs/types';
import { VrdfError } from '../../common/vrdf-error.js';
import { SyntaxFault } from '../../terms/canonical.js';
import {
  type Algebra,
  call,
  type Expression,
  joinOf,
  type Query,
  selectOf,
  variable,
} from './algebra.js';
import { badQuery } from './bad-query.js';
import { filtered, GroupReader, noSelectClause } from './groups.js';
import { UPDATES } from './keywords.js';
import { TermReader, type Vocabulary } from './terms.js';
import { Tokens } from './tokens.js';
import { patternsOf, type Triple, templateOf } from './triples.js';
import { namesIn, writtenVariablesOf } from './variables.js';

type Body = Pick<Query, 'form' | 'select' | 'template'>;

class QueryReader {
  private readonly terms: TermReader;
  private readonly groups: GroupReader;
  private dataset: { from: Rdf.Term[]; named: Rdf.Term[] } | undefined = undefined;

  constructor(
    private readonly tokens: Tokens,
    vocabulary: Vocabulary,
  ) {
    this.terms = new TermReader(tokens, vocabulary);
    this.groups = new GroupReader(tokens, this.terms);
  }

  query(): Query {
    const { tokens, terms } = this;
    terms.prologue();
    const { form, select, template } = this.body();
    if (tokens.kind !== 'end') tokens.fail();
    return {
      form,
      select,
      template,
      dataset: this.dataset,
      base: terms.base,
      prefixes: terms.prefixes,
    };
  }

  private body(): Body {
    const { tokens, groups } = this;
    // BEAR's queries leave out the SELECT clause.
    const isBare = tokens.is('{');
    if (isBare || tokens.accept('select')) {
      const clause = isBare
        ? { ...noSelectClause(), projections: undefined }
        : groups.selectClause();
      return { form: 'select', select: groups.select(clause, this.where()), template: [] };
    }
    if (tokens.accept('ask')) {
      return { form: 'ask', select: groups.select(noSelectClause(), this.where()), template: [] };
    }
    if (tokens.accept('construct')) return this.construct();
    if (tokens.accept('describe')) return this.describe();
    if (tokens.kind === 'end') throw badQuery('it has no SELECT, ASK, CONSTRUCT or DESCRIBE.');
    if (!UPDATES.has(tokens.text)) tokens.fail('SELECT, ASK, CONSTRUCT or DESCRIBE');
    throw new VrdfError(
      'BAD_QUERY',
      'an archive is read-only: only SELECT, ASK, CONSTRUCT and DESCRIBE are answered.',
    );
  }

  private readDataset(): void {
    const { tokens, terms } = this;
    while (tokens.accept('from')) {
      this.dataset ??= { from: [], named: [] };
      this.dataset[tokens.accept('named') ? 'named' : 'from'].push(
        terms.normalized(terms.iri()).term,
      );
    }
  }

  private where(): Algebra {
    this.readDataset();
    return this.groups.where();
  }

  private template(): Triple[] {
    this.tokens.expect('{');
    const triples = this.groups.triples.block();
    this.tokens.expect('}');
    return triples;
  }

  private construct(): Body {
    const { tokens, terms } = this;
    const isShort = !tokens.is('{');
    if (isShort) {
      this.readDataset();
      tokens.expect('where');
    }
    const triples = this.template();
    const where = isShort ? joinOf(patternsOf(triples, terms)) : this.where();
    const template = templateOf(triples, terms);
    const select = {
      ...this.groups.select(noSelectClause(), where),
      variables: namesIn(template.flat()),
    };
    return { form: 'construct', select, template };
  }

  /** A description is the triples that have the resource for their subject. */
  private describe(): Body {
    const { tokens, terms, groups } = this;
    const listed: Expression[] = [];
    if (!tokens.accept('*')) {
      do listed.push(terms.graphName());
      while (tokens.kind === 'variable' || terms.isAtIri);
    }
    this.readDataset();
    const rows = groups.select(
      noSelectClause(),
      tokens.is('where') || tokens.is('{') ? groups.where() : joinOf([]),
    );
    const slots = [terms.hidden(), terms.hidden(), terms.hidden()] as const;
    const [resource] = slots;
    const resources = listed.length > 0 ? listed : writtenVariablesOf(rows.input).map(variable);
    const choices = resources.map((expression): Algebra => {
      const input =
        expression.type === 'variable' ? { ...rows, variables: [expression.name] } : joinOf([]);
      return filtered({ type: 'extend', input, variable: resource.name, expression }, [
        call('bound', resource),
      ]);
    });
    const input = joinOf([
      selectOf({ type: 'union', inputs: choices }, [resource.name], true),
      { type: 'triple', slots },
    ]);
    return { form: 'construct', select: selectOf(input, namesIn(slots)), template: [slots] };
  }
}

export function parseQuery(text: string, vocabulary: Vocabulary): Query {
  try {
    return new QueryReader(new Tokens(text.replace(/^\ufeff/, '')), vocabulary).query();
  } catch (error) {
    throw error instanceof SyntaxFault
      ? badQuery(`it has a term that RDF does not allow: ${error.message}.`)
      : error;
  }
}
