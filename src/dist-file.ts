/** Finds the files that are loaded by their path, and not imported. */
import { createRequire } from 'node:module';

/** The path of a built file, by its name under "imports" in package.json. */
export function distFile(name: '#explorer' | '#kernel' | '#server-worker' | '#worker'): string {
  return createRequire(import.meta.url).resolve(name);
}
