/**
 * The right answers, from a plain replay of the changesets. It keeps only the triples that some
 * query matches.
 */
import { isVariable, type TextPattern } from '../../src/terms/pattern-text.js';
import { type Query, shapeOf } from '../query-sets.js';
import { hashOf, type Kind } from './answers.js';
import { changedLines, type History, quadOfLine, termsOfLine } from './history.js';

interface Life {
  readonly ranges: [number, number][];
  readonly line: string;
  hashes?: Record<'mat' | 'added' | 'removed' | 'ver', number>;
}

function keyOfPattern(pattern: readonly string[], shape: string): string {
  return pattern.map((part, role) => (shape[role] === '?' ? '?' : part)).join(' ');
}

/** Whether a variable that is used twice has the same term in both places. */
function keepsTies(pattern: TextPattern, terms: readonly string[]): boolean {
  return pattern.every(
    (part, role) =>
      !isVariable(part) || part === '?' || terms[pattern.indexOf(part)] === terms[role],
  );
}

export class Model {
  private readonly matches = new Map<string, Life[]>();

  constructor(history: History, queries: readonly Query[]) {
    for (const { pattern } of queries) {
      this.matches.set(keyOfPattern(pattern, shapeOf(pattern)), []);
    }
    const shapes = [...new Set(queries.map((query) => query.shape))];
    const lives = new Map<string, Life>();
    for (let version = 0; version < history.versions; version++) {
      for (const line of changedLines(history, version, 'deleted')) {
        const last = lives.get(line)?.ranges.at(-1);
        if (last) last[1] = version - 1;
      }
      for (const line of changedLines(history, version, 'added')) {
        if (!lives.has(line)) {
          const terms = termsOfLine(line);
          const lists = shapes.flatMap((shape) =>
            [this.matches.get(keyOfPattern(terms, shape))].filter((list) => list !== undefined),
          );
          if (lists.length === 0) continue;
          const life = { ranges: [], line };
          lives.set(line, life);
          for (const list of lists) list.push(life);
        }
        lives.get(line)?.ranges.push([version, history.versions - 1]);
      }
    }
  }

  /** The sum of the hashes of the right rows. A diff is from version 0. */
  digest(kind: Kind, { pattern, shape }: Query, version: number): number {
    const tied = new Set(pattern).size < 3;
    let digest = 0;
    for (const life of this.matches.get(keyOfPattern(pattern, shape)) ?? []) {
      if (tied && !keepsTies(pattern, termsOfLine(life.line))) continue;
      life.hashes ??= hashesOf(life);
      const holds = life.ranges.some(([first, last]) => first <= version && version <= last);
      if (kind === 'ver' || (kind === 'mat' && holds)) digest += life.hashes[kind];
      else if (kind === 'diff' && holds !== (life.ranges[0][0] === 0)) {
        digest += life.hashes[holds ? 'added' : 'removed'];
      }
    }
    return digest;
  }
}

function hashesOf({ line, ranges }: Life): NonNullable<Life['hashes']> {
  const quad = quadOfLine(line);
  return {
    mat: hashOf({ quad }),
    added: hashOf({ quad, added: true }),
    removed: hashOf({ quad, added: false }),
    ver: hashOf({ quad, versions: ranges }),
  };
}
