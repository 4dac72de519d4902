/** The graphs that patterns are matched in. */
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';

/** One version, or with NONE the set in a register. */
export interface At {
  readonly version: number;
  readonly setRegister: number;
}

/** A graph of the archive: the one with this ID, or with NONE the one that a register names. */
export interface DataSource {
  readonly at: At;
  readonly graph: number;
  readonly graphRegister: number;
}

/** That, or the graph that describes the versions. */
export type Source = DataSource | 'versions';

export function atVersion(version: number): At {
  return { version, setRegister: NONE };
}

export function defaultGraphAt(at: At): DataSource {
  return { at, graph: DEFAULT_GRAPH, graphRegister: NONE };
}
