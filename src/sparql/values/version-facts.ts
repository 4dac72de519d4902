/** What the graph of versions says about each version. */

import type { Versions } from '../../query/versions.js';
import { graphOf } from '../../rdfjs/match.js';
import type { Fact } from '../syntax/algebra.js';
import { integerOf } from './numbers.js';
import { type Maybe, stringOf, typed, valueOf } from './value.js';

export const VERSIONS_IRI = 'urn:vrdf:versions';

const PROV = 'http://www.w3.org/ns/prov#';

export function fact(name: Fact['name'], shift = 0): Fact {
  return { type: 'fact', name, shift };
}

/** The graph's predicates, each with the fact that is its object. */
export const VERSION_PREDICATES: ReadonlyMap<string, Fact> = new Map([
  ['urn:vrdf:index', fact('index')],
  ['http://www.w3.org/2000/01/rdf-schema#label', fact('label')],
  [`${PROV}generatedAtTime`, fact('time')],
  [`${PROV}wasRevisionOf`, fact('iri', -1)],
  ['http://purl.org/dc/terms/creator', fact('author')],
  ['http://www.w3.org/2000/01/rdf-schema#comment', fact('message')],
]);

export function valueOfFact(versions: Versions, { name, shift }: Fact, version: number): Maybe {
  if (version + shift < 0 || version + shift >= versions.count) return undefined;
  const { index, label, date } = versions.rows[version + shift];
  if (name === 'iri') return valueOf(graphOf(index));
  if (name === 'index') return integerOf(index);
  if (name === 'author' || name === 'message') {
    const text = versions.described[index][name];
    return text === undefined ? undefined : stringOf(text.toWellFormed());
  }
  if (name === 'label') return label === null ? undefined : stringOf(label.toWellFormed());
  return date === null
    ? undefined
    : typed(date.includes('T') ? date : `${date}T00:00:00Z`, 'dateTime');
}

/** Whether no two versions have the same value for the fact. */
export function tellsVersionsApart(versions: Versions, { name }: Fact): boolean {
  if (name === 'iri' || name === 'index') return true;
  const texts = versions.rows.flatMap((_, i) => valueOfFact(versions, fact(name), i)?.text ?? []);
  return new Set(texts).size === texts.length;
}
