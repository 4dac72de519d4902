/** The syntaxes by name. Parsers are loaded on first use. */
import type { Reading, StatementParser } from './reading.js';

interface SyntaxEntry {
  /** The endings of file names, in lower case. */
  readonly endings: readonly string[];
  /**
   * Absent for the syntaxes that need no parser: N-Triples, N-Quads, RDF Patch and HDT. The loaded function
   * either reads the whole document, or returns a parser to feed.
   */
  readonly parser?: () => Promise<(reading: Reading) => StatementParser | Promise<void>>;
}

export const SYNTAXES = {
  ntriples: { endings: ['nt', 'ntriples'] },
  nquads: { endings: ['nq', 'nquads'] },
  turtle: {
    endings: ['ttl', 'turtle', 'n3'],
    parser: async () => (await import('./turtle.js')).openTurtle,
  },
  trig: {
    endings: ['trig'],
    async parser() {
      const { openTurtle } = await import('./turtle.js');
      return (reading: Reading) => openTurtle(reading, 'trig');
    },
  },
  rdfxml: {
    endings: ['rdf', 'rdfs', 'owl'],
    parser: async () => (await import('./rdf-xml.js')).openRdfXml,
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
