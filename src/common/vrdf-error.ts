/** In a separate file, so that the browser's SPARQL bundle can share this class with the reader's bundle. */

/** What went wrong. `docs/library.md` explains each; later releases may add more. */
export type ErrorCode =
  | 'BAD_OPTION'
  | 'BAD_PATTERN'
  | 'BAD_VERSION'
  | 'BAD_QUERY'
  | 'BAD_INPUT'
  | 'NOT_AN_ARCHIVE'
  | 'DAMAGED'
  | 'TOO_NEW'
  | 'OUTPUT_EXISTS'
  | 'READ_ONLY'
  | 'BUSY'
  | 'CLOSED'
  | 'LIMIT'
  | 'IO'
  // Nothing throws this. Programs that test for it must still compile.
  | 'MISSING_PACKAGE'
  | 'WORKER_FAILED';

/** Every expected failure. The message names the place, the cause and the remedy. */
export class VrdfError extends Error {
  override readonly name: string = 'VrdfError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
