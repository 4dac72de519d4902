/** Times rounds of patterns on one engine, in a process of its own. Usage: JOB, as JSON. Prints JSON. */

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type * as RDF from '@rdfjs/types';
import { Parser, Store, termFromId, termToId } from 'n3';
import type * as Vrdf from 'vrdf';
import type { TextPattern } from '../../src/terms/pattern-text.js';
import { toRdfjs } from '../../src/terms/to-rdfjs.js';
import { difference, hashOf, keyed, type Row } from '../bear/answers.js';
import { readQuad } from '../bear/engine.js';
import { letFinalizersRun, secondsOf } from '../clock.js';
import { sum } from '../statistics.js';
import type { Rounds } from './rounds.js';

export interface Job {
  readonly rounds: string;
  /** An archive; or for N3.Store, the version's N-Triples. */
  readonly file: string;
  /** A build's index.js; N3.Store without it. */
  readonly module?: string;
  readonly query?: 'diff' | 'ver';
  /** The versions of a diff. */
  readonly between?: readonly [number, number];
  readonly branch?: string;
  readonly lazy?: boolean;
  /** Ask each shape's patterns several times before the timed one. */
  readonly warm?: boolean;
  /** For the answers of N3.Store to a diff: the N-Triples of the version that it starts from. */
  readonly before?: string;
  /** After all timing, ask every pattern again and report its answer. */
  readonly answers?: boolean;
}

export interface Timing {
  readonly seconds: number;
  readonly rows: number;
}

export interface Answer {
  readonly rows: number;
  /** Of the rows' terms, whatever their order. */
  readonly digest: number;
}

export interface Outcome {
  /** By round, by shape. */
  readonly timings: Timing[][];
  /** By round, by shape, by pattern. */
  readonly answers?: Answer[][][];
}

type Terms = Record<'subject' | 'predicate' | 'object' | 'graph', RDF.Term | null>;
type Ask = (pattern: Terms) => void;

interface Engine {
  /** Untimed, before each round. Returns what is timed. */
  open(): Promise<Ask>;
  /** The rows to compare. Of Ver, those of the last version, as the peers know no other. */
  rowsOf(pattern: Terms): Row[];
}

const WARM_PASSES = 8;

const job: Job = JSON.parse(process.argv[2]);
let rows = 0;
let chars = 0;

function read(quad: RDF.Quad): void {
  rows++;
  chars += readQuad(quad);
}

function n3(): Engine {
  const load = (path: string): Store =>
    new Store(
      new Parser({ format: 'N-Triples', blankNodePrefix: '' }).parse(readFileSync(path, 'utf8')),
    );
  const store = load(job.file);
  const before = job.before && load(job.before);
  return {
    open:
      async () =>
      ({ subject, predicate, object }) => {
        for (const quad of store.getQuads(subject, predicate, object, null)) read(quad);
      },
    rowsOf({ subject, predicate, object }) {
      const quads = store.getQuads(subject, predicate, object, null);
      if (!before) return quads.map((quad) => ({ quad }));
      return difference(keyed(before.getQuads(subject, predicate, object, null)), keyed(quads));
    },
  };
}

function vrdf({ openArchive }: typeof Vrdf): Engine {
  const [from, to] = job.between ?? [0, 0];
  let archive: Vrdf.Archive;
  const asks: Record<string, Ask> = {
    mat(pattern) {
      for (const quad of archive.mat(pattern)) read(quad);
    },
    diff(pattern) {
      for (const { quad } of archive.diff(pattern, from, to)) read(quad);
    },
    ver(pattern) {
      for (const { quad } of archive.ver(pattern)) read(quad);
    },
  };
  return {
    async open() {
      archive = await openArchive(job.file, { lazy: job.lazy });
      if (job.branch) archive = archive.branch(job.branch);
      return asks[job.query ?? 'mat'];
    },
    rowsOf(pattern) {
      if (job.query === 'diff') return [...archive.diff(pattern, from, to)];
      if (!job.query) return Array.from(archive.mat(pattern), (quad) => ({ quad }));
      return [...archive.ver(pattern)].flatMap(({ quad, versions }) =>
        versions.at(-1)?.[1] === to ? { quad } : [],
      );
    },
  };
}

/** Each engine gets terms of its own kind, whose strings it has not met. */
function termOf(text: string): RDF.Term | null {
  if (text === '?') return null;
  const term = toRdfjs(text);
  return job.module ? term : termFromId(Buffer.from(termToId(term as never)).toString());
}

function termsOf([s, p, o, g = '?']: TextPattern): Terms {
  return { subject: termOf(s), predicate: termOf(p), object: termOf(o), graph: termOf(g) };
}

const engine = job.module ? vrdf(await import(pathToFileURL(job.module).href)) : n3();
const timings: Timing[][] = [];
const rounds: Rounds = JSON.parse(readFileSync(job.rounds, 'utf8'));
for (const round of rounds) {
  const ask = await engine.open();
  await letFinalizersRun();
  timings.push(
    round.map((texts) => {
      const patterns = texts.map(termsOf);
      const work = (): void => {
        rows = 0;
        for (const pattern of patterns) ask(pattern);
      };
      for (let pass = 0; job.warm && pass < WARM_PASSES; pass++) work();
      return { seconds: secondsOf(work), rows };
    }),
  );
}

function answerOf(pattern: TextPattern): Answer {
  const found = engine.rowsOf(termsOf(pattern));
  return { rows: found.length, digest: sum(found.map((row) => hashOf(row, true))) };
}

const answers = job.answers
  ? rounds.map((round) => round.map((texts) => texts.map(answerOf)))
  : undefined;
console.log(JSON.stringify({ timings, answers, chars }));
