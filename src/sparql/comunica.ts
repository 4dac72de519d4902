/** Loads Comunica, which is an optional peer dependency. */
import { createRequire } from 'node:module';
import type { QueryEngine } from '@comunica/query-sparql-rdfjs';
import type { BindingsStream } from '@comunica/types';
import type { BindingsFactory } from '@comunica/utils-bindings-factory';
import type { MetadataValidationState } from '@comunica/utils-metadata';
import type * as RDF from '@rdfjs/types';
import { VrdfError } from '../errors.js';
import { factory } from '../terms/to-rdfjs.js';

const PACKAGE = '@comunica/query-sparql-rdfjs';

export interface Comunica {
  readonly engine: QueryEngine;
  readonly bindings: BindingsFactory;
  newState(): MetadataValidationState;
  streamOf(rows: Iterable<RDF.Bindings>): BindingsStream;
}

let loaded: Comunica | undefined;

function locate(): string {
  try {
    return createRequire(import.meta.url).resolve(PACKAGE);
  } catch {
    throw new VrdfError(
      'MISSING_PACKAGE',
      `SPARQL needs Comunica. Install it beside vrdf: npm install ${PACKAGE}@5`,
    );
  }
}

export function loadComunica(): Comunica {
  if (loaded) return loaded;
  // Its helpers must be the very copies that it uses itself, so they are looked up from its own
  // place.
  const path = locate();
  const require = createRequire(
    createRequire(path).resolve('@comunica/actor-query-source-identify-rdfjs'),
  );
  const { MetadataValidationState: State } = require('@comunica/utils-metadata');
  const { wrap } = require('asynciterator');
  loaded = {
    engine: new (require(path).QueryEngine)(),
    bindings: new (require('@comunica/utils-bindings-factory').BindingsFactory)(factory),
    newState: () => new State(),
    streamOf: (rows) => wrap(rows),
  };
  return loaded;
}
