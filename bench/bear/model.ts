/** The right answers, from a plain replay of the input. It keeps only the triples that some query matches. */
import type * as RDF from '@rdfjs/types';
import { isVariable, type TextPattern } from '../../src/terms/pattern-text.js';
import { toRdfjs } from '../../src/terms/to-rdfjs.js';
import type { Query } from '../query-sets.js';
import { hashOf, type Kind, keyOf, termKey } from './answers.js';
import { readQuads, type Version } from './source.js';

interface Life {
  readonly quad: RDF.Quad;
  readonly ranges: [number, number][];
}

const OPEN = Number.POSITIVE_INFINITY;

const keysOf = ({ subject, predicate, object }: RDF.Quad): string[] =>
  [subject, predicate, object].map(termKey);

function keyOfMatches(keys: readonly string[], shape: string): string {
  return keys.map((key, role) => (shape[role] === '?' ? '?' : key)).join(' ');
}

function keyOfQuery({ pattern, shape }: Query): string {
  return keyOfMatches(
    pattern.map((part) => (isVariable(part) ? part : termKey(toRdfjs(part)))),
    shape,
  );
}

/** Whether a variable that is used twice has the same term in both places. */
function keepsTies(pattern: TextPattern, keys: readonly string[]): boolean {
  return pattern.every(
    (part, role) => !isVariable(part) || part === '?' || keys[pattern.indexOf(part)] === keys[role],
  );
}

export class Model {
  private readonly matches: Map<string, Life[]>;
  private readonly shapes: string[];
  private readonly lives = new Map<string, Life>();
  private versions = 0;

  constructor(
    queries: readonly Query[],
    private readonly checksBlankNodes: boolean,
  ) {
    this.matches = new Map(queries.map((query) => [keyOfQuery(query), []]));
    this.shapes = [...new Set(queries.map((query) => query.shape))];
  }

  async addVersion(files: Version, lenient: boolean): Promise<void> {
    if (files.some(({ role }) => role === 'dump')) {
      for (const life of this.lives.values()) this.end(life);
    }
    for (const { name, role } of files.toSorted(
      (a, b) => Number(b.role === 'deleted') - Number(a.role === 'deleted'),
    )) {
      await readQuads(
        name,
        (quad) => (role === 'deleted' ? this.end(this.lives.get(keyOf(quad))) : this.add(quad)),
        lenient,
      );
    }
    this.versions++;
  }

  /** The sum of the hashes of the right rows. A diff is from version 0. */
  digest(kind: Kind, query: Query, version: number): number {
    const isTied = new Set(query.pattern).size < 3;
    let digest = 0;
    for (const { quad, ranges } of this.matches.get(keyOfQuery(query)) ?? []) {
      if (isTied && !keepsTies(query.pattern, keysOf(quad))) continue;
      const holds = ranges.some(([first, last]) => first <= version && version <= last);
      if (kind === 'mat' ? !holds : kind === 'diff' && holds === (ranges[0][0] === 0)) continue;
      const versions = ranges.map(
        ([first, last]) => [first, Math.min(last, this.versions - 1)] as const,
      );
      digest += hashOf(
        { quad, ...(kind === 'diff' && { added: holds }), ...(kind === 'ver' && { versions }) },
        this.checksBlankNodes,
      );
    }
    return digest;
  }

  private end(life: Life | undefined): void {
    const last = life?.ranges.at(-1);
    if (last?.[1] === OPEN) last[1] = this.versions - 1;
  }

  private add(quad: RDF.Quad): void {
    let life = this.lives.get(keyOf(quad));
    if (!life) {
      const keys = keysOf(quad);
      const lists = this.shapes
        .map((shape) => this.matches.get(keyOfMatches(keys, shape)))
        .filter((list) => list !== undefined);
      if (lists.length === 0) return;
      this.lives.set(keyOf(quad), (life = { quad, ranges: [] }));
      for (const list of lists) list.push(life);
    }
    const last = life.ranges.at(-1);
    if (last && last[1] >= this.versions - 1) last[1] = OPEN;
    else life.ranges.push([this.versions, OPEN]);
  }
}
