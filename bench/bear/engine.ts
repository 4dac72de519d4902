/** What an engine must offer to be measured. */
import type * as RDF from '@rdfjs/types';
import type { Settings } from '../../src/builder/options/choices.js';
import type { Row } from './answers.js';
import type { History } from './history.js';

export interface Setting {
  readonly history: History;
  /** A folder for the engine's files, all of which count as its size. */
  readonly store: string;
  /** Where bench/peers/setup has built the native peers. */
  readonly peers: string;
  readonly settings: Settings;
}

/** Null is a variable. */
export type Terms = readonly [RDF.Term | null, RDF.Term | null, RDF.Term | null];
export type Rows<Own> = Iterable<Own> | Promise<Iterable<Own>>;

/** Rows stay in the engine's own form, so that no conversion is timed. */
export interface Session<Own> {
  /** For an engine that holds one version at a time. It only moves forward, and is not timed. */
  seek?(version: number): void;
  /** Not timed. A diff is from version 0. */
  prepare(
    terms: Terms,
    pattern: readonly string[],
  ): {
    mat(version: number): Rows<Own>;
    diff?(version: number): Rows<Own>;
    ver?(): Rows<Own>;
  };
  /** The number of rows of a SPARQL query, with every term read. */
  join?(query: string, version: number): Promise<number> | number;
  /** Reads every term, and returns their length. */
  read(row: Own): number;
  normal(row: Own): Row;
}

export interface Built {
  /** Of the engine's own work, without preparing its input. */
  readonly seconds: number;
  /** If that work was done by other processes. */
  readonly peakBytes?: number | undefined;
}

export interface Engine<Own> {
  /** Absent for an engine that keeps nothing on disk. */
  build?(setting: Setting): Promise<Built>;
  open(setting: Setting): Promise<Session<Own>>;
}

export function readQuad({ subject, predicate, object }: Row['quad']): number {
  return subject.value.length + predicate.value.length + object.value.length;
}
