/**
 * The history as every engine is given it: changesets of canonical N-Triples, as `vrdf export`
 * writes them.
 */

import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type * as RDF from '@rdfjs/types';
import { statementOf } from '../../src/input/document/blank-nodes/held-lines.js';
import { factory, toRdfjs } from '../../src/terms/to-rdfjs.js';

export interface History {
  readonly folder: string;
  readonly versions: number;
  /** The versions at which every engine is asked, in order. */
  readonly visited: readonly number[];
  /** The triples of all versions, added up. */
  readonly dumpTriples: number;
}

/** At even steps, with the first and the last among them. */
export function spreadVersions(versions: number, wanted: number): number[] {
  const count = Math.min(versions, wanted);
  return Array.from({ length: count }, (_, i) =>
    Math.round((i * (versions - 1)) / Math.max(1, count - 1)),
  );
}

/** Past this, a file for every version would take too long to make. */
const MAX_DUMP_TRIPLES = 20e6;

export function dumpsOnlyVisited({ versions, visited, dumpTriples }: History): boolean {
  return visited.length < versions && dumpTriples > MAX_DUMP_TRIPLES;
}

export function changesetPath(
  { folder }: History,
  version: number,
  kind: 'added' | 'deleted',
): string | undefined {
  if (version === 0) return kind === 'added' ? join(folder, '1.nt') : undefined;
  return join(folder, `data-${kind}_${version}-${version + 1}.nt`);
}

export function* changedLines(
  history: History,
  version: number,
  kind: 'added' | 'deleted',
): Iterable<string> {
  const path = changesetPath(history, version, kind);
  if (!path) return;
  const [fd, chunk, decoder] = [
    openSync(path, 'r'),
    Buffer.allocUnsafe(1 << 16),
    new StringDecoder(),
  ];
  try {
    for (let rest = '', count = readSync(fd, chunk); count > 0; count = readSync(fd, chunk)) {
      const lines = (rest + decoder.write(chunk.subarray(0, count))).split('\n');
      rest = lines.pop() ?? '';
      yield* lines;
    }
  } finally {
    closeSync(fd);
  }
}

function termsOfLine(line: string): [string, string, string] {
  const { subject, predicate, object } = statementOf(line.slice(0, -' .'.length));
  return [subject, predicate, object];
}

export function quadOfLine(line: string): RDF.Quad {
  const [subject, predicate, object] = termsOfLine(line).map((term) => toRdfjs(term));
  return factory.quad(
    subject as RDF.Quad_Subject,
    predicate as RDF.NamedNode,
    object as RDF.Quad_Object,
  );
}
