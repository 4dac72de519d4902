/**
 * Answers as numbers that do not depend on an engine's order of rows, or on its way of writing
 * terms.
 */
import { crc32 } from 'node:zlib';
import type * as RDF from '@rdfjs/types';

export const KINDS = ['mat', 'diff', 'ver'] as const;
export type Kind = (typeof KINDS)[number];

export interface Row {
  readonly quad: Pick<RDF.BaseQuad, 'subject' | 'predicate' | 'object'>;
  readonly added?: boolean;
  readonly versions?: readonly (readonly [number, number])[];
}

export function termKey(term: RDF.Term): string {
  if (term.termType === 'Quad') return `(${keyOf(term)})`;
  return term.termType === 'Literal'
    ? `${term.value} ${term.language.toLowerCase()} ${term.datatype.value}`
    : `${term.value} ${term.termType}`;
}

export function keyOf({ subject, predicate, object }: Row['quad']): string {
  return `${subject.value} ${predicate.value} ${termKey(object)}`;
}

export const keyed = (quads: Iterable<RDF.Quad>): Map<string, RDF.Quad> =>
  new Map(Array.from(quads, (quad) => [keyOf(quad), quad]));

export function difference(before: Map<string, RDF.Quad>, after: Map<string, RDF.Quad>): Row[] {
  const only = (these: typeof before, not: typeof before, added: boolean): Row[] =>
    [...these].flatMap(([key, quad]) => (not.has(key) ? [] : [{ quad, added }]));
  return [...only(after, before, true), ...only(before, after, false)];
}

export function hashOf({ quad, added, versions }: Row, checksBlankNodes: boolean): number {
  if (
    !checksBlankNodes &&
    [quad.subject, quad.object].some(({ termType }) => termType === 'BlankNode')
  ) {
    return 0;
  }
  return crc32(`${keyOf(quad)} ${added} ${versions}`);
}

export function rangesOfList(versions: readonly number[]): [number, number][] {
  const ranges: [number, number][] = [];
  for (const version of versions) {
    const last = ranges.at(-1);
    if (last?.[1] === version - 1) last[1] = version;
    else ranges.push([version, version]);
  }
  return ranges;
}
