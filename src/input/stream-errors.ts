/**
 * An 'error' event that nobody listens for ends the host program. A stream may emit one long before
 * its turn comes, so all are listened to at once, and the error is thrown when the stream is read.
 */
const failures = new WeakMap<object, { error: unknown }>();

export function holdStreamErrors(options: { readonly inputs?: unknown } | undefined): void {
  for (const input of Array.isArray(options?.inputs) ? options.inputs : []) {
    const stream = input?.quads ?? input;
    if (typeof stream?.on === 'function') {
      stream.on('error', (error: unknown) =>
        failures.set(stream, failures.get(stream) ?? { error }),
      );
    }
  }
}

export function throwHeldError(stream: object): void {
  const failure = failures.get(stream);
  if (failure) throw failure.error;
}
