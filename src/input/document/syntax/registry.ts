/** The syntaxes by name. Parsers are loaded on first use. */
import type { Reading } from './reading.js';

interface SyntaxEntry {
  /** Of file names, in lower case. */
  readonly endings: readonly string[];
  /** Absent for those that are read otherwise: by the scanner, as changes, or as numbers. */
  readonly parser?: () => Promise<(reading: Reading) => Promise<void>>;
}

export const SYNTAXES = {
  ntriples: { endings: ['nt', 'ntriples'] },
  nquads: { endings: ['nq', 'nquads'] },
  turtle: {
    endings: ['ttl', 'turtle', 'n3'],
    parser: async () => (await import('./turtle.js')).readTurtle,
  },
  trig: { endings: ['trig'], parser: async () => (await import('./turtle.js')).readTrig },
  rdfxml: {
    endings: ['rdf', 'rdfs', 'owl'],
    parser: async () => (await import('./rdf-xml.js')).readRdfXml,
  },
  jsonld: {
    endings: ['jsonld', 'ndjsonld', 'jsonldl'],
    parser: async () => (await import('./json-ld/json-ld.js')).readJsonLd,
  },
  hdt: { endings: ['hdt'] },
  patch: { endings: ['rdfp', 'rdfpatch'] },
} satisfies Record<string, SyntaxEntry>;

export type Syntax = keyof typeof SYNTAXES;

export const SYNTAX_NAMES = Object.keys(SYNTAXES) as Syntax[];
