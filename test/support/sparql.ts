import { QUERIES } from '../../src/api/archive.js';
import { sparql } from '../../src/index.js';
import { Execution } from '../../src/sparql/execution.js';
import { factory } from '../../src/terms/to-rdfjs.js';
import { spell } from './archives.js';

export async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

/** A boolean, or a list of rows or of quads. */
export async function answerOf(archive, query, options) {
  const result = await sparql(archive, query, options);
  return result.value ?? all(result.rows ?? result.quads);
}

/** SPARQL fixes the value and the type of a number that it computes, and leaves its spelling open. */
export function byValue(term) {
  const isNumber =
    /XMLSchema#(decimal|float|double)$/.test(term.datatype?.value) &&
    !Number.isNaN(Number(term.value));
  return isNumber ? factory.literal(String(Number(term.value)), term.datatype) : term;
}

export const rowText = (row) =>
  Object.entries(row)
    .map(([name, term]) => `${name}=${spell(byValue(term))}`)
    .sort()
    .join(' ');

/** The rows of a SELECT as sorted texts, from a plan that only these passes have rewritten. That is their `plan`. */
export function rowsWith(passes, archive, query, options = {}) {
  const execution = new Execution(archive[QUERIES], query, { ...options, passes });
  const { variables } = execution.query.select;
  const texts = [];
  for (let rows = execution.step(); rows; rows = execution.step()) {
    for (const row of rows) {
      const cells = variables.flatMap((name, i) => (row[i] ? [[name, row[i]]] : []));
      texts.push(rowText(Object.fromEntries(cells)));
    }
  }
  return Object.defineProperty(texts.sort(), 'plan', { get: () => execution.plan });
}
