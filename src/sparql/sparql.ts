/** Answers a SPARQL query in the form that the library gives. */

import type * as Rdf from '@rdfjs/types';
import { type Archive, QUERIES } from '../api/archive.js';
import { factory } from '../terms/to-rdfjs.js';
import { Execution, type Row } from './execution.js';
import type { SparqlOptions, SparqlResult } from './types.js';

/** Written by hand, as an async generator would take several turns of the event loop for each row. */
class RowIterator<Item> implements AsyncIterableIterator<Item> {
  private rows: readonly Row[] = [];
  private at = 0;
  private isDone = false;
  private refill: Promise<void> | undefined = undefined;

  constructor(
    private readonly execution: Execution,
    private readonly convert: (row: Row) => Item,
  ) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Item>> {
    if (this.at < this.rows.length) {
      return Promise.resolve({ done: false, value: this.convert(this.rows[this.at++]) });
    }
    if (this.isDone) return Promise.resolve({ done: true, value: undefined });
    this.refill ??= this.take();
    return this.refill.then(() => this.next());
  }

  return(): Promise<IteratorResult<Item>> {
    this.isDone = true;
    this.rows = [];
    return this.next();
  }

  private async take(): Promise<void> {
    const rows = await this.execution.nextRows();
    this.isDone ||= rows === undefined;
    [this.rows, this.at, this.refill] = [rows && !this.isDone ? rows : [], 0, undefined];
  }
}

function recordOf(variables: readonly string[], row: Row): Record<string, Rdf.Term> {
  const record: Record<string, Rdf.Term> = {};
  for (let i = 0; i < variables.length; i++) {
    const value = row[i];
    if (value === undefined) continue;
    if (variables[i] !== '__proto__') record[variables[i]] = value;
    else {
      Object.defineProperty(record, variables[i], {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
  }
  return record;
}

function quadOf([subject, predicate, object]: Row): Rdf.Quad {
  return factory.quad(
    subject as Rdf.Quad_Subject,
    predicate as Rdf.Quad_Predicate,
    object as Rdf.Quad_Object,
  );
}

/** Answers a SPARQL 1.1 query. Each version is the graph `<version:N>`. */
export async function sparql(
  archive: Archive,
  query: string,
  options: SparqlOptions = {},
): Promise<SparqlResult> {
  const execution = new Execution(archive[QUERIES], query, options);
  const {
    warnings,
    query: { form, select },
  } = execution;
  if (form === 'ask') {
    return { type: 'ask', value: (await execution.nextRows()) !== undefined, warnings };
  }
  if (form === 'construct') {
    return { type: 'graph', quads: new RowIterator(execution, quadOf), warnings };
  }
  const { variables } = select;
  return {
    type: 'select',
    variables: [...variables],
    rows: new RowIterator(execution, (row) => recordOf(variables, row)),
    warnings,
  };
}

/** The steps that a query would take, in words. It does not run them. */
export async function explainSparql(
  archive: Archive,
  query: string,
  options: SparqlOptions = {},
): Promise<string> {
  return new Execution(archive[QUERIES], query, options).plan;
}
