/** From batches to the rows of an answer. */

import type * as Rdf from '@rdfjs/types';
import { NONE } from '../../layers/dictionary/layout.js';
import { UNBOUND } from '../query/join/rows.js';
import { NO_VERSION } from '../query/join/version-sets.js';
import { Batch } from './batches/batch.js';
import { isVolatile } from './functions/volatile.js';
import { Seen } from './steps/distinct.js';
import { Evaluator } from './steps/evaluator.js';
import type { Surroundings } from './surroundings.js';
import type { Expression, Query } from './syntax/algebra.js';
import { type Maybe, tripleOf, type Value } from './values/value.js';

/** The rows of CONSTRUCT are triples. */
export type Row = readonly (Rdf.Term | undefined)[];

/** Adds the rows that a batch stands for. */
export type Emit = (batch: Batch, rows: Row[]) => void;

function solutionEmitter({ terms, registerOf }: Surroundings, { select }: Query): Emit {
  const registers = select.variables.map(registerOf);
  return (batch, rows) => {
    const columns = registers.map((register) => batch.terms(register));
    for (const column of columns) terms.prefetch(column, batch.length);
    for (let row = 0; row < batch.length; row++) {
      const cells = new Array<Rdf.Term | undefined>(columns.length);
      for (let i = 0; i < columns.length; i++) cells[i] = terms.termOf(columns[i][row]);
      rows.push(cells);
    }
  };
}

/** Gives the numbers of the terms that a part of a template has in a batch. */
function columnMaker(around: Surroundings, part: Expression): (batch: Batch) => Int32Array {
  const { terms } = around;
  if (part.type === 'variable') {
    return (batch) => around.identified(batch, around.registerOf(part.name));
  }
  const evaluator = new Evaluator(around, part);
  const [scratch, register] = [new Batch(), 0];
  return (batch) => {
    evaluator.open(batch);
    scratch.start(undefined, batch.length);
    const column = scratch.write(register);
    for (let row = 0; row < batch.length; row++) {
      const value = evaluator.valueAt(row);
      column[row] = value ? terms.idOf(value) : UNBOUND;
    }
    return column;
  };
}

/** The triples of a template that have no new blank node. Each is given once. */
function knownTriples(
  around: Surroundings,
  template: Query['template'],
): (batch: Batch) => (row: number, rows: Row[]) => void {
  const { terms } = around;
  const seen = new Seen(around.run, 3);
  const makers = template.map((triple) => triple.map((part) => columnMaker(around, part)));
  return (batch) => {
    const triples = makers.map((own) => {
      const columns = own.map((make) => make(batch));
      for (const column of columns) terms.prefetch(column, batch.length);
      return {
        columns,
        added: seen.add(columns, batch.sets(NONE), batch.length).slice(0, batch.length),
      };
    });
    return (row, rows) => {
      for (const { columns, added } of triples) {
        if (added[row] === NO_VERSION) continue;
        const triple = columns.map((column) => terms.termOf(column[row]));
        const [subject, predicate, object] = triple;
        const isNode = subject?.termType === 'NamedNode' || subject?.termType === 'BlankNode';
        if (isNode && predicate?.termType === 'NamedNode' && object) rows.push(triple);
      }
    };
  };
}

function isTriple([subject, predicate, object]: readonly Maybe[]): boolean {
  return Boolean(subject && predicate && object && tripleOf(subject, predicate, object));
}

/** A triple with a new blank node cannot repeat an earlier solution's. */
function tripleEmitter(around: Surroundings, { template }: Query): Emit {
  const hasNewNode = (triple: readonly Expression[]): boolean => triple.some(isVolatile);
  const openKnown = knownTriples(
    around,
    template.filter((triple) => !hasNewNode(triple)),
  );
  const evaluators = template
    .filter(hasNewNode)
    .map((triple) => triple.map((part) => new Evaluator(around, part)));
  return (batch, rows) => {
    const addKnown = openKnown(batch);
    for (const evaluator of evaluators.flat()) evaluator.open(batch);
    for (let row = 0; row < batch.length; row++) {
      addKnown(row, rows);
      around.labelled.clear();
      const first = rows.length;
      for (const triple of evaluators) {
        const values = triple.map((evaluator) => evaluator.valueAt(row));
        if (!isTriple(values)) continue;
        const terms = values.map((value) => (value as Value).term);
        const isEarlier = (other: Row): boolean => terms.every((term, i) => term.equals(other[i]));
        if (!rows.slice(first).some(isEarlier)) rows.push(terms);
      }
    }
  };
}

export function emitterOf(around: Surroundings, query: Query): Emit {
  return (query.form === 'construct' ? tripleEmitter : solutionEmitter)(around, query);
}
