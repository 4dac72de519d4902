import { readFileSync } from 'node:fs';
import { BY_STATEMENTS } from '../../src/builder/scan/read-piece.js';
import { build } from './archives.js';
import { onThisThread } from './this-thread.js';

/** The archive's bytes and the warnings, or the refusal. */
export function outcomeOf(folder, options) {
  return build(folder, options).then(
    ({ output, warnings }) => ({ bytes: readFileSync(output, 'base64'), warnings }),
    (error) => (error.code ? { refusal: error.message } : Promise.reject(error)),
  );
}

/** The same without the fast paths for Turtle and RDF/XML. */
export async function outcomeOfParser(folder, options) {
  const syntaxes = [...BY_STATEMENTS];
  BY_STATEMENTS.clear();
  try {
    return await onThisThread(() => outcomeOf(folder, { ...options, workers: 1 }));
  } finally {
    for (const syntax of syntaxes) BY_STATEMENTS.add(syntax);
  }
}
