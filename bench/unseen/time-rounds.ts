/** Times rounds of patterns on one engine, in a process of its own. Usage: JOB, as JSON. Prints JSON. */

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type * as RDF from '@rdfjs/types';
import { Parser, Store, termFromId, termToId } from 'n3';
import type * as Vrdf from 'vrdf';
import { toRdfjs } from '../../src/terms/to-rdfjs.js';
import { readQuad } from '../bear/engine.js';
import { letFinalizersRun, secondsOf } from '../clock.js';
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
  readonly lazy?: boolean;
  /** Ask each shape's patterns several times before the timed one. */
  readonly warm?: boolean;
}

export interface Timing {
  readonly seconds: number;
  readonly rows: number;
}

export interface Outcome {
  /** By round, by shape. */
  readonly timings: Timing[][];
}

type Terms = Record<'subject' | 'predicate' | 'object' | 'graph', RDF.Term | null>;
type Ask = (pattern: Terms) => void;

const WARM_PASSES = 8;

const job: Job = JSON.parse(process.argv[2]);
let rows = 0;
let chars = 0;

function read(quad: RDF.Quad): void {
  rows++;
  chars += readQuad(quad);
}

function n3(): () => Promise<Ask> {
  const store = new Store(
    new Parser({ format: 'N-Triples', blankNodePrefix: '' }).parse(readFileSync(job.file, 'utf8')),
  );
  return async () =>
    ({ subject, predicate, object }) => {
      for (const quad of store.getQuads(subject, predicate, object, null)) read(quad);
    };
}

function vrdf({ openArchive }: typeof Vrdf): () => Promise<Ask> {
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
  return async () => {
    archive = await openArchive(job.file, { lazy: job.lazy });
    return asks[job.query ?? 'mat'];
  };
}

/** Each engine gets terms of its own kind, whose strings it has not met. */
function termOf(text: string): RDF.Term | null {
  if (text === '?') return null;
  const term = toRdfjs(text);
  return job.module ? term : termFromId(Buffer.from(termToId(term as never)).toString());
}

const open = job.module ? vrdf(await import(pathToFileURL(job.module).href)) : n3();
const timings: Timing[][] = [];
for (const round of JSON.parse(readFileSync(job.rounds, 'utf8')) as Rounds) {
  const ask = await open();
  await letFinalizersRun();
  timings.push(
    round.map((texts) => {
      const patterns = texts.map(([s, p, o, g = '?']) => ({
        subject: termOf(s),
        predicate: termOf(p),
        object: termOf(o),
        graph: termOf(g),
      }));
      const work = (): void => {
        rows = 0;
        for (const pattern of patterns) ask(pattern);
      };
      for (let pass = 0; job.warm && pass < WARM_PASSES; pass++) work();
      return { seconds: secondsOf(work), rows };
    }),
  );
}
console.log(JSON.stringify({ timings, chars }));
